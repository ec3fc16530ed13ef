import { scriptStateOf } from "../../scxml/datamodel/ecmascript-model.js";
import { dataNamesOf } from "../../scxml/datamodel/script-rules.js";
import { recordEvent } from "../../scxml/events/event-record.js";
import { lastIds, readEvents, readState } from "../../scxml/engine/saved-state.js";
import { readServices } from "../../scxml/invoke/saved-services.js";
import { sessionOf } from "../../scxml/session.js";
import type { QScxmlStateMachine } from "../../scxml/state-machine.js";
import { partsOf } from "../../scxml/table-data.js";
import { fieldsOf } from "../../scxml/events/event.js";
import { fingerprintOf } from "./fingerprint.js";
import {
  externalsOf,
  type FormatVersion,
  type HeldValues,
  type MachineRecord,
  seal,
  type Snapshot,
  SnapshotError,
  type SnapshotOptions,
  VERSION,
} from "./format.js";
import { HostHeap, type Surroundings } from "./heap.js";
import { invokeKey, landmarksOf } from "./migration/migration.js";
import { guestHeaps, hasScripts, isSavable, isSetUp, kindOfModel } from "./models.js";
import { closuresOf, dryRun, runRootScripts, setUpModel } from "./root-scripts.js";
import { variablesWithoutFunctions } from "./values/definitions.js";
import { select } from "./values/graph.js";
import { vet } from "./values/vet.js";

export function describeChart(machine: QScxmlStateMachine, version: FormatVersion): MachineRecord["chart"] {
  const tableData = machine.tableData();
  if (machine.isDestroyed()) throw new SnapshotError("the machine is destroyed");
  if (!tableData)
    throw new SnapshotError(`the machine has no chart: ${machine.parseErrors()[0]?.toString() ?? "none was set"}`);
  return {
    name: machine.name(),
    dialect: partsOf(tableData).code.dialect?.name ?? "qt",
    fingerprint: fingerprintOf(tableData, version),
  };
}

/** What a model holds outside the variables of a scope. */
function readModel(machine: QScxmlStateMachine): Pick<HeldValues, "data" | "event" | "_event"> {
  const model = machine.dataModel();
  if (isSavable(model)) return { data: model.saveData() };
  const { event, scope } = scriptStateOf(model!) ?? {};
  return event ? { event: recordEvent({ ...fieldsOf(event), data: undefined }), _event: scope!._event } : {};
}

function recordValues(
  machine: QScxmlStateMachine,
  held: HeldValues,
  hasData: boolean,
  surroundings: Surroundings,
): Pick<MachineRecord, "values" | "guestValues" | "givenToScripts"> {
  const model = machine.dataModel()!;
  const { table } = sessionOf(machine).plan;
  const host = new HostHeap(machine, surroundings);
  const guest = hasData ? guestHeaps.get(model) : undefined;
  const values = {
    host: host.reflect({ ...(hasData && readModel(machine)), ...held }, hasData),
    guest: guest?.reflect(),
  };
  const scripted = values.guest ?? (hasData && hasScripts(model) ? values.host : undefined);
  // The initial values are needed before the root scripts can run.
  vet(scripted === values.host ? select(values.host, { state: ["initialValues"] }) : values.host);

  let givenToScripts: string[] | undefined;
  if (scripted) {
    vet(scripted, {
      closures: () => closuresOf(machine, guest ?? host),
      dryRun: () =>
        dryRun(machine, machine.sessionId(), surroundings, (spare, spareHost) => {
          const declared = dataNamesOf(table);
          givenToScripts = variablesWithoutFunctions(scripted).filter((name) => !declared.has(name));
          setUpModel(spare, spareHost, values);
          return runRootScripts(spare, spareHost, values, givenToScripts);
        }),
    });
  }
  host.share(values.host);
  return {
    values: JSON.stringify(values.host),
    guestValues: values.guest && JSON.stringify(values.guest),
    givenToScripts,
  };
}

function recordMachine(machine: QScxmlStateMachine, surroundings: Surroundings): MachineRecord {
  const chart = describeChart(machine, VERSION);
  const { plan, family } = sessionOf(machine);
  const state = readState(machine);
  const model = kindOfModel(machine.dataModel());
  const events = readEvents(machine);
  const { children, calls } = readServices(machine);
  const childRecords = children.map((child) => ({
    ...child,
    key: invokeKey(machine.tableData()!, child),
    machine: recordMachine(child.machine, surroundings),
  }));
  const held = { initialValues: machine.initialValues(), ...events, requests: calls.map(({ request }) => request) };
  return {
    chart,
    ...state,
    ...landmarksOf(plan.table, state),
    model,
    isSandboxed: family.meter !== undefined,
    ...recordValues(machine, held, isSetUp(state), surroundings),
    sendTypes: [...new Set(events.timers.map(({ type }) => type).filter(Boolean))],
    calls: calls.map(({ request: _request, ...call }) => ({ ...call, key: invokeKey(machine.tableData()!, call) })),
    children: childRecords,
  };
}

/**
 * Saves a machine and all that it has invoked: the configuration, history, data, queues, and timers with the time that
 * they have left. The machine is not changed. Qt has no such function.
 *
 * Call it between runs, or from a slot of `reachedStableState` or `finished`.
 *
 * @param machine - A top-level machine.
 * @param options - Names for the application's objects that the chart holds.
 * @throws {@link SnapshotError} in mid-step, for a service or a data model that cannot be saved, and with the path of a
 * value that would not come back exactly as it is.
 *
 * @example
 * ```ts
 * import { saveSnapshot } from "qscxml/snapshot";
 *
 * const text = JSON.stringify(saveSnapshot(machine));
 * console.log(JSON.parse(text).version); // 2
 * ```
 */
export function saveSnapshot(machine: QScxmlStateMachine, options: SnapshotOptions = {}): Snapshot {
  const session = sessionOf(machine);
  const externals = externalsOf(options);
  try {
    if (machine.isInvoked()) throw new SnapshotError("the machine is invoked; save the top-level one");
    const record = recordMachine(machine, { externals, graphs: [], owners: new Map() });
    return seal({ lastIds: lastIds(), machine: record });
  } catch (error) {
    throw new SnapshotError(`cannot save ${session.describe()}: ${(error as Error)?.message}`, { cause: error });
  }
}
