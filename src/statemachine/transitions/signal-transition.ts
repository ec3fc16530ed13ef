import { isFromSecondCopy, wrongArgument } from "../../core/arguments.js";
import { suggestNearest } from "../../core/nearest-name.js";
import { senderOf, Signal } from "../../core/objects/signal.js";
import { findMember } from "../../core/objects/signatures.js";
import { QAbstractTransition } from "./abstract-transition.js";
import { QBindable, replaceQuietly } from "../../core/objects/bindable.js";
import { EventPriority } from "../enums.js";
import type { QEvent } from "../../core/events/event.js";
import { type AnySignal, SignalEvent } from "../events.js";
import type { Interpreter } from "../engine/interpreter.js";
import { warn } from "../engine/messages.js";
import { node } from "../engine/nodes.js";
import type { QState } from "../states/state.js";

/** Finds a signal by its member's name, or by a signature such as `SIGNAL("clicked(bool)")`. */
export function findSignal(sender: object, name: string): AnySignal | undefined {
  const member = findMember(sender, name);
  return member instanceof Signal ? member : undefined;
}

function signalNames(sender: object): string[] {
  return Object.keys(sender).filter((name) => findSignal(sender, name));
}

/** The names that an object inherits, the base class's first. */
function inheritedNames(object: object): string[] {
  const prototype = Reflect.getPrototypeOf(object);
  return prototype ? [...inheritedNames(prototype), ...Object.getOwnPropertyNames(prototype)] : [];
}

/** The name of a signal on `sender`. Looking calls getters, so own properties come first and a subclass's last. */
function nameOfSignal(sender: object, signal: AnySignal): string | undefined {
  const names = [...Object.getOwnPropertyNames(sender), ...inheritedNames(sender)];
  return names.find((name) => findSignal(sender, name) === signal);
}

export function describeMissingSignal(sender: object, name: string): string {
  return `has no signal '${name}'${suggestNearest(name, signalNames(sender))}`;
}

function checkSender(sender: unknown): void {
  if (sender !== null && Object(sender) !== sender) wrongArgument("sender", "an object or null", sender);
}

function checkSignal(signal: unknown): void {
  if (typeof signal !== "string" && !(signal instanceof Signal)) {
    wrongArgument("signal", "a signal or a signal's name", signal);
  }
}

/** Brings the constructor's overloads to one form. */
function readArguments(args: unknown[]): [object | null, AnySignal | string, QState | null] {
  const [first, second] = args;
  if (second === undefined && isFromSecondCopy(first)) wrongArgument("signal", "a signal or a state", first);
  const hasSender = second !== undefined || (first !== undefined && first !== null && !(node in Object(first)));
  const [sender, signal, source] =
    first instanceof Signal ? [senderOf(first) ?? null, ...args] : hasSender ? args : [null, "", first];
  checkSender(sender);
  checkSignal(signal);
  if (sender && signal && typeof signal === "string" && !findSignal(sender, signal)) {
    throw new TypeError(`argument 'signal': the sender ${describeMissingSignal(sender, signal)}`);
  }
  return [sender, signal, source ?? null] as [object | null, AnySignal | string, QState | null];
}

/**
 * A transition that a signal triggers while its source state is active. Unless the machine is in mid-step, it is taken
 * before `emit` returns.
 *
 * {@link QState.addTransition} makes the usual one. Make your own to have no target, so that {@link triggered} is
 * emitted and no state changes, or subclass it: {@link eventTest} is its guard and {@link onTransition} its action.
 * Both get a {@link SignalEvent}, which has the signal's arguments.
 *
 * @example
 * ```ts
 * class WhenHot extends QSignalTransition {
 *   protected override eventTest(event: QEvent) {
 *     return super.eventTest(event) && Number((event as QStateMachine.SignalEvent).arguments()[0]) > 90;
 *   }
 * }
 * const measured = new Signal<[degrees: number]>();
 * const machine = new QStateMachine();
 * const [normal, alarm] = [new QState(machine), new QState(machine)];
 * new WhenHot(measured, normal).setTargetState(alarm);
 * machine.setInitialState(normal);
 * machine.start();
 * QCoreApplication.processEvents();
 * measured.emit(20);
 * console.log(alarm.active()); // false
 * measured.emit(95);
 * console.log(alarm.active()); // true
 * ```
 */
export class QSignalTransition extends QAbstractTransition {
  /** Emitted when the sender changes. */
  readonly senderObjectChanged: Signal = new Signal(this);
  /** Emitted when the signal changes. */
  readonly signalChanged: Signal = new Signal(this);
  readonly #sender: QBindable<object | null>;
  readonly #signal: QBindable<AnySignal | string>;
  #subscribedTo: AnySignal | undefined;

  /** Makes a transition whose signal is set later. */
  constructor(sourceState?: QState | null);
  /** Makes a transition for a signal, as PySide does: `new QSignalTransition(button.clicked)`. */
  constructor(signal: AnySignal, sourceState?: QState | null);
  /**
   * Makes a transition for a signal of `sender`, as C++ does: `new QSignalTransition(button, "clicked")`.
   *
   * @param sender - The object that has the signal, or null to set it later.
   * @param signal - The signal, its name, or a signature such as `SIGNAL("clicked(bool)")`. A name that the sender
   *   lacks is a `TypeError`.
   * @param sourceState - The state that owns the transition. Without it, pass the transition to `addTransition`.
   */
  constructor(sender: object | null, signal: AnySignal | string, sourceState?: QState | null);
  constructor(...args: unknown[]) {
    const [sender, signal, sourceState] = readArguments(args);
    super(sourceState);
    this.#sender = new QBindable(
      this,
      sender,
      () => this.#follow(this.senderObjectChanged),
      (next) => this.#beforeMoving(next),
    );
    this.#signal = new QBindable(this, signal, () => this.#follow(this.signalChanged));
    this[node].subscribe = (interpreter) => this.#subscribe(interpreter);
    this[node].resubscribe();
  }

  /** The object that emits the signal, if one was given. */
  senderObject(): object | null {
    return this.#sender.value();
  }

  /** Listens to the signal of the same name on another object. */
  setSenderObject(sender: object | null): void {
    checkSender(sender);
    this.#sender.setValue(sender);
  }

  /** {@link senderObject} as a bindable property. */
  bindableSenderObject(): QBindable<object | null> {
    return this.#sender;
  }

  /** The signal or its name, where Qt has its signature; `""` if there is none. */
  signal(): AnySignal | string {
    return this.#signal.value();
  }

  /** Listens to another signal: the given one, or the sender's of that name. */
  setSignal(signal: AnySignal | string): void {
    checkSignal(signal);
    this.#signal.setValue(signal);
  }

  /** {@link signal} as a bindable property. */
  bindableSignal(): QBindable<AnySignal | string> {
    return this.#signal;
  }

  /**
   * Accepts the {@link SignalEvent} of this transition's signal. Override it to look at the arguments too, and ask
   * `super` first: the machine offers it every event, not only this signal's.
   */
  protected eventTest(event: QEvent): boolean {
    return event instanceof SignalEvent && event.signal() === this.#subscribedTo;
  }

  /** Does nothing. Override it to use the signal's arguments. */
  protected onTransition(event: QEvent): void;
  protected onTransition(): void {}

  /** Before the sender changes, replaces a signal object, which belongs to the old sender, with its name. */
  #beforeMoving(sender: object | null): object | null {
    const [former, signal] = [this.#sender.value(), this.#signal.value()];
    const name = former && former !== sender && typeof signal !== "string" && nameOfSignal(former, signal);
    if (name) replaceQuietly(this.#signal, name);
    return sender;
  }

  #follow(changed: Signal): void {
    this[node].resubscribe();
    changed.emit();
  }

  #subscribe(interpreter: Interpreter): (() => void) | undefined {
    const sender = this.senderObject();
    const given = this.signal();
    const signal = typeof given === "string" ? sender && findSignal(sender, given) : given;
    if (!signal) {
      if (sender && given) warn(`QSignalTransition: the sender ${describeMissingSignal(sender, given as string)}`);
      return undefined;
    }
    this.#subscribedTo = signal;
    const unsubscribe = interpreter.subscriptions.toSignal(signal, (...args) =>
      interpreter.send(new SignalEvent(sender, signal, args), EventPriority.HighPriority),
    );
    return () => {
      this.#subscribedTo = undefined;
      unsubscribe();
    };
  }
}
