import { isLastPosted, type QAbstractEventDispatcher } from "../../core/event-loop/dispatcher.js";
import { QtMsgType } from "../../core/logging/logging.js";
import { Queue } from "../../core/queue.js";
import type { Signal } from "../../core/objects/signal.js";
import { reportRejection } from "../../core/objects/slot-errors.js";
import type { QVariantMap } from "../../core/variant/plain-values.js";
import { NONE, type StringId } from "../table.js";
import { initializedProperty } from "../members/bindables.js";
import type { Loader } from "../loader.js";
import { partsOf, type QScxmlTableData } from "../table-data.js";
import { machineCategory, warn } from "../categories.js";
import { countEvent } from "./backlog-limit.js";
import { Configuration } from "./configuration.js";
import { IDLE, RESTARTING, RUNNING, STOPPED } from "./status.js";
import type { QScxmlDataModel } from "../datamodel/data-model.js";
import { DelayedEvents } from "./events/delayed-events.js";
import type { QScxmlError } from "../error.js";
import type { EventRouter } from "../events/event-router.js";
import {
  type EventFields,
  eventFields,
  type EventType,
  EXTERNAL_EVENT,
  isError,
  PLATFORM_EVENT,
  QScxmlEvent,
} from "../events/event.js";
import type { Family } from "./family.js";
import { idCounters } from "./id-counters.js";
import type { Invocations } from "../invoke/invocations.js";
import { enterTargets, microstep } from "./microstep.js";
import type { Observer } from "./observer.js";
import type { Plan, State } from "./plan.js";
import { Selection } from "./selection.js";
import { deliver, type Envelope, type Receiver } from "./events/send.js";
import type { MachineSignals, QScxmlStateMachine } from "../state-machine.js";
import { type Cause, countStep } from "./step-limit.js";

function describeError(error: unknown): string {
  try {
    return String(error);
  } catch {
    return "an error";
  }
}

/**
 * The state of one machine, its queues and its loop. Only `src/scxml` uses it: applications see `QScxmlStateMachine`,
 * and add-ons see `Session`.
 */
export class Engine implements Receiver {
  declare readonly machine: QScxmlStateMachine;
  declare readonly dispatcher: QAbstractEventDispatcher;
  declare family: Family;
  declare plan: Plan;
  declare configuration: Configuration;
  parseErrors: readonly QScxmlError[] | undefined;
  tableData: QScxmlTableData | null = null;
  /** Absent where the default loader applies. */
  loader: Loader | undefined;
  /** The model that the machine made itself. It is not a `QObject` child, which would cost each machine a `Set`. */
  ownModel: QScxmlDataModel | undefined;
  /** Set by the time that any content runs. */
  model!: QScxmlDataModel;
  /** The null model turns this off, so that no `QScxmlEvent` is made for it. */
  modelReadsEvents = true;
  initialValues: QVariantMap | undefined;
  readonly internalQueue = new Queue<EventFields>();
  readonly externalQueue = new Queue<EventFields>();
  delayedEvents: DelayedEvents | undefined;
  invocations: Invocations | undefined;
  /** The states whose late-bound data has its value. */
  boundStates: Set<State> | undefined;

  status: number = IDLE;
  /** One more than the number of stops. It tags events submitted while stopped: those of the latest stop survive a restart. */
  stops = 1;
  /** How many runs have begun. */
  runs = 0;
  isInitialized = false;
  hasEntered = false;
  isProcessing = false;
  /** A run has nothing left to do but to emit `reachedStableState`. */
  isSettled = false;
  isDestroyed = false;
  /** A top-level final state has been entered in this run. */
  isFinishing = false;
  /** What set off the event that is being processed. It is made when the chart first acts by itself. */
  cause: Cause | undefined;

  parent: Engine | undefined;
  /** The id under which `parent` invoked it, which is its session id too. */
  invokeId = "";
  ownSessionId: string | undefined;

  // Signals are made when somebody asks for them.
  signals: Partial<MachineSignals> | undefined;
  /** `reachedStableState`. It has a field of its own, since it is emitted for each run. */
  stableSignal: Signal | undefined;
  /** Called just before `reachedStableState`, even while signals are blocked. */
  onStable: (() => void) | undefined;
  stateSignals: (Signal<[boolean]> | undefined)[] | undefined;
  router: EventRouter | undefined;
  observer: Observer | undefined;

  /** How often `#run` is waiting in the dispatcher. */
  #postedRuns = 0;
  /** Further runs that the waiting `#run` stands for, so that a batch of events does not post a call for each. */
  #joinedRuns = 0;
  readonly #run = (): void => {
    let runs = this.#joinedRuns + 1;
    this.#joinedRuns = 0;
    this.#postedRuns--;
    while (runs-- > 0 && this.#isRunObservable()) this.#process();
  };

  constructor(machine: QScxmlStateMachine, plan: Plan, family: Family) {
    this.machine = machine;
    this.dispatcher = machine.eventDispatcher();
    this.plan = plan;
    this.family = family;
    this.configuration = new Configuration(plan);
    // This lets `sendPostedEvents(machine)` find the machine's runs.
    Object.assign(this.#run, { receiver: machine });
  }

  load(tableData: QScxmlTableData): void {
    const parts = partsOf(tableData);
    this.tableData = tableData;
    this.plan = parts.plan();
    this.configuration = new Configuration(this.plan);
    this.invocations = parts.code.invoker?.createInvocations(this);
  }

  /** After a second {@link load}: ends the connections to the former chart's states, and drops the model made for it. */
  forgetFormerChart(): void {
    for (const signal of this.stateSignals ?? []) signal?.disconnect();
    if (this.model === this.ownModel) this.model = undefined!;
    this.ownModel?.destroy();
    this.stateSignals = this.parseErrors = undefined;
    this.isInitialized = false;
  }

  /** Makes the model that the chart asks for, unless there is one. */
  dataModel(): QScxmlDataModel | null {
    const Model = partsOf(this.tableData)?.code.dataModel;
    if (!this.model && Model) {
      const custom = this.plan.table.dataModel === "ecmascript" ? this.family.createScriptModel?.() : undefined;
      this.model = this.ownModel = custom ?? new Model(null, this.dispatcher);
      this.model.setStateMachine(this.machine);
    }
    return this.model ?? null;
  }

  sessionId(): string {
    return this.invokeId || (this.ownSessionId ??= `session-${++idCounters.session}`);
  }

  /** Names the chart in messages. */
  describe(): string {
    return this.plan.table.fileName || this.plan.table.name || "<Unknown File>";
  }

  wasStarted(): boolean {
    return this.status !== IDLE || this.stops > 1;
  }

  hasFinished(): boolean {
    return this.status === IDLE && this.wasStarted();
  }

  currentCause(): Cause {
    return (this.cause ??= { steps: 0 });
  }

  /** Sets the data model up and runs the `<data>` elements and the root script. */
  initialize(): boolean {
    if (this.isInitialized) return true;
    const { plan } = this;
    this.modelReadsEvents = true;
    try {
      const isSetUp = this.model.setup(this.machine.initialValues());
      reportRejection(isSetUp);
      if (!isSetUp) return false;
    } catch (error) {
      return this.fail(error, NONE);
    }
    if (plan.block(plan.table.initialSetup)?.(this) === false) return false;
    this.setInitialized(true);
    return true;
  }

  setInitialized(isInitialized: boolean): void {
    if (isInitialized === this.isInitialized) return;
    this.isInitialized = isInitialized;
    initializedProperty.noteWrite(this.machine);
    this.signals?.initializedChanged?.emit(isInitialized);
  }

  start(): void {
    if (this.status >= RUNNING || this.isDestroyed) return;
    if (!this.hasEntered) {
      this.initialize();
      return this.#setRunning();
    }
    this.status = RESTARTING;
    if (!this.parent) this.family.limitReason = undefined;
    if (!this.isProcessing) this.restart();
    if (this.status >= RUNNING) this.signals?.runningChanged?.emit(true);
  }

  resume(): void {
    if (this.status === STOPPED) this.#setRunning();
  }

  stop(status: typeof IDLE | typeof STOPPED = STOPPED): void {
    if (this.status < RUNNING) return;
    this.status = status;
    this.stops++;
    this.signals?.runningChanged?.emit(false);
  }

  /** Stops the whole family, says why, and tells this machine's slots and those of its ancestors. */
  stopAtLimit(reason: string, stateNames = this.machine.activeStateNames()): void {
    this.family.limitReason = reason;
    warn(`${this.describe()}: stopped ${reason}`);
    this.stop();
    this.signals?.stepLimitReached?.emit(stateNames);
    this.family.relatives?.stopOthers(this, stateNames);
  }

  destroy(): void {
    this.isDestroyed = true;
    this.status = IDLE;
    this.delayedEvents?.drop();
    this.invocations?.cancelAll();
    this.router?.sender.destroy();
    this.internalQueue.clear();
    this.externalQueue.clear();
  }

  /** Takes an event from the application. */
  submit(event: EventFields): void {
    event.submittedInStop = this.status === RUNNING ? 0 : this.stops;
    event.cause = event.eventClass = undefined;
    if (event.origin || event.delay > 0) this.send({ event, target: event.origin, type: "", context: NONE });
    else this.post(event);
  }

  send(envelope: Envelope): void {
    const { delay } = envelope.event;
    if (!(delay > 0)) deliver(this, envelope);
    else if (!this.isDestroyed) (this.delayedEvents ??= new DelayedEvents(this)).add(envelope, delay);
  }

  /** Raises an error event. It returns false for the convenience of callers that fail with it. */
  fail(error: unknown, context: StringId | string, sendId = "", name = "error.execution"): false {
    const place = typeof context === "string" ? context : (this.plan.table.strings[context] ?? this.describe());
    this.postNotice(name, PLATFORM_EVENT, `${describeError(error)} in ${place}`, sendId);
    return false;
  }

  /** Queues an error or a done event, which Qt addresses as if it had been sent. */
  postNotice(name: string, type: EventType, data: unknown, sendId = ""): void {
    const event = eventFields(name, type, data, this.currentCause());
    event.sendId = sendId;
    event.originType = this.plan.rules.platformOriginType;
    if (event.originType) event.invokeId = this.invokeId;
    this.post(event);
  }

  /** Queues an event. As in Qt, each one that comes from outside a run posts a run of its own. */
  post(event: EventFields): void {
    if (this.isDestroyed) return;
    this.invocations?.eventQueued(event);
    if (event.type === EXTERNAL_EVENT) {
      this.router?.route(event);
      this.externalQueue.push(event);
    } else {
      this.internalQueue.push(event);
    }
    if (!this.isProcessing) this.postRun();
    if (event.cause !== undefined || this.parent !== undefined) countEvent(this, event.data);
  }

  postRun(): void {
    if (this.#postedRuns === 1 && this.stableSignal === undefined && isLastPosted(this.dispatcher, this.#run)) {
      this.#joinedRuns++;
    } else {
      this.#postedRuns++;
      this.dispatcher.post(this.#run);
    }
  }

  /** Shows an event to the data model. As in Qt, one without a name leaves `_event` as it was. */
  setCurrentEvent(event: EventFields): void {
    try {
      if (this.modelReadsEvents && event.name)
        reportRejection(this.model.setScxmlEvent(new QScxmlEvent(undefined, event)));
    } catch (error) {
      this.fail(error, NONE);
    }
  }

  /** What follows a state's `<onexit>`. */
  deactivate(state: State): void {
    this.configuration.delete(state);
    this.stateSignals?.[state.index]?.emit(false);
    this.invocations?.cancel(state);
    this.observer?.stateExited(state);
  }

  #process(): void {
    if (this.isProcessing || this.status === IDLE) return;
    this.isProcessing = true;
    this.runs++;
    try {
      if (this.status === RUNNING) this.#drainQueues();
      this.invocations?.startScheduled();
      this.isSettled = true;
      this.configuration.settle();
      this.onStable?.();
      this.stableSignal?.emit();
      this.isSettled = false;
      if (this.isFinishing) this.plan.features.final!.wrapUp(this);
    } finally {
      this.isProcessing = false;
    }
    if (this.status === RESTARTING) this.restart();
  }

  /** False if a run would process and emit nothing, as most do once the first run of a batch has taken all its events. */
  #isRunObservable(): boolean {
    return (
      this.externalQueue.size + this.internalQueue.size > 0 ||
      this.stableSignal !== undefined ||
      this.invocations !== undefined ||
      this.plan.descriptors.eventless !== undefined ||
      !this.hasEntered
    );
  }

  #drainQueues(): void {
    const selection = this.plan.spareSelections.pop() ?? new Selection();
    const { internalQueue, externalQueue, plan } = this;
    const { eventless } = plan.descriptors;
    const isTraced = machineCategory.isDebugEnabled();
    if (!this.hasEntered) {
      this.hasEntered = true;
      if (plan.root.initial) enterTargets(this, plan.root.initial);
    }
    while (this.status === RUNNING) {
      if (eventless !== undefined && selection.select(this, eventless)) {
        microstep(this, selection);
        countStep(this, selection);
      } else if (internalQueue.size > 0) {
        this.#take(internalQueue.shift(), selection, isTraced);
      } else if (this.invocations?.endMacrostep()) {
        continue;
      } else if (externalQueue.size > 0) {
        this.#take(externalQueue.shift(), selection, isTraced);
      } else {
        break;
      }
    }
    plan.spareSelections.push(selection);
  }

  #take(event: EventFields, selection: Selection, isTraced: boolean): void {
    // The cause is usually `undefined` as before, and comparing costs less than V8's write barrier.
    if (this.cause !== event.cause) this.cause = event.cause;
    this.setCurrentEvent(event);
    this.invocations?.eventTaken(event);
    const isHandled = selection.select(this, event.eventClass ?? this.plan.descriptors.classOf(event.name));
    this.observer?.eventTaken(event, isHandled);
    if (isHandled) microstep(this, selection);
    else this.warnOfError(event);
    if (isTraced) {
      const states = this.machine.activeStateNames().join(", ");
      machineCategory.write(QtMsgType.QtDebugMsg, `${this.describe()}: took '${event.name}', now in ${states}`);
    }
    if (event.cause !== undefined) countStep(this, selection);
  }

  /** Reports an error event that nothing handles. Any other event is let pass. */
  warnOfError(event: EventFields | undefined): void {
    if (!event || !isError(event)) return;
    const reported = (this.currentCause().reported ??= new Set());
    if (!reported.has(event.data)) warn(`unhandled ${event.name}: ${String(event.data)}`);
    reported.add(event.data);
  }

  #setRunning(): void {
    if (this.isDestroyed) return;
    this.status = RUNNING;
    if (!this.parent) this.family.limitReason = undefined;
    this.signals?.runningChanged?.emit(true);
    this.postRun();
  }

  /** Forgets everything but the events that the application submitted since the machine stopped. */
  restart(): void {
    this.isProcessing = true;
    const { stops } = this;
    for (const state of this.configuration.descendants(this.plan.root).reverse()) this.deactivate(state);
    this.observer?.statesExited();
    const isKept = (event: EventFields): boolean => event.submittedInStop >= stops;
    this.delayedEvents?.drop(isKept);
    for (const queue of [this.internalQueue, this.externalQueue]) {
      const events = queue.toArray();
      queue.clear();
      for (const event of events) if (isKept(event)) queue.push(event);
    }
    this.configuration.history = this.boundStates = this.cause = undefined;
    this.hasEntered = false;
    this.setInitialized(false);
    this.initialize();
    this.isProcessing = false;
    if (this.status === RESTARTING) this.status = RUNNING;
    this.postRun();
  }
}
