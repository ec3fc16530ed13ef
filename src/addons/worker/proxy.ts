import { checkArgument, wrongArgument } from "../../core/arguments.js";
import { cached } from "../../core/collections.js";
import { suggestNearest } from "../../core/nearest-name.js";
import { QObject } from "../../core/objects/object.js";
import { Connection } from "../../core/objects/connection.js";
import { type ConnectArguments, Signal } from "../../core/objects/signal.js";
import { isPlainObject, type QVariantMap } from "../../core/variant/plain-values.js";
import { type Outcome, waitFor, type WaitOptions } from "../../scxml/inspection/wait.js";
import { warn } from "../../scxml/categories.js";
import { recordEvent, reviveEvent } from "../../scxml/events/event-record.js";
import { EventRouter } from "../../scxml/events/event-router.js";
import { eventFields, EXTERNAL_EVENT, fieldsOf, QScxmlEvent } from "../../scxml/events/event.js";
import { Channel } from "./channel.js";
import { clone, startChartWorker, type WorkerLike } from "./host.js";
import {
  LOAD_OPTIONS,
  settingsOf,
  URL_OPTIONS,
  type WorkerLoadOptions,
  type WorkerUrlOptions,
} from "./load-options.js";
import type { Load, Ready, Report } from "./protocol.js";

function addressOf(name: string, address: string | URL): string {
  if (!(address instanceof URL)) checkArgument(name, "string", address);
  return String(address);
}

/**
 * Stands for a machine that runs in a worker, as one that is moved to a `QThread` with queued connections would.
 *
 * No call waits for the worker, and calls arrive in order, also those made before it has loaded. Signals come later,
 * in the machine's order; the getters tell what has been heard so far. Payloads are structured clones.
 */
export class WorkerStateMachine extends QObject {
  /** The machine's `runningChanged`. */
  readonly runningChanged: Signal<[running: boolean]> = new Signal(this);
  /** The machine's `reachedStableState`. */
  readonly reachedStableState: Signal = new Signal(this);
  /** The machine's `finished`. The worker lives on until {@link close}. */
  readonly finished: Signal = new Signal(this);
  /** The machine's `log`. */
  readonly log: Signal<[label: string, msg: string]> = new Signal(this);
  /** The machine's `stepLimitReached`. It is stopped then, and the calls that wait reject until it runs again. */
  readonly stepLimitReached: Signal<[stateNames: string[]]> = new Signal(this);
  /**
   * Emitted once if the chart has errors or the worker dies. If nothing hears of it, a warning is logged. A browser
   * tells of a worker that ends without an error only on `https` and `localhost`.
   */
  readonly failed: Signal<[error: Error]> = new Signal(this);

  readonly #channel: Channel;
  readonly #router = new EventRouter(new QObject(this));
  readonly #stateSignals = new Map<string, Signal<[boolean]>>();
  readonly #loaded = new Signal(this);
  /** The active states, in the order of entry. */
  #active = new Set<string>();
  #chart: Ready | undefined;
  #isRunning = false;
  #isFinished = false;
  #limitStop: string | undefined;

  /** Takes over a worker whose script calls {@link serveStateMachine}. */
  constructor(worker: WorkerLike, parent: QObject | null = null) {
    if (typeof worker?.postMessage !== "function" || !worker.terminate) wrongArgument("worker", "a Worker", worker);
    super(parent);
    this.#channel = new Channel(
      worker,
      (report) => this.#onReport(report),
      (error, wasHeard) => {
        if (!wasHeard && !this.failed.isConnected()) warn(error.message);
        if (this.#isRunning) this.#onReport({ qscxml: "running", running: false });
        this.failed.emit(error);
      },
    );
  }

  /** Starts a worker thread that reads a chart from a path or a `file:` URL. Only Node has files. */
  static fromFile(fileName: string | URL, options: WorkerLoadOptions = {}): WorkerStateMachine {
    return WorkerStateMachine.#load({ from: "file", name: addressOf("fileName", fileName) }, options);
  }

  /** Starts a worker that reads a chart from text or bytes. */
  static fromData(data: string | Uint8Array, fileName = "", options: WorkerLoadOptions = {}): WorkerStateMachine {
    if (typeof data !== "string" && !(data instanceof Uint8Array)) wrongArgument("data", "a string or bytes", data);
    checkArgument("fileName", "string", fileName);
    return WorkerStateMachine.#load({ from: "data", name: fileName, data }, options);
  }

  /** Starts a worker that fetches a chart. A relative address is taken from the page's. */
  static fromUrl(url: string | URL, options: WorkerUrlOptions = {}): WorkerStateMachine {
    const { href } = new URL(addressOf("url", url), globalThis.document?.baseURI ?? globalThis.location?.href);
    return WorkerStateMachine.#load({ from: "url", name: href }, options);
  }

  static #load(source: Pick<Load, "from" | "name" | "data">, options: WorkerUrlOptions): WorkerStateMachine {
    const settings = settingsOf(options, source.from === "url" ? URL_OPTIONS : LOAD_OPTIONS);
    // Cloned first, so that a failure leaves no worker behind.
    const load = clone<Load>({ qscxml: "load", ...source, ...settings });
    const worker = startChartWorker(!!settings.sandbox);
    const proxy = new WorkerStateMachine(worker);
    const { signal } = options;
    const abort = (): void => worker.postMessage({ qscxml: "abort" });
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    proxy.destroyed.connect(() => signal?.removeEventListener("abort", abort));
    worker.postMessage(load);
    return proxy;
  }

  /** Starts the machine. */
  start(): void {
    this.#isFinished = false;
    this.#limitStop = undefined;
    this.#channel.send("start");
  }

  /** Pauses the machine. */
  stop(): void {
    this.#channel.send("stop");
  }

  /** Continues after {@link stop}. */
  resume(): void {
    this.#limitStop = undefined;
    this.#channel.send("resume");
  }

  /** Sets the values that replace those of `<data>` elements at the next start. */
  setInitialValues(initialValues: QVariantMap): void {
    if (!isPlainObject(initialValues)) wrongArgument("initialValues", "a plain object", initialValues);
    this.#channel.send("setInitialValues", initialValues);
  }

  /** Queues an external event. It throws a `DataCloneError` if `data` cannot be cloned. */
  submitEvent(eventName: string, data?: unknown): void;
  /** Queues a copy of `event`. Its delay runs in the worker. */
  submitEvent(event: QScxmlEvent): void;
  submitEvent(event: string | QScxmlEvent, data?: unknown): void {
    const isName = typeof event === "string";
    if (!isName && !(event instanceof QScxmlEvent)) wrongArgument("event", "a name or a QScxmlEvent", event);
    this.#channel.send("submitEvent", recordEvent(isName ? eventFields(event, EXTERNAL_EVENT, data) : fieldsOf(event)));
  }

  /** Cancels the first delayed event with this send id. */
  cancelDelayedEvent(sendId: string): void {
    checkArgument("sendId", "string", sendId);
    this.#channel.send("cancelDelayedEvent", sendId);
  }

  /** As the machine's `connectToState`. The warning for an unknown state comes once the chart has loaded. */
  connectToState<Receiver extends object>(
    scxmlStateName: string,
    ...target: ConnectArguments<[active: boolean], Receiver>
  ): Connection {
    checkArgument("scxmlStateName", "string", scxmlStateName);
    if (!this.#checkState(scxmlStateName)) return new Connection();
    return this.#stateSignal(scxmlStateName).connect(...target);
  }

  /** As the machine's `connectToEvent`. */
  connectToEvent<Receiver extends object>(
    scxmlEventSpec: string,
    ...target: ConnectArguments<[event: QScxmlEvent], Receiver>
  ): Connection {
    checkArgument("scxmlEventSpec", "string", scxmlEventSpec);
    return this.#router.connect(scxmlEventSpec, target);
  }

  /** Whether the machine was running when it was last heard from. */
  isRunning(): boolean {
    return this.#isRunning;
  }

  /** Whether a state was active when the machine was last heard from. */
  isActive(scxmlStateName: string): boolean {
    checkArgument("scxmlStateName", "string", scxmlStateName);
    return this.#active.has(scxmlStateName);
  }

  /** The states that {@link isActive} holds for, in the order of entry; with `compress`, only those without children. */
  activeStateNames(compress = true): string[] {
    checkArgument("compress", "boolean", compress);
    const leaves = new Set(this.#chart?.leafNames);
    return [...this.#active].filter((name) => !compress || leaves.has(name));
  }

  /**
   * Resolves when the machine has dealt with all calls so far, and their signals have been emitted here. It rejects if
   * the machine is stopped at a limit then.
   */
  async whenStable(): Promise<void> {
    await this.#channel.request("whenStable");
  }

  /**
   * The machine's data once it has dealt with all calls so far, as `QScxmlStateMachineInfo.dataValues` gives it.
   * It answers after a stop at a limit too.
   */
  async dataValues(): Promise<QVariantMap> {
    return (await this.#channel.request("dataValues")) as QVariantMap;
  }

  /** Resolves when the state is entered, or at once if it is active. It rejects if that can no longer happen. */
  waitForState(stateName: string, options: WaitOptions = {}): Promise<void> {
    return this.#waitFor(`the state '${stateName}'`, options, ({ resolve, giveUp }) => {
      checkArgument("stateName", "string", stateName);
      const look = (): void => {
        if (this.#active.has(stateName)) resolve();
        else if (this.#chart?.stateNames.includes(stateName) === false) giveUp("the chart has no such state");
      };
      look();
      return [this.#stateSignal(stateName).connect(look), this.#loaded.connect(look)];
    });
  }

  /** Resolves with the next event that {@link connectToEvent} would hear. It rejects if that can no longer happen. */
  waitForEvent(eventSpec: string, options: WaitOptions = {}): Promise<QScxmlEvent> {
    return this.#waitFor(`the event '${eventSpec}'`, options, ({ resolve }) => [
      this.connectToEvent(eventSpec, resolve),
    ]);
  }

  /** Resolves when the machine finishes, or at once if it has. It rejects if that can no longer happen. */
  waitForFinished(options: WaitOptions = {}): Promise<void> {
    return this.#waitFor("the machine to finish", options, ({ resolve }) => {
      const look = (): unknown => this.#isFinished && resolve();
      look();
      return [this.finished.connect(look), this.#loaded.connect(look)];
    });
  }

  /**
   * Lets the machine deal with all calls so far, then ends it, the worker and this object. A worker that has not
   * answered after `timeout` milliseconds is terminated. It never rejects for a worker that is dead already.
   */
  async close(timeout = 5000): Promise<void> {
    checkArgument("timeout", "number", timeout);
    const timer = timeout < 2 ** 31 ? setTimeout(() => this.destroy(), timeout) : undefined;
    await this.#channel.request("close").catch(() => {});
    clearTimeout(timer);
    this.destroy();
    await this.#channel.end(this.#channel.ending!);
  }

  /** Terminates the worker at once. Calls that are waiting reject. */
  override destroy(): void {
    this.#isRunning = false;
    this.#channel.end(new Error("the worker was closed"));
    super.destroy();
  }

  #waitFor<Value>(
    goal: string,
    options: WaitOptions,
    listen: (outcome: Outcome<Value>) => Connection[],
  ): Promise<Value> {
    return waitFor(this, goal, options, (outcome) => {
      const connections = listen(outcome);
      if (this.#channel.ending) outcome.giveUp(this.#channel.ending.message);
      else if (this.#isFinished) outcome.giveUp("the machine finished");
      const giveUpAtLimit = (): unknown => this.#limitStop && outcome.giveUp(this.#limitStop);
      giveUpAtLimit();
      return [
        ...connections,
        this.#loaded.connect(giveUpAtLimit),
        this.runningChanged.connect(giveUpAtLimit),
        this.finished.connect(() => outcome.giveUp("the machine finished")),
        this.failed.connect(({ message }) => outcome.giveUp(message)),
      ];
    });
  }

  #stateSignal(name: string): Signal<[boolean]> {
    return cached(this.#stateSignals, name, () => new Signal(this));
  }

  #checkState(name: string): boolean {
    const names = this.#chart?.stateNames;
    if (!names || names.includes(name)) return true;
    warn(`connectToState: there is no state '${name}'${suggestNearest(name, names)}`);
    return false;
  }

  #onReport(report: Report): void {
    switch (report.qscxml) {
      case "ready":
        this.#chart = report;
        this.#active = new Set(report.activeNames);
        this.#isRunning = report.isRunning;
        this.#isFinished = report.isFinished;
        this.#limitStop = report.limitStop;
        this.#loaded.emit();
        for (const [name, signal] of this.#stateSignals) if (!this.#checkState(name)) signal.disconnect();
        return;
      case "state":
        this.#active[report.active ? "add" : "delete"](report.name);
        return this.#stateSignals.get(report.name)?.emit(report.active);
      case "event":
        return this.#router.route(reviveEvent(report.fields));
      case "running":
        this.#isRunning = report.running;
        this.#limitStop = report.limitStop;
        if (report.running) this.#isFinished = false;
        return this.runningChanged.emit(report.running);
      case "limit":
        return this.stepLimitReached.emit(report.stateNames);
      case "log":
        return this.log.emit(report.label, report.message);
      case "stable":
        return this.reachedStableState.emit();
      case "finished":
        this.#isFinished = true;
        return this.finished.emit();
    }
  }
}
