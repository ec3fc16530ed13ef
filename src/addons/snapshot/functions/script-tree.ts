import {
  type AnyNode,
  type ExpressionStatement,
  type Function as FunctionNode,
  type Identifier,
  type Node,
  parse,
} from "acorn";
import { fullAncestor } from "acorn-walk";
import { append } from "../../../core/collections.js";
import { type Binding, resolveScopes } from "../../../compiler/ecmascript/scopes.js";
import { contains, isFunction } from "../../../compiler/ecmascript/syntax-nodes.js";
import { findUsage, isWrite, type Usage } from "../../../compiler/ecmascript/usage.js";

/** A local variable of a script, as opposed to a variable of the machine. */
export interface Variable extends Binding {
  readonly declarations: Identifier[];
  readonly uses: Identifier[];
}

/** The key in `a.key`, `a["key"]` or `{ key: … }`, unless it has to be evaluated. */
export function keyOf(node: AnyNode): string | undefined {
  const key = node.type === "MemberExpression" ? node.property : node.type === "Property" ? node.key : undefined;
  if (key?.type === "Literal") return String(key.value);
  return key?.type === "Identifier" && "computed" in node && !node.computed ? key.name : undefined;
}

/**
 * A script as it runs: rewritten to a function whose first parameter is the machine's scope, and perhaps minified. In
 * that form the text of each function that it makes is a part of its own text.
 */
export class ScriptTree {
  /** The functions and classes by the text that `toString()` gives. */
  readonly functions = new Map<string, AnyNode[]>();
  /** Each `this`, `super` and `new.target`. */
  readonly #receivers: AnyNode[] = [];
  readonly #parents = new Map<Node, AnyNode>();
  readonly #variables = new Map<Node, Variable>();
  readonly #uses: Usage["uses"];
  readonly #text: string;
  readonly #script: FunctionNode;

  constructor(source: string) {
    this.#text = `(${source})`;
    const program = parse(this.#text, { ecmaVersion: "latest" });
    fullAncestor(program, (node, _state, ancestors) => this.#parents.set(node, ancestors.at(-2)!));
    this.#script = (program.body[0] as ExpressionStatement).expression as FunctionNode;
    this.#uses = findUsage(program).uses;
    const byBinding = new Map<Binding, Variable>();
    for (const { identifier, binding, isDeclaration } of resolveScopes(program).references) {
      if (!binding) continue;
      const variable = byBinding.get(binding) ?? { ...binding, declarations: [], uses: [] };
      byBinding.set(binding, variable);
      variable[isDeclaration ? "declarations" : "uses"].push(identifier);
      this.#variables.set(identifier, variable);
    }
    for (const node of this.nodes()) {
      if (["ThisExpression", "Super", "MetaProperty"].includes(node.type)) this.#receivers.push(node);
      if (!isFunction(node) || node === this.#script) continue;
      const text = this.textOf(node);
      append(this.functions, text, node);
    }
  }

  nodes(): AnyNode[] {
    return [...this.#parents.keys()] as AnyNode[];
  }

  parentOf(node: Node): AnyNode {
    return this.#parents.get(node)!;
  }

  /** The `{ [name]: function }[name]` with which the rewriter keeps a function's name, or else `node` itself. */
  withNaming(node: AnyNode): AnyNode {
    const property = this.parentOf(node);
    const object = property.type === "Property" ? this.parentOf(property) : undefined;
    const member =
      object?.type === "ObjectExpression" && object.properties.length === 1 ? this.parentOf(object) : undefined;
    return member?.type === "MemberExpression" && keyOf(member) === keyOf(property) ? member : node;
  }

  isInsideWith(node: Node): boolean {
    for (let at = node; at !== this.#script; at = this.parentOf(at)) if (at.type === "WithStatement") return true;
    return false;
  }

  /** What `toString()` gives for a function: for a method, that begins with its name. */
  textOf(node: AnyNode): string {
    const parent = this.parentOf(node);
    const isMethod =
      parent.type === "MethodDefinition" || (parent.type === "Property" && (parent.method || parent.kind !== "init"));
    const text = this.#text.slice(isMethod ? parent.start : node.start, node.end);
    return parent.type === "MethodDefinition" && parent.static ? text.replace(/^static\s*/, "") : text;
  }

  variableOf(node: Node): Variable | undefined {
    return this.#variables.get(node);
  }

  /** Whether a variable or a member is assigned, updated or deleted at this place. */
  isWritten(node: AnyNode): boolean {
    const parent = this.parentOf(node);
    if (parent.type === "ChainExpression") return this.isWritten(parent);
    return isWrite(this.#uses.get(node));
  }

  /** The expression, function or class that gives a variable its only value, or the declarator that unpacks it. */
  definitionOf({ name, kind, scope, declarations, uses }: Variable): AnyNode | undefined {
    const holder = scope.node as AnyNode;
    if (uses.some((use) => this.isWritten(use))) return undefined;
    if (kind === "self") return holder;
    if (kind === "function" || kind === "class") {
      const statements = holder.type === "BlockStatement" && declarations.length === 0 ? holder.body : [];
      return statements.findLast((each) => "id" in each && each.id.name === name);
    }
    if (declarations.length !== 1) return undefined;
    const parent = this.parentOf(declarations[0]!);
    const isUnpacked = parent.type === "ObjectPattern" || parent.type === "ArrayPattern";
    const declarator = isUnpacked ? this.parentOf(parent) : parent;
    // A `var` inside a branch may never get its value.
    if (declarator.type !== "VariableDeclarator" || this.parentOf(this.parentOf(declarator)) !== holder)
      return undefined;
    return isUnpacked ? declarator : (declarator.init ?? undefined);
  }

  /** The name of the machine's variable that a node stands for, in either form that the rewriter gives it. */
  sharedNameOf(node: AnyNode): string | undefined {
    if (node.type === "SequenceExpression") return this.sharedNameOf(node.expressions.at(-1)!);
    if (node.type !== "MemberExpression") return undefined;
    if (this.variableOf(node.object)?.declarations[0] !== this.#script.params[0]) return undefined;
    const { property } = node;
    const checked = property.type === "ConditionalExpression" ? property.consequent : undefined;
    return checked?.type === "Literal" ? String(checked.value) : keyOf(node);
  }

  /** The script's own variables that are used inside a node and declared outside it. */
  capturedBy(node: Node): Variable[] {
    const found = new Set<Variable>();
    for (const [identifier, variable] of this.#variables) {
      const holder = variable.scope.node;
      if (contains(node, identifier) && !contains(node, holder) && holder !== this.#script) found.add(variable);
    }
    return [...found];
  }

  /** Each `this`, `super` and `new.target` inside a node, with the function or class member that gives it its meaning. */
  receiversIn(node: Node): { receiver: AnyNode; owner: AnyNode; isOuter: boolean }[] {
    return this.#receivers
      .filter((receiver) => contains(node, receiver))
      .map((receiver) => {
        let owner = receiver;
        while (!/^(Function\w+|PropertyDefinition|StaticBlock)$/.test(owner.type)) owner = this.parentOf(owner);
        // The script's own `this` is the machine's scope.
        return { receiver, owner, isOuter: !contains(node, owner) && owner !== this.#script };
      });
  }
}
