import { conflict } from "../../../addons/w3c/conflicts.js";
import { PARALLEL } from "../../../core/statechart/node.js";
import type { State, Transition } from "../../../scxml/engine/plan.js";
import { type Chart, triggersOf } from "../chart.js";

/** Only the shallowest transitions for each descriptor are compared, so that the work grows linearly. */
const MOST_RIVALS = 16;

function areInDifferentRegions(first: State, second: State): boolean {
  let ancestor = first;
  while (!ancestor.contains(second)) ancestor = ancestor.parent!;
  return ancestor !== first && ancestor.kind === PARALLEL;
}

/** Whether Qt puts `later` before `earlier` if one event enables both, and the order has a visible effect. */
function overtakes(later: Transition, earlier: Transition): boolean {
  return (
    later.source.depth > earlier.source.depth &&
    (conflict(later, earlier) || (!!later.action && !!earlier.action)) &&
    areInDifferentRegions(earlier.source, later.source)
  );
}

function remember(rivals: Map<string, Transition[]>, descriptor: string, transition: Transition): void {
  const list = rivals.get(descriptor) ?? [];
  rivals.set(descriptor, list);
  list.splice(list.findLastIndex(({ source }) => source.depth <= transition.source.depth) + 1, 0, transition);
  list.length = Math.min(list.length, MOST_RIVALS);
}

function checkParallel(chart: Chart, parallel: State): void {
  /** The earlier transitions: `exact` by their own descriptors, `covered` by those and every wider one. */
  const [exact, covered] = [new Map<string, Transition[]>(), new Map<string, Transition[]>()];
  const inside = chart.plan.states.slice(parallel.index + 1, parallel.last + 1);
  for (const later of inside.flatMap((state) => chart.transitionsOf(state))) {
    if (!later.domain && !later.action) continue;
    const triggers = triggersOf(later);
    const wider = triggers.flatMap((trigger) => chart.descriptorsFor(trigger));
    const rival = [...wider.map((each) => exact.get(each)), ...triggers.map((each) => covered.get(each))]
      .map((rivals) => rivals?.find((earlier) => overtakes(later, earlier)))
      .find(Boolean);
    for (const trigger of triggers) remember(exact, trigger, later);
    for (const descriptor of new Set(wider)) remember(covered, descriptor, later);
    if (!rival) continue;
    const effect = conflict(later, rival) ? "takes this one instead" : "runs this one first";
    const message =
      `if the transition on line ${rival.row.at[0]} is enabled too, Qt ${effect}, since its state lies deeper; ` +
      "the w3c dialect goes by document order";
    chart.warn("dialect/transition-order", chart.elementOf(later), message);
  }
}

/** Warns where one event enables transitions in several regions, and depth and document order disagree. */
export function checkTransitionOrder(chart: Chart): void {
  let outermost: State | undefined;
  for (const state of chart.plan.states) {
    if (state.kind === PARALLEL && !outermost?.contains(state)) checkParallel(chart, (outermost = state));
  }
}
