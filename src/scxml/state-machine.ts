import { checkArgument, wrongArgument } from "../core/arguments.js";
import { suggestNearest } from "../core/nearest-name.js";
import type { QBindable } from "../core/objects/bindable.js";
import { Connection } from "../core/objects/connection.js";
import { QObject } from "../core/objects/object.js";
import { type ConnectArguments, Signal } from "../core/objects/signal.js";
import { copyVariant, isPlainObject, isSameVariant, type QVariantMap } from "../core/variant/plain-values.js";
import {
  dataModelProperty,
  initializedProperty,
  initialValuesProperty,
  invokedServicesProperty,
  loaderProperty,
  tableDataProperty,
} from "./members/bindables.js";
import { warn } from "./categories.js";
import { defineChartMembers, emptyRecord, eventMethods, liveRecord, stateSignal } from "./members/chart-members.js";
import { chartReader, type ScxmlSource } from "./chart-reader.js";
import { RUNNING } from "./engine/status.js";
import { QScxmlDataModel } from "./datamodel/data-model.js";
import { engineKey } from "./engine-of.js";
import { Engine } from "./engine/engine.js";
import type { QScxmlError } from "./error.js";
import { EventRouter } from "./events/event-router.js";
import { eventFields, EXTERNAL_EVENT, fieldsOf, QScxmlEvent } from "./events/event.js";
import { type LoadOptions, type MachineOptions, meterOf, type UrlOptions } from "./options.js";
import type { QScxmlInvokableService } from "./invoke/invokable-service.js";
import { withDefaultLimits } from "./limits.js";
import type { LoadedStateMachine } from "./members/loaded-machine.js";
import type { Loader } from "./loader.js";
import { emptyPlan, type State } from "./engine/plan.js";
import { findReceiver } from "./engine/events/send.js";
import { filterStateChange, type PlainSlotArguments } from "./members/state-slots.js";
import { partsOf, QScxmlTableData } from "./table-data.js";

export type { LoadedStateMachine };

export type MachineSignals = {
  [
    Name in keyof QScxmlStateMachine as Name extends `${string}Changed` | "log" | "finished" | "stepLimitReached"
      ? Name
      : never
  ]: QScxmlStateMachine[Name];
};

/** What few machines use, kept apart so that the others stay small. */
interface Extras {
  states?: QScxmlStateMachine["states"];
  events?: QScxmlStateMachine["events"];
  signals?: QScxmlStateMachine["signals"];
  subMachines?: QScxmlStateMachine["subMachines"];
}

/** The table whose members each subclass's prototype has got. */
const preparedPrototypes = /* @__PURE__ */ new WeakMap<object, QScxmlTableData>();

/**
 * Runs an SCXML chart. Load one with {@link fromFile} or {@link fromData}, or compile it to a typed subclass with
 * `qscxmlc`.
 *
 * A program talks to a machine in three ways. It sends events in with {@link submitEvent}, follows the states with
 * {@link connectToState}, and hears the events that the chart sends with {@link connectToEvent}. Each state is also a
 * read-only property, `machine.open`, with a signal, `machine.openChanged`.
 *
 * As in Qt, {@link start} and {@link submitEvent} only queue work. The machine does it in a *run*, when your code has
 * returned to the event loop or calls {@link QCoreApplication.processEvents}. A run takes events until none is left,
 * and then emits {@link reachedStableState}. Slots are called in mid-step, and may call any member.
 *
 * In the examples of the members, `machine` is this chart, loaded and not yet started:
 *
 * ```xml file=door.scxml
 * <scxml xmlns="http://www.w3.org/2005/07/scxml" version="1.0" name="Door" datamodel="ecmascript">
 *   <datamodel><data id="code" expr="1234"/></datamodel>
 *   <state id="closed">
 *     <state id="unlocked">
 *       <transition event="push" target="open"/>
 *       <transition event="lock" target="locked"/>
 *     </state>
 *     <state id="locked">
 *       <transition event="unlock" cond="_event.data.code === code" target="unlocked"/>
 *     </state>
 *     <transition event="remove" target="gone"/>
 *   </state>
 *   <state id="open">
 *     <onentry><send event="chime.welcome"/><log label="door" expr="'opened'"/></onentry>
 *     <transition event="close" target="closed"/>
 *   </state>
 *   <final id="gone"/>
 * </scxml>
 * ```
 *
 * @example
 * ```ts
 * const machine = QScxmlStateMachine.fromFile("door.scxml");
 * machine.connectToState("open", (active) => console.log("open:", active));
 * machine.start();
 * machine.submitEvent("push");
 * QCoreApplication.processEvents(); // prints open: true
 * console.log(machine.open); // true
 * ```
 */
export class QScxmlStateMachine extends QObject {
  readonly #engine: Engine;
  #extras: Extras | undefined;

  /**
   * Makes a machine that runs `tableData`. Qt keeps this constructor for generated classes; here it is also the cheap
   * way to another machine of a loaded chart: `new QScxmlStateMachine(first.tableData())`.
   */
  constructor(tableData: QScxmlTableData | null = null, parent: QObject | null = null, options: MachineOptions = {}) {
    super(parent, options.dispatcher);
    this.#engine = new Engine(this, emptyPlan(), {
      limits: withDefaultLimits(options.limits),
      createScriptModel: options.createScriptModel,
      meter: meterOf(options),
      invokedMachines: 0,
      eventsUntilCount: 0,
    });
    this.#engine.loader = options.loader;
    if (tableData !== null) this.#load(tableData, new.target === QScxmlStateMachine ? this : new.target.prototype);
  }

  /**
   * Reads a chart. It always returns a machine: if the file is missing or wrong, {@link parseErrors} says why, and the
   * machine does not start. Files that the chart names with `src` are read now, relative to it.
   *
   * @param fileName - A path, a `file:` URL, or a {@link QResource | resource} such as `:/door.scxml`. A browser has
   *   only resources; see also {@link fromUrl}.
   * @param options - The dialect, limits, loader and dispatcher. Qt has no such argument.
   *
   * @example
   * ```ts
   * const machine = QScxmlStateMachine.fromFile("missing.scxml");
   * console.log(machine.parseErrors().length); // 1
   * ```
   */
  static fromFile(fileName: string | URL, options: LoadOptions = {}): LoadedStateMachine {
    return chartReader().fromFile(fileName, options);
  }

  /**
   * Reads a chart that is in memory, as {@link fromFile} reads a file.
   *
   * @param data - The XML as text, or as bytes in the encoding that it declares.
   * @param fileName - Names the chart in errors. Its `src` files are looked for beside it.
   * @param options - The dialect, limits, loader and dispatcher. Qt has no such argument.
   *
   * @example
   * ```ts
   * const xml = '<scxml xmlns="http://www.w3.org/2005/07/scxml" version="1.0"><state id="idle"/></scxml>';
   * console.log(QScxmlStateMachine.fromData(xml).stateNames()); // [ 'idle' ]
   * ```
   */
  static fromData(data: ScxmlSource, fileName = "", options: LoadOptions = {}): LoadedStateMachine {
    return chartReader().fromData(data, fileName, options);
  }

  /** Makes a machine from a tree of `qscxml/document`, as {@link fromData} does from text. Qt has no such member. */
  static fromDocument(document: { root: object }, fileName = "", options: LoadOptions = {}): LoadedStateMachine {
    return chartReader().fromDocument(document, fileName, options);
  }

  /** Fetches a chart and the files that it names with `src`. Failures are {@link parseErrors}. Qt has no such member. */
  static async fromUrl(url: string | URL, options: UrlOptions = {}): Promise<LoadedStateMachine> {
    return chartReader().fromUrl(url, options);
  }

  /**
   * Makes a slot for {@link connectToState} that calls the given one, without arguments, only when the state is
   * entered.
   *
   * @param target - A function, or a receiver and its method.
   *
   * @example
   * ```ts
   * machine.connectToState("closed", QScxmlStateMachine.onEntry(() => console.log("shut")));
   * machine.start(); // prints shut
   * ```
   */
  static onEntry<Receiver extends object>(...target: PlainSlotArguments<Receiver>): (active: boolean) => void {
    return filterStateChange(true, target);
  }

  /**
   * Makes a slot for {@link connectToState} that calls the given one, without arguments, only when the state is left.
   *
   * @param target - A function, or a receiver and its method.
   *
   * @example
   * ```ts
   * machine.connectToState("closed", QScxmlStateMachine.onExit(() => console.log("ajar")));
   * machine.start();
   * machine.submitEvent("push"); // prints ajar
   * ```
   */
  static onExit<Receiver extends object>(...target: PlainSlotArguments<Receiver>): (active: boolean) => void {
    return filterStateChange(false, target);
  }

  /** @internal */
  get [engineKey](): Engine {
    return this.#engine;
  }

  /** Emitted by {@link start}, {@link stop} and {@link resume}, and on entering a top-level final state. */
  get runningChanged(): Signal<[running: boolean]> {
    return this.#signal("runningChanged");
  }

  /**
   * Emitted once at the end of each run, also one that found nothing to do. Each event that is submitted from outside a
   * run posts a run of its own, so several can follow each other with the same states.
   *
   * @example
   * ```ts
   * machine.reachedStableState.connect(() => console.log(machine.activeStateNames().join()));
   * machine.start(); // prints unlocked
   * ```
   */
  get reachedStableState(): Signal {
    return (this.#engine.stableSignal ??= new Signal(this));
  }

  /**
   * Emitted after a top-level final state has run its `<onexit>`. That state stays active, delayed events are dropped,
   * and {@link isRunning} is false by then.
   *
   * @example
   * ```ts
   * machine.finished.connect(() => console.log(machine.activeStateNames().join(), machine.isRunning()));
   * machine.start();
   * machine.submitEvent("remove"); // prints gone false
   * ```
   */
  get finished(): Signal {
    return this.#signal("finished");
  }

  /**
   * Emitted for each `<log>`, with its label and the text of its value. It is queued, so it arrives after the run.
   *
   * @example
   * ```ts
   * machine.log.connect((label, message) => console.log(label, message));
   * machine.start();
   * machine.submitEvent("push"); // prints door opened
   * ```
   */
  get log(): Signal<[label: string, msg: string]> {
    return this.#signal("log");
  }

  /** Emitted once for each invoking state that starts its services or is left, even if the list is unchanged. */
  get invokedServicesChanged(): Signal<[invokedServices: QScxmlInvokableService[]]> {
    return this.#signal("invokedServicesChanged");
  }

  /** Emitted by {@link setDataModel}. */
  get dataModelChanged(): Signal<[model: QScxmlDataModel]> {
    return this.#signal("dataModelChanged");
  }

  /** Emitted when {@link setInitialValues} changes the values. */
  get initialValuesChanged(): Signal<[initialValues: QVariantMap]> {
    return this.#signal("initialValuesChanged");
  }

  /** Emitted when {@link init} has succeeded. A restart emits `false` first. */
  get initializedChanged(): Signal<[initialized: boolean]> {
    return this.#signal("initializedChanged");
  }

  /** Emitted by {@link setLoader}. */
  get loaderChanged(): Signal<[loader: Loader | null]> {
    return this.#signal("loaderChanged");
  }

  /** Emitted by {@link setTableData}. */
  get tableDataChanged(): Signal<[tableData: QScxmlTableData]> {
    return this.#signal("tableDataChanged");
  }

  /** Emitted when the machine has been stopped at one of its {@link Limits}, with the states that were at work. Qt would hang. */
  get stepLimitReached(): Signal<[stateNames: string[]]> {
    return this.#signal("stepLimitReached");
  }

  /** QML's spelling of {@link isRunning} and {@link setRunning}. A state named `running` takes its place. */
  get running(): boolean {
    return this.isRunning();
  }

  set running(running: boolean) {
    this.setRunning(running);
  }

  /** QML's spelling of {@link isInitialized}. A state named `initialized` takes its place. */
  get initialized(): boolean {
    return this.isInitialized();
  }

  /** Whether each state is active, by id. Unlike `machine.red`, it works for every id. */
  get states(): Readonly<Record<string, boolean>> {
    return (this.#extra().states ??= liveRecord(this.#engine.plan.statesById.keys(), (id) => this.isActive(id)));
  }

  /** A method for each event that the chart's transitions name: `machine.events.tap(data)`, as Qt 5.7's slots. */
  get events(): Readonly<Record<string, (data?: unknown) => void>> {
    return (this.#extra().events ??= eventMethods(this));
  }

  /** A signal with the payload for each event that is sent with `type="qt:signal"`, as in Qt 5.7. Each is a member too. */
  get signals(): Readonly<Record<string, Signal<[data: unknown]>>> {
    return (this.#extra().signals ??= partsOf(this.#engine.tableData)?.code.signals?.create(this) ?? emptyRecord());
  }

  /** Each invoked chart that has a `name`: its machine while it runs, else null, as in Qt 5.7. Each is a member too. */
  get subMachines(): Readonly<Record<string, QScxmlStateMachine | null>> {
    return (this.#extra().subMachines ??=
      partsOf(this.#engine.tableData)?.code.invoker?.subMachines(this.#engine) ?? emptyRecord());
  }

  /**
   * What is wrong with the chart. If there is anything, the machine has no states and does not start. A syntax error in
   * a script is not among them: as in Qt, it raises `error.execution` when the script runs.
   *
   * @example
   * ```ts
   * const xml = '<scxml xmlns="http://www.w3.org/2005/07/scxml" version="1.0" initial="nowhere"><state/></scxml>';
   * const [error] = QScxmlStateMachine.fromData(xml, "lost.scxml").parseErrors();
   * console.log(error.fileName(), error.line()); // lost.scxml 1
   * ```
   */
  parseErrors(): QScxmlError[] {
    return [...(this.#engine.parseErrors ?? [])];
  }

  /** The chart's `name`. */
  name(): string {
    return this.#engine.plan.table.name;
  }

  /** The id of this session. That of an invoked machine is the id of its `<invoke>`. */
  sessionId(): string {
    return this.#engine.sessionId();
  }

  /** Whether another machine invoked this one. */
  isInvoked(): boolean {
    return !!(this.#engine.parent ?? this.#engine.invokeId);
  }

  /** Whether {@link init} has succeeded. */
  isInitialized(): boolean {
    return initializedProperty.get(this);
  }

  /**
   * `dataModel()` gives the data model, through which a program reads and writes the chart's data. The data exists from
   * {@link init} on. It is null for a `cplusplus` chart until one is set. Assigning a model, as in QML, calls
   * {@link setDataModel}.
   *
   * @example
   * ```ts
   * machine.init();
   * console.log(machine.dataModel()?.scxmlProperty("code")); // 1234
   * ```
   */
  get dataModel(): () => QScxmlDataModel | null {
    return readDataModel;
  }

  set dataModel(model: QScxmlDataModel) {
    this.setDataModel(model);
  }

  /**
   * Gives the machine a model, which stays the caller's. Qt ignores this once a machine has one; here the built-in
   * model can be replaced until the machine is initialized or started.
   */
  setDataModel(model: QScxmlDataModel): void {
    if (!(model instanceof QScxmlDataModel)) wrongArgument("model", "a QScxmlDataModel", model);
    const engine = this.#engine;
    if (model === engine.model) return;
    const owner = model.stateMachine() ?? this;
    if (engine.isInitialized || engine.wasStarted() || (owner !== this && !owner.isDestroyed())) {
      return warn(`${engine.describe()}: setDataModel ignored: the machine has started, or the model is another's`);
    }
    engine.model = model;
    model.setStateMachine(this);
    dataModelProperty.noteWrite(this);
    engine.signals?.dataModelChanged?.emit(model);
  }

  /** What reads the file that a `srcexpr` names. With only `qscxml/runtime` there is none by default. */
  loader(): Loader | null {
    return loaderProperty.get(this);
  }

  /** Sets {@link QScxmlStateMachine.loader}; null brings the default back. Files named by `src` have been read by now. */
  setLoader(loader: Loader | null): void {
    if (loader !== null && !loader?.load) wrongArgument("loader", "a Loader or null", loader);
    const isSame = loader === this.loader();
    this.#engine.loader = loader ?? undefined;
    loaderProperty.noteWrite(this);
    if (!isSame) this.#engine.signals?.loaderChanged?.emit(loader);
  }

  /** The compiled chart; null if there are {@link parseErrors}. */
  tableData(): QScxmlTableData | null {
    return tableDataProperty.get(this);
  }

  /** Gives the machine another chart, and ends the connections to its states. It throws once the machine has started. */
  setTableData(tableData: QScxmlTableData): void {
    const engine = this.#engine;
    if (tableData === engine.tableData) return;
    if (engine.wasStarted()) throw new Error("setTableData: the machine has been started");
    this.#load(tableData, this);
    engine.forgetFormerChart();
    this.#extras = undefined;
    for (const property of [tableDataProperty, dataModelProperty, initializedProperty]) property.noteWrite(this);
    engine.signals?.tableDataChanged?.emit(tableData);
  }

  /**
   * `initialValues()` gives a copy of the values that replace those of `<data>` elements with the same id. Assigning
   * values, as in QML, calls {@link setInitialValues}.
   */
  get initialValues(): () => QVariantMap {
    return readInitialValues;
  }

  set initialValues(initialValues: object) {
    this.setInitialValues(initialValues);
  }

  /**
   * Replaces the values of `<data>` elements, for the next {@link init} or restart. The expression of a replaced
   * element is not evaluated.
   *
   * @param initialValues - The values by id, which are copied. An id that the chart lacks is ignored.
   *
   * @example
   * ```ts
   * machine.setInitialValues({ code: 42 });
   * machine.init();
   * console.log(machine.dataModel()?.scxmlProperty("code")); // 42
   * ```
   */
  setInitialValues(initialValues: object): void {
    const values = copyVariant(initialValues);
    if (!isPlainObject(values)) wrongArgument("initialValues", "a plain object", initialValues);
    const isSame = isSameVariant(values, this.#engine.initialValues ?? {});
    if (!isSame) this.#engine.initialValues = values;
    initialValuesProperty.noteWrite(this);
    if (!isSame) this.#engine.signals?.initialValuesChanged?.emit(this.initialValues());
  }

  /** Whether the machine has been started and has neither stopped nor finished. */
  isRunning(): boolean {
    return this.#engine.status >= RUNNING;
  }

  /** Calls {@link start} or {@link stop}. */
  setRunning(running: boolean): void {
    checkArgument("running", "boolean", running);
    if (running) this.start();
    else this.stop();
  }

  /** Sets the data up and runs the root script, unless that is done. Says whether it worked. {@link start} calls it. */
  init(): boolean {
    return this.#canRun() && this.#engine.initialize();
  }

  /**
   * Calls {@link init} and emits {@link runningChanged}. The initial states are entered later, from the event loop. A
   * machine with {@link parseErrors} only warns.
   *
   * Unlike in Qt, it does nothing while running, and after {@link stop} or the finish it is a full restart: the old
   * states signal `false`, and only the events that the application has submitted since then are kept.
   *
   * @example
   * ```ts
   * machine.start();
   * console.log(machine.isRunning(), machine.activeStateNames()); // true []
   * QCoreApplication.processEvents();
   * console.log(machine.activeStateNames()); // [ 'unlocked' ]
   * ```
   */
  start(): void {
    if (this.#canRun()) this.#engine.start();
  }

  /**
   * Pauses once the current microstep is complete. The states stay active, timers go on and events queue up.
   * {@link resume} continues, and {@link start} begins afresh.
   *
   * @example
   * ```ts
   * machine.start();
   * QCoreApplication.processEvents();
   * machine.stop();
   * machine.submitEvent("push");
   * QCoreApplication.processEvents();
   * console.log(machine.activeStateNames()); // [ 'unlocked' ]
   * machine.resume();
   * QCoreApplication.processEvents();
   * console.log(machine.activeStateNames()); // [ 'open' ]
   * ```
   */
  stop(): void {
    this.#engine.stop();
  }

  /** Continues after {@link stop}. Qt has no such member. */
  resume(): void {
    this.#engine.resume();
  }

  /**
   * The ids of all states in document order, history states too. A state without an id is `""`.
   *
   * @param compress - Whether to leave out the states that have children.
   *
   * @example
   * ```ts
   * console.log(machine.stateNames().join()); // unlocked,locked,open,gone
   * ```
   */
  stateNames(compress = true): string[] {
    return namesOf(this.#engine.plan.states.slice(1), compress);
  }

  /**
   * The ids of the active states, in the order of their entry. There are none before the first run.
   *
   * @param compress - Whether to leave out the states that have children.
   *
   * @example
   * ```ts
   * machine.start();
   * QCoreApplication.processEvents();
   * console.log(machine.activeStateNames(false)); // [ 'closed', 'unlocked' ]
   * ```
   */
  activeStateNames(compress = true): string[] {
    return namesOf(this.#engine.configuration.inEntryOrder(this.#engine.plan.root), compress);
  }

  /**
   * Whether a state is active. A compound state is active together with its child.
   *
   * @param scxmlStateName - The state's id. An unknown one gives false.
   *
   * @example
   * ```ts
   * machine.start();
   * QCoreApplication.processEvents();
   * console.log(machine.isActive("closed"), machine.isActive("open")); // true false
   * ```
   */
  isActive(scxmlStateName: string): boolean {
    checkArgument("scxmlStateName", "string", scxmlStateName);
    const state = this.#engine.plan.statesById.get(scxmlStateName);
    return !!state && this.#engine.configuration.has(state);
  }

  /**
   * Calls a slot with `true` when the state is entered and with `false` when it is left. The `false` follows the
   * state's own `<onexit>`, and the `true` follows all `<onentry>` content of the microstep. Connecting to a state that
   * is active already does not call the slot.
   *
   * @param scxmlStateName - The state's id. For an unknown one the machine warns, and the connection is not connected.
   * @param target - A function, or a receiver and its method; then, optionally, a connection type.
   * @returns The connection, which also ends when the machine or the receiver is destroyed.
   *
   * @example
   * ```ts
   * const lamp = { setLit: (isLit: boolean) => console.log("lit:", isLit) };
   * machine.connectToState("open", lamp, lamp.setLit);
   * machine.start();
   * machine.submitEvent("push"); // prints lit: true
   * machine.submitEvent("close"); // prints lit: false
   * ```
   */
  connectToState<Receiver extends object>(
    scxmlStateName: string,
    ...target: ConnectArguments<[active: boolean], Receiver>
  ): Connection {
    checkArgument("scxmlStateName", "string", scxmlStateName);
    const signal = stateSignal(this, scxmlStateName);
    if (!signal) {
      const hint = suggestNearest(scxmlStateName, this.#engine.plan.statesById.keys());
      warn(`${this.#engine.describe()}: connectToState: there is no state '${scxmlStateName}'${hint}`);
    }
    return signal?.connect(...target) ?? new Connection();
  }

  /**
   * Calls a slot when an external event is *queued*, whether the chart or the application sent it. Raised events and
   * errors are never heard. Slots with a shorter spec are called first. As in Qt, `blockSignals` does not mute it.
   *
   * @param scxmlEventSpec - `"a"` and `"a.*"` hear `a` and `a.b`, but not `ab`. `"*"` hears all.
   * @param target - A function, or a receiver and its method; then, optionally, a connection type.
   * @returns The connection, which also ends when the machine or the receiver is destroyed.
   *
   * @example
   * ```ts
   * machine.connectToEvent("chime.*", (event) => console.log(event.name()));
   * machine.start();
   * machine.submitEvent("push"); // prints chime.welcome
   * ```
   */
  connectToEvent<Receiver extends object>(
    scxmlEventSpec: string,
    ...target: ConnectArguments<[event: QScxmlEvent], Receiver>
  ): Connection {
    checkArgument("scxmlEventSpec", "string", scxmlEventSpec);
    if (this.isDestroyed()) return new Connection();
    const router = (this.#engine.router ??= new EventRouter(new QObject(null, this.eventDispatcher())));
    return router.connect(scxmlEventSpec, target);
  }

  /**
   * Queues an external event, which the machine takes in its next run. One that is submitted before {@link start} waits
   * for it, and one that no transition matches is dropped.
   *
   * @param eventName - What transitions match: their `event="a"` takes `a` and `a.b`.
   * @param data - Becomes `_event.data`. Plain objects and arrays are copied. As in Qt, a bare number or boolean
   *   arrives as a string, so put it in an object.
   *
   * @example
   * ```ts
   * machine.start();
   * machine.submitEvent("lock");
   * machine.submitEvent("unlock", { code: 1111 });
   * QCoreApplication.processEvents();
   * console.log(machine.activeStateNames()); // [ 'locked' ]
   * ```
   */
  submitEvent(eventName: string, data?: unknown): void;
  /**
   * Queues a whole event after its delay, here or in the machine that its origin names.
   *
   * @param event - It is copied, so it can be changed and submitted again.
   */
  submitEvent(event: QScxmlEvent): void;
  submitEvent(event: string | QScxmlEvent, data?: unknown): void {
    const engine = this.#engine;
    if (typeof event !== "string") {
      if (!(event instanceof QScxmlEvent)) wrongArgument("event", "a name or a QScxmlEvent", event);
      engine.submit({ ...fieldsOf(event) });
    } else if (data === undefined && engine.status === RUNNING) {
      engine.post(engine.plan.descriptors.plainEvent(event));
    } else {
      engine.submit(eventFields(event, EXTERNAL_EVENT, copyVariant(data)));
    }
  }

  /**
   * Cancels a delayed event that is still waiting, whether the chart or the application sent it.
   *
   * @param sendId - Its send id. Of several with one id the first is cancelled, and an unknown id does nothing.
   *
   * @example
   * ```ts
   * const event = new QScxmlEvent();
   * event.setName("lock");
   * event.setSendId("auto-lock");
   * event.setDelay(30_000);
   * machine.submitEvent(event);
   * machine.cancelDelayedEvent("auto-lock");
   * ```
   */
  cancelDelayedEvent(sendId: string): void {
    checkArgument("sendId", "string", sendId);
    this.#engine.delayedEvents?.cancel(sendId);
  }

  /**
   * Whether an event can be sent to a target just now.
   *
   * @param target - `#_internal`; `#_parent`, if the machine is invoked; `#_` and the id, not the name, of a running
   *   service; or `#_scxml_` and a session id. Qt knows only the machine's own session, and here its parents and
   *   children count too.
   *
   * @example
   * ```ts
   * console.log(machine.isDispatchableTarget("#_internal"), machine.isDispatchableTarget("#_parent")); // true false
   * ```
   */
  isDispatchableTarget(target: string): boolean {
    checkArgument("target", "string", target);
    return !!findReceiver(this.#engine, target);
  }

  /** The services that the active states have invoked. */
  invokedServices(): QScxmlInvokableService[] {
    return invokedServicesProperty.get(this);
  }

  /** {@link isInitialized} for bindings. It is read-only. */
  bindableInitialized(): QBindable<boolean> {
    return initializedProperty.of(this);
  }

  /** {@link QScxmlStateMachine.dataModel} for bindings. */
  bindableDataModel(): QBindable<QScxmlDataModel | null> {
    return dataModelProperty.of(this);
  }

  /** {@link QScxmlStateMachine.loader} for bindings. */
  bindableLoader(): QBindable<Loader | null> {
    return loaderProperty.of(this);
  }

  /** {@link QScxmlStateMachine.tableData} for bindings. */
  bindableTableData(): QBindable<QScxmlTableData | null> {
    return tableDataProperty.of(this);
  }

  /** {@link QScxmlStateMachine.initialValues} for bindings. */
  bindableInitialValues(): QBindable<QVariantMap> {
    return initialValuesProperty.of(this);
  }

  /** {@link QScxmlStateMachine.invokedServices} for bindings. It is read-only. */
  bindableInvokedServices(): QBindable<QScxmlInvokableService[]> {
    return invokedServicesProperty.of(this);
  }

  /** Also reads `name`, `sessionId`, `parseErrors`, and each state by its id. */
  override property(name: string): unknown {
    if (this.#engine.plan.statesById.has(name)) return this.isActive(name);
    return name === "name" || name === "sessionId" || name === "parseErrors" ? this[name]() : super.property(name);
  }

  /** Ends the machine at once, with its timers, services and connections. No `<onexit>` runs. */
  override destroy(): void {
    if (this.isDestroyed()) return;
    super.destroy();
    this.#engine.destroy();
    this.#engine.ownModel?.destroy();
  }

  #extra(): Extras {
    return (this.#extras ??= {});
  }

  #signal<Type>(name: string): Type {
    const signals: Record<string, unknown> = (this.#engine.signals ??= {});
    return (signals[name] ??= new Signal(this)) as Type;
  }

  #load(tableData: QScxmlTableData, memberHolder: object): void {
    if (!(tableData instanceof QScxmlTableData)) wrongArgument("tableData", "a QScxmlTableData", tableData);
    this.#engine.load(tableData);
    if (!this.objectName()) this.setObjectName(tableData.name());
    if (preparedPrototypes.get(memberHolder) === tableData) return;
    if (memberHolder !== this) preparedPrototypes.set(memberHolder, tableData);
    defineChartMembers(memberHolder, tableData);
  }

  #canRun(): boolean {
    if (this.dataModel()) return !!this.#engine.tableData;
    const reason = this.#engine.tableData
      ? "call setDataModel first"
      : (this.parseErrors()[0]?.toString() ?? "it has no chart");
    warn(`${this.#engine.describe()}: the machine cannot start: ${reason}`);
    return false;
  }
}

function readDataModel(this: QScxmlStateMachine): QScxmlDataModel | null {
  return dataModelProperty.get(this);
}

function readInitialValues(this: QScxmlStateMachine): QVariantMap {
  return initialValuesProperty.get(this);
}

function namesOf(states: readonly State[], compress: boolean): string[] {
  checkArgument("compress", "boolean", compress);
  return states.filter((state) => !compress || state.last === state.index).map((state) => state.id);
}
