import { checkArgument } from "../../core/arguments.js";
import { QBindable, storeValue } from "../../core/objects/bindable.js";
import { QObject } from "../../core/objects/object.js";
import { Signal } from "../../core/objects/signal.js";
import { animatorClass } from "../engine/animation-list.js";
import { callGuarded } from "../../core/objects/slot-errors.js";
import { label, warn } from "../engine/messages.js";
import { checkEnum } from "../enums.js";
import type { QAnimationGroup } from "./animation-group.js";
import { Animator } from "./animator.js";
import { toInteger } from "./arguments.js";
import { clockOf } from "./clock.js";
import { AnimationDirection, AnimationState, BACKWARD, DeletionPolicy } from "./enums.js";
import { ENDLESS, FORWARD, PAUSED, RUNNING, STOPPED } from "./enums.js";
import { groups } from "./kinds.js";

/**
 * The base of all animations: a time that runs forward or backward, once or in loops. It moves on every 16 ms of its
 * dispatcher's clock. Subclasses supply {@link duration} and {@link updateCurrentTime}.
 */
export abstract class QAbstractAnimation extends QObject {
  /** The states, as PySide spells them. */
  static readonly State = AnimationState;
  /** The animation has not begun, or has ended. */
  static readonly Stopped = STOPPED;
  /** The time stands still until {@link resume}. */
  static readonly Paused = PAUSED;
  /** The time passes. */
  static readonly Running = RUNNING;
  /** The directions, as PySide spells them. */
  static readonly Direction = AnimationDirection;
  /** The time rises from 0 to the duration. */
  static readonly Forward = FORWARD;
  /** The time falls from the duration to 0. */
  static readonly Backward = BACKWARD;
  /** The deletion policies, as PySide spells them. */
  static readonly DeletionPolicy = DeletionPolicy;
  /** The animation can be started again. */
  static readonly KeepWhenStopped = 0;
  /** The animation is destroyed after it has stopped. */
  static readonly DeleteWhenStopped = 1;

  /** Emitted after {@link stateChanged} when the animation has reached its end, or an endless one is stopped. */
  readonly finished: Signal = new Signal(this);
  /** Emitted when the animation is started, paused, resumed or stopped. */
  readonly stateChanged: Signal<[newState: AnimationState, oldState: AnimationState]> = new Signal(this);
  /** Emitted when another loop begins. */
  readonly currentLoopChanged: Signal<[currentLoop: number]> = new Signal(this);
  /** Emitted when the direction changes. */
  readonly directionChanged: Signal<[direction: AnimationDirection]> = new Signal(this);
  /** @internal */
  declare readonly [animatorClass]: typeof Animator;
  readonly #state = new QBindable<AnimationState>(this, STOPPED, undefined, "read-only");
  readonly #loop = new QBindable<number>(this, 0, undefined, "read-only");
  readonly #loopCount = new QBindable<number>(this, 1);
  readonly #direction = new QBindable<AnimationDirection>(
    this,
    FORWARD,
    (direction) => this.#afterTurning(direction),
    (direction) => this.#beforeTurning(direction),
  );
  readonly #bindableTime = new QBindable<number>(this, 0, undefined, (time) => this.#seek(toInteger("msecs", time)));
  readonly #clock = clockOf(this.eventDispatcher());
  #time = 0;
  #loopTime = 0;
  #deletesItself = false;

  /** Makes an animation that `parent` owns. If that is a group, the animation becomes its last member. */
  constructor(parent: QObject | null = null) {
    super(parent);
    this[animatorClass] = Animator;
    this.#joinGroup();
  }

  /** The milliseconds of one loop, or -1 if the animation runs until it is stopped. */
  abstract duration(): number;

  /** The milliseconds of all loops, or -1 if they never end. */
  totalDuration(): number {
    const duration = this.duration();
    if (duration <= 0) return duration;
    return this.loopCount() < 0 ? ENDLESS : duration * this.loopCount();
  }

  /** Whether the animation is stopped, paused or running. */
  state(): AnimationState {
    return this.#state.value();
  }

  /** {@link state} as a read-only bindable property. */
  bindableState(): QBindable<AnimationState> {
    return this.#state;
  }

  /** The group that the animation is a member of, which is also its parent. */
  group(): QAnimationGroup | null {
    const parent = this.parent();
    return parent && groups.has(parent) ? (parent as QAnimationGroup) : null;
  }

  /** Which way the time runs. */
  direction(): AnimationDirection {
    return this.#direction.value();
  }

  /** Chooses which way the time runs. A running animation turns round where it is. */
  setDirection(direction: AnimationDirection): void {
    this.#direction.setValue(direction);
  }

  /** {@link direction} as a bindable property. */
  bindableDirection(): QBindable<AnimationDirection> {
    return this.#direction;
  }

  /** How often the animation runs. */
  loopCount(): number {
    return this.#loopCount.value();
  }

  /** Sets how often the animation runs: once by default, not at all for 0, and until it is stopped for -1. */
  setLoopCount(loopCount: number): void {
    this.#loopCount.setValue(toInteger("loopCount", loopCount));
  }

  /** {@link loopCount} as a bindable property. */
  bindableLoopCount(): QBindable<number> {
    return this.#loopCount;
  }

  /** The loop that the animation is in, counted from 0. */
  currentLoop(): number {
    return this.#loop.value();
  }

  /** {@link currentLoop} as a read-only bindable property. */
  bindableCurrentLoop(): QBindable<number> {
    return this.#loop;
  }

  /** The milliseconds since the beginning of the current loop. */
  currentLoopTime(): number {
    return this.#loopTime;
  }

  /** The milliseconds since the beginning of the first loop. */
  currentTime(): number {
    this.#bindableTime.value();
    return this.#time;
  }

  /** Jumps to a time between 0 and {@link totalDuration}. An animation that lands on its end stops. */
  setCurrentTime(msecs: number): void {
    this.#bindableTime.setValue(msecs);
  }

  /** {@link currentTime} as a bindable property. */
  bindableCurrentTime(): QBindable<number> {
    return this.#bindableTime;
  }

  /** Runs a stopped animation from its beginning, and a paused one from where it is. */
  start(policy: DeletionPolicy = DeletionPolicy.KeepWhenStopped): void {
    checkEnum("policy", DeletionPolicy, policy);
    if (this.state() === RUNNING) return;
    this.#deletesItself = policy === DeletionPolicy.DeleteWhenStopped;
    this.#become(RUNNING);
  }

  /** Stops the animation where it is. */
  stop(): void {
    this.#become(STOPPED);
  }

  /** Holds the time still. A stopped animation only warns. */
  pause(): void {
    if (this.state() === STOPPED) warn(`QAbstractAnimation.pause: ${label(this)} is stopped`);
    else this.#become(PAUSED);
  }

  /** Lets a paused animation run on. Any other only warns. */
  resume(): void {
    if (this.state() === PAUSED) this.#become(RUNNING);
    else warn(`QAbstractAnimation.resume: ${label(this)} is not paused`);
  }

  /** Calls {@link pause} or {@link resume}. */
  setPaused(paused: boolean): void {
    if (checkArgument("paused", "boolean", paused)) this.pause();
    else this.resume();
  }

  /** Reads a property, `duration` among them. */
  override property(name: string): unknown {
    return name === "duration" ? this.duration() : super.property(name);
  }

  /** Gives the animation another owner, and so takes it out of its group or puts it into one. */
  override setParent(parent: QObject | null): void {
    const group = this.group();
    if (parent === this.parent()) return;
    super.setParent(parent);
    if (group) groups.get(group)!.remove(this);
    this.#joinGroup();
  }

  /** Stops the animation without `finished`, takes it out of its group and destroys it. */
  override destroy(): void {
    if (this.isDestroyed()) return;
    const [state, group] = [this.state(), this.group()];
    this.#clock.remove(this);
    storeValue(this.#state, STOPPED);
    if (state !== STOPPED) this.stateChanged.emit(STOPPED, state);
    super.destroy();
    if (group && !group.isDestroyed()) groups.get(group)!.remove(this);
  }

  /** Called whenever the time is set, with the time in the current loop. */
  protected abstract updateCurrentTime(currentTime: number): void;

  /** Does nothing. Called when the state has changed, before {@link stateChanged}. */
  protected updateState(newState: AnimationState, oldState: AnimationState): void;
  protected updateState(): void {}

  /** Does nothing. Called when the direction has changed, before {@link directionChanged}. */
  protected updateDirection(direction: AnimationDirection): void;
  protected updateDirection(): void {}

  #joinGroup(): void {
    const group = this.group();
    if (group) groups.get(group)!.add(this);
  }

  /** Returns the time at which the animation ends up. */
  #seek(requested: number): number {
    const [duration, total, formerLoop] = [this.duration(), this.totalDuration(), this.currentLoop()];
    const time = (this.#time = Math.max(0, total === ENDLESS ? requested : Math.min(requested, total)));
    let loop = duration > 0 ? Math.floor(time / duration) : 0;
    // A time between two loops belongs to the one that is about to run, if there is one.
    const isBetweenLoops = duration === 0 || (loop > 0 && time === loop * duration);
    if (isBetweenLoops && (loop === this.loopCount() || this.direction() === BACKWARD)) loop--;
    this.#loopTime = time - loop * Math.max(duration, 0);
    storeValue(this.#loop, loop);
    callGuarded(() => this.updateCurrentTime(this.#loopTime));
    if (this.currentLoop() !== formerLoop) this.currentLoopChanged.emit(this.currentLoop());
    if (this.#time === (this.direction() === FORWARD ? total : 0)) this.stop();
    return this.#time;
  }

  #beforeTurning(direction: AnimationDirection): AnimationDirection {
    checkEnum("direction", AnimationDirection, direction);
    if (direction === this.direction()) return direction;
    if (this.state() === STOPPED) {
      this.#loopTime = direction === FORWARD ? 0 : this.duration();
      const [formerLoop, loop] = [this.currentLoop(), direction === FORWARD ? 0 : this.loopCount() - 1];
      storeValue(this.#loop, loop);
      if (loop !== formerLoop) this.currentLoopChanged.emit(loop);
    }
    if (this.#clock.drives(this)) this.#clock.catchUp();
    return direction;
  }

  #afterTurning(direction: AnimationDirection): void {
    callGuarded(() => this.updateDirection(direction));
    if (this.#clock.drives(this)) this.#clock.schedule();
    this.directionChanged.emit(direction);
  }

  #isAtEnd(): boolean {
    const duration = this.duration();
    if (duration === ENDLESS || this.loopCount() < 0) return true;
    if (this.direction() === BACKWARD) return this.#loopTime === 0;
    return this.#loopTime * (this.currentLoop() + 1) === duration * this.loopCount();
  }

  #become(state: AnimationState): void {
    const former = this.state();
    if (state === former || this.isDestroyed() || (former === STOPPED && this.loopCount() === 0)) return;
    const isAtEnd = state === STOPPED && this.#isAtEnd();
    const isOutermost = (this.group()?.state() ?? STOPPED) === STOPPED;
    if (former === STOPPED) {
      const end = this.loopCount() < 0 ? this.duration() : this.totalDuration();
      this.#time = this.#loopTime = this.direction() === FORWARD ? 0 : end;
    }
    storeValue(this.#state, state);
    if (state === PAUSED && isOutermost) this.#clock.catchUp();
    if (state === RUNNING) this.#clock.add(this, isOutermost);
    else this.#clock.remove(this);

    // Each of these calls may change the state again, and the later change then wins.
    callGuarded(() => this.updateState(state, former));
    if (this.state() === state) this.stateChanged.emit(state, former);
    if (this.state() !== state) return;
    if (former === STOPPED && isOutermost) {
      this.#clock.catchUp();
      storeValue(this.#bindableTime, this.#seek(this.#time));
    }
    if (state === STOPPED && this.#deletesItself) this.deleteLater();
    if (isAtEnd) this.finished.emit();
  }
}

// eslint-disable-next-line @typescript-eslint/no-namespace -- the only way to nest a type in a class
export declare namespace QAbstractAnimation {
  /** Stopped, paused or running. */
  type State = AnimationState;
  /** Forward or backward. */
  type Direction = AnimationDirection;
}
