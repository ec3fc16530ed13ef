// Functions cannot be saved, so a restored machine defines them again by running its root scripts: the `<data>` and
// `<script>` that `init()` runs. Saving checks that this will work with a dry run on a spare machine of the same chart.
import type { QVariantMap } from "../../core/variant/plain-values.js";
import { QScxmlEcmaScriptDataModel } from "../../scxml/datamodel/ecmascript-model.js";
import { makeSpare, setUpQuietly } from "../../scxml/engine/saved-state.js";
import { sessionOf } from "../../scxml/session.js";
import type { QScxmlStateMachine } from "../../scxml/state-machine.js";
import type { EvaluatorId, Table } from "../../scxml/table.js";
import { SnapshotError } from "./format.js";
import { Closures } from "./functions/closures.js";
import { HostHeap, type Surroundings } from "./heap.js";
import { guestHeaps, type Heap } from "./models.js";
import { keepingBuiltIns } from "./values/built-ins.js";
import { type Graph, indexOf, propertyOf, select } from "./values/graph.js";

/** Ends a script that loops until a stub changes. */
const MOST_USES_OF_A_STUB = 100_000;

export interface SavedValues {
  readonly host: Graph;
  readonly guest: Graph | undefined;
}

const closuresByTable = new WeakMap<Table, Closures>();

export function closuresOf(machine: QScxmlStateMachine, heap: Heap): Closures {
  const { table } = sessionOf(machine).plan;
  const sources = heap.sources();
  if (!closuresByTable.get(table)?.isOf(sources)) {
    const rootIds = (table.blocks[table.initialSetup] ?? []).flatMap((row) =>
      row.op === "script" ? row.id : row.op === "initialize" ? table.assignments[row.id]!.value : [],
    );
    closuresByTable.set(table, new Closures(sources, rootIds));
  }
  return closuresByTable.get(table)!;
}

/** The `state` of a graph, given the values that were rebuilt from it. */
export function stateIn<State>(graph: Graph, values: ReadonlyMap<number, unknown>): State {
  return values.get(indexOf(propertyOf(graph[0], "state")![1])!) as State;
}

export function setUpModel(machine: QScxmlStateMachine, host: HostHeap, values: SavedValues): void {
  const graph = select(values.host, { state: ["initialValues"] });
  machine.dataModel()!.setup(stateIn<{ initialValues: QVariantMap }>(graph, host.rebuild(graph)).initialValues);
}

/** Evaluates a `<data>` that an edit has added. */
export function initializeNewData(machine: QScxmlStateMachine, name: string, id: EvaluatorId): void {
  try {
    machine.dataModel()!.evaluateInitialization(id);
  } catch (error) {
    throw new SnapshotError(`the new <data> '${name}' gets no value: ${String(error)}`, { cause: error });
  }
}

/**
 * Evaluates the `<data>` and the root scripts as `init()` does, after the variables in `given` have got copies of their
 * saved values. Failures are ignored, since the saved machine had them too, except those of the `newData`.
 */
export function runRootScripts(
  machine: QScxmlStateMachine,
  host: HostHeap,
  values: SavedValues,
  given: readonly string[],
  newData?: ReadonlySet<string>,
): Graph {
  const model = machine.dataModel()!;
  const heap = guestHeaps.get(model) ?? host;
  const { table, rules } = sessionOf(machine).plan;
  heap.rebuild(select(values.guest ?? values.host, { variables: given }));
  let hasFailed = false;
  for (const row of table.blocks[table.initialSetup] ?? []) {
    const name = row.op === "initialize" ? table.strings[table.assignments[row.id]!.dest]! : "";
    if (row.op === "initialize" && newData?.has(name)) {
      initializeNewData(machine, name, row.id);
    } else if (!hasFailed) {
      try {
        if (row.op === "initialize") model.evaluateInitialization(row.id);
        else if (row.op === "script") model.evaluateToVoid(row.id);
      } catch {
        hasFailed = row.op !== "initialize" || !rules.continuesAfterFailedData;
      }
    }
  }
  return heap.reflect();
}

/** A stub that accepts any use, so that a dry run never calls the application's real object. */
function makeStub(): unknown {
  let uses = 0;
  const use = (): object => {
    if (++uses > MOST_USES_OF_A_STUB) throw new RangeError("the stub is used without end");
    return stub;
  };
  const stub: object = new Proxy(function () {}, {
    get: (_target, key) =>
      key === Symbol.toPrimitive ? () => "" : key === Symbol.iterator ? () => [].values() : use(),
    apply: use,
    construct: use,
  });
  return stub;
}

/** Runs `work` on a spare machine of the same chart, whose scripts reach nothing of the application's. */
export function dryRun<Result>(
  machine: QScxmlStateMachine,
  sessionId: string,
  { externals, graphs }: Surroundings,
  work: (spare: QScxmlStateMachine, host: HostHeap) => Result,
): Result {
  const spare = makeSpare(machine);
  const isSandboxed = guestHeaps.has(machine.dataModel()!);
  if (!isSandboxed) spare.setDataModel(new QScxmlEcmaScriptDataModel(spare));
  const host = new HostHeap(spare, {
    externals: new Map([...externals.keys()].map((name) => [name, makeStub()])),
    graphs,
  });
  try {
    return keepingBuiltIns(isSandboxed ? "" : host.sources().join("\n"), () =>
      setUpQuietly(spare, sessionId, () => work(spare, host)),
    );
  } finally {
    spare.destroy();
  }
}
