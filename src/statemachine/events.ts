import { wrongArgument } from "../core/arguments.js";
import { cached } from "../core/collections.js";
import { EventType, QEvent } from "../core/events/event.js";
import type { QObject } from "../core/objects/object.js";
import { Signal } from "../core/objects/signal.js";
import { copyVariant } from "../core/variant/plain-values.js";

/** A signal, whatever its arguments are. */
export type AnySignal = Pick<Signal, "isConnected"> & {
  /** Emits the signal. */
  emit(...args: never): void;
};

const signalIndices = new WeakMap<AnySignal, number>();
let signalCount = 0;

/** The event that a machine posts to itself when a signal of one of its transitions is emitted. */
export class SignalEvent extends QEvent {
  readonly #sender: object | null;
  readonly #signal: AnySignal;
  readonly #arguments: unknown[];

  /** Makes the event. It takes the signal itself where Qt takes its index. */
  constructor(sender: object | null, signal: AnySignal, args: readonly unknown[] = []) {
    super(EventType.StateMachineSignal);
    if (!(signal instanceof Signal)) wrongArgument("signal", "a signal", signal);
    if (!Array.isArray(args)) wrongArgument("args", "an array", args);
    this.#sender = sender;
    this.#signal = signal;
    this.#arguments = copyVariant(args);
  }

  /** The object that emitted the signal. */
  sender(): object | null {
    return this.#sender;
  }

  /** The signal that was emitted. Qt has only {@link signalIndex}. */
  signal(): AnySignal {
    return this.#signal;
  }

  /** A number that tells this signal from all others. There is no meta-object to look it up in: see {@link signal}. */
  signalIndex(): number {
    return cached(signalIndices, this.#signal, () => signalCount++);
  }

  /** The signal's arguments, as they were when it was emitted. */
  arguments(): unknown[] {
    return [...this.#arguments];
  }
}

/** What an event transition can listen to. */
export type TransitionEventSource = QObject | EventTarget;

/** The event that a machine posts to itself when the source of one of its event transitions gets an event. */
export class WrappedEvent extends QEvent {
  readonly #object: TransitionEventSource;
  readonly #event: QEvent | Event;

  /** Wraps `event`, which `object` received. */
  constructor(object: TransitionEventSource, event: QEvent | Event) {
    super(EventType.StateMachineWrapped);
    this.#object = object;
    this.#event = event;
  }

  /** The transition's event source. Write `object<QObject>()` if it is no DOM object. */
  object<Source extends TransitionEventSource = EventTarget>(): Source {
    return this.#object as Source;
  }

  /**
   * The DOM event, or for a `QObject` its `QEvent`: write `event<QEvent>()` then. It is the original, not a copy as in
   * Qt, so `preventDefault()` works. {@link QKeyEvent.from} and {@link QMouseEvent.from} read either kind in Qt's terms.
   */
  event<Inner extends QEvent | Event = Event>(): Inner {
    return this.#event as Inner;
  }
}
