import { checkArgument, wrongArgument } from "../../core/arguments.js";
import { QBindable } from "../../core/objects/bindable.js";
import { Signal } from "../../core/objects/signal.js";
import { copyVariant, isSameVariant } from "../../core/variant/plain-values.js";
import { callGuarded } from "../../core/objects/slot-errors.js";
import { askGuarded } from "../engine/ask-guarded.js";
import { warn } from "../engine/messages.js";
import { QAbstractAnimation } from "./abstract-animation.js";
import { setDuration } from "./arguments.js";
import { QEasingCurve } from "./easing-curve.js";
import { FORWARD } from "./enums.js";
import { interpolate, type KeyValue, surroundingKeys } from "./interpolation.js";

/** For a property animation, what its property was when it started. It replaces a missing start or end value. */
export const fallbackValues = new WeakMap<QVariantAnimation, unknown>();

function isListOfLists(value: unknown): boolean {
  return Array.isArray(value) && value.every(Array.isArray);
}

function isStep(step: number): boolean {
  if (checkArgument("step", "number", step) >= 0 && step <= 1) return true;
  warn(`QVariantAnimation: a step must be from 0 to 1, not ${step}`);
  return false;
}

/**
 * Animates a value: a number, or a plain object or array of numbers, such as `{ x, y }`. Other values change at the
 * end, unless {@link interpolated} is overridden. Numbers are never rounded.
 *
 * @example
 * ```ts
 * const fade = new QVariantAnimation();
 * fade.setStartValue(0);
 * fade.setEndValue(1);
 * fade.valueChanged.connect((opacity) => console.log(opacity));
 * fade.start();
 * ```
 */
export class QVariantAnimation extends QAbstractAnimation {
  /** Emitted when the current value changes. */
  readonly valueChanged: Signal<[value: unknown]> = new Signal(this);
  readonly #duration = new QBindable<number>(this, 250, () => this.#update());
  readonly #easingCurve = new QBindable<QEasingCurve>(this, new QEasingCurve(), () => this.#update());
  /** Sorted by step. */
  #keys: KeyValue[] = [];
  #value: unknown;

  /** The value at step 0, or `undefined`. */
  startValue(): unknown {
    return this.keyValueAt(0);
  }

  /** Sets the value at step 0. `undefined` removes it. */
  setStartValue(value: unknown): void {
    this.setKeyValueAt(0, value);
  }

  /** The value at step 1, or `undefined`. */
  endValue(): unknown {
    return this.keyValueAt(1);
  }

  /** Sets the value at step 1. `undefined` removes it. */
  setEndValue(value: unknown): void {
    this.setKeyValueAt(1, value);
  }

  /** The value that was set for `step`, or `undefined`. */
  keyValueAt(step: number): unknown {
    return copyVariant(this.#keys.find(([known]) => known === step)?.[1]);
  }

  /** Sets the value at a step from 0 to 1. `undefined` removes it. Any other step is refused with a warning. */
  setKeyValueAt(step: number, value: unknown): void {
    if (!isStep(step)) return;
    const others = this.#keys.filter(([known]) => known !== step);
    const copy = copyVariant(value);
    this.#setKeys(copy === undefined ? others : [...others, [step, copy]]);
  }

  /** The pairs of step and value, in order. */
  keyValues(): KeyValue[] {
    return copyVariant(this.#keys);
  }

  /** Replaces all key values, the start and end values among them. */
  setKeyValues(values: readonly KeyValue[]): void {
    if (!isListOfLists(values)) wrongArgument("values", "an array of [step, value] pairs", values);
    this.#setKeys(copyVariant(values.filter(([step]) => isStep(step))));
  }

  /** The value at the current time. */
  currentValue(): unknown {
    return copyVariant(this.#value);
  }

  /** The milliseconds of one loop, 250 by default. */
  duration(): number {
    return this.#duration.value();
  }

  /** Sets the milliseconds of one loop. A negative number is refused with a warning. */
  setDuration(msecs: number): void {
    setDuration(this.#duration, msecs);
  }

  /** {@link duration} as a bindable property. */
  bindableDuration(): QBindable<number> {
    return this.#duration;
  }

  /** A copy of the curve that turns time into progress. It is linear by default. */
  easingCurve(): QEasingCurve {
    return new QEasingCurve(this.#easingCurve.value());
  }

  /** Takes a copy of a curve, or makes one of a type such as `QEasingCurve.OutBounce`. */
  setEasingCurve(easing: QEasingCurve | number): void {
    if (typeof easing !== "number" && !(easing instanceof QEasingCurve)) {
      wrongArgument("easing", "a QEasingCurve or one of its types", easing);
    }
    this.#easingCurve.setValue(new QEasingCurve(easing));
  }

  /** {@link easingCurve} as a bindable property. */
  bindableEasingCurve(): QBindable<QEasingCurve> {
    return this.#easingCurve;
  }

  /** Reads a property, `currentValue` among them. */
  override property(name: string): unknown {
    return name === "currentValue" ? this.currentValue() : super.property(name);
  }

  /** Works out the current value. */
  protected updateCurrentTime(currentTime: number): void;
  protected updateCurrentTime(): void {
    this.#update();
  }

  /** Does nothing. Called with each new current value, before {@link valueChanged}. */
  protected updateCurrentValue(value: unknown): void;
  protected updateCurrentValue(): void {}

  /** The value between two key values. `progress` is 0 at `from` and 1 at `to`, and some curves go beyond those. */
  protected interpolated(from: unknown, to: unknown, progress: number): unknown {
    return interpolate(from, to, progress);
  }

  #setKeys(keys: KeyValue[]): void {
    this.#keys = keys.sort(([first], [second]) => first - second);
    this.#update();
  }

  #update(): void {
    const fallback = fallbackValues.get(this);
    if (this.#keys.length < (fallback === undefined ? 2 : 1)) return;
    const duration = this.duration();
    const time = duration > 0 ? this.currentLoopTime() / duration : this.direction() === FORWARD ? 1 : 0;
    const progress = askGuarded("an easing function", () => this.#easingCurve.value().valueForProgress(time)) ?? time;
    const [[fromStep, from], [toStep, to]] = surroundingKeys(this.#keys, fallback, progress);
    const share = (progress - fromStep) / (toStep - fromStep);
    const former = this.#value;
    this.#value = askGuarded("interpolated", () => this.interpolated(from, to, share)) ?? former;
    callGuarded(() => this.updateCurrentValue(this.currentValue()));
    if (!isSameVariant(former, this.#value)) this.valueChanged.emit(this.currentValue());
  }
}
