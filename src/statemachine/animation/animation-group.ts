import { checkArgument } from "../../core/arguments.js";
import type { QObject } from "../../core/objects/object.js";
import { checkAnimation } from "../engine/animation-list.js";
import { label, warn } from "../engine/messages.js";
import { QAbstractAnimation } from "./abstract-animation.js";
import { groups } from "./kinds.js";

/** How a subclass follows changes of its members. Each is called after the change. */
export interface MemberWatcher {
  inserted?(index: number): void;
  removed(index: number, animation: QAbstractAnimation): void;
}

export const memberWatchers = new WeakMap<QAnimationGroup, MemberWatcher>();

/** The base of the animations that play others. A group owns its members, and a member's parent is its group. */
export abstract class QAnimationGroup extends QAbstractAnimation {
  readonly #members: QAbstractAnimation[] = [];
  /** The index at which {@link insertAnimation} is inserting a member. */
  #insertionIndex = Infinity;

  /** Makes an empty group that `parent` owns. */
  constructor(parent: QObject | null = null) {
    super(parent);
    groups.set(this, {
      list: this.#members,
      add: (animation) => this.#add(animation),
      remove: (animation) => this.#remove(animation),
    });
  }

  /** The number of members. */
  animationCount(): number {
    return this.#members.length;
  }

  /** The member at `index`; null, with a warning, if there is none. */
  animationAt(index: number): QAbstractAnimation | null {
    return this.#isInRange("animationAt", index, this.#members.length) ? this.#members[index]! : null;
  }

  /** The index of a member, or -1. */
  indexOfAnimation(animation: QAbstractAnimation): number {
    return this.#members.indexOf(animation);
  }

  /** Makes `animation` the last member. It leaves the group that it was in. */
  addAnimation(animation: QAbstractAnimation): void {
    this.insertAnimation(this.#members.length, animation);
  }

  /** Makes `animation` the member at `index`. An index beyond the end is refused with a warning. */
  insertAnimation(index: number, animation: QAbstractAnimation): void {
    checkAnimation(animation);
    if (!this.#isInRange("insertAnimation", index, this.#members.length + 1)) return;
    if (animation.group() === this) animation.setParent(null);
    this.#insertionIndex = index;
    try {
      animation.setParent(this);
    } finally {
      this.#insertionIndex = Infinity;
    }
  }

  /** Removes a member and gives up its ownership. */
  removeAnimation(animation: QAbstractAnimation): void {
    checkAnimation(animation);
    if (animation.group() === this) animation.setParent(null);
    else warn(`QAnimationGroup.removeAnimation: ${label(animation)} is not in ${label(this)}`);
  }

  /** Removes the member at `index` and returns it; null, with a warning, if there is none. */
  takeAnimation(index: number): QAbstractAnimation | null {
    const animation = this.#isInRange("takeAnimation", index, this.#members.length) ? this.#members[index]! : null;
    animation?.setParent(null);
    return animation;
  }

  /** Destroys all members. */
  clear(): void {
    for (const animation of this.#members.toReversed()) animation.destroy();
  }

  #isInRange(method: string, index: number, limit: number): boolean {
    if (Number.isInteger(checkArgument("index", "number", index)) && index >= 0 && index < limit) return true;
    warn(`QAnimationGroup.${method}: the index ${index} is out of range in ${label(this)}`);
    return false;
  }

  #add(animation: QAbstractAnimation): void {
    const index = Math.min(this.#insertionIndex, this.#members.length);
    this.#members.splice(index, 0, animation);
    memberWatchers.get(this)?.inserted?.(index);
  }

  #remove(animation: QAbstractAnimation): void {
    const index = this.#members.lastIndexOf(animation);
    this.#members.splice(index, 1);
    if (this.#members.length === 0) this.stop();
    memberWatchers.get(this)?.removed(index, animation);
  }
}
