import { HISTORY, PARALLEL } from "../../../core/statechart/node.js";
import type { State } from "../../../scxml/engine/plan.js";
import { memoize } from "../../../core/collections.js";
import { type Chart, nameOf } from "../chart.js";

/** Finds every state that can be entered if each guard may hold and each event may come. */
class Reachability {
  /** The states that are active in some configuration. */
  readonly reached = new Set<State>();
  readonly #chart: Chart;
  /** The states that are entered as a target, and so with their default descendants. */
  readonly #targeted = new Set<State>();
  /** The states whose shallow history is used, which can enter any reached child with its default descendants. */
  readonly #remembering = new Set<State | undefined>();
  /** For each state, the index of the outermost domain from which a transition with one target has come down to it. */
  readonly #enteredFrom = new Map<State, number>();
  /** The regions of a parallel state that have not been entered by default yet. */
  readonly #regionsLeft = memoize((parallel: State) => new Set(parallel.children));
  readonly #tasks: (() => void)[] = [];

  constructor(chart: Chart) {
    this.#chart = chart;
    this.#target(chart.plan.root);
    for (let task; (task = this.#tasks.pop());) task();
  }

  #reach(state: State): void {
    if (this.reached.has(state)) return;
    this.reached.add(state);
    if (this.#remembering.has(state.parent) && state.kind !== HISTORY) this.#target(state);
    this.#tasks.push(() => {
      for (const transition of this.#chart.transitionsOf(state)) {
        if (!this.#chart.dead.has(transition)) this.#enter(transition.targets, transition.domain);
      }
    });
  }

  #target(state: State): void {
    if (this.#targeted.has(state)) return;
    this.#targeted.add(state);
    this.#reach(state);
    this.#tasks.push(() => this.#enterDefaults(state));
  }

  #enterDefaults(state: State): void {
    const { parent } = state;
    if (state.kind === PARALLEL) return state.children.forEach((region) => this.#target(region));
    this.#enter(state.initial?.targets ?? [], state.kind === HISTORY ? parent : state);
    // A default that leads back up ends at the first child.
    if (state.kind === HISTORY && state.initial?.targets.some((target) => !parent!.contains(target))) {
      for (const child of parent!.children.slice(0, 1)) this.#target(child);
    }
    if (state.row.type !== "shallow" || this.#remembering.has(parent)) return;
    this.#remembering.add(parent);
    for (const child of parent!.children) if (this.reached.has(child)) this.#target(child);
  }

  /** Enters the targets, their ancestors up to `domain`, and the regions that no target lies in. */
  #enter(targets: readonly State[], domain: State | undefined): void {
    const path = new Set<State>();
    for (const target of targets) {
      this.#target(target);
      const top = domain?.contains(target) ? domain.index : 0;
      for (let state = target; state !== domain && state.parent && !path.has(state); state = state.parent) {
        if (targets.length === 1) {
          if ((this.#enteredFrom.get(state) ?? Infinity) <= top) break;
          this.#enteredFrom.set(state, top);
        }
        path.add(state);
      }
    }
    for (const parent of new Set([...path].map((state) => state.parent!))) {
      this.#reach(parent);
      if (parent.kind !== PARALLEL) continue;
      const regions = this.#regionsLeft(parent);
      for (const region of regions) if (!path.has(region) && regions.delete(region)) this.#target(region);
    }
  }
}

/** Warns of the outermost states that nothing leads to, and marks all such states as dead. */
export function checkReachability(chart: Chart): void {
  const { reached } = new Reachability(chart);
  for (const state of chart.plan.states) {
    if (reached.has(state)) continue;
    chart.dead.add(state);
    if (!reached.has(state.parent!)) continue;
    const problem = state.kind === HISTORY ? "is never used" : "is unreachable";
    const message = `${nameOf(state)} ${problem}: no initial state and no transition that can be taken leads to it`;
    chart.warn("unreachable-state", chart.elementOf(state), message);
  }
}
