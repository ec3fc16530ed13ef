import { checkArgument, wrongArgument } from "../../core/arguments.js";
import { Signal } from "../../core/objects/signal.js";
import { copyVariant } from "../../core/variant/plain-values.js";
import { checkParentState, checkState, QAbstractState } from "./abstract-state.js";
import { QAbstractTransition, UnconditionalTransition } from "../transitions/abstract-transition.js";
import { propertyOf } from "../engine/property.js";
import { QBindable, storeValue } from "../../core/objects/bindable.js";
import { checkEnum, ChildMode, RestorePolicy } from "../enums.js";
import type { QEvent } from "../../core/events/event.js";
import type { AnySignal } from "../events.js";
import { label, warn } from "../engine/messages.js";
import { node } from "../engine/nodes.js";
import { QSignalTransition } from "../transitions/signal-transition.js";

/**
 * A state of a {@link QStateMachine}. It leads on with {@link addTransition}, and acts with {@link assignProperty} or
 * through its {@link entered} and {@link exited} signals.
 *
 * A state with children is a group, and its transitions apply in all of them. One child is active at a time, beginning
 * with the one given to {@link setInitialState}; with `QState.ParallelStates` all are. A group emits {@link finished}
 * when it reaches a {@link QFinalState}, and a transition can listen to that like any other signal.
 *
 * @example
 * ```ts
 * const machine = new QStateMachine();
 * const [job, idle] = [new QState(machine), new QState(machine)];
 * const step = new QState(job);
 * step.addTransition(new QFinalState(job));
 * job.setInitialState(step);
 * job.addTransition(job.finished, idle);
 * idle.entered.connect(() => console.log("idle"));
 * machine.setInitialState(job);
 * machine.start(); // prints idle
 * ```
 */
export class QState extends QAbstractState {
  /** The child modes, as PySide spells them. */
  static readonly ChildMode = ChildMode;
  /** One child is active at a time. */
  static readonly ExclusiveStates = ChildMode.ExclusiveStates;
  /** All children are active together. */
  static readonly ParallelStates = ChildMode.ParallelStates;
  /** The restore policies, as PySide spells them. */
  static readonly RestorePolicy = RestorePolicy;
  /** Assigned properties keep their values. */
  static readonly DontRestoreProperties = RestorePolicy.DontRestoreProperties;
  /** Assigned properties get their earlier values back. */
  static readonly RestoreProperties = RestorePolicy.RestoreProperties;

  /** Emitted when a final child is entered or, for a parallel state, when every child has finished. */
  readonly finished: Signal = new Signal(this);
  /** Emitted last on each entry, even if nothing is assigned, or else when the animations of its properties have ended. */
  readonly propertiesAssigned: Signal = new Signal(this);
  /** Emitted when the child mode changes. */
  readonly childModeChanged: Signal = new Signal(this);
  /** Emitted when the initial state changes. */
  readonly initialStateChanged: Signal = new Signal(this);
  /** Emitted when the error state changes. */
  readonly errorStateChanged: Signal = new Signal(this);
  readonly #childMode = new QBindable<ChildMode>(this, 0, () => this.childModeChanged.emit());
  readonly #initialState = new QBindable<QAbstractState | null>(this, null, () => this.initialStateChanged.emit());
  readonly #errorState = new QBindable<QAbstractState | null>(this, null, () => this.errorStateChanged.emit());

  /** Makes a state inside `parent`. */
  constructor(parent?: QState | null);
  /** Makes a state with the given child mode inside `parent`. */
  constructor(childMode: ChildMode, parent?: QState | null);
  constructor(first?: ChildMode | QState | null, second?: QState | null) {
    const [childMode, parent] = typeof first === "number" ? [first, second] : [ChildMode.ExclusiveStates, first];
    checkEnum("childMode", ChildMode, childMode);
    // Only a machine may be owned by an object that is no state.
    super("addState" in new.target.prototype ? parent : checkParentState("parent", parent));
    this[node].role = "state";
    storeValue(this.#childMode, childMode);
  }

  /** The state that is entered when an error occurs in this one or below. */
  errorState(): QAbstractState | null {
    const state = this.#errorState.value();
    return state?.isDestroyed() ? null : state;
  }

  /** Sets the error state, which must be in the same machine. With null, the parent's applies. */
  setErrorState(state: QAbstractState | null): void {
    if (state !== null) checkState("state", state);
    if (state?.[node].role === "machine") return warn("QState.setErrorState: a machine cannot be an error state");
    if (state && (!state.machine() || (state.machine() !== this.machine() && this[node].role !== "machine"))) {
      return warn(`QState.setErrorState: ${label(state)} is not in the same machine as ${label(this)}`);
    }
    this.#errorState.setValue(state);
  }

  /** {@link errorState} as a bindable property. */
  bindableErrorState(): QBindable<QAbstractState | null> {
    return this.#errorState;
  }

  /** Adds a transition and takes ownership of it. One that leads into another machine draws a warning. */
  addTransition(transition: QAbstractTransition): void;
  /** Adds a transition that is taken as soon as this state is active. */
  addTransition(target: QAbstractState): QAbstractTransition;
  /**
   * Adds a transition on a signal, as PySide does. Of several that one signal triggers, the innermost state's wins, and
   * then the one added first.
   *
   * @param signal - Heard only while this state is active.
   * @param target - The state to enter. If it is this one, the state is exited and entered again.
   * @returns The transition, which this state owns.
   *
   * @example
   * ```ts
   * const button = { clicked: new Signal() };
   * const machine = new QStateMachine();
   * const [off, on] = [new QState(machine), new QState(machine)];
   * off.addTransition(button.clicked, on).triggered.connect(() => console.log("switching"));
   * machine.setInitialState(off);
   * machine.start();
   * QCoreApplication.processEvents();
   * button.clicked.emit(); // prints switching
   * console.log(on.active()); // true
   * ```
   */
  addTransition(signal: AnySignal, target: QAbstractState): QSignalTransition;
  /** Adds a transition on a signal of `sender`, as C++ does: `addTransition(button, "clicked", target)`. */
  addTransition(sender: object, signal: AnySignal | string, target: QAbstractState): QSignalTransition;
  addTransition(...args: unknown[]): QAbstractTransition | void {
    const [first, second] = args;
    if (first instanceof QAbstractTransition && args.length === 1) return this.#adopt(first);
    if (args.length < 2 && !(first instanceof QAbstractState)) {
      if (first instanceof Signal) wrongArgument("target", "a state", second);
      wrongArgument("transition", "a transition or a target state", first);
    }
    if (args.length === 2 && !(first instanceof Signal)) wrongArgument("signal", "a signal", first);
    if (args.length > 2 && Object(first) !== first) wrongArgument("sender", "an object", first);
    const target = args.at(-1) as QAbstractState;
    checkState("target", target);
    const transition =
      args.length === 1
        ? new UnconditionalTransition(null)
        : args.length === 2
          ? new QSignalTransition(first as AnySignal)
          : new QSignalTransition(first as object, second as AnySignal);
    transition.setTargetState(target);
    this.#adopt(transition);
    return transition;
  }

  /** Removes a transition and gives up its ownership. */
  removeTransition(transition: QAbstractTransition): void {
    if (!(transition instanceof QAbstractTransition)) wrongArgument("transition", "a transition", transition);
    if (transition.sourceState() === this) transition.setParent(null);
    else warn(`QState.removeTransition: ${label(transition)} does not start at ${label(this)}`);
  }

  /** The transitions that start here, in the order in which they are tried. */
  transitions(): QAbstractTransition[] {
    return this[node].transitions.list.map(({ transition }) => transition);
  }

  /** The child that is entered when this state is a transition's target. */
  initialState(): QAbstractState | null {
    return this.#initialState.value();
  }

  /**
   * Chooses the child that is entered with this state. Entering a group that has none is a `NoInitialStateError`, which
   * leads to the {@link errorState} or else stops the machine.
   *
   * @param state - A direct child, or null for none. Any other is refused with a warning, as is any for a parallel state.
   */
  setInitialState(state: QAbstractState | null): void {
    if (state !== null) checkState("state", state);
    if (this[node].isParallel) return warn(`QState.setInitialState: ${label(this)} is parallel and needs none`);
    if (state && state.parentState() !== this) {
      return warn(`QState.setInitialState: ${label(state)} is not a child of ${label(this)}`);
    }
    this.#initialState.setValue(state);
  }

  /** {@link initialState} as a bindable property. */
  bindableInitialState(): QBindable<QAbstractState | null> {
    return this.#initialState;
  }

  /** Whether the children exclude each other or run in parallel. */
  childMode(): ChildMode {
    return this.#childMode.value();
  }

  /** Sets the child mode. Making the state parallel drops its initial state, with a warning. */
  setChildMode(mode: ChildMode): void {
    checkEnum("mode", ChildMode, mode);
    if (mode === ChildMode.ParallelStates && this.initialState()) {
      warn(`QState.setChildMode: making ${label(this)} parallel removes its initial state`);
      this.#initialState.setValue(null);
    }
    this.#childMode.setValue(mode);
  }

  /** {@link childMode} as a bindable property. */
  bindableChildMode(): QBindable<ChildMode> {
    return this.#childMode;
  }

  /**
   * Sets a property each time the state is entered. The value stays when the state is left, unless
   * {@link QStateMachine.setGlobalRestorePolicy} says otherwise.
   *
   * @param object - A `QObject` gets `setProperty`. Any other object, such as a DOM element, gets a call of its setter
   *   method (`setText` for `text`) if it has one, and else an assignment.
   * @param name - The property. A second call for it replaces the value.
   * @param value - Plain objects and arrays are copied now, so later changes to them have no effect.
   *
   * @example
   * ```ts
   * const label = { text: "" };
   * const machine = new QStateMachine();
   * const ready = new QState(machine);
   * ready.assignProperty(label, "text", "Ready");
   * machine.setInitialState(ready);
   * machine.start();
   * QCoreApplication.processEvents();
   * console.log(label.text); // Ready
   * ```
   */
  assignProperty(object: object, name: string, value: unknown): void {
    if (Object(object) !== object) wrongArgument("object", "an object", object);
    checkArgument("name", "string", name);
    this[node].assignments.set(propertyOf(object, name), copyVariant(value));
  }

  /** Does nothing. Override it to act when the state is entered. */
  protected onEntry(event: QEvent): void;
  protected onEntry(): void {}

  /** Does nothing. Override it to act when the state is exited. */
  protected onExit(event: QEvent): void;
  protected onExit(): void {}

  #adopt(transition: QAbstractTransition): void {
    const machine = this.machine();
    const stranger = transition.targetStates().find((target) => target.machine() && target.machine() !== machine);
    transition.setParent(this);
    if (machine && stranger) warn(`QState.addTransition: ${label(stranger)} is in another machine than ${label(this)}`);
  }
}
