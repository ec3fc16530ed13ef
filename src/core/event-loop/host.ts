/** Hosts keep a timeout's milliseconds in 32 bits, and fire a longer one at once. */
export const LONGEST_TIMEOUT = 2 ** 31 - 1;

/** One of the host's functions that call back later. */
export interface Scheduler {
  (callback: () => void): unknown;
  /** The fake timers of Jest, Vitest and Sinon carry their clock here. */
  readonly clock?: { readonly performance?: Clock };
}

interface Clock {
  readonly now: () => number;
}

/** Runs `callback` in a new task, without the 4 ms that browsers add to nested timeouts. */
function postMessageTask(callback: () => void): void {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    port1.close();
    callback();
  };
  port2.postMessage(0);
}

/** The quickest way to a new task that the host has now. Fake timers could not drive a `MessageChannel`. */
export function taskScheduler(): Scheduler {
  if (typeof setImmediate === "function") return setImmediate;
  return typeof MessageChannel === "function" && !isFake(setTimeout) ? postMessageTask : setTimeout;
}

/** A fake's callback cannot be counted on: tests install and remove fake timers at any moment, and clear them without a word. */
export function isFake(scheduler: Scheduler): boolean {
  return !!scheduler.clock;
}

/** The host's time, which goes on from where it was when a fake clock is installed, reset or removed. */
export class HostClock {
  #source: Clock["now"] | undefined;
  #lastReading = 0;
  /** A whole number, so that the exact times of a fake clock stay exact. */
  #offset = 0;

  now(): number {
    const clock: Clock = (setTimeout as Scheduler).clock?.performance ?? performance;
    const reading = clock.now();
    if (clock.now !== (this.#source ?? clock.now) || reading < this.#lastReading)
      this.skip(this.#lastReading - reading);
    this.#source = clock.now;
    this.#lastReading = reading;
    return reading + this.#offset;
  }

  skip(milliseconds: number): void {
    this.#offset += Math.ceil(milliseconds);
  }
}
