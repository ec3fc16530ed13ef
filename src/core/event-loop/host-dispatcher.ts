import { QAbstractEventDispatcher } from "./dispatcher.js";
import { HostClock, isFake, LONGEST_TIMEOUT, type Scheduler, taskScheduler } from "./host.js";

/**
 * The default dispatcher, on the event loop of Node or the browser. It runs one round for each task of the host, so
 * the host's timers, I/O and painting get their turn however busy the machines are. It follows a test's fake timers
 * while they are installed.
 */
export class HostEventDispatcher extends QAbstractEventDispatcher {
  readonly #clock = new HostClock();
  #keepAlive = true;
  /** The host function that holds our callback for the next round. Unset under fake timers, which may drop callbacks. */
  #roundScheduler: Scheduler | undefined;
  #roundsGranted = 0;
  /** One host timeout stands for all timers. */
  #timeout: { due: number; scheduler: Scheduler; handle: ReturnType<typeof setTimeout> } | undefined;

  /** The host's monotonic clock. */
  now(): number {
    return this.#clock.now();
  }

  /** Queues a call for the event loop. */
  override post(callback: () => void): void {
    // The round that was requested for the earlier calls may have been lost with fake timers.
    if (this.hasPendingEvents()) this.wakeUp();
    super.post(callback);
  }

  /** While off, pending work still runs as long as something else keeps the process alive. */
  override setKeepAlive(keepAlive: boolean): void {
    this.#keepAlive = keepAlive;
    this.#setTimeout(Infinity);
    this.wakeUp();
  }

  /** Asks the host for the next round. */
  protected wakeUp(): void {
    const hasPosted = this.hasPendingEvents();
    if (hasPosted && this.#keepAlive && this.#roundScheduler !== taskScheduler()) this.#requestRound();
    // Only a timeout can wait without keeping the process alive.
    const due = hasPosted && !this.#keepAlive ? 0 : this.nextDueTime();
    if (due < Infinity || this.#timeout !== undefined) this.#adjustTimeout(due);
  }

  #adjustTimeout(due: number): void {
    const timeout = this.#timeout;
    // An earlier host timeout stays and is set again when it fires, so that restarting a timer is cheap.
    const isCovered = timeout && timeout.due <= due && due < Infinity && timeout.scheduler === setTimeout;
    if (!isCovered || isFake(setTimeout)) this.#setTimeout(due);
  }

  #requestRound(): void {
    const scheduler = taskScheduler();
    this.#roundScheduler = isFake(scheduler) ? undefined : scheduler;
    const round = this.#roundsGranted;
    scheduler(() => {
      // Of several requests for one round, the first that is granted counts.
      if (round !== this.#roundsGranted) return;
      this.#roundsGranted++;
      this.#roundScheduler = undefined;
      this.#runRound();
    });
  }

  #runRound(): void {
    this.processEvents();
    this.wakeUp();
  }

  #setTimeout(due: number): void {
    const previous = this.#timeout;
    this.#timeout = undefined;
    // Given the handle of another `setTimeout`, `clearTimeout` could cancel somebody else's timer.
    if (previous?.scheduler === setTimeout) clearTimeout(previous.handle);
    else previous?.handle.unref?.();
    if (due === Infinity) return;

    const now = this.now();
    // A longer wait is made of several timeouts.
    const wait = Math.min(Math.max(Math.ceil(due - now), 0), LONGEST_TIMEOUT);
    const handle = setTimeout(() => {
      if (this.#timeout?.handle === handle) {
        this.#timeout = undefined;
        // A real timeout is at most a millisecond early. This one is fake and the clock is not, as under `node:test`.
        const earliness = Math.min(due, now + wait) - this.now();
        if (earliness > 1) this.#clock.skip(earliness);
      }
      this.#runRound();
    }, wait);
    if (!this.#keepAlive) handle.unref?.();
    this.#timeout = { due, scheduler: setTimeout, handle };
  }
}

let current: QAbstractEventDispatcher | undefined;

/** The dispatcher that new objects get. */
export function currentDispatcher(): QAbstractEventDispatcher {
  return (current ??= new HostEventDispatcher());
}

export function setCurrentDispatcher(dispatcher: QAbstractEventDispatcher): void {
  current = dispatcher;
}
