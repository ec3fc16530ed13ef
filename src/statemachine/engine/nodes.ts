import type { QObject } from "../../core/objects/object.js";
import {
  ATOMIC,
  COMPOUND,
  HISTORY,
  type NodeKind,
  PARALLEL,
  type StateNode as StatechartNode,
} from "../../core/statechart/node.js";
import { ChildMode } from "../enums.js";
import type { QAbstractState } from "../states/abstract-state.js";
import type { QAbstractTransition } from "../transitions/abstract-transition.js";
import type { Interpreter } from "./interpreter.js";
import type { Property } from "./property.js";
import { Siblings } from "./siblings.js";
import type { QState } from "../states/state.js";

/** The key under which a state or a transition keeps its node. A symbol cannot clash with a subclass's fields. */
export const node = /* @__PURE__ */ Symbol("node");

/** Counts how often a node was given a parent, and so yields the positions among siblings. */
let attachments = 0;

/** A state as the interpreter sees it. The tree of nodes mirrors the tree of objects. */
export class StateNode implements StatechartNode<StateNode> {
  readonly state: QAbstractState;
  role: "state" | "final" | "history" | "machine" | "custom" = "custom";
  parent: StateNode | undefined;
  /** Orders siblings: a later sibling has a higher number. */
  position = attachments++;
  /** The children, without the history states. */
  readonly substates = new Siblings<StateNode>();
  readonly histories = new Siblings<StateNode>();
  readonly transitions = new Siblings<TransitionNode>();
  readonly assignments = new Map<Property, unknown>();
  /** What a history state remembers. */
  remembered: StateNode[] = [];
  /** The interpreter whose configuration holds this state. */
  activeIn: Interpreter | undefined;

  constructor(state: QAbstractState) {
    this.state = state;
  }

  get children(): readonly StateNode[] {
    return this.substates.list;
  }

  /** Whether the state is a `QState`, which alone can have children and transitions. */
  get isGroup(): boolean {
    return this.role === "state" || this.role === "machine";
  }

  get isParallel(): boolean {
    return this.isGroup && (this.state as QState).childMode() === ChildMode.ParallelStates;
  }

  get depth(): number {
    let depth = 0;
    for (let { parent } = this as StateNode; parent; parent = parent.parent) depth++;
    return depth;
  }

  get kind(): NodeKind {
    if (this.role === "history") return HISTORY;
    return this.isParallel ? PARALLEL : this.substates.size > 0 ? COMPOUND : ATOMIC;
  }

  /** Moves the node to the end of `owner`'s children, if that is a `QState`, and else out of the tree. */
  moveTo(owner: QObject | null): void {
    const kin = this.role === "history" ? "histories" : "substates";
    this.parent?.[kin].delete(this);
    const parent = stateNodeOf(owner);
    this.parent = parent?.isGroup ? parent : undefined;
    this.parent?.[kin].add(this);
    this.position = attachments++;
  }

  /** Moves a node that has just been made from its parent's children to its history states. */
  becomeHistory(): void {
    this.parent?.substates.delete(this);
    this.parent?.histories.add(this);
    this.role = "history";
  }

  /** Whether `other` is a proper descendant. */
  contains(other: StateNode): boolean {
    for (let { parent } = other; parent; parent = parent.parent) if (parent === this) return true;
    return false;
  }

  /** The ancestors from the parent upwards, ending before `limit`. */
  ancestors(limit?: StateNode): StateNode[] {
    const ancestors = [];
    for (let { parent } = this as StateNode; parent && parent !== limit; parent = parent.parent) ancestors.push(parent);
    return ancestors;
  }

  /** This node and all below it. */
  subtree(): StateNode[] {
    const nodes: StateNode[] = [this];
    for (const next of nodes) for (const child of [...next.children, ...next.histories.list]) nodes.push(child);
    return nodes;
  }
}

/** A transition as the interpreter sees it. */
export class TransitionNode {
  readonly transition: QAbstractTransition;
  source: StateNode | null = null;
  /** Orders the transitions of one source: a later transition has a higher number. */
  position = 0;
  /** Starts to feed the transition's signal or event to a machine, and returns how to stop. */
  subscribe: ((interpreter: Interpreter) => (() => void) | undefined) | undefined;
  unsubscribe: (() => void) | undefined;

  constructor(transition: QAbstractTransition) {
    this.transition = transition;
  }

  get targets(): StateNode[] {
    return this.transition.targetStates().map((target) => target[node]);
  }

  /** Moves the node to the end of `owner`'s transitions, if that is a `QState`. */
  moveTo(owner: QObject | null): void {
    this.unsubscribe?.();
    this.source?.transitions.delete(this);
    const source = stateNodeOf(owner);
    this.source = source?.isGroup ? source : null;
    this.source?.transitions.add(this);
    this.position = attachments++;
  }

  /** Follows a change of what triggers the transition. */
  resubscribe(): void {
    this.unsubscribe?.();
    this.source?.activeIn?.subscribe(this);
  }
}

export function stateNodeOf(value: unknown): StateNode | undefined {
  const found = (value as { [node]?: unknown } | null | undefined)?.[node];
  return found instanceof StateNode ? found : undefined;
}

/** Orders states as they are entered: a parent before its children, and siblings as they were added. */
export function byEntryOrder(first: StateNode, second: StateNode): number {
  const difference = first.parent === second.parent ? 0 : first.depth - second.depth;
  for (let level = 0; level < difference; level++) first = first.parent!;
  for (let level = 0; level > difference; level--) second = second.parent!;
  if (first === second) return difference;
  while (first.parent !== second.parent) {
    first = first.parent!;
    second = second.parent!;
  }
  return first.position - second.position;
}
