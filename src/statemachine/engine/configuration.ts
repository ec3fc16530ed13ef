import { storeValue } from "../../core/objects/bindable.js";
import type { QAbstractAnimation } from "../animation/abstract-animation.js";
import { type AssignmentPlan, PropertyKeeper } from "./assignments.js";
import { HistoryType, RestorePolicy } from "../enums.js";
import type { QEvent } from "../../core/events/event.js";
import { callGuarded } from "../../core/objects/slot-errors.js";
import type { QHistoryState } from "../states/history-state.js";
import type { Interpreter } from "./interpreter.js";
import { byEntryOrder, type StateNode, type TransitionNode } from "./nodes.js";
import type { QState } from "../states/state.js";
import { isAtomic, isCompound } from "./step-planner.js";

/** The active states of one machine, and the calls and signals that go with entering and exiting them. */
export class Configuration {
  readonly states = new Set<StateNode>();
  readonly #interpreter: Interpreter;
  readonly #root: StateNode;
  readonly #properties = new PropertyKeeper();
  /** Groups that a change of the graph left without an active child. Their transitions go on working. */
  readonly #childless = new Set<StateNode>();

  constructor(interpreter: Interpreter) {
    this.#interpreter = interpreter;
    this.#root = interpreter.root;
  }

  /** The states from which the search for transitions starts, in order. */
  leaves(): StateNode[] {
    const candidates = this.#childless.has(this.#root) ? [this.#root, ...this.states] : [...this.states];
    return this.#leavesAmong(candidates);
  }

  /** Whether a final state has ended the whole machine. */
  isFinished(): boolean {
    const root = this.#root;
    for (const state of this.states) {
      if (state.role === "final" && (root.isParallel ? this.#isDone(root) : state.parent === root)) return true;
    }
    return false;
  }

  /** Makes one step. Both lists of states are in the order of entry. */
  change(event: QEvent, exits: StateNode[], transitions: TransitionNode[], entries: StateNode[]): void {
    const plan = this.#properties.plan(exits, entries);
    for (const state of exits) this.#recordHistory(state);
    for (const state of exits.toReversed()) this.#exit(state, event, plan);
    for (const { transition } of transitions) {
      if (transition.isDestroyed()) continue;
      callGuarded(() => transition["onTransition"](event));
      transition.triggered.emit();
    }
    const animations = plan ? this.#animationsFor(transitions) : [];
    for (const state of entries) this.#enter(state, event, plan, animations);
  }

  /** Forgets the last run. */
  reset(): void {
    for (const state of [...this.states]) this.#drop(state);
    this.#childless.clear();
    for (const state of this.#root.subtree()) state.remembered = [];
  }

  /** Makes all states inactive without emitting a signal. */
  abandon(): void {
    for (const state of this.states) this.#remove(state);
  }

  /** Follows the removal of an active state from the graph. */
  release(state: StateNode, formerParent: StateNode | undefined): void {
    for (const member of state.subtree().reverse()) if (this.states.has(member)) this.#drop(member);
    if (formerParent) this.keepListening(formerParent);
  }

  /** Keeps a group's transitions working if it is active and none of its children is. */
  keepListening(group: StateNode): void {
    const isActive = group === this.#root || this.states.has(group);
    if (isActive && !group.substates.some((child) => this.states.has(child))) this.#childless.add(group);
  }

  #leavesAmong(states: StateNode[]): StateNode[] {
    return states
      .filter((state) => this.#childless.has(state) || (isAtomic(state, this.#root) && this.states.has(state)))
      .sort(byEntryOrder);
  }

  #drop(state: StateNode): void {
    this.#remove(state);
    storeValue(state.state.bindableActive(), false);
  }

  #remove(state: StateNode): void {
    this.states.delete(state);
    this.#childless.delete(state);
    if (state.activeIn === this.#interpreter) state.activeIn = undefined;
  }

  #animationsFor(transitions: TransitionNode[]): QAbstractAnimation[] {
    const { machine } = this.#interpreter;
    if (!machine.isAnimated()) return [];
    return [...transitions.flatMap(({ transition }) => transition.animations()), ...machine.defaultAnimations()];
  }

  #recordHistory(group: StateNode): void {
    for (const history of group.histories.list) {
      const isDeep = (history.state as QHistoryState).historyType() === HistoryType.DeepHistory;
      history.remembered = isDeep
        ? this.#leavesAmong(group.subtree().slice(1))
        : group.children.filter((state) => this.states.has(state));
    }
  }

  #exit(exited: StateNode, event: QEvent, plan: AssignmentPlan | undefined): void {
    const { state } = exited;
    if (!this.states.has(exited) || state.isDestroyed()) return;
    callGuarded(() => state["onExit"](event));
    this.#properties.animator?.interrupt(exited, plan?.written);
    this.#drop(exited);
    state.exited.emit();
  }

  #enter(entered: StateNode, event: QEvent, plan: AssignmentPlan | undefined, animations: QAbstractAnimation[]): void {
    const { state, parent } = entered;
    const interpreter = this.#interpreter;
    if (state.isDestroyed()) return void (parent && this.keepListening(parent));
    this.states.add(entered);
    entered.activeIn = interpreter;
    if (parent) this.#childless.delete(parent);
    for (const transition of entered.transitions.list) interpreter.subscribe(transition);
    const shouldSave = interpreter.machine.globalRestorePolicy() === RestorePolicy.RestoreProperties;
    if (plan) this.#properties.apply(plan, entered, shouldSave, animations);
    if (!state.isDestroyed()) callGuarded(() => state["onEntry"](event));
    state.entered.emit();
    if (this.states.has(entered)) storeValue(state.bindableActive(), true);
    if (entered.isGroup && !this.#properties.animator?.isAnimating(entered))
      (state as QState).propertiesAssigned.emit();
    if (entered.role === "final" && parent) this.#announceFinish(parent);
  }

  #announceFinish(group: StateNode): void {
    if (group !== this.#root) (group.state as QState).finished.emit();
    const outer = group.parent;
    if (outer?.isParallel && outer !== this.#root && this.#isDone(outer)) (outer.state as QState).finished.emit();
  }

  #isDone(state: StateNode): boolean {
    // Regions are checked from the last, because when all finish in one step, the last is entered last.
    if (state.isParallel) return !state.children.findLast((region) => !this.#isDone(region));
    return (
      isCompound(state, this.#root) && state.substates.some((child) => child.role === "final" && this.states.has(child))
    );
  }
}
