import type { Transition } from "../../scxml/engine/plan.js";

/** Whether two transitions exit a state in common. */
export function conflict({ domain: a }: Transition, { domain: b }: Transition): boolean {
  return !!a && !!b && (a === b || a.contains(b) || b.contains(a));
}

/** The specification's `removeConflictingTransitions`: an earlier transition wins, unless a descendant's opposes it. */
export function prioritise(transitions: Transition[], count: number): number {
  let kept: Transition[] = [];
  // The transitions come in the document order of their atomic states, so a transition whose domain begins after all
  // earlier domains end cannot conflict.
  let reach = -1;
  for (const transition of transitions.slice(0, count)) {
    const { domain, source } = transition;
    const rivals = domain && domain.index <= reach ? kept.filter((other) => conflict(transition, other)) : [];
    if (!rivals.every((rival) => rival.source.contains(source))) continue;
    if (rivals.length > 0) kept = kept.filter((other) => !rivals.includes(other));
    kept.push(transition);
    reach = Math.max(reach, domain?.last ?? -1);
  }
  kept.forEach((transition, index) => (transitions[index] = transition));
  return kept.length;
}
