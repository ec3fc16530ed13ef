import type { Connection } from "../../core/objects/connection.js";
import { cached } from "../../core/collections.js";
import type { Assignment, PropertyKeeper } from "../engine/assignments.js";
import { callGuarded } from "../../core/objects/slot-errors.js";
import type { StateNode } from "../engine/nodes.js";
import { type Property, writeProperty } from "../engine/property.js";
import type { QState } from "../states/state.js";
import type { QAbstractAnimation } from "./abstract-animation.js";
import { RUNNING } from "./enums.js";
import { animatedProperties, groups } from "./kinds.js";
import type { QPropertyAnimation } from "./property-animation.js";

/** An assignment that a property animation is carrying out for a state. */
interface Task {
  readonly animation: QPropertyAnimation;
  readonly state: StateNode;
  readonly assignment: Assignment;
  readonly connections: Connection[];
}

/** Several states can wait for one animation, as when a group and its child assign one property. The last one wins. */
const latestTasks = new WeakMap<QPropertyAnimation, Task>();

/** The animations that have their end value from a state, and must have none afterwards. */
const borrowers = new WeakSet<QPropertyAnimation>();

function disconnect({ connections }: Task): void {
  for (const connection of connections) connection.disconnect();
}

function leavesOf(animation: QAbstractAnimation): QAbstractAnimation[] {
  return groups.get(animation)?.list.flatMap(leavesOf) ?? [animation];
}

function outermostGroup(animation: QAbstractAnimation): QAbstractAnimation {
  const group = animation.group();
  return group ? outermostGroup(group) : animation;
}

/** Plays the animations of one machine, and emits a state's `propertiesAssigned` when its animations have ended. */
export class Animator {
  readonly #keeper: PropertyKeeper;
  /** What each state waits for. */
  readonly #tasks = new WeakMap<StateNode, Set<Task>>();

  constructor(keeper: PropertyKeeper) {
    this.#keeper = keeper;
  }

  isAnimating(state: StateNode): boolean {
    return this.#tasks.has(state);
  }

  /**
   * Gives each assignment to the first of `animations` that holds an animation of its property, and returns the
   * assignments that are left. `save` is called for a property before it begins to change.
   */
  animate(
    state: StateNode,
    assignments: Assignment[],
    animations: QAbstractAnimation[],
    save: (property: Property) => void,
  ): Assignment[] {
    const left = new Map(assignments.map((assignment, position) => [assignment.property, { assignment, position }]));
    for (const animation of animations) {
      if (left.size === 0) break;
      if (animation.isDestroyed()) continue;
      const leaves = leavesOf(animation);
      const taken = leaves.flatMap((leaf) => {
        const entry = left.get(animatedProperties.get(leaf)!);
        return entry ? { ...entry, leaf } : [];
      });
      // If the state is left midway, Qt completes the assignments in their own order, not in the group's.
      for (const { leaf, assignment } of taken.sort((first, second) => first.position - second.position)) {
        this.#begin(leaf as QPropertyAnimation, state, assignment);
        save(assignment.property);
        left.delete(assignment.property);
      }
      // As in Qt, an animation with an end value of its own is started even if it took none of the assignments.
      if (leaves.every((leaf) => leaf.property("endValue") === undefined)) continue;
      if (animation.state() === RUNNING) animation.stop();
      animation.start();
    }
    return Array.from(left.values(), ({ assignment }) => assignment);
  }

  /** Stops the animations of a state that is left. Their properties jump to the end, except those in `takenOver`. */
  interrupt(state: StateNode, takenOver: ReadonlySet<Property> | undefined): void {
    const tasks = this.#tasks.get(state) ?? [];
    this.#tasks.delete(state);
    for (const task of tasks) {
      disconnect(task);
      outermostGroup(task.animation).stop();
      this.#settle(task, !takenOver?.has(task.assignment.property));
    }
  }

  #begin(animation: QPropertyAnimation, state: StateNode, assignment: Assignment): void {
    // A new end value would make a running animation jump.
    if (borrowers.has(animation)) outermostGroup(animation).stop();
    if (animation.endValue() === undefined) borrowers.add(animation);
    if (borrowers.has(animation)) animation.setEndValue(assignment.value);
    const finish = (): void => this.#finish(task);
    const connections = [animation.finished.connect(finish), animation.destroyed.connect(finish)];
    const task: Task = { animation, state, assignment, connections };
    latestTasks.set(animation, task);
    cached(this.#tasks, state, () => new Set()).add(task);
  }

  #finish(task: Task): void {
    const { state } = task;
    disconnect(task);
    this.#settle(task, !state.state.isDestroyed());
    const tasks = this.#tasks.get(state);
    if (!tasks?.delete(task) || tasks.size > 0) return;
    this.#tasks.delete(state);
    if (state.isGroup) (state.state as QState).propertiesAssigned.emit();
  }

  #settle(task: Task, shouldWrite: boolean): void {
    const { animation, state, assignment } = task;
    const isLatest = latestTasks.get(animation) === task;
    if (isLatest && borrowers.delete(animation)) animation.setEndValue(undefined);
    if (isLatest && shouldWrite) callGuarded(() => writeProperty(assignment.property, assignment.value));
    if (shouldWrite && assignment.isRestoration) this.#keeper.forget(state, assignment.property);
  }
}
