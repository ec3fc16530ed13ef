// A function cannot be saved, but the root scripts (the `<data>` and `<script>` that `init()` runs) can define it
// again. The new function equals the old only if all that it captures, other than the machine's variables, is constant.
// This file decides that from the scripts' text.
import type { AnyNode, Identifier } from "acorn";
import { cached } from "../../../core/collections.js";
import { Constants } from "./constants.js";
import { ScriptTree, type Variable } from "./script-tree.js";

export interface Verdict {
  /** If the function cannot be saved: a description of it for the error. */
  readonly refusal?: string;
  /** Whether the function captures arguments, so that two functions with the same text may differ. */
  readonly capturesArguments?: boolean;
  /** The texts of captured functions whose properties matter, and which therefore have to be saved too. */
  readonly companions?: readonly string[];
  /** Whether the function is a class whose instances have private members. */
  readonly hasPrivateMembers?: boolean;
}

export const UNDEFINED_FUNCTION = "a function that the chart's root scripts do not define";

interface Script {
  readonly tree: ScriptTree;
  readonly constants: Constants;
}

const membersOf = (node: AnyNode): AnyNode[] =>
  node.type === "ClassDeclaration" || node.type === "ClassExpression" ? node.body.body : [];
const isPrivate = (member: AnyNode): boolean => "key" in member && member.key.type === "PrivateIdentifier";
const isStaticField = (member: AnyNode): boolean =>
  member.type === "StaticBlock" || (member.type === "PropertyDefinition" && member.static);
const hiding = (what: string): Verdict => ({
  refusal: `a function that captures ${what}, which a snapshot cannot see`,
});

/** Decides for each function of one chart whether it can be saved. */
export class Closures {
  readonly #sources: readonly string[];
  readonly #rootIds: readonly number[];
  readonly #scripts = new Map<number, Script>();
  readonly #verdicts = new Map<string, Verdict>();

  /** Takes the translated source of each evaluator, and the ids of the evaluators that `init()` runs. */
  constructor(sources: readonly string[], rootIds: readonly number[]) {
    this.#sources = sources;
    this.#rootIds = rootIds;
  }

  isOf(sources: readonly string[]): boolean {
    return sources.every((source, id) => source === this.#sources[id]);
  }

  judge(text: string): Verdict {
    if (!this.#rootIds.some((id) => this.#sources[id]!.includes(text))) return { refusal: UNDEFINED_FUNCTION };
    return cached(this.#verdicts, text, () => this.#judgeAll(text));
  }

  #script(id: number): Script {
    if (!this.#scripts.has(id)) {
      const tree = new ScriptTree(this.#sources[id]!);
      this.#scripts.set(id, { tree, constants: new Constants(tree) });
    }
    return this.#scripts.get(id)!;
  }

  /** Nothing but its text tells where a function was written, so all places with that text must mean the same. */
  #judgeAll(text: string): Verdict {
    const places = this.#sources.flatMap((source, id) => {
      const script = source.includes(text) ? this.#script(id) : undefined;
      return script?.tree.functions.get(text)?.map((node) => ({ script, node })) ?? [];
    });
    const verdicts = places.map(({ script, node }) => this.#judgePlace(script, node));
    const [first = [], ...others] = places.map(({ script: { tree }, node }) => [
      ...tree.capturedBy(node),
      ...tree
        .receiversIn(node)
        .flatMap(({ receiver, owner }) => (receiver.type === "Super" && owner === node ? [node] : [])),
    ]);
    const isAmbiguous = others.some(
      (other) => other.length !== first.length || other.some((each, i) => each !== first[i]),
    );
    const refused = verdicts.find(({ refusal }) => refusal);
    if (!refused && isAmbiguous)
      return { refusal: "a function that has the same text as another, but captures something else" };
    return refused ?? verdicts[0] ?? { refusal: UNDEFINED_FUNCTION };
  }

  #judgePlace(script: Script, place: AnyNode): Verdict {
    const { tree, constants } = script;
    if (tree.isInsideWith(place)) return hiding("the object of a 'with'");
    const inspected = new Set<AnyNode>();
    let capturesArguments = false;
    // The set grows while it is walked: the definition of each captured constant is judged too.
    const definitions = new Set([place]);
    for (const definition of definitions) {
      if (membersOf(definition).some((member) => isPrivate(member) && isStaticField(member)))
        return hiding("a private static field");
      if (definition !== place && membersOf(definition).some(isStaticField)) inspected.add(definition);
      for (const { receiver, owner, isOuter } of tree.receiversIn(definition)) {
        if (receiver.type === "Super" && tree.parentOf(owner).type === "Property") return hiding("'super'");
        if (isOuter) return hiding("'this'");
      }
      for (const variable of tree.capturedBy(definition)) {
        const value = tree.definitionOf(variable);
        const objects = constants.objectsOf(value);
        if (objects && variable.uses.every((use) => constants.isOnlyRead(use, objects, inspected)))
          definitions.add(value!);
        else if (this.#isConstantArgument(script, variable)) capturesArguments = true;
        else return hiding(`the variable '${variable.name}'`);
      }
    }
    const companions = [...inspected].map((node) => tree.textOf(node));
    return { capturesArguments, companions, hasPrivateMembers: membersOf(place).some(isPrivate) };
  }

  /** Whether a variable is a parameter that is never assigned, and to which the root scripts pass only primitives. */
  #isConstantArgument(script: Script, { kind, scope, declarations, uses }: Variable): boolean {
    const { tree } = script;
    const factory = scope.node as AnyNode;
    if (kind !== "parameter" || tree.parentOf(declarations[0]!) !== factory) return false;
    if (uses.some((use) => tree.isWritten(use))) return false;
    const isFactory = (node: AnyNode): boolean => {
      const variable = tree.variableOf(node);
      if (!variable) return node === factory && node.type !== "FunctionDeclaration";
      return (
        !variable.declarations.includes(node as Identifier) &&
        variable.name === nameOf(tree, factory) &&
        tree.definitionOf(variable) === factory
      );
    };
    const sharedNames = new Set<string>();
    const isOnlyCalled = (within: Script, test: (node: AnyNode) => boolean): boolean =>
      within.tree.nodes().every((node) => !test(node) || isCalledWithPrimitives(within, node, sharedNames));
    if (!isOnlyCalled(script, isFactory)) return false;
    // The set grows while it is walked, if the function is given further names.
    for (const name of sharedNames) {
      for (const root of this.#rootIds.map((id) => this.#script(id))) {
        if (!isOnlyCalled(root, (node) => root.tree.sharedNameOf(node) === name)) return false;
      }
    }
    return true;
  }
}

function nameOf(tree: ScriptTree, definition: AnyNode): string | undefined {
  const named = "id" in definition && definition.id ? definition : tree.parentOf(definition);
  return "id" in named && named.id?.type === "Identifier" ? named.id.name : undefined;
}

/**
 * Whether one mention of a function can pass it only primitives. If the mention stores the function in a variable of
 * the machine's, that name is added to `sharedNames`.
 */
function isCalledWithPrimitives({ tree, constants }: Script, node: AnyNode, sharedNames: Set<string>): boolean {
  const parent = tree.parentOf(tree.withNaming(node));
  if (parent.type === "CallExpression") return parent.callee === node && constants.arePrimitive(parent.arguments);
  // The rewriter calls a variable of the machine's as `(0, scope.name)(…)`, and that sequence is judged too.
  if (parent.type === "SequenceExpression") return tree.sharedNameOf(node) !== undefined;
  if (parent.type === "VariableDeclarator") {
    const variable = tree.variableOf(parent.id);
    return !!variable && variable.name === nameOf(tree, node) && tree.definitionOf(variable) === node;
  }
  if (parent.type !== "AssignmentExpression") return parent.type === "UnaryExpression";
  const name = tree.sharedNameOf(parent.left);
  if (name !== undefined) sharedNames.add(name);
  return name !== undefined;
}
