import type { QObject } from "../../core/objects/object.js";
import type { Connection } from "../../core/objects/connection.js";
import type { QAbstractAnimation } from "./abstract-animation.js";
import { memberWatchers, QAnimationGroup } from "./animation-group.js";
import { type AnimationDirection, type AnimationState, ENDLESS, FORWARD, PAUSED, RUNNING, STOPPED } from "./enums.js";
import { groups } from "./kinds.js";

/**
 * Plays its members at the same time, and lasts as long as the longest.
 *
 * @example
 * ```ts
 * const box = { x: 0, opacity: 0 };
 * const appear = new QParallelAnimationGroup();
 * new QPropertyAnimation(box, "x", appear).setEndValue(100);
 * new QPropertyAnimation(box, "opacity", appear).setEndValue(1);
 * appear.start();
 * ```
 */
export class QParallelAnimationGroup extends QAnimationGroup {
  readonly #members = groups.get(this)!.list;
  /** The endless members that have not stopped since the group started. */
  readonly #unfinished = new Map<QAbstractAnimation, Connection>();
  #formerLoop = 0;
  #formerTime = 0;

  /** Makes an empty group that `parent` owns. */
  constructor(parent: QObject | null = null) {
    super(parent);
    memberWatchers.set(this, { removed: (_, member) => this.#stopWaitingFor(member) });
  }

  /** The total duration of the longest member, or -1 if one is endless. */
  duration(): number {
    const durations = this.#members.map((member) => member.totalDuration());
    return durations.includes(ENDLESS) ? ENDLESS : durations.reduce((first, second) => Math.max(first, second), 0);
  }

  /** Passes the time on to the members, and starts those that are due. */
  protected updateCurrentTime(currentTime: number): void {
    const loop = this.currentLoop();
    if (loop > this.#formerLoop) this.#runOutLoop();
    if (loop < this.#formerLoop) this.#rewindLoop();
    for (const member of this.#members) {
      const end = member.totalDuration();
      if (loop > this.#formerLoop || this.#isDue(member, this.#formerTime > end)) this.#shareState(member);
      if (member.state() !== this.state()) continue;
      member.setCurrentTime(currentTime);
      if (end > 0 && currentTime > end) member.stop();
    }
    this.#formerLoop = this.currentLoop();
    this.#formerTime = currentTime;
  }

  /** Starts, pauses or stops the members. */
  protected override updateState(newState: AnimationState, oldState: AnimationState): void {
    for (const member of this.#members) {
      if (newState === STOPPED) this.#stopWaitingFor(member);
      if (newState === PAUSED && member.state() === RUNNING) member.pause();
      if (newState === STOPPED || oldState === STOPPED) member.stop();
      if (newState !== RUNNING) continue;
      member.setDirection(this.direction());
      if (oldState === STOPPED && member.totalDuration() === ENDLESS) this.#waitFor(member);
      if (this.#isDue(member, oldState === STOPPED)) member.start();
    }
  }

  /** Turns the members round. */
  protected override updateDirection(direction: AnimationDirection): void {
    if (this.state() !== STOPPED) {
      for (const member of this.#members) member.setDirection(direction);
      return;
    }
    this.#formerLoop = direction === FORWARD ? 0 : Math.max(this.loopCount() - 1, 0);
    this.#formerTime = direction === FORWARD ? 0 : this.duration();
  }

  #runOutLoop(): void {
    const end = this.duration();
    for (const member of this.#members) if (end > 0 && member.state() !== STOPPED) member.setCurrentTime(end);
  }

  #rewindLoop(): void {
    for (const member of this.#members) {
      this.#shareState(member);
      member.setCurrentTime(0);
      member.stop();
    }
  }

  /** Whether the group's time lies within the member's. With `isArriving`, its first or last instant counts too. */
  #isDue(member: QAbstractAnimation, isArriving: boolean): boolean {
    const [time, end] = [this.currentLoopTime(), member.totalDuration()];
    if (end === ENDLESS) return this.#unfinished.has(member);
    return time <= end && (isArriving || time !== (this.direction() === FORWARD ? end : 0));
  }

  #shareState(member: QAbstractAnimation): void {
    if (this.state() === RUNNING) member.start();
    if (this.state() === PAUSED) member.pause();
  }

  #waitFor(member: QAbstractAnimation): void {
    const connection = member.finished.connect(this, () => {
      this.#stopWaitingFor(member);
      const hasOutlasted = (other: QAbstractAnimation): boolean => this.currentLoopTime() >= other.totalDuration();
      if (this.#unfinished.size === 0 && this.#members.every(hasOutlasted)) this.stop();
    });
    this.#unfinished.set(member, connection);
  }

  #stopWaitingFor(member: QAbstractAnimation): void {
    this.#unfinished.get(member)?.disconnect();
    this.#unfinished.delete(member);
  }
}
