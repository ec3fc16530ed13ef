import { COMPOUND, PARALLEL } from "../../../core/statechart/node.js";
import { childrenNamed, type ElementNode } from "../../../document/tree.js";
import type { State, Transition } from "../../../scxml/engine/plan.js";
import { memoize } from "../../../core/collections.js";
import { type Chart, EVENTLESS, nameOf, subtree, triggersOf } from "../chart.js";

const MOST_STATES_NAMED = 10;
const STEPS_PER_START = 5;
/** A placeholder for raised events whose names or order the text does not show. No descriptor is matched with it. */
const UNKNOWN = " ";

/** The event that some content is sure to raise, if it raises any. */
type Raised = string | undefined;

/** The chart in an atomic state, with the event that it has just raised. */
interface Moment {
  readonly state: State;
  readonly raised: Raised;
}

function combine(...events: Raised[]): Raised {
  const [first, second] = new Set(events.filter((name) => name !== undefined));
  return second === undefined ? first : UNKNOWN;
}

/** Follows one region through the transitions that are sure to come, without any event from outside. */
class Forecast {
  readonly #chart: Chart;
  /** A state's first transition for each descriptor. */
  readonly #firstOf = memoize((state: State) => {
    const transitions = this.#chart.transitionsOf(state).reverse();
    return new Map(transitions.flatMap((each) => triggersOf(each).map((trigger) => [trigger, each] as const)));
  });
  /** The first eventless transition from a state outwards. */
  readonly #eventless: (state: State) => Transition | undefined = memoize(
    (state) => this.#firstOf(state).get(EVENTLESS) ?? (state.parent && this.#eventless(state.parent)),
  );
  readonly #raisedOnExit = memoize((state: State) =>
    this.#raisedIn(childrenNamed(this.#chart.elementOf(state), "onexit")),
  );
  /** Where entering a state leads. It gives up at a history state, whose effect depends on the past. */
  readonly entering: (state: State) => Moment | undefined = memoize((state) => {
    const raised = this.#raisedIn(childrenNamed(this.#chart.elementOf(state), "onentry"));
    if (state.kind !== COMPOUND && state.kind !== PARALLEL) return state.row.type ? undefined : { state, raised };
    const child = state.initial?.targets.find((target) => state.contains(target)) ?? state.children[0];
    const below = child && this.entering(child);
    return below && { state: below.state, raised: combine(raised, below.raised) };
  });

  constructor(chart: Chart) {
    this.#chart = chart;
  }

  raisedBy(transition: Transition): Raised {
    return this.#raisedIn([this.#chart.elementOf(transition)]);
  }

  next({ state, raised }: Moment): Transition | undefined {
    let next = this.#eventless(state);
    const descriptors = raised === undefined || raised === UNKNOWN ? undefined : this.#chart.descriptorsFor(raised);
    for (let source: State | undefined = state; descriptors && source && !next; source = source.parent) {
      const first = this.#firstOf(source);
      for (const descriptor of descriptors) {
        const found = first.get(descriptor);
        if (found && (!next || found.index < next.index)) next = found;
      }
    }
    return next?.condition === undefined ? next : undefined;
  }

  after(moment: Moment, transition: Transition): Moment | undefined {
    const raised = combine(transition.row.events ? undefined : moment.raised, this.raisedBy(transition));
    const [target] = transition.targets;
    if (!target) return { state: moment.state, raised };
    const entered = this.entering(target);
    return entered && { ...entered, raised: combine(raised, this.#raisedOnExit(transition.source), entered.raised) };
  }

  #raisedIn(blocks: readonly ElementNode[]): Raised {
    const chart = this.#chart;
    const eventOf = (element: ElementNode): Raised => {
      if (chart.codeOf(element).length > 0 && chart.listensFor("error.execution")) return UNKNOWN;
      if (element.name !== "raise") return undefined;
      return /^(if|foreach)$/.test(chart.parentOf(element)!.name) ? UNKNOWN : element.attributes.get("event");
    };
    return blocks
      .flatMap((block) => subtree(block))
      .reduce<Raised>((all, each) => combine(all, eventOf(each)), undefined);
  }
}

/** Whether another region may take the machine out of a loop in a state, by leaving a parallel state around it. */
function findInterruptible(chart: Chart): (state: State) => boolean {
  const raised = chart.elements("raise").map(({ attributes }) => attributes.get("event") ?? "");
  const spontaneous = new Set([EVENTLESS, ...raised].flatMap((name) => chart.descriptorsFor(name)));
  const parallelAround: (state: State) => State | undefined = memoize(
    ({ parent }) => parent && (parent.kind === PARALLEL ? parent : parallelAround(parent)),
  );
  const leavable = new Set<State>();
  for (const transition of chart.transitions()) {
    const parallel = parallelAround(transition.source);
    const needsNoInput = triggersOf(transition).some((name) => spontaneous.has(name) || /^(done|error)\b/.test(name));
    if (parallel && needsNoInput && transition.domain?.contains(parallel)) leavable.add(parallel);
  }
  const outermost: (state: State) => State = memoize((state) => {
    const parallel = parallelAround(state);
    return parallel ? outermost(parallel) : state;
  });
  const affected = new Set([...leavable].map(outermost));
  return (state) => affected.has(outermost(state));
}

function report(chart: Chart, cycle: readonly Transition[]): void {
  const sources = [...new Set(cycle.map(({ source }) => source))];
  const states = sources.slice(0, MOST_STATES_NAMED).map(nameOf).join(", ") + (sources[MOST_STATES_NAMED] ? ", …" : "");
  const message = `the transitions of ${states} loop without end: Qt hangs, and this library stops at limits.steps`;
  chart.warn("mended/endless-loop", chart.elementOf(cycle[0]!), message);
}

/** Warns of cycles of transitions that need no event from outside and have no cond. */
export function checkLoops(chart: Chart): void {
  const forecast = new Forecast(chart);
  const isInterruptible = findInterruptible(chart);
  const starts = chart.plan.states.slice(1).flatMap((state): Moment[] => {
    const entered = chart.dead.has(state) ? undefined : forecast.entering(state);
    const live = chart.transitionsOf(state).filter((transition) => !chart.dead.has(transition));
    return entered ? [entered, ...live.map((each) => ({ state: entered.state, raised: forecast.raisedBy(each) }))] : [];
  });
  /** The walk that first came to each moment, and how long it was then. */
  const visits = new Map<string, { walk: Transition[]; position: number }>();
  const reported = new Set<Transition>();
  // Many events can each be carried along one long row of eventless transitions. That ends the search early.
  let stepsLeft = STEPS_PER_START * starts.length;
  for (const start of starts) {
    const walk: Transition[] = [];
    for (let moment: Moment | undefined = start; moment && !isInterruptible(moment.state);) {
      const key = `${moment.state.index} ${moment.raised}`;
      const visit = visits.get(key);
      const cycle = visit?.walk === walk ? walk.slice(visit.position) : [];
      if (cycle.length > 0 && !cycle.some((transition) => reported.has(transition))) report(chart, cycle);
      for (const transition of cycle) reported.add(transition);
      const next: Transition | undefined = visit ? undefined : forecast.next(moment);
      if (!next || stepsLeft-- <= 0) break;
      visits.set(key, { walk, position: walk.push(next) - 1 });
      moment = forecast.after(moment, next);
    }
  }
}
