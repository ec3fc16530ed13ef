// Transitions that one event can enable in parallel regions, and that XState would treat differently from Qt.
import { PARALLEL } from "../../../core/statechart/node.js";
import { descriptorPrefix } from "../../../scxml/events/descriptors.js";
import type { State, Transition } from "../../../scxml/engine/plan.js";
import { prefixesOf } from "../events.js";

/** For two transitions that can share an event, and whose sources are in document order. */
export function areSelectedDifferently(first: Transition, second: Transition): boolean {
  if (first.source === second.source) return false;
  let common = second.source.parent!;
  while (common !== first.source && !common.contains(first.source)) {
    if (common.kind === PARALLEL && first.source.contains(common)) break;
    common = common.parent!;
  }
  if (common.kind !== PARALLEL) return false;
  // Qt lets each region offer the event to the states around it. XState does so only if no region takes it.
  if (first.source.contains(second.source)) return !first.domain || !second.domain;
  // Qt puts the deeper source first. XState goes by region and, without an event, by what was entered last.
  if (first.row.events && first.source.depth >= second.source.depth) return false;
  const [a, b] = [first.domain, second.domain];
  return !!(first.action && second.action) || (!!a && !!b && (a === b || a.contains(b) || b.contains(a)));
}

/** Two transitions can share an event if one of the first's `offers` is among the second's `needs`. */
function keysOf({ row: { events } }: Transition): { offers: string[]; needs: string[] } {
  if (!events) return { offers: ["eventless"], needs: ["eventless"] };
  const prefixes = events.map(descriptorPrefix);
  const shorter = prefixes.flatMap(prefixesOf);
  return {
    offers: [...prefixes.map((name) => `is ${name}`), ...shorter.map((name) => `begins with ${name}`)],
    needs: [...shorter.map((name) => `is ${name}`), ...prefixes.map((name) => `begins with ${name}`)],
  };
}

/**
 * What the transitions below a state have to be compared with: its own, and those of its earlier regions. Of those
 * that are alike for `areSelectedDifferently` only the shallowest is kept, so that the work stays linear.
 */
class Candidates {
  readonly #state: State;
  readonly #byKey = new Map<string, Map<string, Transition>>();
  #region: State | undefined;
  #inRegion: [Transition, string[]][] = [];

  constructor(state: State) {
    this.#state = state;
  }

  add(transition: Transition, keys: readonly string[]): void {
    const { source, domain, action } = transition;
    const traits = [source === this.#state, !!action, !!domain, !!domain && !this.#state.contains(domain)].join();
    for (const key of keys) {
      const alike = this.#byKey.get(key) ?? new Map<string, Transition>();
      if (source.depth < (alike.get(traits)?.source.depth ?? Infinity)) alike.set(traits, transition);
      this.#byKey.set(key, alike);
    }
  }

  /** Takes a transition inside the child `region`, and gives those that it can share an event with. */
  meet(transition: Transition, region: State, { offers, needs }: ReturnType<typeof keysOf>): Transition[] {
    if (region !== this.#region) for (const [earlier, keys] of this.#inRegion.splice(0)) this.add(earlier, keys);
    this.#region = region;
    if (this.#state.kind === PARALLEL) this.#inRegion.push([transition, offers]);
    return needs.flatMap((key) => [...(this.#byKey.get(key)?.values() ?? [])]);
  }
}

/** For each transition that has one, an earlier rival. `transitions` are in the document order of their sources. */
export function findRivals(transitions: readonly Transition[]): Map<Transition, Transition> {
  const rivals = new Map<Transition, Transition>();
  const candidates = new Map<State, Candidates>();
  const candidatesOf = (state: State): Candidates =>
    candidates.get(state) ?? candidates.set(state, new Candidates(state)).get(state)!;
  const keysByTransition = new Map(transitions.map((transition) => [transition, keysOf(transition)]));
  /** The one state whose transitions offer a key, or none if there are several. */
  const soleSources = new Map<string, State | undefined>();
  for (const [{ source }, { offers }] of keysByTransition) {
    for (const key of offers)
      soleSources.set(key, !soleSources.has(key) || soleSources.get(key) === source ? source : undefined);
  }
  for (const [transition, keys] of keysByTransition) {
    // An event that no other state takes need not be carried up through all the ancestors.
    if (keys.needs.every((key) => !soleSources.has(key) || soleSources.get(key) === transition.source)) continue;
    for (let child = transition.source; child.parent; child = child.parent) {
      const others = candidatesOf(child.parent).meet(transition, child, keys);
      const rival = !rivals.has(transition) && others.find((other) => areSelectedDifferently(other, transition));
      if (rival) rivals.set(transition, rival);
    }
    candidatesOf(transition.source).add(transition, keys.offers);
  }
  return rivals;
}
