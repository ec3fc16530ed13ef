import type { QScxmlDataModel } from "../../scxml/datamodel/data-model.js";
import { QScxmlEcmaScriptDataModel } from "../../scxml/datamodel/ecmascript-model.js";
import { QScxmlNullDataModel } from "../../scxml/datamodel/null-model.js";
import type { SavedState } from "../../scxml/engine/saved-state.js";
import type { ContainerId, EvaluatorId, Table } from "../../scxml/table.js";
import { type ModelKind, SnapshotError } from "./format.js";
import type { Graph } from "./values/graph.js";

/** Where the variables of a model with scripts live. */
export interface Heap {
  /** The translated source of each evaluator. */
  sources(): readonly string[];
  reflect(): Graph;
  /** Sets the variables from a graph. A node's `existing` is an index into the graph that `reflect` last gave. */
  rebuild(graph: Graph): void;
}

/** The heaps of the models that are sandboxed. */
export const guestHeaps = new WeakMap<QScxmlDataModel, Heap>();

/**
 * What a data model of the application's must have for its machine to be saved.
 *
 * @example
 * ```ts
 * import type { SavableDataModel } from "qscxml/snapshot";
 *
 * class Tally extends QScxmlNullDataModel implements SavableDataModel {
 *   count = 0;
 *   saveData = () => this.count;
 *   restoreData = (data: unknown) => void (this.count = data as number);
 * }
 * ```
 */
export interface SavableDataModel {
  /** Returns all of the model's state, as any value that a snapshot can hold. */
  saveData(): unknown;
  /** Takes what {@link saveData} returned. It is called after `setup`. If it throws, the machine stays unstarted. */
  restoreData(data: unknown): void;
}

export function isSavable(model: QScxmlDataModel | null): model is QScxmlDataModel & SavableDataModel {
  const { saveData, restoreData } = (model ?? {}) as Partial<SavableDataModel>;
  return typeof saveData === "function" && typeof restoreData === "function";
}

export function kindOfModel(model: QScxmlDataModel | null): ModelKind {
  if (!model) throw new SnapshotError("the machine has no data model; call setDataModel first");
  if (guestHeaps.has(model)) return "sandbox";
  if (isSavable(model)) return "own";
  if (model instanceof QScxmlEcmaScriptDataModel) return "script";
  if (model instanceof QScxmlNullDataModel) return "none";
  throw new SnapshotError(`the data model ${model.constructor.name} lacks the methods saveData and restoreData`);
}

export const hasScripts = (model: QScxmlDataModel): boolean => ["script", "sandbox"].includes(kindOfModel(model));

/** A model is set up by `init()`, and by `start()` even if that fails. */
export function isSetUp({ isInitialized, status, stops }: SavedState): boolean {
  return isInitialized || status !== "idle" || stops > 1;
}

/** The `<data>` that a block gives values to, with their assignments. */
export function dataIn(
  { blocks, assignments, strings }: Table,
  block: ContainerId | undefined,
): [name: string, id: EvaluatorId][] {
  return (blocks[block ?? -1] ?? []).flatMap((row): [string, EvaluatorId][] =>
    row.op === "initialize" ? [[strings[assignments[row.id]!.dest]!, row.id]] : [],
  );
}
