import { ATOMIC, PARALLEL } from "../../../core/statechart/node.js";
import type { EventClass } from "../events/descriptor-index.js";
import { planEntry } from "../entry.js";
import { enterStates, exitStates, signalEntry } from "../microstep.js";
import type { State, Transition } from "../plan.js";
import type { ParallelStates } from "./features.js";

/** Numbers the selections. States and transitions note the latest that visited them, so no flag has to be cleared. */
let generation = 0;

export const byDomain = (a: Transition, b: Transition): number => a.domain!.index - b.domain!.index;

/** Qt's priority, which is also the order in which it runs the transitions' content. */
const deeperFirst = (a: Transition, b: Transition): number =>
  b.source.depth - a.source.depth || a.source.index - b.source.index || a.index - b.index;

/** Sorts the first `count` items, which are usually in order already. */
function sortStart(items: Transition[], count: number, compare: (a: Transition, b: Transition) => number): void {
  for (let i = 1; i < count; i++) {
    if (compare(items[i - 1]!, items[i]!) <= 0) continue;
    items.length = count;
    items.sort(compare);
    return;
  }
}

/** Two transitions conflict if one's domain is or contains the other's. The first to claim its domain wins. */
function claim(domain: State): boolean {
  if (domain.holdsClaimIn === generation) return false;
  let state: State | undefined = domain;
  while (state && state.holdsClaimIn !== generation) state = state.parent;
  if (state?.claimedIn === generation) return false;
  domain.claimedIn = generation;
  for (state = domain; state && state.holdsClaimIn !== generation; state = state.parent)
    state.holdsClaimIn = generation;
  return true;
}

/** The regions in which the event can enable a transition. The others cost nothing. */
function findRegions(parallel: State, eventClass: EventClass): readonly State[] {
  if (eventClass.candidates(parallel).length > 0) return parallel.children;
  const regions = new Set<State>();
  for (let source of eventClass.bySource.keys()) {
    if (!parallel.contains(source)) continue;
    while (source.parent !== parallel) source = source.parent!;
    regions.add(source);
  }
  return [...regions].sort((a, b) => a.index - b.index);
}

/** Only for generated code: what a chart with `<parallel>` needs. @hidden */
export const parallelStates: ParallelStates = {
  prepare(plan) {
    for (const state of plan.states) {
      const { parent } = state;
      if (!parent) continue;
      state.chain = parent.regions ? plan.chainCount++ : parent.chain;
      if (state.row.type !== "parallel" || state.kind === ATOMIC) continue;
      state.kind = PARALLEL;
      state.regions = state.children;
    }
  },

  selectInRegions(selection, engine, parallel, eventClass) {
    const regions = (eventClass.regions[parallel.index] ??= findRegions(parallel, eventClass));
    for (let i = 0; i < regions.length; i++) selection.selectInside(engine, regions[i]!, eventClass);
  },

  removeConflictingTransitions(selection, { plan, configuration }) {
    const { transitions, moves } = selection;
    generation++;
    let count = 0;
    for (let i = 0; i < selection.count; i++) {
      const transition = transitions[i]!;
      if (transition.seenIn === generation) continue;
      transition.seenIn = generation;
      transitions[count++] = transition.targetsHistory
        ? plan.history!.withDomain(configuration, transition)
        : transition;
    }
    if (plan.rules.prioritise) count = plan.rules.prioritise(transitions, count);
    else sortStart(transitions, count, deeperFirst);

    selection.count = selection.moveCount = 0;
    for (let i = 0; i < count; i++) {
      const transition = transitions[i]!;
      if (transition.domain) {
        if (!claim(transition.domain)) continue;
        moves[selection.moveCount++] = transition;
      }
      transitions[selection.count++] = transition;
    }
    sortStart(moves, selection.moveCount, byDomain);
  },

  microstep(engine, { transitions, count, moves, moveCount, entries }) {
    for (let i = moveCount - 1; i >= 0; i--) exitStates(engine, moves[i]!.domain!, moves[i]!.domain!);
    engine.observer?.statesExited();
    for (let i = 0; i < count; i++) transitions[i]!.action?.(engine);
    engine.observer?.transitionsTriggered(transitions.slice(0, count));
    for (let i = 0; i < moveCount; i++) entries[i] = moves[i]!.entry ?? planEntry(moves[i]!, engine);
    for (let i = 0; i < moveCount; i++) enterStates(engine, entries[i]!);
    for (let i = 0; i < moveCount; i++) signalEntry(engine, entries[i]!);
    engine.observer?.statesEntered(entries.slice(0, moveCount).flatMap((entry) => entry.states));
  },
};
