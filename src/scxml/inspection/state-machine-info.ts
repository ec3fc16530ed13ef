import { checkArgument, wrongArgument } from "../../core/arguments.js";
import { suggestNearest } from "../../core/nearest-name.js";
import type { Connection } from "../../core/objects/connection.js";
import { QObject } from "../../core/objects/object.js";
import { Signal } from "../../core/objects/signal.js";
import { copyVariant, type QVariantMap } from "../../core/variant/plain-values.js";
import { scriptStateOf } from "../datamodel/ecmascript-model.js";
import { SYSTEM_NAMES } from "../datamodel/scope.js";
import { engineOf } from "../engine-of.js";
import type { Engine } from "../engine/engine.js";
import { type EventFields, eventFields, EXTERNAL_EVENT, QScxmlEvent } from "../events/event.js";
import type { State, Transition } from "../engine/plan.js";
import { QScxmlStateMachine } from "../state-machine.js";
import type { TablePosition } from "../table.js";
import { previewMicrostep } from "./preview.js";
import { childrenOf, type ListedTransition, TransitionList } from "./transition-list.js";
import { giveUpAtLimit, type Outcome, waitFor, type WaitOptions } from "./wait.js";
import { watch } from "./watchers.js";

/** A state's number in document order, from 0. The chart itself, and no state, are -1. */
export type StateId = number;
/** A transition's number, from 0. No transition is -1. */
export type TransitionId = number;
/** One of the values of {@link QScxmlStateMachineInfo.StateType}. */
export type StateType = -1 | 0 | 1 | 2 | 3 | 4;
/** One of the values of {@link QScxmlStateMachineInfo.TransitionType}. */
export type TransitionType = -1 | 0 | 1 | 2;

/** Where an element begins. */
export interface SourcePosition {
  /** The chart's file; `""` if it was loaded without a name. */
  readonly fileName: string;
  /** From 1. */
  readonly line: number;
  /** From 1. */
  readonly column: number;
}

/** The first microstep that an event would cause. */
export interface EventPreview {
  /** The states that would be left, in that order. */
  readonly exited: StateId[];
  /** The transitions that would be taken. There are none if nothing would handle the event. */
  readonly transitions: TransitionId[];
  /** The states that would be entered, in that order. */
  readonly entered: StateId[];
}

const MOST_UNHANDLED_EVENTS = 100;
const STATE_TYPES = { parallel: 1, final: 2, shallow: 3, deep: 4 } as const;

const idOf = (state: State): StateId => state.index - 1;

/**
 * Shows a machine's chart, what the machine can do now, and each step that it takes. In Qt this class is private.
 * States and transitions are numbers, the same as Qt's, and an id that names nothing gets an empty or invalid answer.
 *
 * The machine owns it. A machine may have several, and is as fast as before once the last is destroyed. Its signals are
 * emitted in mid-step, in the order {@link eventTaken}, {@link statesExited}, {@link transitionsTriggered},
 * {@link statesEntered}, and never with an empty list.
 *
 * @example
 * ```ts
 * const info = new QScxmlStateMachineInfo(machine);
 * info.statesEntered.connect((ids) => console.log(ids.map((id) => info.stateName(id)).join()));
 * machine.start();
 * QCoreApplication.processEvents(); // prints closed,unlocked
 * console.log(info.acceptedEvents()); // [ 'remove', 'push', 'lock' ]
 * ```
 */
export class QScxmlStateMachineInfo extends QObject {
  /** No state. As a parent or a source, it is the chart itself. */
  static readonly InvalidStateId = -1;
  /** No transition. */
  static readonly InvalidTransitionId = -1;
  /** The type of an id that names no state. */
  static readonly InvalidState = -1;
  /** A `<state>`. */
  static readonly NormalState = 0;
  /** A `<parallel>`. */
  static readonly ParallelState = 1;
  /** A `<final>`. */
  static readonly FinalState = 2;
  /** A shallow `<history>`. */
  static readonly ShallowHistoryState = 3;
  /** A deep `<history>`. */
  static readonly DeepHistoryState = 4;
  /** The type of an id that names no transition. */
  static readonly InvalidTransition = -1;
  /** A transition with `type="internal"`. */
  static readonly InternalTransition = 0;
  /** Any other `<transition>` element. */
  static readonly ExternalTransition = 1;
  /** The initial transition of a state that has no `<initial>` element. */
  static readonly SyntheticTransition = 2;
  /** The types of states, by name. */
  static readonly StateType: Readonly<
    Record<`${"Invalid" | "Normal" | "Parallel" | "Final" | "ShallowHistory" | "DeepHistory"}State`, StateType>
  > = {
    InvalidState: -1,
    NormalState: 0,
    ParallelState: 1,
    FinalState: 2,
    ShallowHistoryState: 3,
    DeepHistoryState: 4,
  };
  /** The types of transitions, by name. */
  static readonly TransitionType: Readonly<
    Record<`${"Invalid" | "Internal" | "External" | "Synthetic"}Transition`, TransitionType>
  > = { InvalidTransition: -1, InternalTransition: 0, ExternalTransition: 1, SyntheticTransition: 2 };

  /** Emitted when the machine has taken an event from a queue and tested the guards, before anything else happens. */
  readonly eventTaken: Signal<[event: QScxmlEvent, isHandled: boolean]> = new Signal(this);
  /** Emitted after {@link eventTaken} if no transition takes the event. Done events and errors count too. */
  readonly eventUnhandled: Signal<[event: QScxmlEvent]> = new Signal(this);
  /** Emitted when a microstep or a restart has left its states, in the order in which they were left. */
  readonly statesExited: Signal<[states: StateId[]]> = new Signal(this);
  /** Emitted when the content of a microstep's transitions has run. Initial and default transitions are never among them. */
  readonly transitionsTriggered: Signal<[transitions: TransitionId[]]> = new Signal(this);
  /** Emitted at the end of a microstep and of the start, with the states in the order in which they were entered. */
  readonly statesEntered: Signal<[states: StateId[]]> = new Signal(this);
  /** Emitted while a `<log>` runs, so in order with the other signals. The machine's own `log` comes after the run. */
  readonly logged: Signal<[label: string, message: string]> = new Signal(this);

  readonly #engine: Engine;
  readonly #stopWatching: () => void;
  readonly #unhandled: QScxmlEvent[] = [];
  #lastEvent: QScxmlEvent | undefined;

  /** Starts to watch a machine, which may be running already. */
  constructor(stateMachine: QScxmlStateMachine) {
    if (!(stateMachine instanceof QScxmlStateMachine)) {
      wrongArgument("stateMachine", "a QScxmlStateMachine", stateMachine);
    }
    super(stateMachine);
    this.#engine = engineOf(stateMachine);
    this.#stopWatching = watch(this.#engine, {
      eventTaken: (event, isHandled) => this.#onEventTaken(event, isHandled),
      statesExited: (states) => this.statesExited.emit(states.map(idOf)),
      transitionsTriggered: (transitions) => this.transitionsTriggered.emit(this.#idsOf(transitions)),
      statesEntered: (states) => this.statesEntered.emit(states.map(idOf)),
      logged: (label, message) => this.logged.emit(label, message),
    });
    if (stateMachine.isDestroyed()) this.destroy();
  }

  /** The machine that is watched. */
  stateMachine(): QScxmlStateMachine {
    return this.#engine.machine;
  }

  /** All states in document order, history states too. */
  allStates(): StateId[] {
    return this.#engine.plan.states.slice(1).map(idOf);
  }

  /** All `<transition>` elements in document order, then the synthetic transitions. */
  allTransitions(): TransitionId[] {
    return [...this.#transitions().all.keys()];
  }

  /** The state whose `id` attribute is `name`, or -1. Qt has no such member. */
  stateId(name: string): StateId {
    checkArgument("name", "string", name);
    const state = this.#engine.plan.statesById.get(name);
    return state ? idOf(state) : -1;
  }

  /** A state's `id` attribute; `""` if it has none. */
  stateName(stateId: StateId): string {
    return this.#state(stateId)?.id ?? "";
  }

  /** A state's parent; -1 for a top-level state. */
  stateParent(stateId: StateId): StateId {
    const parent = this.#state(stateId)?.parent;
    return parent ? idOf(parent) : -1;
  }

  /** Which element a state is. */
  stateType(stateId: StateId): StateType {
    const state = this.#state(stateId);
    if (!state?.parent) return -1;
    return state.row.type ? STATE_TYPES[state.row.type] : 0;
  }

  /** A state's children in document order, history states too. For -1, the top-level states. */
  stateChildren(stateId: StateId): StateId[] {
    const state = this.#state(stateId);
    return state ? childrenOf(state).map(idOf) : [];
  }

  /** Where a state is written; for -1, the `<scxml>` element. Qt has no such member. */
  statePosition(stateId: StateId): SourcePosition | null {
    return this.#position(this.#state(stateId)?.row.at);
  }

  /**
   * The initial transition of a compound or parallel state or, for -1, of the chart. As in Qt, the default transition
   * of a history state is an ordinary one.
   */
  initialTransition(stateId: StateId): TransitionId {
    const state = this.#state(stateId);
    return (state && this.#transitions().initialIdOf(state)) ?? -1;
  }

  /** Whether a transition is internal, external or synthetic. */
  transitionType(transitionId: TransitionId): TransitionType {
    const transition = this.#transition(transitionId);
    if (!transition) return -1;
    return transition.isSynthetic ? 2 : transition.isInternal ? 0 : 1;
  }

  /** The state that a transition belongs to; -1 for one of the chart itself. */
  transitionSource(transitionId: TransitionId): StateId {
    const source = this.#transition(transitionId)?.source;
    return source ? idOf(source) : -1;
  }

  /** The states that a transition names as its targets. */
  transitionTargets(transitionId: TransitionId): StateId[] {
    return this.#transition(transitionId)?.targets.map(idOf) ?? [];
  }

  /** A transition's event descriptors, as the chart spells them. */
  transitionEvents(transitionId: TransitionId): string[] {
    return [...(this.#transition(transitionId)?.events ?? [])];
  }

  /** The text of a transition's `cond`; `""` if it has none. Qt has no such member. */
  transitionGuard(transitionId: TransitionId): string {
    const condition = this.#transition(transitionId)?.transition?.condition;
    const { strings, evaluators } = this.#engine.plan.table;
    return condition === undefined ? "" : (strings[evaluators[condition]!.expr] ?? "");
  }

  /** Where a transition is written, or else its source. Qt has no such member. */
  transitionPosition(transitionId: TransitionId): SourcePosition | null {
    return this.#position(this.#transition(transitionId)?.at);
  }

  /** The active states, in the order of their entry. */
  configuration(): StateId[] {
    return this.#engine.configuration.inEntryOrder(this.#engine.plan.root).map(idOf);
  }

  /** Whether a top-level final state is active. Qt has no such member. */
  isFinished(): boolean {
    return !!this.#engine.configuration.descendants(this.#engine.plan.root)[0]?.isFinal;
  }

  /** Whether the machine is in a run, as it is in its slots. Qt has no such member. */
  isProcessing(): boolean {
    return this.#engine.isProcessing;
  }

  /** The events that are queued, in the order in which they would be taken. Qt has no such member. */
  pendingEvents(): QScxmlEvent[] {
    const { internalQueue, externalQueue } = this.#engine;
    return [...internalQueue.toArray(), ...externalQueue.toArray()].map((fields) => new QScxmlEvent(undefined, fields));
  }

  /**
   * The event descriptors of the active states' transitions, each once, in document order and without `.*`.
   * `"*"` may be among them.
   * No guard is tested, since it may depend on the payload: {@link preview} does that. Qt has no such member.
   */
  acceptedEvents(): string[] {
    const { configuration, plan } = this.#engine;
    const active = this.isFinished() ? [] : configuration.descendants(plan.root);
    if (active.length === 0) return [];
    const transitions = [plan.root, ...active].flatMap(({ row }) => row.transitions ?? []);
    return [...new Set(transitions.flatMap((id) => plan.transitions[id]!.row.events ?? []))];
  }

  /**
   * What an external event would do first if it were taken now. It tests the guards and runs nothing else. What a
   * guard assigns to a variable is undone, but not what it changes inside an object or in a data model of your own.
   * It throws while {@link isProcessing}. Qt has no such member.
   */
  preview(eventName: string, data?: unknown): EventPreview {
    checkArgument("eventName", "string", eventName);
    if (this.isProcessing()) throw new Error("preview: the machine is in a run; call it from outside its slots");
    if (this.isFinished() || this.configuration().length === 0) return { exited: [], transitions: [], entered: [] };
    const event = eventFields(eventName, EXTERNAL_EVENT, copyVariant(data));
    const { exited, transitions, entered } = previewMicrostep(this.#engine, event, this.#lastEvent);
    return { exited: exited.map(idOf), transitions: this.#idsOf(transitions), entered: entered.map(idOf) };
  }

  /** The last 100 events that no transition took while this object watched, oldest first. Qt has no such member. */
  unhandledEvents(): QScxmlEvent[] {
    return this.#unhandled.map((event) => new QScxmlEvent(event));
  }

  /** The ids of the `<data>` elements, then the variables that scripts have added. Functions are left out. */
  dataNames(): string[] {
    const { plan, model } = this.#engine;
    const declared = plan.table.dataNames?.map((id) => plan.table.strings[id]!) ?? [];
    const scope = scriptStateOf(model)?.scope ?? {};
    const added = Object.keys(scope).filter(
      (name) => !SYSTEM_NAMES.includes(name) && typeof scope[name] !== "function",
    );
    return [...new Set([...declared, ...added])];
  }

  /** A copy of the value of each of {@link dataNames} that the data model holds. It holds none before `init()`. */
  dataValues(): QVariantMap {
    const model = this.#engine.model as Engine["model"] | undefined;
    const held = this.dataNames().filter((name) => model?.hasScxmlProperty(name));
    return Object.fromEntries(held.map((name) => [name, model!.scxmlProperty(name)]));
  }

  /**
   * Resolves when the state is entered, however briefly, or at once if it is active. It rejects if there is no such
   * state, or if the machine finishes, is stopped at a limit or is destroyed first. Qt has no such member.
   */
  waitForState(stateName: string, options: WaitOptions = {}): Promise<void> {
    const { machine, plan } = this.#engine;
    return waitFor(this, `the state '${stateName}'`, options, (outcome) => {
      checkArgument("stateName", "string", stateName);
      if (!plan.statesById.has(stateName)) {
        throw new RangeError(`there is no state '${stateName}'${suggestNearest(stateName, plan.statesById.keys())}`);
      }
      if (machine.isActive(stateName)) outcome.resolve();
      const onChange = (active: boolean): unknown => active && outcome.resolve();
      return [machine.connectToState(stateName, onChange), ...this.#giveUpAtEnd(outcome)];
    });
  }

  /**
   * Resolves with the next event that `connectToEvent` would hear for this spec. It rejects if the machine finishes,
   * is stopped at a limit or is destroyed first. Qt has no such member.
   */
  waitForEvent(eventSpec: string, options: WaitOptions = {}): Promise<QScxmlEvent> {
    return waitFor(this, `the event '${eventSpec}'`, options, (outcome) => {
      checkArgument("eventSpec", "string", eventSpec);
      return [this.#engine.machine.connectToEvent(eventSpec, outcome.resolve), ...this.#giveUpAtEnd(outcome)];
    });
  }

  /** Resolves when the machine finishes, or at once if it has. It rejects at a limit, or if the machine is destroyed. */
  waitForFinished(options: WaitOptions = {}): Promise<void> {
    return waitFor(this, "the machine to finish", options, (outcome) => {
      if (this.isFinished()) outcome.resolve();
      return [this.#engine.machine.finished.connect(outcome.resolve), giveUpAtLimit(this.#engine.machine, outcome)];
    });
  }

  /** Stops watching. Promises that are still waiting reject. */
  override destroy(): void {
    if (this.isDestroyed()) return;
    this.#stopWatching();
    super.destroy();
  }

  #giveUpAtEnd<Value>(outcome: Outcome<Value>): Connection[] {
    const giveUp = (): void => outcome.giveUp("the machine finished");
    if (this.isFinished() && !this.isProcessing()) giveUp();
    return [this.#engine.machine.finished.connect(giveUp), giveUpAtLimit(this.#engine.machine, outcome)];
  }

  #onEventTaken(fields: EventFields, isHandled: boolean): void {
    const event = (this.#lastEvent = new QScxmlEvent(undefined, fields));
    if (!isHandled && this.#unhandled.push(event) > MOST_UNHANDLED_EVENTS) this.#unhandled.shift();
    this.eventTaken.emit(new QScxmlEvent(event), isHandled);
    if (!isHandled) this.eventUnhandled.emit(new QScxmlEvent(event));
  }

  #state(stateId: StateId): State | undefined {
    checkArgument("stateId", "number", stateId);
    return this.#engine.plan.states[stateId + 1];
  }

  #transition(transitionId: TransitionId): ListedTransition | undefined {
    checkArgument("transitionId", "number", transitionId);
    return this.#transitions().all[transitionId];
  }

  #transitions(): TransitionList {
    return TransitionList.of(this.#engine.plan);
  }

  #idsOf(transitions: readonly Transition[]): TransitionId[] {
    return transitions.map((transition) => this.#transitions().idOf(transition));
  }

  #position(at: TablePosition | undefined): SourcePosition | null {
    return at ? { fileName: this.#engine.plan.table.fileName, line: at[0], column: at[1] } : null;
  }
}
