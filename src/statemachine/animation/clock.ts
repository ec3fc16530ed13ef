import type { QAbstractEventDispatcher } from "../../core/event-loop/dispatcher.js";
import type { TimerHandle } from "../../core/event-loop/timer-heap.js";
import { callGuarded } from "../../core/objects/slot-errors.js";
import { cached } from "../../core/collections.js";
import type { QAbstractAnimation } from "./abstract-animation.js";
import { FORWARD } from "./enums.js";
import { groups, pauses } from "./kinds.js";

/** The milliseconds from one frame to the next, as in Qt. */
const FRAME_INTERVAL = 16;

/** As in Qt, an animation that joins others counts its time from their last frame, unless that is longer ago than this. */
const LONGEST_HEAD_START = 50;

const clocks = new WeakMap<QAbstractEventDispatcher, AnimationClock>();

export function clockOf(dispatcher: QAbstractEventDispatcher): AnimationClock {
  return cached(clocks, dispatcher, () => new AnimationClock(dispatcher));
}

function timeLeftInLoop(pause: QAbstractAnimation): number {
  return pause.direction() === FORWARD ? pause.duration() - pause.currentLoopTime() : pause.currentLoopTime();
}

/** Moves all running animations of one dispatcher on together. While only pauses run, it sleeps until the first ends. */
class AnimationClock {
  readonly #dispatcher: QAbstractEventDispatcher;
  /** The outermost animations, which pass the time on to their members. */
  readonly #driven = new Set<QAbstractAnimation>();
  /** Outermost animations that were just started. As in Qt, their time begins to pass from the event loop. */
  readonly #joining = new Set<QAbstractAnimation>();
  /** The running animations other than groups, at any depth: the pauses, and all others. */
  readonly #pauses = new Set<QAbstractAnimation>();
  readonly #moving = new Set<QAbstractAnimation>();
  #timer: TimerHandle | undefined;
  #isSleeping = false;
  #isTicking = false;
  #lastTick = 0;

  constructor(dispatcher: QAbstractEventDispatcher) {
    this.#dispatcher = dispatcher;
  }

  add(animation: QAbstractAnimation, isOutermost: boolean): void {
    if (pauses.has(animation)) this.#pauses.add(animation);
    else if (!groups.has(animation)) this.#moving.add(animation);
    if (!isOutermost) return;
    if (this.#joining.add(animation).size === 1) this.#dispatcher.post(() => this.#admit());
  }

  remove(animation: QAbstractAnimation): void {
    for (const set of [this.#pauses, this.#moving, this.#joining]) set.delete(animation);
    if (!this.#driven.delete(animation) || this.#driven.size > 0) return;
    this.#dispatcher.post(() => this.#isIdle() && this.#cancelTimer());
  }

  drives(animation: QAbstractAnimation): boolean {
    return this.#driven.has(animation);
  }

  /** Brings the animations up to date if the clock is sleeping through a pause. */
  catchUp(): void {
    if (this.#isSleeping) this.#tick();
  }

  /** Chooses between frames and sleep, after a change of what is running. */
  schedule(): void {
    if (this.#pauses.size > 0 && this.#moving.size === 0) {
      let delay = Infinity;
      for (const pause of this.#pauses) delay = Math.min(delay, timeLeftInLoop(pause));
      this.#setTimer(Math.max(delay, 1), true);
    } else if (this.#isSleeping || !this.#timer) this.#setTimer(FRAME_INTERVAL, false);
  }

  #isIdle(): boolean {
    return this.#driven.size + this.#joining.size === 0;
  }

  #admit(): void {
    if (this.#isIdle()) return;
    if (!this.#timer || this.#dispatcher.now() - this.#lastTick > LONGEST_HEAD_START) this.#tick();
    for (const animation of this.#joining) this.#driven.add(animation);
    this.#joining.clear();
    this.schedule();
  }

  #tick(): void {
    // A slot may process events.
    if (this.#isTicking) return;
    const now = Math.floor(this.#dispatcher.now());
    const elapsed = now - this.#lastTick;
    this.#lastTick = now;
    if (elapsed <= 0) return;
    this.#isTicking = true;
    for (const animation of this.#driven) {
      callGuarded(() =>
        animation.setCurrentTime(animation.currentTime() + (animation.direction() === FORWARD ? elapsed : -elapsed)),
      );
    }
    this.#isTicking = false;
  }

  #setTimer(delay: number, isSleeping: boolean): void {
    this.#cancelTimer();
    this.#isSleeping = isSleeping;
    this.#timer = this.#dispatcher.registerTimer(delay, () => {
      // The next frame is set first, so that the time that this one takes does not delay it.
      this.#setTimer(FRAME_INTERVAL, false);
      this.#tick();
      if (this.#driven.size > 0) this.schedule();
    });
  }

  #cancelTimer(): void {
    if (this.#timer) this.#dispatcher.unregisterTimer(this.#timer);
    this.#timer = undefined;
    this.#isSleeping = false;
  }
}
