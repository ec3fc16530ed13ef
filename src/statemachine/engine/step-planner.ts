import { getTransitionDomain } from "../../core/statechart/domain.js";
import { COMPOUND } from "../../core/statechart/node.js";
import { StateMachineError, TransitionType } from "../enums.js";
import type { QHistoryState } from "../states/history-state.js";
import { cached } from "../../core/collections.js";
import { EntrySet } from "./entry-set.js";
import { label, warn } from "./messages.js";
import { byEntryOrder, node, type StateNode, type TransitionNode } from "./nodes.js";
import type { QState } from "../states/state.js";

/** What planning needs from the running machine. */
export interface PlanningContext {
  readonly root: StateNode;
  readonly configuration: ReadonlySet<StateNode>;
  hasError(): boolean;
  setError(code: StateMachineError, message: string): void;
  /** Called for an error that no error state takes. */
  giveUp(): void;
}

/** A nested machine is one plain state to the machine around it. */
export function isCompound(state: StateNode, root: StateNode): boolean {
  return state.kind === COMPOUND && (state.role === "state" || state === root);
}

export function isAtomic(state: StateNode, root: StateNode): boolean {
  if (state.role === "machine") return state !== root;
  return state.role !== "history" && state.substates.size === 0;
}

/** The states that a history state stands for; undefined if it remembers none and has no default transition. */
function recall(history: StateNode): StateNode[] | undefined {
  const remembered = history.remembered.filter((state) => history.parent?.contains(state) ?? state.parent);
  return remembered.length > 0 ? remembered : (history.state as QHistoryState).defaultTransition()?.[node].targets;
}

/**
 * Works out what one step exits and enters. The graph may change between steps and may be faulty, so nothing is kept
 * from one step to the next, and a fault sends the step to an error state. It does not use the entry set of
 * `core/statechart`: Qt finds faults in its own order, and enters every state between a history state and its targets,
 * active or not.
 */
export class StepPlanner {
  readonly #context: PlanningContext;
  readonly #targets = new Map<TransitionNode, StateNode[]>();
  readonly #domains = new Map<TransitionNode, StateNode>();
  readonly #exitSets = new Map<TransitionNode, StateNode[]>();
  readonly #errorEntries = new EntrySet();
  /** The history states and the error states that are being followed, which a faulty graph can lead back to. */
  readonly #resolving = new Set<StateNode>();
  readonly #recovering = new Set<StateNode>();
  #hasFailed = false;
  #activeDescendants: Map<StateNode, StateNode[]> | undefined;

  constructor(context: PlanningContext) {
    this.#context = context;
  }

  /** Of transitions that would exit the same state, keeps the one with the deepest source, then the first. */
  removeConflicts(enabled: TransitionNode[]): TransitionNode[] {
    if (enabled.length < 2) return enabled;
    const candidates = [...new Set(enabled)].filter((transition) => transition.source);
    candidates.sort(
      (first, second) =>
        second.source!.depth - first.source!.depth ||
        byEntryOrder(first.source!, second.source!) ||
        first.position - second.position,
    );
    const exited = new Set<StateNode>();
    return candidates.filter((transition) => {
      const exits = this.#exitSet(transition);
      if (exits.some((state) => exited.has(state))) return false;
      for (const state of exits) exited.add(state);
      return true;
    });
  }

  /** The states that `transitions` exit, in the order of entry. */
  computeExitSet(transitions: TransitionNode[]): StateNode[] {
    const exits = new Set<StateNode>();
    for (const transition of transitions) for (const state of this.#exitSet(transition)) exits.add(state);
    return [...exits].sort(byEntryOrder);
  }

  /** The states that `transitions` enter, in order. */
  computeEntrySet(transitions: TransitionNode[]): StateNode[] {
    const entries = new EntrySet();
    for (const transition of this.#errorEntries.states.size > 0 ? [] : transitions) {
      for (const target of transition.targets) this.#addWithDescendants(target, entries);
      const domain = this.#domain(transition);
      for (const target of this.#effectiveTargets(transition)) this.#addAncestors(target, domain, entries);
    }
    return this.#inOrder(entries);
  }

  /** The states that the machine enters when it starts. */
  computeInitialSet(): StateNode[] {
    const { root } = this.#context;
    const initial = (root.state as QState).initialState();
    const targets = root.isParallel ? [...root.children] : initial ? [initial[node]] : [];
    const entries = new EntrySet();
    if (!root.isParallel && !initial) warn(`QStateMachine: ${label(root.state)} has lost its initial state`);
    for (const target of targets) this.#addWithDescendants(target, entries);
    const effectiveTargets = this.#resolveHistory(targets);
    const domain = effectiveTargets[0] && this.#findDomain(effectiveTargets[0], effectiveTargets, false);
    for (const target of effectiveTargets) this.#addAncestors(target, domain, entries);
    return this.#inOrder(entries);
  }

  #inOrder(entries: EntrySet): StateNode[] {
    return [...(this.#errorEntries.states.size > 0 ? this.#errorEntries : entries).states].sort(byEntryOrder);
  }

  #exitSet(transition: TransitionNode): StateNode[] {
    return cached(this.#exitSets, transition, () => {
      const { source } = transition;
      let domain = this.#domain(transition);
      if (!domain && source && transition.targets.length > 0) {
        const message = `The transition from ${label(source.state)} leads to no state`;
        if (!this.#context.hasError())
          this.#fail(StateMachineError.NoCommonAncestorForTransitionError, source, message);
        domain = this.#findDomain(source, [...this.#errorEntries.states], false);
      }
      return domain ? this.#activeInside(domain) : [];
    });
  }

  #activeInside(domain: StateNode): StateNode[] {
    const { configuration } = this.#context;
    // An index pays only when many regions move in one step.
    if (this.#exitSets.size === 0) return [...configuration].filter((state) => domain.contains(state));
    if (!this.#activeDescendants) {
      const index = (this.#activeDescendants = new Map<StateNode, StateNode[]>());
      for (const state of configuration)
        for (const group of state.ancestors()) cached(index, group, () => []).push(state);
    }
    return this.#activeDescendants.get(domain) ?? [];
  }

  #domain(transition: TransitionNode): StateNode | undefined {
    const targets = this.#effectiveTargets(transition);
    if (targets.length === 0) return undefined;
    const { source } = transition;
    const isInternal = transition.transition.transitionType() === TransitionType.InternalTransition;
    return cached(this.#domains, transition, () => this.#findDomain(source ?? targets[0]!, targets, isInternal));
  }

  /** The transition's domain. `getTransitionDomain` assumes a valid graph, so its answer is checked. */
  #findDomain(source: StateNode, targets: StateNode[], isInternal: boolean): StateNode {
    const { root } = this.#context;
    const domain = getTransitionDomain(source, targets, isInternal);
    const states = isInternal && domain === source ? targets : [source, ...targets];
    const isInside = (domain === root || root.contains(domain)) && domain.kind === COMPOUND;
    if (isInside && states.every((state) => domain.contains(state))) return domain;
    const outsider = states.find((state) => !root.contains(state));
    const message = outsider
      ? `A transition begins or ends at ${label(outsider.state)}, which is not a state inside ${label(root.state)}`
      : `Child mode of state machine '${root.state.objectName()}' is not 'ExclusiveStates'.`;
    this.#fail(StateMachineError.StateMachineChildModeSetToParallelError, root, message);
    return root;
  }

  #effectiveTargets(transition: TransitionNode): StateNode[] {
    return cached(this.#targets, transition, () => this.#resolveHistory(transition.targets));
  }

  #resolveHistory(targets: StateNode[]): StateNode[] {
    if (targets.every((target) => target.role !== "history")) return targets;
    return targets.flatMap((target) => {
      if (target.role !== "history") return target;
      const states = recall(target);
      if (!states) this.#failForHistory(target);
      return states ?? [];
    });
  }

  #failForHistory(history: StateNode): void {
    const message = `Missing default state in history state '${history.state.objectName()}'`;
    this.#fail(StateMachineError.NoDefaultStateInHistoryStateError, history, message);
  }

  #addWithDescendants(state: StateNode, entries: EntrySet): void {
    if (state.role === "history") {
      const states = recall(state);
      if (!states?.length || this.#resolving.has(state)) return this.#failForHistory(state);
      this.#resolving.add(state);
      for (const recalled of states) this.#addWithDescendants(recalled, entries);
      for (const recalled of states) this.#addAncestors(recalled, state.parent, entries);
      return void this.#resolving.delete(state);
    }
    if (state === this.#context.root) return;
    entries.add(state);
    if (state.isParallel) return this.#addMissingRegions(state, entries);
    if (!isCompound(state, this.#context.root)) return;
    const initial = (state.state as QState).initialState()?.[node];
    if (initial) return this.#addWithDescendants(initial, entries);
    const message = `Missing initial state in compound state '${state.state.objectName()}'`;
    this.#fail(StateMachineError.NoInitialStateError, state, message);
  }

  #addAncestors(state: StateNode, limit: StateNode | undefined, entries: EntrySet): void {
    for (const ancestor of state.ancestors(limit)) {
      if (!ancestor.parent) continue;
      entries.add(ancestor);
      if (ancestor.isParallel) this.#addMissingRegions(ancestor, entries);
    }
  }

  #addMissingRegions(parallel: StateNode, entries: EntrySet): void {
    // A parallel state's regions are added once, unless a region is faulty: Qt reports that each time.
    if (entries.completed.has(parallel) && !this.#hasFailed) return;
    entries.completed.add(parallel);
    const missing = parallel.children.filter((region) => !entries.hasDescendantOf(region));
    for (const region of missing) this.#addWithDescendants(region, entries);
  }

  #fail(code: StateMachineError, place: StateNode, message: string): void {
    const context = this.#context;
    context.setError(code, message);
    this.#hasFailed = true;
    this.#errorEntries.clear();
    const errorState = [place, ...place.ancestors()]
      .map((state) => (state.isGroup ? (state.state as QState).errorState() : null))
      .find(Boolean)?.[node];
    if (!errorState || errorState === place || this.#recovering.has(errorState)) return context.giveUp();
    this.#recovering.add(errorState);
    this.#addWithDescendants(errorState, this.#errorEntries);
    this.#addAncestors(errorState, context.root, this.#errorEntries);
    this.#recovering.delete(errorState);
    for (const state of context.configuration) this.#errorEntries.states.delete(state);
  }
}
