// Whether a function that a chart made holds state of its own, which no persisted snapshot could keep.
import { type AnyNode, type Node, parse } from "acorn";
import { fullAncestor } from "acorn-walk";
import { append } from "../../../core/collections.js";
import { type Binding, resolveScopes } from "../../../compiler/ecmascript/scopes.js";
import { contains, isFunction } from "../../../compiler/ecmascript/syntax-nodes.js";
import { findUsage, isWrite } from "../../../compiler/ecmascript/usage.js";

/** What a function uses of the local variables around it: none, only constants, or something that may change. */
export type Captures = "nothing" | "constants" | "state";

const WORST_FIRST = ["state", "constants", "nothing"] as const;

const isDefinition = (node: AnyNode): boolean =>
  isFunction(node) ||
  node.type === "MethodDefinition" ||
  (node.type === "Property" && (node.method || node.kind !== "init"));

/** The functions in one rewritten script. */
class ScriptClosures {
  /** Each function, after its source. */
  readonly functions: [source: string, node: AnyNode][] = [];
  /** The local variables that each function uses and does not declare. */
  readonly #captured = new Map<Node, Set<Binding>>();
  readonly #withState = new Set<Node>();
  /** The initial value of each variable that is never changed. */
  readonly #constants = new Map<Binding, AnyNode>();

  constructor(rewritten: string) {
    const text = `(${rewritten})`;
    const program = parse(text, { ecmaVersion: "latest" });
    const { references } = resolveScopes(program);
    const { nodes, uses } = findUsage(program);
    // The function that the script was rewritten to. Its parameters are the same for every actor.
    const wrapper = nodes.findLast(isFunction);
    const bindings = new Map<Node, Binding | undefined>(references.map((one) => [one.identifier, one.binding]));
    const declarations = new Map<string, AnyNode | undefined>();
    fullAncestor(program, (node, _state, ancestors) => {
      // The source of a method or an accessor is the whole member.
      if (isDefinition(node)) this.functions.push([text.slice(node.start, node.end).replace(/^static\s+/, ""), node]);
      const declared = node.type === "VariableDeclarator" && node.init && bindings.get(node.id);
      if (declared) this.#constants.set(declared, node.init!);
      if ((node.type === "FunctionDeclaration" || node.type === "ClassDeclaration") && node.id) {
        declarations.set(node.id.name, declarations.has(node.id.name) ? undefined : node);
      }
      const binding = bindings.get(node);
      const isPrivate = node.type === "MemberExpression" && node.property.type === "PrivateIdentifier";
      if (!binding && !isPrivate && node.type !== "ThisExpression") return;
      for (const outer of ancestors.filter(isDefinition)) {
        // An arrow function captures `this`, and nobody can read a private field.
        if (!binding) {
          if (isPrivate || outer.type === "ArrowFunctionExpression") this.#withState.add(outer);
        } else if (binding.scope.node !== wrapper && !contains(outer, binding.scope.node)) {
          this.#captured.set(outer, (this.#captured.get(outer) ?? new Set<Binding>()).add(binding));
        }
      }
    });
    for (const binding of bindings.values()) {
      const declaration = (binding?.kind === "function" || binding?.kind === "class") && declarations.get(binding.name);
      if (declaration) this.#constants.set(binding, declaration);
      if (binding?.kind === "self") this.#constants.set(binding, binding.scope.node as AnyNode);
    }
    for (const [target, use] of uses) {
      const binding = bindings.get(target.type === "MemberExpression" ? target.object : target);
      if (binding && isWrite(use)) this.#constants.delete(binding);
    }
    this.#spreadState();
  }

  judge(node: Node): Captures {
    return this.#withState.has(node) ? "state" : this.#captured.has(node) ? "constants" : "nothing";
  }

  /** A function has state if it captures a variable that may change, or a function that has state. */
  #spreadState(): void {
    const users = new Map<Node, Node[]>();
    for (const [user, bindings] of this.#captured) {
      for (const binding of bindings) {
        const value = this.#constants.get(binding);
        const literal = value?.type === "UnaryExpression" ? value.argument : value;
        if (value && isFunction(value)) append(users, value, user);
        else if (literal?.type !== "Literal" || literal.regex) this.#withState.add(user);
      }
    }
    // The set grows while it is walked.
    for (const node of this.#withState) for (const user of users.get(node) ?? []) this.#withState.add(user);
  }
}

/** The functions in all scripts of a chart. */
export class Closures {
  readonly #bySource = new Map<string, Captures>();

  constructor(rewritten: readonly string[]) {
    for (const script of rewritten.map((text) => new ScriptClosures(text))) {
      for (const [source, node] of script.functions) {
        const answers = [script.judge(node), this.#bySource.get(source)];
        this.#bySource.set(
          source,
          WORST_FIRST.find((answer) => answers.includes(answer))!,
        );
      }
    }
  }

  /** The worst answer among the functions of that source. Of one that is not the chart's, nothing good is known. */
  capturesOf(source: string): Captures {
    return this.#bySource.get(source) ?? "state";
  }
}
