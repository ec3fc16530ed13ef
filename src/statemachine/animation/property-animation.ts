import { checkArgument, wrongArgument } from "../../core/arguments.js";
import { QBindable } from "../../core/objects/bindable.js";
import { QObject } from "../../core/objects/object.js";
import type { Connection } from "../../core/objects/connection.js";
import { callGuarded } from "../../core/objects/slot-errors.js";
import { label, warn } from "../engine/messages.js";
import { type Property, propertyOf, readProperty, writeProperty } from "../engine/property.js";
import type { QAbstractAnimation } from "./abstract-animation.js";
import { type AnimationState, FORWARD, RUNNING, STOPPED } from "./enums.js";
import { animatedProperties } from "./kinds.js";
import { fallbackValues, QVariantAnimation } from "./variant-animation.js";

/** The animation that was last started on each property. */
const latestAnimations = new WeakMap<Property, QPropertyAnimation>();

function checkTarget(target: unknown): void {
  if (target !== null && Object(target) !== target) wrongArgument("target", "an object or null", target);
}

/** Stops an animation together with the groups that are playing it. */
function stopWithGroups(animation: QAbstractAnimation): void {
  const group = animation.group();
  if (group && animation.state() !== STOPPED) stopWithGroups(group);
  else animation.stop();
}

/**
 * Moves a property of any object from one value to another over time. It reads and writes the property as
 * {@link QState.assignProperty} does.
 *
 * By itself it needs {@link setEndValue} and {@link start}, and sets out from where the property is unless it has a
 * start value. Given to {@link QAbstractTransition.addAnimation} it needs neither: the machine starts it, towards the
 * value that the entered state assigns. It takes 250 ms at constant speed, unless {@link setDuration} and
 * {@link setEasingCurve} say otherwise. Starting it stops any other animation of that property.
 *
 * @example
 * ```ts
 * const time = new VirtualEventDispatcher();
 * QCoreApplication.setEventDispatcher(time);
 * const box = { position: { x: 0, y: 0 } };
 * const slide = new QPropertyAnimation(box, "position");
 * slide.setEndValue({ x: 100, y: 40 });
 * slide.setEasingCurve(QEasingCurve.OutBack);
 * slide.start();
 * time.advance(300);
 * console.log(box.position); // { x: 100, y: 40 }
 * ```
 */
export class QPropertyAnimation extends QVariantAnimation {
  readonly #target = new QBindable<object | null>(this, null, () => this.#retarget());
  readonly #propertyName = new QBindable<string>(this, "", () => this.#retarget());
  #targetWatch: Connection | undefined;

  /** Makes an animation whose target and property are set later. */
  constructor(parent?: QObject | null);
  /**
   * Makes an animation of one property of `target`.
   *
   * @param target - Any object. Destroying a `QObject` stops its animation.
   * @param propertyName - The property, such as `"opacity"`. It is not read until the animation starts.
   * @param parent - The owner. A group also plays the animation.
   */
  constructor(target: object | null, propertyName: string, parent?: QObject | null);
  constructor(first: object | null = null, propertyName?: string, parent?: QObject | null) {
    checkTarget(first);
    if (propertyName !== undefined) checkArgument("propertyName", "string", propertyName);
    super(propertyName === undefined ? (first as QObject | null) : parent);
    if (propertyName === undefined) return;
    this.setTargetObject(first);
    this.setPropertyName(propertyName);
  }

  /** The object whose property is animated. It is null after a `QObject` has been destroyed. */
  targetObject(): object | null {
    return this.#target.value();
  }

  /** Animates another object. Unless the animation is stopped, it only warns. */
  setTargetObject(target: object | null): void {
    checkTarget(target);
    if (this.state() === STOPPED) this.#target.setValue(target);
    else warn(`QPropertyAnimation.setTargetObject: ${label(this)} is not stopped`);
  }

  /** {@link targetObject} as a bindable property. */
  bindableTargetObject(): QBindable<object | null> {
    return this.#target;
  }

  /** The name of the animated property. */
  propertyName(): string {
    return this.#propertyName.value();
  }

  /** Animates another property. Unless the animation is stopped, it only warns. */
  setPropertyName(propertyName: string): void {
    checkArgument("propertyName", "string", propertyName);
    if (this.state() === STOPPED) this.#propertyName.setValue(propertyName);
    else warn(`QPropertyAnimation.setPropertyName: ${label(this)} is not stopped`);
  }

  /** {@link propertyName} as a bindable property. */
  bindablePropertyName(): QBindable<string> {
    return this.#propertyName;
  }

  /** Stops the animation and destroys it. */
  override destroy(): void {
    this.stop();
    super.destroy();
  }

  /** Writes the property, unless the animation is stopped. */
  protected override updateCurrentValue(value: unknown): void {
    const property = animatedProperties.get(this);
    if (property && this.state() !== STOPPED) callGuarded(() => writeProperty(property, value));
  }

  /** Reads the property when the animation starts, and stops any other animation of it. */
  protected override updateState(newState: AnimationState, oldState: AnimationState): void {
    const property = animatedProperties.get(this);
    if (!property && oldState === STOPPED) warn(`QPropertyAnimation: ${label(this)} is started without a target`);
    if (!property || newState !== RUNNING) return;
    const latest = latestAnimations.get(property);
    const rival = latest !== this && latest?.state() === RUNNING && animatedProperties.get(latest) === property;
    latestAnimations.set(property, this);
    if (oldState === STOPPED) this.#takeOff(property);
    if (rival) stopWithGroups(latest);
  }

  #takeOff(property: Property): void {
    const current = readProperty(property);
    fallbackValues.set(this, current);
    super.updateCurrentTime(this.currentLoopTime());
    // The property's current value can replace only the value that the animation starts from.
    const lacks = (value: unknown, isOrigin: boolean): boolean =>
      value === undefined && (!isOrigin || current === undefined);
    const isForward = this.direction() === FORWARD;
    const missing = lacks(this.endValue(), !isForward) ? "an end" : lacks(this.startValue(), isForward) && "a start";
    if (missing) warn(`QPropertyAnimation: the animation of '${property.name}' is started without ${missing} value`);
  }

  #retarget(): void {
    const target = this.targetObject();
    this.#targetWatch?.disconnect();
    if (target) animatedProperties.set(this, propertyOf(target, this.propertyName()));
    else animatedProperties.delete(this);
    if (!(target instanceof QObject)) return;
    this.#targetWatch = target.destroyed.connect(this, () => {
      this.stop();
      this.#target.setValue(null);
    });
  }
}
