import { checkArgument, wrongArgument } from "../arguments.js";
import type { QAbstractEventDispatcher } from "../event-loop/dispatcher.js";
import { currentDispatcher } from "../event-loop/host-dispatcher.js";
import { VirtualEventDispatcher } from "../event-loop/virtual-dispatcher.js";
import { QtMsgType } from "../logging/logging.js";
import { copyArgument } from "../variant/plain-values.js";
import { Connection } from "./connection.js";
import { senderOf, Signal } from "./signal.js";
import { findMember } from "./signatures.js";
import { objectLog } from "./slot-errors.js";

/**
 * Records a signal's emissions, for tests. It is an array with a copy of the arguments for each emission, and has
 * `QList`'s usual members too.
 *
 * @typeParam Args - The types of the signal's arguments.
 * @example
 * ```ts
 * import { QSignalSpy, QTimer } from "qscxml";
 *
 * const timer = new QTimer();
 * const names = new QSignalSpy(timer.objectNameChanged);
 * timer.setObjectName("blink");
 * console.log(names.count(), names.takeFirst()); // 1 [ 'blink' ]
 *
 * timer.setSingleShot(true);
 * timer.start(10);
 * console.log(await new QSignalSpy(timer, timer.timeout).wait()); // true
 * ```
 */
export class QSignalSpy<Args extends unknown[] = unknown[]> extends Array<Args> {
  readonly #connection: Connection;
  readonly #isValid: boolean;
  readonly #dispatcher: QAbstractEventDispatcher;
  /** Ends each pending {@link wait}. */
  readonly #waits = new Set<(wasEmitted: boolean) => void>();

  /** Starts to record a signal. */
  constructor(signal: Signal<Args>);
  /**
   * Starts to record a signal of `sender`, which may be given by its name or as a {@link SIGNAL}. If `sender` has none
   * of that name, the spy warns and is not valid.
   */
  constructor(sender: object | null, signal: Signal<Args> | string);
  constructor(first: object | null, second?: Signal<Args> | string) {
    super();
    const found = typeof second === "string" ? findMember(first, second) : (second ?? first);
    const signal = found instanceof Signal ? (found as Signal<Args>) : undefined;
    if (!signal) {
      if (typeof second !== "string" || typeof found === "object") wrongArgument("signal", "a signal", found);
      objectLog.write(QtMsgType.QtWarningMsg, `QSignalSpy: the sender has no signal '${second}'`);
    }
    this.#isValid = !!signal;
    this.#dispatcher = (signal && senderOf(signal))?.eventDispatcher() ?? currentDispatcher();
    this.#connection = signal?.connect((...args: Args) => this.#record(args)) ?? new Connection();
  }

  /** Makes `map`, `filter` and their kin return plain arrays. */
  static override get [Symbol.species](): ArrayConstructor {
    return Array;
  }

  /** Whether the signal was found. */
  isValid(): boolean {
    return this.#isValid;
  }

  /** The number of recorded emissions. */
  count(): number {
    return this.length;
  }

  /** The same as {@link count}. */
  size(): number {
    return this.length;
  }

  /** Whether no emission is recorded. */
  isEmpty(): boolean {
    return this.length === 0;
  }

  /** The arguments of one emission; a negative index counts from the end. Throws a `RangeError` if there is none. */
  override at(index: number): Args {
    const args = super.at(index);
    if (!args) throw new RangeError(`the spy has no emission ${index}: it holds ${this.length}`);
    return args;
  }

  /** The same as `at(0)`. */
  first(): Args {
    return this.at(0);
  }

  /** The same as `at(-1)`. */
  last(): Args {
    return this.at(-1);
  }

  /** Removes what {@link at} returns, and returns it. */
  takeAt(index: number): Args {
    const args = this.at(index);
    this.splice(index, 1);
    return args;
  }

  /** The same as `takeAt(0)`. */
  takeFirst(): Args {
    return this.takeAt(0);
  }

  /** The same as `takeAt(-1)`. */
  takeLast(): Args {
    return this.takeAt(-1);
  }

  /** Forgets the recorded emissions, and goes on recording. */
  clear(): void {
    this.length = 0;
  }

  /**
   * Waits for the next emission; earlier ones do not count. On a {@link VirtualEventDispatcher} it advances the clock
   * as far as that takes.
   *
   * @param timeout - The longest wait, in milliseconds.
   * @returns Whether the signal came.
   */
  async wait(timeout = 5000): Promise<boolean> {
    if (!(checkArgument("timeout", "number", timeout) >= 0 && timeout < Infinity)) {
      throw new RangeError(`argument 'timeout' must be finite and not negative, not ${timeout}`);
    }
    const dispatcher = this.#dispatcher;
    let isWaiting = true;
    const outcome = new Promise<boolean>((resolve) => {
      const finish = (wasEmitted: boolean): void => {
        isWaiting = false;
        this.#waits.delete(finish);
        dispatcher.unregisterTimer(timer);
        resolve(wasEmitted);
      };
      const timer = dispatcher.registerTimer(timeout, () => finish(false));
      this.#waits.add(finish);
    });
    while (dispatcher instanceof VirtualEventDispatcher) {
      // Before each step, the caller and async slots get their turn.
      await Promise.resolve();
      if (!isWaiting) break;
      dispatcher.advance(dispatcher.hasPendingEvents() ? 0 : Math.max(0, dispatcher.nextDueTime() - dispatcher.now()));
    }
    return outcome;
  }

  /** Stops recording, as the spy's destructor does. A pending {@link wait} resolves with false. */
  destroy(): void {
    this.#connection.disconnect();
    for (const finish of this.#waits) finish(false);
  }

  /** Stops recording at the end of a `using` block. */
  [Symbol.dispose](): void {
    this.destroy();
  }

  #record(args: Args): void {
    this.push(copyArgument(args));
    for (const finish of this.#waits) finish(true);
  }
}
