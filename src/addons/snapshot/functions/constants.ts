// Proves that a variable which only closures can see has the same value whenever the root scripts run, and keeps it.
// Whatever is not recognised here counts as changing.
import type { AnyNode, CallExpression } from "acorn";
import { keyOf, type ScriptTree } from "./script-tree.js";
import { isFunction } from "../../../compiler/ecmascript/syntax-nodes.js";

/** The expressions that make the functions and objects which a constant may stand for. A primitive has none. */
export type Objects = readonly AnyNode[];

/** Methods that neither change their object nor expose any of its members. */
const QUERIES = new Set(["has", "hasOwnProperty", "includes", "indexOf", "join", "lastIndexOf", "toString"]);
/** Methods that do not change their object but expose its members, to a callback or in what they return. */
const READERS = new Map<string | undefined, "part" | "parts" | "nothing">([
  ...["at", "find", "get"].map((name) => [name, "part"] as const),
  ...["filter", "slice"].map((name) => [name, "parts"] as const),
  ...["every", "findIndex", "forEach", "map", "some"].map((name) => [name, "nothing"] as const),
]);
/** Read-only methods whose results this analysis does not track, so they are safe only if all members are primitive. */
const COPIERS = new Set(["concat", "entries", "keys", "reduce", "values"]);
/** Methods of strings, numbers and lists that always make the same primitive of the same primitives. */
const FORMATTERS = /^(to(Upper|Lower)Case|toFixed|trim|repeat|pad(Start|End)|char(Code)?At|join)$/;
/** Built-in objects whose members are the same whenever the root scripts run. */
const NAMESPACES = /^(Math|Number|Object|Array|JSON)(\.|$)/;

const isAll = <Item>(items: readonly (Item | undefined)[]): items is Item[] => !items.includes(undefined);

/** A callback's third argument is the container itself. */
const takesContainer = (callback: AnyNode): boolean =>
  "params" in callback && (callback.params.length > 2 || callback.params.at(-1)?.type === "RestElement");

/** The dotted name of a member of a global object, such as `Math.max`. */
function builtInOf(tree: ScriptTree, node: AnyNode): string {
  return node.type === "MemberExpression" ? `${tree.sharedNameOf(node.object)}.${keyOf(node)}` : "";
}

export class Constants {
  readonly #tree: ScriptTree;
  readonly #known = new Map<AnyNode, Objects | undefined>();

  constructor(tree: ScriptTree) {
    this.#tree = tree;
  }

  /** The objects that an expression may give, or undefined unless it is made of literals, functions and constants. */
  objectsOf(node: AnyNode | null | undefined): Objects | undefined {
    if (!node) return undefined;
    if (!this.#known.has(node)) {
      // Set first, so that an expression that depends on itself counts as not constant.
      this.#known.set(node, undefined);
      this.#known.set(node, this.#evaluate(node));
    }
    return this.#known.get(node);
  }

  arePrimitive(nodes: readonly AnyNode[]): boolean {
    return nodes.every((node) => this.objectsOf(node)?.length === 0);
  }

  /**
   * Whether this use of a constant leaves it unchanged and lets none of its objects escape. Functions may escape, but a
   * function whose properties are used is added to `inspected`.
   */
  isOnlyRead(node: AnyNode, objects: Objects, inspected: Set<AnyNode>): boolean {
    const tree = this.#tree;
    const parent = tree.parentOf(node);
    if (objects.length === 0) return true;
    if (parent.type === "MemberExpression" && parent.object === node) {
      const key = keyOf(parent);
      const user = tree.parentOf(parent);
      const call = user.type === "CallExpression" && user.callee === parent ? user : undefined;
      for (const each of objects.filter(isFunction)) if (!call || !this.#isPureMethod(each, key)) inspected.add(each);
      const containers = objects.filter((each) => !isFunction(each));
      if (containers.length === 0) return true;
      if (call) return containers.every((each) => this.#isQuery(each, key, call, inspected));
      return !tree.isWritten(parent) && this.isOnlyRead(parent, this.#partsOf(containers, key), inspected);
    }
    if (objects.every((each) => isFunction(each) || (each.type === "Literal" && !/[gy]/.test(each.regex!.flags))))
      return true;
    switch (parent.type) {
      case "UnaryExpression":
      case "BinaryExpression":
      case "IfStatement":
      case "ForInStatement":
        return true;
      case "ChainExpression":
      case "LogicalExpression":
      case "ConditionalExpression":
        return this.isOnlyRead(parent, objects, inspected);
      case "SpreadElement":
        return this.#isFlat(objects);
      case "ForOfStatement": {
        if (objects.some(({ type }) => type !== "ArrayExpression")) return this.#isFlat(objects);
        const item = parent.left.type === "VariableDeclaration" ? parent.left.declarations[0]!.id : undefined;
        return this.#isAliasOnlyRead(item, this.#partsOf(objects), inspected);
      }
      case "VariableDeclarator":
        return parent.id.type === "Identifier"
          ? this.#isAliasOnlyRead(parent.id, objects, inspected)
          : this.#isFlat(objects);
      case "CallExpression": {
        const callee = builtInOf(tree, parent.callee);
        if (callee === "Object.assign") return parent.arguments[0] !== node && this.#isFlat(objects);
        // These methods search from the start of the text, whatever the regular expression's `lastIndex` is.
        if (/\.(replace|replaceAll|match|split)$/.test(callee)) return objects.every(({ type }) => type === "Literal");
        return (
          /^(Object\.(keys|hasOwn)|JSON\.stringify)$/.test(callee) ||
          (/^Object\.(values|entries)$/.test(callee) && this.#isFlat(objects))
        );
      }
      default:
        return false;
    }
  }

  #evaluate(node: AnyNode): Objects | undefined {
    const tree = this.#tree;
    const primitive = (...operands: AnyNode[]): Objects | undefined => (this.arePrimitive(operands) ? [] : undefined);
    if (isFunction(node)) return [node];
    switch (node.type) {
      case "Literal":
        return node.regex ? [node] : [];
      case "Identifier": {
        const variable = tree.variableOf(node);
        if (variable) return this.objectsOf(tree.definitionOf(variable));
        return ["undefined", "NaN", "Infinity"].includes(node.name) ? [] : undefined;
      }
      case "TemplateLiteral":
        return primitive(...node.expressions);
      case "UnaryExpression":
        return primitive(node.argument);
      case "BinaryExpression":
      case "LogicalExpression":
        return primitive(node.left, node.right);
      case "MemberExpression": {
        if (NAMESPACES.test(builtInOf(tree, node))) return [];
        const objects = !node.computed || this.arePrimitive([node.property]) ? this.objectsOf(node.object) : undefined;
        return objects && !objects.some(isFunction) ? this.#partsOf(objects, keyOf(node)) : undefined;
      }
      case "ConditionalExpression":
        return primitive(node.test, node.consequent, node.alternate);
      case "CallExpression":
        return this.#resultOf(node);
      case "VariableDeclarator": {
        const { id, init } = node;
        if (!init || (id.type === "ObjectPattern" && !isAll(id.properties.map(keyOf)))) return undefined;
        return NAMESPACES.test(tree.sharedNameOf(init) ?? "") || this.#flatObjectsOf(init) ? [] : undefined;
      }
      default: {
        const members = this.#membersOf(node);
        return members && isAll(members.map(([, value]) => this.objectsOf(value))) ? [node] : undefined;
      }
    }
  }

  #resultOf(call: CallExpression): Objects | undefined {
    const { callee, arguments: args } = call;
    const builtIn = builtInOf(this.#tree, callee);
    if (builtIn === "Object.freeze") return this.objectsOf(args[0]);
    if (builtIn === "Object.keys") return this.objectsOf(args[0])?.some(isFunction) === false ? [call] : undefined;
    if (/^Math\.(?!random)/.test(builtIn)) return this.arePrimitive(args) ? [] : undefined;
    const receivers = callee.type === "MemberExpression" ? this.#flatObjectsOf(callee.object) : undefined;
    const isPattern = (argument: AnyNode): boolean =>
      !!this.objectsOf(argument)?.every(({ type }) => type === "Literal");
    if (!receivers || receivers.some(({ type }) => type === "ObjectExpression") || !args.every(isPattern))
      return undefined;
    const method = keyOf(callee) ?? "";
    return method === "split" ? [call] : FORMATTERS.test(method) ? [] : undefined;
  }

  /** As {@link objectsOf}, if the constant holds nothing but primitives. */
  #flatObjectsOf(node: AnyNode): Objects | undefined {
    const objects = this.objectsOf(node);
    return objects && !objects.some(isFunction) && this.#isFlat(objects) ? objects : undefined;
  }

  /** The keys and values of an array, an object, or a new `Set` or `Map`, if it is written out in full. */
  #membersOf(node: AnyNode): [key: string | undefined, value: AnyNode | null][] | undefined {
    if (node.type === "ArrayExpression") return node.elements.map((element) => [undefined, element]);
    if (node.type === "ObjectExpression") {
      const members = node.properties.map((each): [string | undefined, AnyNode] | undefined => {
        const isPlain = each.type === "Property" && each.kind === "init" && keyOf(each) !== "__proto__";
        return isPlain && (!each.computed || this.arePrimitive([each.key])) ? [keyOf(each), each.value] : undefined;
      });
      return isAll(members) ? members : undefined;
    }
    const type = node.type === "NewExpression" && this.#tree.sharedNameOf(node.callee);
    const list = node.type === "NewExpression" ? node.arguments[0] : undefined;
    if ((type !== "Set" && type !== "Map") || list?.type !== "ArrayExpression") return undefined;
    const items = list.elements.flatMap((item) =>
      type === "Map" && item?.type === "ArrayExpression" ? item.elements : [item],
    );
    return items.map((item) => [undefined, item]);
  }

  /** The objects that reading `key` may give. Without a key, those of any member. */
  #partsOf(objects: Objects, key?: string): Objects {
    return objects
      .filter(({ type }) => type === "ObjectExpression" || (key !== "length" && key !== "size"))
      .flatMap((each) => this.#membersOf(each) ?? [])
      .filter(([other]) => key === undefined || other === undefined || other === key)
      .flatMap(([, value]) => this.objectsOf(value)!);
  }

  #isFlat(objects: Objects): boolean {
    return this.#partsOf(objects).length === 0;
  }

  #isAliasOnlyRead(declared: AnyNode | undefined, objects: Objects, inspected: Set<AnyNode>): boolean {
    const uses = declared && this.#tree.variableOf(declared)?.uses;
    return objects.length === 0 || !!uses?.every((use) => this.isOnlyRead(use, objects, inspected));
  }

  /** Whether calling that member of a function or class involves none of its properties but its own static methods. */
  #isPureMethod(node: AnyNode, key: string | undefined): boolean {
    if (node.type !== "ClassDeclaration" && node.type !== "ClassExpression") return key === "call" || key === "apply";
    const isPure = (member: AnyNode): boolean =>
      member.type === "MethodDefinition" && this.#tree.receiversIn(member).length === 0;
    return (
      !node.superClass && node.body.body.every((member) => ("static" in member && !member.static) || isPure(member))
    );
  }

  #isQuery(container: AnyNode, key: string | undefined, call: CallExpression, inspected: Set<AnyNode>): boolean {
    if (container.type === "Literal") return !/[gy]/.test(container.regex!.flags) && key !== "compile";
    if (container.type === "ObjectExpression") {
      return this.#partsOf([container], key).every((method) => this.#tree.receiversIn(method).length === 0);
    }
    if (QUERIES.has(key!)) return true;
    const parts = this.#partsOf([container]);
    const result = READERS.get(key);
    const [first] = call.arguments;
    const parameters = first && "params" in first ? first.params : undefined;
    const callbacks = parameters ? [first!] : (this.objectsOf(first) ?? []);
    if ((!result && !COPIERS.has(key!)) || callbacks.some(takesContainer)) return false;
    if (parts.length === 0 || !result) return parts.length === 0;
    if (container.type !== "ArrayExpression" && key !== "get") return false;
    const hasCallback = key !== "at" && key !== "get" && key !== "slice";
    if (hasCallback && !this.#isAliasOnlyRead(parameters?.[0], parts, inspected)) return false;
    return result === "nothing" || this.isOnlyRead(call, result === "part" ? parts : [container], inspected);
  }
}
