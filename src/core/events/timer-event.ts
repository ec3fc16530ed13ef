import { checkArgument, markAsOwn } from "../arguments.js";

/** The event types that every `QObject` knows. */
const TIMER_EVENT = 1;
export const DEFERRED_DELETE_EVENT = 52;
export const FIRST_USER_EVENT = 1000;

/**
 * `QEvent` without its static members. Any object can start a timer, so {@link QTimerEvent} is in every bundle, and
 * through this base it does not bring the table of event types along.
 */
export class EventBase {
  readonly #type: number;
  #isAccepted = true;

  static {
    markAsOwn(this);
  }

  /** Makes an event of the given type. */
  constructor(type: number) {
    this.#type = checkArgument("type", "number", type);
  }

  /** The event's type. */
  type(): number {
    return this.#type;
  }

  /** Whether the receiver wants the event. It does until it says otherwise. */
  isAccepted(): boolean {
    return this.#isAccepted;
  }

  /** Tells the event's sender whether the receiver wants it. */
  setAccepted(accepted: boolean): void {
    this.#isAccepted = checkArgument("accepted", "boolean", accepted);
  }

  /** The same as `setAccepted(true)`. */
  accept(): void {
    this.#isAccepted = true;
  }

  /** The same as `setAccepted(false)`. */
  ignore(): void {
    this.#isAccepted = false;
  }
}

/** The {@link QEvent} that {@link QObject.startTimer} sends to its object each time the interval has passed. */
export class QTimerEvent extends EventBase {
  readonly #timerId: number;

  /** Makes the event of the timer with this id. */
  constructor(timerId: number) {
    super(TIMER_EVENT);
    this.#timerId = checkArgument("timerId", "number", timerId);
  }

  /** The id that {@link QObject.startTimer} returned. */
  timerId(): number {
    return this.#timerId;
  }
}
