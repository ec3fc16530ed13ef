import { checkArgument } from "../../core/arguments.js";
import { isSameVariant } from "../../core/variant/plain-values.js";
import { warn } from "../engine/messages.js";
import { copyPoint, type Point } from "../point.js";
import { checkFinite } from "./arguments.js";
import { type EasingShape, listFormulas } from "./easing-formulas.js";
import { type Knot, splineValue, toBezier } from "./spline.js";

const formulas = /* @__PURE__ */ listFormulas();

function isEnd(point: Point | undefined): boolean {
  return point?.x === 1 && point.y === 1;
}

/**
 * Turns the progress of an animation's time into the progress of its value.
 *
 * @example
 * ```ts
 * const curve = new QEasingCurve(QEasingCurve.OutElastic);
 * curve.setPeriod(0.5);
 * console.log(curve.valueForProgress(0.25));
 * ```
 */
export class QEasingCurve {
  /** The types, as PySide spells them: `QEasingCurve.Type.OutBounce`. */
  static readonly Type: typeof QEasingCurve = this;
  /** Constant speed. */
  static readonly Linear = 0;
  /** Quadratic easing at the beginning. */
  static readonly InQuad = 1;
  /** Quadratic easing at the end. */
  static readonly OutQuad = 2;
  /** Quadratic easing at both ends. */
  static readonly InOutQuad = 3;
  /** Quadratic easing in the middle. */
  static readonly OutInQuad = 4;
  /** Cubic easing at the beginning. */
  static readonly InCubic = 5;
  /** Cubic easing at the end. */
  static readonly OutCubic = 6;
  /** Cubic easing at both ends. */
  static readonly InOutCubic = 7;
  /** Cubic easing in the middle. */
  static readonly OutInCubic = 8;
  /** Quartic easing at the beginning. */
  static readonly InQuart = 9;
  /** Quartic easing at the end. */
  static readonly OutQuart = 10;
  /** Quartic easing at both ends. */
  static readonly InOutQuart = 11;
  /** Quartic easing in the middle. */
  static readonly OutInQuart = 12;
  /** Quintic easing at the beginning. */
  static readonly InQuint = 13;
  /** Quintic easing at the end. */
  static readonly OutQuint = 14;
  /** Quintic easing at both ends. */
  static readonly InOutQuint = 15;
  /** Quintic easing in the middle. */
  static readonly OutInQuint = 16;
  /** Sine easing at the beginning. */
  static readonly InSine = 17;
  /** Sine easing at the end. */
  static readonly OutSine = 18;
  /** Sine easing at both ends. */
  static readonly InOutSine = 19;
  /** Sine easing in the middle. */
  static readonly OutInSine = 20;
  /** Exponential easing at the beginning. */
  static readonly InExpo = 21;
  /** Exponential easing at the end. */
  static readonly OutExpo = 22;
  /** Exponential easing at both ends. */
  static readonly InOutExpo = 23;
  /** Exponential easing in the middle. */
  static readonly OutInExpo = 24;
  /** Circular easing at the beginning. */
  static readonly InCirc = 25;
  /** Circular easing at the end. */
  static readonly OutCirc = 26;
  /** Circular easing at both ends. */
  static readonly InOutCirc = 27;
  /** Circular easing in the middle. */
  static readonly OutInCirc = 28;
  /** Elastic easing at the beginning. */
  static readonly InElastic = 29;
  /** Elastic easing at the end. */
  static readonly OutElastic = 30;
  /** Elastic easing at both ends. */
  static readonly InOutElastic = 31;
  /** Elastic easing in the middle. */
  static readonly OutInElastic = 32;
  /** Overshooting easing at the beginning. */
  static readonly InBack = 33;
  /** Overshooting easing at the end. */
  static readonly OutBack = 34;
  /** Overshooting easing at both ends. */
  static readonly InOutBack = 35;
  /** Overshooting easing in the middle. */
  static readonly OutInBack = 36;
  /** Bouncing easing at the beginning. */
  static readonly InBounce = 37;
  /** Bouncing easing at the end. */
  static readonly OutBounce = 38;
  /** Bouncing easing at both ends. */
  static readonly InOutBounce = 39;
  /** Bouncing easing in the middle. */
  static readonly OutInBounce = 40;
  /** A smooth beginning, then constant speed. */
  static readonly InCurve = 41;
  /** Constant speed, then a smooth end. */
  static readonly OutCurve = 42;
  /** One wave from 0 up to 1 and back. */
  static readonly SineCurve = 43;
  /** One wave from 0.5 up to 1, down to 0 and back. */
  static readonly CosineCurve = 44;
  /** The curve that {@link addCubicBezierSegment} draws. */
  static readonly BezierSpline = 45;
  /** The curve that {@link addTCBSegment} draws. */
  static readonly TCBSpline = 46;
  /** The function that was given to {@link setCustomType}. */
  static readonly Custom = 47;

  #type = 0;
  #shape: EasingShape = { amplitude: 1, period: 0.3, overshoot: 1.70158 };
  #points: Point[] = [];
  #knots: Knot[] = [];
  #custom: ((progress: number) => number) | null = null;

  /** Makes a curve of a type, or a copy of another curve. */
  constructor(type: number | QEasingCurve = QEasingCurve.Linear) {
    if (!(type instanceof QEasingCurve)) {
      this.setType(type);
      return;
    }
    this.#type = type.#type;
    this.#shape = { ...type.#shape };
    this.#points = [...type.#points];
    this.#knots = [...type.#knots];
    this.#custom = type.#custom;
  }

  /** The curve's type. */
  type(): number {
    return this.#type;
  }

  /** Chooses any type but `Custom`, which {@link setCustomType} sets. */
  setType(type: number): void {
    if (!Number.isInteger(checkArgument("type", "number", type)) || type < 0 || type >= QEasingCurve.Custom) {
      throw new RangeError(`argument 'type' must be a type from Linear to TCBSpline, not ${type}`);
    }
    this.#type = type;
    this.#custom = null;
  }

  /** The function of a `Custom` curve, or null. */
  customType(): ((progress: number) => number) | null {
    return this.#custom;
  }

  /** Makes the curve a function of your own, which should map 0 to 0 and 1 to 1. */
  setCustomType(easing: (progress: number) => number): void {
    this.#custom = checkArgument("easing", "function", easing);
    this.#type = QEasingCurve.Custom;
  }

  /** How far an elastic curve swings and how high a bouncing one hops; 1 by default. */
  amplitude(): number {
    return this.#shape.amplitude;
  }

  /** Sets {@link QEasingCurve.amplitude}. */
  setAmplitude(amplitude: number): void {
    this.#shape.amplitude = checkFinite("amplitude", amplitude);
  }

  /** The share of the time that one swing of an elastic curve takes; 0.3 by default. */
  period(): number {
    return this.#shape.period;
  }

  /** Sets {@link QEasingCurve.period}. */
  setPeriod(period: number): void {
    this.#shape.period = checkFinite("period", period);
  }

  /** How far a `Back` curve overshoots. The default, 1.70158, gives a tenth of the way. */
  overshoot(): number {
    return this.#shape.overshoot;
  }

  /** Sets {@link QEasingCurve.overshoot}. */
  setOvershoot(overshoot: number): void {
    this.#shape.overshoot = checkFinite("overshoot", overshoot);
  }

  /** Adds a segment to a `BezierSpline`, which begins at (0, 0) and must end at (1, 1). */
  addCubicBezierSegment(c1: Point, c2: Point, endPoint: Point): void {
    this.#points.push(copyPoint("c1", c1), copyPoint("c2", c2), copyPoint("endPoint", endPoint));
  }

  /** Adds a point to a `TCBSpline`, from (0, 0) to (1, 1), with its tension, continuity and bias, each from -1 to 1. */
  addTCBSegment(nextPoint: Point, t: number, c: number, b: number): void {
    const [tension, continuity, bias] = [checkFinite("t", t), checkFinite("c", c), checkFinite("b", b)];
    this.#knots.push({ ...copyPoint("nextPoint", nextPoint), tension, continuity, bias });
    if (isEnd(nextPoint)) this.#points = toBezier(this.#knots.splice(0));
  }

  /** The two control points and the end point of each segment of a spline. */
  toCubicSpline(): Point[] {
    return this.#points.map((point) => ({ ...point }));
  }

  /** Stands for `==`. */
  equals(other: QEasingCurve | number): boolean {
    const describe = (curve: QEasingCurve): unknown => [curve.#type, curve.#shape, curve.#points, curve.#custom];
    return isSameVariant(describe(this), describe(new QEasingCurve(other)));
  }

  /** The value at a progress from 0 to 1. It may lie outside that range. An unfinished spline warns and is linear. */
  valueForProgress(progress: number): number {
    const bounded = Math.min(Math.max(checkArgument("progress", "number", progress), 0), 1);
    const formula = this.#custom ?? formulas[this.#type];
    if (formula) return formula(bounded, this.#shape);
    if (isEnd(this.#points.at(-1))) return splineValue(this.#points, bounded);
    warn("QEasingCurve: the spline does not end at (1, 1)");
    return bounded;
  }
}
