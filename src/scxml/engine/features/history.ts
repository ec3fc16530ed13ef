import { getTransitionDomain } from "../../../core/statechart/domain.js";
import { computeEntrySet } from "../../../core/statechart/entry-set.js";
import { ATOMIC, HISTORY } from "../../../core/statechart/node.js";
import type { Configuration } from "../configuration.js";
import { type Entry, follow } from "../entry.js";
import type { State, Transition } from "../plan.js";
import type { HistoryStates } from "./features.js";

export const isHistory = ({ row }: State): boolean => row.type === "deep" || row.type === "shallow";

/** What following history states has found so far. */
interface Resolution extends Entry {
  /** The default transitions that were taken, by their history states' parents. Of several, the last one's content runs. */
  readonly defaults: Map<State, Transition>;
  /** Whether a default transition led out of its history state's parent, or to that parent itself. */
  leavesParent: boolean;
}

/** The specification's `getEffectiveTargetStates`. `resolution` is told of the default transitions. */
function resolve(configuration: Configuration, targets: readonly State[], resolution?: Resolution): readonly State[] {
  if (!targets.some(isHistory)) return targets;
  const resolved: State[] = [];
  const followed = new Set<State>();
  const pending = targets.toReversed();
  for (let target; (target = pending.pop());) {
    if (target.kind !== HISTORY) resolved.push(target);
    if (target.kind !== HISTORY || followed.has(target)) continue;
    followed.add(target);
    const parent = target.parent!;
    const remembered = configuration.history?.get(target);
    // Nothing is remembered of a parent that has only history states.
    const next = remembered?.length === 0 ? [parent] : (remembered ?? target.initial!.targets);
    if (resolution && !remembered) {
      resolution.defaults.set(parent, target.initial!);
      resolution.leavesParent ||= !next.every((state) => parent.contains(state));
    }
    for (let index = next.length - 1; index >= 0; index--) pending.push(next[index]!);
  }
  return resolved;
}

/**
 * On the way to what a history state remembers, Qt and the specification enter everything between its parent and the
 * domain, although that was never left. This is the outermost such state.
 */
function findReentered({ targets, domain }: Transition): State | undefined {
  let top: State | undefined;
  for (const { kind, parent } of targets) {
    const inner = top ?? domain!;
    if (kind !== HISTORY || !parent!.contains(inner)) continue;
    top = parent!.children.findLast(({ index }) => index <= inner.index);
  }
  return top;
}

/** What a transition enters below its domain, and again from `top` down to the domain. */
function enterFrom(top: State | undefined, configuration: Configuration, transition: Transition): Resolution {
  const entry: Resolution = { states: [], defaultContent: undefined, defaults: new Map(), leavesParent: false };
  const domain = transition.domain!;
  let usesHistory = transition.targetsHistory;
  const entered = computeEntrySet(top ?? domain, resolve(configuration, transition.targets, entry), (state) => {
    const targets = follow(state.initial!, state, entry);
    if (!state.initial!.targetsHistory) return targets;
    usesHistory = true;
    // The first child counts only if the history states lead nowhere inside, where Qt would leave the state without one.
    return [...resolve(configuration, targets, entry), state.children[0]!];
  });
  for (const [parent, taken] of entry.defaults) follow(taken, parent, entry);
  // Where entering again would make two siblings active, the one that is active stays.
  entry.states = top
    ? [top, ...entered].filter((state) => domain.contains(state) || configuration.has(state))
    : entered;
  if (!usesHistory) transition.entry = entry;
  return entry;
}

/** Only for generated code: what a chart with `<history>` needs. @hidden */
export const historyStates: HistoryStates = {
  prepare(plan) {
    for (const state of plan.states) {
      if (!isHistory(state)) continue;
      const parent = state.parent!;
      plan.history = historyStates;
      state.kind = HISTORY;
      if (parent.histories) continue;
      parent.histories = parent.children.filter(isHistory);
      parent.children = parent.children.filter((child) => !isHistory(child));
      if (parent.children.length === 0) parent.kind = ATOMIC;
    }
  },

  record(configuration, first, stop) {
    for (let state = first; state !== stop; state = state.parent!) {
      for (const historyState of state.histories ?? []) {
        const isDeep = historyState.row.type === "deep";
        const states = configuration
          .descendants(state)
          .filter(({ kind, parent }) => (isDeep ? kind === ATOMIC : parent === state));
        (configuration.history ??= new Map()).set(historyState, states);
      }
    }
  },

  withDomain(configuration, transition) {
    const { source, targets, row } = transition;
    return { ...transition, domain: getTransitionDomain(source, resolve(configuration, targets), !!row.internal) };
  },

  planEntry(configuration, transition) {
    const entry = enterFrom(findReentered(transition), configuration, transition);
    let top = transition.domain!;
    if (!entry.leavesParent || !top.parent) return entry;
    // For a default target outside the history state's parent, Qt enters every ancestor again.
    while (top.parent!.parent) top = top.parent!;
    return enterFrom(top, configuration, transition);
  },
};
