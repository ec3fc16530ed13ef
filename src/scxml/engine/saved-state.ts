// How a snapshot reads an engine's state and writes it back. These are functions and not methods of
// the engine, so that programs without snapshots do without them.
import type { Timer } from "../../core/event-loop/timer-heap.js";
import { VirtualEventDispatcher } from "../../core/event-loop/virtual-dispatcher.js";
import { initializedProperty, invokedServicesProperty } from "../members/bindables.js";
import { engineOf } from "../engine-of.js";
import { resumeWithParent, waitsForParent } from "../invoke/relatives.js";
import { QScxmlStateMachine } from "../state-machine.js";
import { IDLE, RESTARTING, RUNNING, STOPPED } from "./status.js";
import type { Engine } from "./engine.js";
import { DelayedEvents } from "./events/delayed-events.js";
import { type EventRecord, recordEvent, reviveEvent } from "../events/event-record.js";
import type { SendType } from "./family.js";
import { finalStates } from "./features/final.js";
import { idCounters } from "./id-counters.js";
import type { State } from "./plan.js";

/** JSON data, which snapshots store as it is. States are numbered in document order. */
export interface SavedState {
  readonly sessionId: string;
  /** `finishing` is between the last `reachedStableState` and the final state's `<onexit>`. */
  readonly status: "idle" | "stopped" | "running" | "finishing";
  readonly stops: number;
  readonly isInitialized: boolean;
  readonly hasEntered: boolean;
  /** It was stopped at a limit, and goes on when its parent does. */
  readonly waitsForParent?: boolean;
  /** How many runs were waiting on the event loop. */
  readonly runs: number;
  /** In the order of entry. */
  readonly configuration: readonly number[];
  readonly history: readonly (readonly [history: number, states: readonly number[]])[];
  /** The states whose late-bound data has its value. */
  readonly bound: readonly number[];
  /** The states whose services have yet to start. */
  readonly scheduled: readonly number[];
}

export interface SavedTimer {
  readonly event: EventRecord;
  readonly remaining: number;
  /** Its place among the timers of all saved machines, by when they were started. */
  readonly order: number;
  readonly target: string;
  readonly type: string;
  /** Names its `<send>` in messages. */
  readonly place: string;
}

/** Apart from {@link SavedState}, because payloads can be any values. */
export interface SavedEvents {
  readonly internalQueue: readonly EventRecord[];
  readonly externalQueue: readonly EventRecord[];
  readonly timers: readonly SavedTimer[];
}

/** The state that holds an `<invoke>`, and which of that state's it is. */
export interface InvokePlace {
  readonly state: number;
  readonly position: number;
}

const STATUSES = { idle: IDLE, finishing: IDLE, stopped: STOPPED, running: RUNNING };

const numbered = (states: Iterable<State> = []): number[] => [...states].map(({ index }) => index);

function statusOf({ status, isProcessing }: Engine): SavedState["status"] {
  if (status === IDLE) return isProcessing ? "finishing" : "idle";
  return status === STOPPED ? "stopped" : "running";
}

/** The event loop does not say whose calls are waiting, but `start()` and each submitted event have posted one. */
function waitingRuns({ dispatcher, status, hasEntered, internalQueue, externalQueue }: Engine): number {
  if (status <= STOPPED || !dispatcher.hasPendingEvents()) return 0;
  return Number(!hasEntered) + internalQueue.size + externalQueue.size;
}

export function readState(machine: QScxmlStateMachine): SavedState {
  const engine = engineOf(machine);
  const { configuration, plan, stops, isInitialized, hasEntered } = engine;
  if (engine.isProcessing && !(engine.isSettled && engine.status <= RUNNING)) {
    throw new Error("the machine is in mid-step; save from reachedStableState, or from a queued connection");
  }
  return {
    sessionId: engine.sessionId(),
    status: statusOf(engine),
    stops,
    isInitialized,
    hasEntered,
    waitsForParent: waitsForParent(engine),
    runs: waitingRuns(engine),
    configuration: numbered(configuration.inEntryOrder(plan.root)),
    history: [...(configuration.history ?? [])].map(([history, states]) => [history.index, numbered(states)]),
    bound: numbered(engine.boundStates),
    scheduled: numbered(engine.invocations?.scheduled),
  };
}

export function readEvents(machine: QScxmlStateMachine): SavedEvents {
  const { dispatcher, plan, internalQueue, externalQueue, delayedEvents } = engineOf(machine);
  const now = dispatcher.now();
  return {
    internalQueue: internalQueue.toArray().map(recordEvent),
    externalQueue: externalQueue.toArray().map(recordEvent),
    timers: (delayedEvents?.all() ?? []).map(({ envelope: { event, target, type, context }, timer }) => ({
      event: recordEvent(event),
      remaining: Math.max(0, timer.due - now),
      order: (timer as Timer).order,
      target,
      type,
      place: plan.table.strings[context] ?? "",
    })),
  };
}

/** The counters behind generated session and send ids. */
export const lastIds = (): typeof idCounters => ({ ...idCounters });

/** Keeps the ids that are generated from now on from colliding with saved ones. */
export function skipIds({ session, send }: typeof idCounters): void {
  idCounters.session = Math.max(idCounters.session, session);
  idCounters.send = Math.max(idCounters.send, send);
}

/** A machine of the same chart and kind of script model, which the application never hears of. */
export function makeSpare(machine: QScxmlStateMachine): QScxmlStateMachine {
  const { limits, createScriptModel, sendTypes } = engineOf(machine).family;
  const options = { dispatcher: new VirtualEventDispatcher(), limits, createScriptModel };
  const spare = new QScxmlStateMachine(machine.tableData(), null, options);
  // Scripts may read `_ioprocessors`.
  const silent: SendType = { deliver() {}, location: () => "" };
  engineOf(spare).family.sendTypes = new Map([...(sendTypes?.keys() ?? [])].map((type) => [type, silent]));
  return spare;
}

/** Lets `work` set the data model up under a saved session id. Its errors are dropped, since the saved machine has raised them. */
export function setUpQuietly<Result>(machine: QScxmlStateMachine, sessionId: string, work: () => Result): Result {
  const engine = engineOf(machine);
  const formerId = engine.ownSessionId;
  engine.ownSessionId = sessionId;
  engine.isProcessing = true;
  try {
    return work();
  } finally {
    engine.ownSessionId = formerId;
    engine.isProcessing = false;
    engine.cause = undefined;
    engine.internalQueue.clear();
    engine.externalQueue.clear();
  }
}

/** Puts the state and the queues in place, without any signal. It cannot fail. */
export function writeState(machine: QScxmlStateMachine, saved: SavedState, events: SavedEvents): void {
  const engine = engineOf(machine);
  const { configuration, invocations, plan } = engine;
  const states = (numbers: readonly number[]): State[] => numbers.map((index) => plan.states[index]!);
  engine.ownSessionId = saved.sessionId;
  engine.status = STATUSES[saved.status];
  engine.stops = saved.stops;
  engine.isInitialized = saved.isInitialized;
  engine.hasEntered = saved.hasEntered;
  engine.boundStates = new Set(states(saved.bound));
  configuration.history = new Map(saved.history.map(([history, held]) => [plan.states[history]!, states(held)]));
  for (const state of states(saved.configuration)) configuration.add(state);
  for (const state of states(saved.scheduled)) invocations?.schedule(state);
  for (const event of events.internalQueue) engine.internalQueue.push(reviveEvent(event));
  for (const event of events.externalQueue) engine.externalQueue.push(reviveEvent(event));
  // The restored events count towards `limits.queuedEvents` as soon as a chart makes another.
  engine.family.eventsUntilCount = 0;
  if (saved.waitsForParent) resumeWithParent(engine);
}

/** Timers that are due together fire in the order of their start, across machines, so all are started at once. */
export function startTimers(timers: readonly (readonly [QScxmlStateMachine, SavedTimer])[]): void {
  for (const [machine, { event, target, type, place, remaining }] of timers.toSorted(
    ([, a], [, b]) => a.order - b.order,
  )) {
    const engine = engineOf(machine);
    const context = type ? engine.plan.table.strings.indexOf(place) : -1;
    (engine.delayedEvents ??= new DelayedEvents(engine)).add(
      { event: reviveEvent(event), target, type, context },
      remaining,
    );
  }
}

function finish(engine: Engine): void {
  if (engine.status !== IDLE || engine.isDestroyed) return;
  engine.isProcessing = true;
  finalStates.wrapUp(engine);
  engine.isProcessing = false;
  // A slot may have started it again, which TypeScript cannot know.
  if ((engine.status as number) === RESTARTING) engine.restart();
}

/** Posts the runs that were waiting, and emits the signals of the restored state. */
export function proceed(machine: QScxmlStateMachine, saved: SavedState, initialValues: object): void {
  const engine = engineOf(machine);
  for (let run = 0; run < saved.runs; run++) engine.postRun();
  if (saved.status === "finishing") engine.dispatcher.post(() => finish(engine));

  const { signals, configuration, plan, stateSignals, observer } = engine;
  const entered = configuration.inEntryOrder(plan.root);
  configuration.settle();
  if (saved.hasEntered) engine.onStable?.();
  machine.setInitialValues(initialValues);
  if (saved.isInitialized) initializedProperty.noteWrite(machine);
  if (machine.isInitialized()) signals?.initializedChanged?.emit(true);
  if (machine.isRunning()) signals?.runningChanged?.emit(true);
  // A slot may have restarted the machine.
  for (const state of entered) if (configuration.has(state)) stateSignals?.[state.index]?.emit(true);
  if (entered.length > 0) observer?.statesEntered(entered.filter((state) => configuration.has(state)));
  if (machine.invokedServices().length === 0) return;
  invokedServicesProperty.noteWrite(machine);
  signals?.invokedServicesChanged?.emit(machine.invokedServices());
}
