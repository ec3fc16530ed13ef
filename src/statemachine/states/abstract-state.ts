import { wrongArgument } from "../../core/arguments.js";
import { QObject } from "../../core/objects/object.js";
import { Signal } from "../../core/objects/signal.js";
import { QBindable } from "../../core/objects/bindable.js";
import type { QEvent } from "../../core/events/event.js";
import { node, StateNode, stateNodeOf } from "../engine/nodes.js";
import type { QStateMachine } from "../state-machine.js";
import type { QState } from "./state.js";

/** The base of all states. */
export abstract class QAbstractState extends QObject {
  /** Emitted after {@link onEntry}. As in Qt, {@link active} is still false. */
  readonly entered: Signal = new Signal(this);
  /** Emitted last when the state is left. */
  readonly exited: Signal = new Signal(this);
  /** Emitted after {@link entered} and before {@link exited}. */
  readonly activeChanged: Signal<[active: boolean]> = new Signal(this);
  /** @internal */
  readonly [node]: StateNode = new StateNode(this);
  readonly #active = new QBindable<boolean>(this, false, (active) => this.activeChanged.emit(active), "read-only");

  /** Makes a state inside `parent`. */
  constructor(parent: QState | null = null) {
    super(parent);
    this.#join(parent);
  }

  /** The group that holds this state, which is the machine for a top-level state. */
  parentState(): QState | null {
    return (this[node].parent?.state as QState | undefined) ?? null;
  }

  /** The nearest machine around this state. */
  machine(): QStateMachine | null {
    let owner = this.parent();
    while (owner && stateNodeOf(owner)?.role !== "machine") owner = owner.parent();
    return owner as QStateMachine | null;
  }

  /** Whether the state is active. It stays so after its machine has stopped or finished, until the next start. */
  active(): boolean {
    return this.#active.value();
  }

  /** {@link active} as a read-only bindable property. */
  bindableActive(): QBindable<boolean> {
    return this.#active;
  }

  /**
   * Moves the state into another group, or out of its machine. An active state becomes inactive without being exited,
   * where Qt would keep it in the configuration.
   */
  override setParent(parent: QObject | null): void {
    if (parent === this.parent()) return;
    super.setParent(parent);
    this.#leave();
    this.#join(this.parent());
  }

  /** Destroys the state with its children and transitions. It is safe while the machine runs, also in a slot. */
  override destroy(): void {
    if (this.isDestroyed()) return;
    super.destroy();
    this.#leave();
  }

  /** Called when the state is entered, after its properties are assigned, with the event that caused it. */
  protected abstract onEntry(event: QEvent): void;

  /** Called when the state is exited, with the event that caused it. */
  protected abstract onExit(event: QEvent): void;

  #join(owner: QObject | null): void {
    this[node].moveTo(owner);
    const { parent } = this[node];
    if (parent?.substates.size === 1) parent.activeIn?.configuration.keepListening(parent);
  }

  #leave(): void {
    const { parent, activeIn } = this[node];
    this[node].moveTo(null);
    activeIn?.configuration.release(this[node], parent);
    const group = parent?.state as QState | undefined;
    if (group?.initialState() === this) group.setInitialState(null);
  }
}

/** Throws unless `value` is a state, for callers without a type checker. */
export function checkState(name: string, value: unknown): void {
  if (!(value instanceof QAbstractState)) wrongArgument(name, "a state", value);
}

/** Guards the constructors, whose overloads would take a stray argument for a parent. */
export function checkParentState(name: string, value: unknown): QState | null {
  if (value === null || value === undefined) return null;
  return stateNodeOf(value)?.isGroup ? (value as QState) : wrongArgument(name, "a QState or null", value);
}
