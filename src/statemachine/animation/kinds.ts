// What the clock and the machine need to know of the subclasses, which they do not import so that unused subclasses
// drop out of a bundle.
import type { Property } from "../engine/property.js";
import type { QAbstractAnimation } from "./abstract-animation.js";

/** The members of a group, which follow when an animation's parent changes. */
export interface Members {
  /** In order. */
  readonly list: QAbstractAnimation[];
  add(animation: QAbstractAnimation): void;
  remove(animation: QAbstractAnimation): void;
}

export const groups = new WeakMap<object, Members>();
export const pauses = new WeakSet<QAbstractAnimation>();
/** The property of each property animation that has a target. */
export const animatedProperties = new WeakMap<QAbstractAnimation, Property>();
