import { proceed, type SavedTimer, setUpQuietly, writeState } from "../../scxml/engine/saved-state.js";
import type { QScxmlInvokableService } from "../../scxml/invoke/invokable-service.js";
import { adopt, type InvokeRequest, makeChild, prepareCall } from "../../scxml/invoke/saved-services.js";
import { sessionOf } from "../../scxml/session.js";
import type { QScxmlStateMachine } from "../../scxml/state-machine.js";
import { type Filling, fillModel } from "./filling.js";
import { type FormatVersion, type HeldValues, type MachineRecord, type ModelKind, SnapshotError } from "./format.js";
import { HostHeap, type Surroundings } from "./heap.js";
import { migrate } from "./migration/migration.js";
import { hasScripts, kindOfModel } from "./models.js";
import { type Renamings, renamingsFor } from "./migration/renamings.js";
import { dryRun } from "./root-scripts.js";
import { describeChart } from "./save.js";
import type { Graph } from "./values/graph.js";
import { upgrade } from "./version-1.js";

/** What holds for all machines of one snapshot. */
export interface RestoringContext extends Required<Omit<Surroundings, "owners">> {
  readonly version: FormatVersion;
  /** Undefined unless the chart may have been edited. */
  readonly renamings: Renamings | undefined;
}

const MODELS: Record<ModelKind, string> = {
  none: "the null data model",
  script: "the built-in data model",
  sandbox: "a sandbox",
  own: "a data model with saveData",
};

/** Says whether the chart has been edited, and throws if that is not allowed. */
function compareCharts(
  machine: QScxmlStateMachine,
  saved: MachineRecord["chart"],
  { version, renamings }: RestoringContext,
): boolean {
  const chart = describeChart(machine, version);
  if (saved.dialect !== chart.dialect) {
    throw new SnapshotError(`the snapshot is of the ${saved.dialect} dialect, not ${chart.dialect}`);
  }
  if (saved.fingerprint === chart.fingerprint) return false;
  if (renamings && version > 1) return true;
  const which =
    saved.name === chart.name ? `, or another version of ${sessionOf(machine).describe()}` : `, '${saved.name}'`;
  const advice =
    version > 1
      ? "to continue in an edited chart, pass { migrate: true }"
      : "version 1 holds no state ids, so to migrate it, restore it into its own chart and save it again";
  throw new SnapshotError(`the snapshot is of a different chart${which}; ${advice}`);
}

function checkNeeds(
  machine: QScxmlStateMachine,
  { record, values, isEdited }: Filling,
  { externals }: RestoringContext,
): void {
  const { family } = sessionOf(machine);
  // An edit may have given the chart its first data.
  if (record.model !== kindOfModel(machine.dataModel()) && !(isEdited && record.model === "none"))
    throw new SnapshotError(`the snapshot needs ${MODELS[record.model]}`);
  if (record.isSandboxed && !family.meter) throw new SnapshotError(`the snapshot needs ${MODELS.sandbox}`);
  for (const { kind, name } of values.host) {
    if (kind === "External" && !externals.has(name!))
      throw new SnapshotError(`the snapshot needs '${name}' among the 'externals'`);
  }
  const type = record.sendTypes.find((each) => !family.sendTypes?.has(each));
  if (type) throw new SnapshotError(`the snapshot needs the send type '${type}'; register it first`);
}

/** Whether a dry run would behave like the real one. It may not if the application has given the scripts any value. */
function isSelfContained(machine: QScxmlStateMachine, { externals }: RestoringContext): boolean {
  const model = machine.dataModel()!;
  const words = new Set(
    sessionOf(machine)
      .plan.table.strings.join(" ")
      .match(/[\p{ID_Continue}$]+/gu),
  );
  return hasScripts(model) && externals.size === 0 && ![...words].some((word) => model.hasScxmlProperty(word));
}

/** Restores one machine, in phases. Only the constructor, `buildServices` and `fill` can fail. */
export class Restoration {
  readonly #machine: QScxmlStateMachine;
  readonly #context: RestoringContext;
  readonly #filling: Filling;
  readonly #renamings: Renamings;
  readonly #callMakers: ((request: InvokeRequest) => QScxmlInvokableService)[];
  readonly #services: QScxmlInvokableService[] = [];
  readonly #children: Restoration[] = [];
  #runningCalls: QScxmlInvokableService[] = [];
  #held!: HeldValues;

  /** Checks that `saved`, whose layout depends on the version, fits the machine. */
  constructor(machine: QScxmlStateMachine, saved: unknown, context: RestoringContext) {
    const tableData = machine.tableData()!;
    const isEdited = compareCharts(machine, (saved as MachineRecord).chart, context);
    let record = context.version === 1 ? upgrade(saved, machine, context.externals) : (saved as MachineRecord);
    this.#renamings = isEdited ? renamingsFor(tableData, machine.isInvoked(), context.renamings!) : new Map();
    if (isEdited) record = migrate(record, tableData, this.#renamings);
    const guest = record.guestValues === undefined ? undefined : (JSON.parse(record.guestValues) as Graph);
    this.#machine = machine;
    this.#context = context;
    this.#filling = { record, values: { host: JSON.parse(record.values) as Graph, guest }, isEdited };
    checkNeeds(machine, this.#filling, context);
    this.#callMakers = record.calls.map((call) => prepareCall(machine, call));
  }

  /** This restoration and those of all invoked machines, parents first. */
  all(): Restoration[] {
    return [this, ...this.#children.flatMap((child) => child.all())];
  }

  /** Makes the invoked machines, which their parent does not know of yet. */
  buildServices(): void {
    for (const { machine: saved, source, ...place } of this.#filling.record.children) {
      const service = makeChild(this.#machine, place, saved.sessionId, source);
      this.#services.push(service);
      try {
        const child = new Restoration(service.stateMachine(), saved, this.#context);
        this.#children.push(child);
        child.buildServices();
      } catch (error) {
        throw new SnapshotError(`in the invoked machine '${saved.sessionId}': ${(error as Error).message}`, {
          cause: error,
        });
      }
    }
    this.#context.graphs.push(this.#filling.values.host);
  }

  /** Restores the data, children first as saved. If a child fails, the application's own machine is untouched. */
  fill(): void {
    const [machine, filling] = [this.#machine, this.#filling];
    const { sessionId } = filling.record;
    // Whether the values fit an edited chart shows only when its scripts run, so a dry run comes first.
    if (filling.isEdited && !machine.isInvoked() && isSelfContained(machine, this.#context)) {
      dryRun(machine, sessionId, this.#context, (spare, host) => fillModel(spare, host, filling));
    }
    for (const child of this.#children) child.fill();
    const [rebuilt, held] = setUpQuietly(machine, sessionId, () =>
      fillModel(machine, new HostHeap(machine, this.#context), filling),
    );
    this.#context.rebuilt.push(rebuilt);
    this.#held = held;
  }

  discard(): void {
    for (const child of this.#children) child.discard();
    for (const service of this.#services) service.destroy();
  }

  commit(): void {
    const [machine, held, { record }] = [this.#machine, this.#held, this.#filling];
    for (const event of held.internalQueue) {
      const renamed =
        event.name.startsWith("done.state.") && this.#renamings.get(event.name.slice("done.state.".length));
      if (renamed) event.name = `done.state.${renamed[0]}`;
    }
    writeState(machine, record, held);
    const calls = this.#callMakers.map((make, index) => make(held.requests[index]!));
    const services = [...this.#services, ...calls];
    [...record.children, ...record.calls].forEach((place, index) => adopt(machine, place, services[index]!));
    this.#runningCalls = calls.filter((_call, index) => !record.calls[index]!.hasEnded);
  }

  timers(): [QScxmlStateMachine, SavedTimer][] {
    return this.#held.timers.map((timer) => [this.#machine, timer]);
  }

  /** Emits the machine's signals, and restarts the calls that were running. */
  proceed(): void {
    proceed(this.#machine, this.#filling.record, this.#held.initialValues);
    for (const call of this.#runningCalls) if (!call.isDestroyed()) call.start();
  }
}
