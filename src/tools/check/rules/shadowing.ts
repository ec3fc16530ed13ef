import type { State, Transition } from "../../../scxml/engine/plan.js";
import { type Chart, EVENTLESS, nameOf, triggersOf } from "../chart.js";

/** The descriptors for which a state, or each atomic state inside it, is sure to find a transition. */
type Coverage = Set<string>;

function guardOf({ compiled: { table } }: Chart, { condition }: Transition): string | undefined {
  return condition === undefined ? undefined : table.strings[table.evaluators[condition]!.expr]?.trim();
}

function covers(chart: Chart, coverage: Coverage, trigger: string): boolean {
  return chart.descriptorsFor(trigger).some((descriptor) => coverage.has(descriptor));
}

/** The descriptors that all `coverages` share. Halving keeps a large set from being scanned once for each other set. */
function intersect(chart: Chart, coverages: readonly Coverage[]): Coverage {
  if (coverages.length <= 1) return coverages[0] ?? new Set();
  const half = coverages.length >> 1;
  const [first, second] = [intersect(chart, coverages.slice(0, half)), intersect(chart, coverages.slice(half))];
  const within = (some: Coverage, others: Coverage): string[] =>
    [...some].filter((each) => covers(chart, others, each));
  return new Set([...within(first, second), ...within(second, first)]);
}

/** Warns of a state's shadowed transitions, and adds what the state covers to `inner`, the coverage of its children. */
function checkState(chart: Chart, state: State, inner: Coverage): void {
  const siblings = chart.transitionsOf(state);
  const eventless = siblings.find(({ row, condition }) => !row.events && condition === undefined);
  /** The first transition so far for each descriptor and guard. */
  const earliest = new Map<string, Transition>();
  const keyOf = (descriptor: string, guard?: string): string =>
    guard === undefined ? descriptor : `${descriptor} ${guard}`;

  const whyShadowed = (guard: string | undefined, trigger: string): string => {
    const [earlier] = chart
      .descriptorsFor(trigger)
      .flatMap((descriptor) => [undefined, guard].flatMap((each) => earliest.get(keyOf(descriptor, each)) ?? []))
      .sort((a, b) => a.index - b.index);
    if (earlier) {
      const because = earlier.condition === undefined ? "has no cond" : "has the same cond";
      return `the one on line ${earlier.row.at[0]} comes first and ${because}`;
    }
    if (eventless && trigger !== EVENTLESS) {
      return `the one on line ${eventless.row.at[0]} has no event and no cond, so no event is waited for`;
    }
    return covers(chart, inner, trigger) ? `every state inside ${nameOf(state)} has one that comes first` : "";
  };

  for (const transition of siblings) {
    const [guard, triggers] = [guardOf(chart, transition), triggersOf(transition)];
    const reasons = triggers.map((trigger) => whyShadowed(guard, trigger));
    for (const key of triggers.map((trigger) => keyOf(trigger, guard)))
      if (!earliest.has(key)) earliest.set(key, transition);
    const first = reasons.findIndex(Boolean);
    if (first < 0) continue;
    if (reasons.every(Boolean)) chart.dead.add(transition);
    const scope = chart.dead.has(transition) ? "" : ` for '${triggers[first]}'`;
    chart.warn(
      "shadowed-transition",
      chart.elementOf(transition),
      `this transition is never taken${scope}: ${reasons[first]}`,
    );
  }
  for (const [key, { condition }] of earliest) if (condition === undefined) inner.add(key);
}

/** Warns of transitions that others always beat, and marks those that can never be taken as dead. */
export function checkShadowing(chart: Chart): void {
  const coverageOf = (state: State): Coverage => {
    const coverage = intersect(chart, state.children.map(coverageOf));
    checkState(chart, state, coverage);
    return coverage;
  };
  coverageOf(chart.plan.root);
}
