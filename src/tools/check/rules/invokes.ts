import type { CompiledChart } from "../../../compiler/structure.js";
import { isAutoforwarding } from "../../../document/grammar.js";
import { childrenNamed, type ElementNode, hasChildElements, listAttribute } from "../../../document/tree.js";
import { matchesEvent } from "../../../scxml/events/descriptors.js";
import type { State } from "../../../scxml/engine/plan.js";
import { isScxmlInvokeType } from "../../../scxml/invoke/invocations.js";
import { memoize } from "../../../core/collections.js";
import { type Chart, triggersOf } from "../chart.js";

const TIMING = "when an event is queued, and the w3c dialect when it is taken";

interface ChildFacts {
  readonly hasExitHandler: boolean;
  /** The ids of the `<data>` inside its states. */
  readonly innerData: ReadonlySet<string | undefined>;
}

function describeChild({ table, stateElements }: CompiledChart): ChildFacts {
  const models = stateElements.slice(1).flatMap((state) => childrenNamed(state, "datamodel"));
  return {
    hasExitHandler: table.states.some(({ onExit, type }) => onExit && type !== "final"),
    innerData: new Set(
      models.flatMap((model) => childrenNamed(model, "data")).map((data) => data.attributes.get("id")),
    ),
  };
}

function checkForwarding(chart: Chart, element: ElementNode): void {
  for (const finalize of childrenNamed(element, "finalize")) {
    const message = hasChildElements(finalize)
      ? `Qt runs <finalize> ${TIMING}`
      : "an empty <finalize> does nothing in Qt, and in the w3c dialect copies returned values back";
    chart.warn("dialect/finalize", finalize, message);
  }
  if (isAutoforwarding(element)) {
    chart.warn("dialect/finalize", { element, attribute: "autoforward" }, `Qt forwards ${TIMING}`);
  }
}

function checkType(chart: Chart, element: ElementNode, hasChart: boolean): void {
  if (!hasChart || isScxmlInvokeType(element.attributes.get("type") ?? "")) return;
  const message =
    "unless this type is registered, Qt invokes the chart all the same, and the w3c dialect raises an error";
  chart.warn("dialect/invoke-type", { element, attribute: "type" }, message);
}

function checkPassedData(chart: Chart, element: ElementNode, { innerData }: ChildFacts): void {
  const parameters = childrenNamed(element, "param").map(({ attributes }) => attributes.get("name"));
  const name = [...listAttribute(element, "namelist"), ...parameters].find((each) => innerData.has(each));
  if (name === undefined) return;
  const message = `the child has '${name}' inside a state: Qt sets it, and the w3c dialect sets only top-level <data>`;
  chart.warn("dialect/child-data", element, message);
}

function isToSelfAtOnce({ attributes }: ElementNode): boolean {
  return !["delay", "delayexpr", "target", "targetexpr"].some((name) => attributes.get(name));
}

/** Warns of each `<invoke>` that the dialects start, feed or cancel differently. */
export function checkInvokes(chart: Chart): void {
  const { table, children } = chart.compiled;
  const factsOf = memoize(describeChild);
  /** Whether anything but the end of a service can make the machine leave a state. */
  const canCancel: (state: State) => boolean = memoize((state) => {
    const triggers = chart.transitionsOf(state).flatMap((each) => (each.targets.length > 0 ? triggersOf(each) : []));
    return triggers.some((name) => !matchesEvent("done.invoke", name)) || (!!state.parent && canCancel(state.parent));
  });
  const sendOnEntry = memoize((state: State) => chart.inHandler(state, "onentry", "send").find(isToSelfAtOnce));
  const invokesSeen = new Map<State, number>();

  for (const element of chart.elements("invoke")) {
    const state = chart.stateOf(element);
    const position = invokesSeen.get(state) ?? 0;
    invokesSeen.set(state, position + 1);
    const child = children[table.invokes[state.row.invokes?.[position] ?? -1]?.child ?? -1];
    checkForwarding(chart, element);
    checkType(chart, element, !!child);
    const send = sendOnEntry(state);
    if (send) {
      const message = `Qt starts this after it has taken the event that line ${send.line} sends, and the w3c dialect before`;
      chart.warn("dialect/invoke-start", element, message);
    }
    if (!child) continue;
    checkPassedData(chart, element, factsOf(child));
    if (factsOf(child).hasExitHandler && canCancel(state)) {
      const message = "when this is cancelled, Qt runs no <onexit> of the invoked chart, and the w3c dialect does";
      chart.warn("dialect/cancelled-child", element, message);
    }
  }
}
