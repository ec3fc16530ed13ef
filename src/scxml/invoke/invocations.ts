import { reportRejection } from "../../core/objects/slot-errors.js";
import { isPlainObject } from "../../core/variant/plain-values.js";
import { type InvokeRow, NONE } from "../table.js";
import { invokedServicesProperty } from "../members/bindables.js";
import { warn } from "../categories.js";
import { defineMembers, liveRecord } from "../members/chart-members.js";
import { RUNNING } from "../engine/status.js";
import { engineOf } from "../engine-of.js";
import type { Engine } from "../engine/engine.js";
import { type EventFields, eventFields, EXTERNAL_EVENT, QScxmlEvent } from "../events/event.js";
import { evaluateDoneData } from "../engine/features/final.js";
import type { QScxmlInvokableService, QScxmlInvokableServiceFactory } from "./invokable-service.js";
import type { State } from "../engine/plan.js";
import { relatives } from "./relatives.js";
import { endedServices, type Invocation, RunningServices } from "./running-services.js";
import {
  QScxmlDynamicScxmlServiceFactory,
  QScxmlScxmlService,
  QScxmlStaticScxmlServiceFactory,
} from "./scxml-service.js";
import { evaluateText, type Receiver, SESSION_PREFIX } from "../engine/events/send.js";
import type { QScxmlStateMachine } from "../state-machine.js";
import type { QScxmlTableData } from "../table-data.js";

/** Everything about `<invoke>`, reached only through the charts that have one. */
export interface Invoker {
  readonly children: readonly QScxmlTableData[];
  /** The running machine of each child that has a name. */
  subMachines(engine: Engine): QScxmlStateMachine["subMachines"];
  defineMembers(target: object): void;
  createFactory(row: InvokeRow): QScxmlInvokableServiceFactory;
  createInvocations(engine: Engine): Invocations;
}

/** Only for generated code: gives a chart its `<invoke>`s, and the charts that they run. @hidden */
export function createInvoker(children: readonly QScxmlTableData[]): Invoker {
  const names = new Set(children.map((child) => child.name()).filter(Boolean));
  return {
    children,
    subMachines: (engine) =>
      liveRecord(names, (name) => engine.invocations?.machineNamed(name)?.stateMachine() ?? null),
    defineMembers: (target) => defineMembers(target, names, "", (machine, name) => machine.subMachines[name]),
    createFactory: (row) =>
      row.child === undefined
        ? new QScxmlDynamicScxmlServiceFactory(row, row.names, row.parameters)
        : new QScxmlStaticScxmlServiceFactory(children[row.child]!, row, row.names, row.parameters),
    createInvocations: (engine) => new Invocations(engine),
  };
}

/** Whether an `<invoke type>` means a state machine. */
export function isScxmlInvokeType(type: string): boolean {
  return /^(scxml|http:\/\/www\.w3\.org\/TR\/scxml\/?)?$/.test(type);
}

function machinesAmong(invocations: Invocation[]): QScxmlScxmlService[] {
  return invocations.map(({ service }) => service).filter((service) => service instanceof QScxmlScxmlService);
}

/** A service stays until its state is left, even if its machine or its registered function has come to an end. */
function hasFinished({ service }: Invocation): boolean {
  if (service instanceof QScxmlScxmlService) return engineOf(service.stateMachine()).hasFinished();
  return endedServices.has(service);
}

/** Starts, ends and addresses the services of one machine. */
export class Invocations {
  readonly #engine: Engine;
  /** States that were entered and whose services have not started yet. */
  readonly scheduled = new Set<State>();
  readonly #running = new RunningServices();
  /** Set during a `<finalize>`. If a child has its parent's id, the events that this sends would run it again. */
  #isFinalizing = false;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** In the table's order. */
  get running(): Invocation[] {
    return this.#running.all();
  }

  /** The engines of the invoked machines. */
  children(): Engine[] {
    return machinesAmong(this.running).map((service) => engineOf(service.stateMachine()));
  }

  services(): QScxmlInvokableService[] {
    return this.running.map(({ service }) => service);
  }

  /** The running machine whose chart has this name. */
  machineNamed(name: string): QScxmlScxmlService | undefined {
    return machinesAmong(this.running).find((service) => service.name() === name);
  }

  schedule(state: State): void {
    if (state.row.invokes) this.scheduled.add(state);
  }

  /** Says whether the machine has to look at its internal queue again. */
  endMacrostep(): boolean {
    if (!this.#engine.plan.rules.invokesPerMacrostep || this.scheduled.size === 0) return false;
    this.startScheduled();
    return this.#engine.internalQueue.size > 0 || this.#engine.status !== RUNNING;
  }

  startScheduled(): void {
    if (this.scheduled.size === 0) return;
    const states = [...this.scheduled].sort((a, b) => a.index - b.index);
    this.scheduled.clear();
    for (const state of states) {
      for (const invoke of state.row.invokes!) this.#start(invoke);
      this.#announce();
    }
  }

  cancel(state: State): void {
    const { invokes } = state.row;
    if (!invokes) return;
    this.scheduled.delete(state);
    this.#end(invokes);
    this.#announce();
  }

  cancelAll(): void {
    this.scheduled.clear();
    this.#end(this.running.map(({ invoke }) => invoke));
  }

  /** Adds a service that has its id already, without starting it. */
  adopt(invoke: number, service: QScxmlInvokableService): void {
    this.#running.index(this.#add(invoke, service));
  }

  eventQueued(event: EventFields): void {
    if (!this.#engine.plan.rules.invokesPerMacrostep && !event.name.startsWith("done.invoke.")) this.#offer(event);
  }

  eventTaken(event: EventFields): void {
    if (this.#engine.plan.rules.invokesPerMacrostep && event.type === EXTERNAL_EVENT) this.#offer(event);
  }

  servicesAt(target: string): Receiver | undefined {
    const found = target.startsWith("#_") ? this.#running.withId(target.slice(2)) : [];
    if (found.length === 0) return undefined;
    return {
      post: (event) => found.forEach((invocation) => this.#postTo(invocation, event)),
      hasFinished: () => found.every(hasFinished),
    };
  }

  /** Looks among the invoked machines, and those that they invoked. */
  findSession(target: string): Engine | undefined {
    // An invoked machine's session id is the id of its service.
    const [service] = machinesAmong(this.#running.withId(target.slice(SESSION_PREFIX.length)));
    if (service) return engineOf(service.stateMachine());
    for (const child of this.children()) {
      const found = child.invocations?.findSession(target);
      if (found) return found;
    }
    return undefined;
  }

  childFinished(child: Engine): void {
    const data = evaluateDoneData(child, child.configuration.tipOf(child.plan.root), undefined);
    const done = eventFields(`done.invoke.${child.invokeId}`, EXTERNAL_EVENT, data, child.currentCause());
    done.invokeId = child.invokeId;
    this.#engine.post(done);
  }

  #row(invoke: number): InvokeRow {
    return this.#engine.plan.table.invokes[invoke]!;
  }

  #add(invoke: number, service: QScxmlInvokableService): Invocation {
    this.#engine.family.relatives = relatives;
    // A state can be entered again without having been left, on the way to a history state.
    this.#end([invoke]);
    const invocation = { invoke, service };
    this.#running.add(invocation, !!this.#row(invoke).autoforward);
    return invocation;
  }

  #start(invoke: number): void {
    const engine = this.#engine;
    if (engine.isDestroyed) return;
    try {
      const service = this.#factoryFor(invoke).invoke(engine.machine);
      if (!service) return;
      const invocation = this.#add(invoke, service);
      const hasStarted = service.start();
      reportRejection(hasStarted);
      if (hasStarted) this.#running.index(invocation);
    } catch (error) {
      engine.fail(error, this.#row(invoke).context);
      // Qt leaves this error in the queue until the next event, where it could go unnoticed for good.
      if (!engine.plan.rules.invokesPerMacrostep) engine.warnOfError(engine.internalQueue.toArray().at(-1));
    }
  }

  /** Qt pays no attention to the type, so it is not even evaluated unless it can matter. */
  #factoryFor(invoke: number): QScxmlInvokableServiceFactory {
    const engine = this.#engine;
    const { invokeTypes } = engine.family;
    const { refusesUnknownInvokeTypes } = engine.plan.rules;
    const row = this.#row(invoke);
    const hasChart = row.child !== undefined || row.expr !== NONE;
    if (invokeTypes || refusesUnknownInvokeTypes || !hasChart) {
      const type = evaluateText(engine, row.type);
      const registered = invokeTypes?.get(type);
      if (registered) return registered(engine, invoke);
      if (!isScxmlInvokeType(type) && (refusesUnknownInvokeTypes || !hasChart)) {
        throw new Error(`unknown type '${type}'; register it with registerInvokeType`);
      }
    }
    return engine.machine.tableData()!.serviceFactory(invoke);
  }

  #end(invokes: readonly number[]): void {
    const ending = invokes.flatMap((invoke) => this.#running.remove(invoke) ?? []);
    for (const { invoke, service } of ending) this.#guard(invoke, () => service.destroy());
  }

  #announce(): void {
    invokedServicesProperty.noteWrite(this.#engine.machine);
    this.#engine.signals?.invokedServicesChanged?.emit(this.services());
  }

  /** Runs `<finalize>` for the service that sent the event, and forwards it to those that ask for that. */
  #offer(event: EventFields): void {
    const engine = this.#engine;
    for (const invocation of this.#running.concernedWith(event.invokeId)) {
      const row = this.#row(invocation.invoke);
      if (event.invokeId && event.invokeId === invocation.service.id() && !this.#isFinalizing) {
        engine.setCurrentEvent(event);
        this.#isFinalizing = true;
        engine.plan.block(row.finalize)?.(engine);
        this.#isFinalizing = false;
        if (row.copiesBack) this.#copyBack(row, event.data);
      }
      if (row.autoforward) this.#postTo(invocation, event);
    }
  }

  #copyBack(row: InvokeRow, data: unknown): void {
    const { model, plan } = this.#engine;
    const { strings } = plan.table;
    for (const { name, location } of [...row.parameters, ...row.names.map((id) => ({ name: id, location: id }))]) {
      if (location === NONE || !isPlainObject(data) || !Object.hasOwn(data, strings[name]!)) continue;
      model.setScxmlProperty(strings[location]!, data[strings[name]!], strings[row.context]);
    }
  }

  #postTo({ invoke, service }: Invocation, event: EventFields): void {
    this.#guard(invoke, () => service.postEvent(new QScxmlEvent(undefined, event)));
  }

  /** A service may be the application's own, and what it throws must not cut a step short. */
  #guard(invoke: number, call: () => unknown): void {
    try {
      reportRejection(call());
    } catch (error) {
      // An error about a forwarded event would be forwarded in turn, so it is only reported.
      warn(`${String(error)} in ${this.#engine.plan.table.strings[this.#row(invoke).context]}`);
    }
  }
}
