import { childrenNamed } from "../../../document/tree.js";
import { parseInPredicate } from "../../../scxml/datamodel/in-predicate.js";
import type { Chart } from "../chart.js";
import { type Code, placeIn } from "../code.js";
import { aftermath } from "../failures.js";

const ADVICE = 'add datamodel="ecmascript" to <scxml>';
/** Expressions that are evaluated to a text, as that of a `<log>` is. */
const TEXT_ATTRIBUTES = ["delayexpr", "targetexpr", "typeexpr", "srcexpr"];

function checkCondition(chart: Chart, code: Code): void {
  const { stateId: id, isQuoted } = parseInPredicate(code.source) ?? {};
  if (id === undefined) {
    const message = `the null data model has no condition but In(state); ${ADVICE}`;
    chart.warn("null-model", placeIn(code), message + aftermath(chart, code.element));
  } else if (!chart.plan.statesById.has(id)) {
    chart.warn("unknown-state", placeIn(code), `In() is always false here, since there is no state '${id}'`);
  } else if (isQuoted) {
    const message = `under the null data model Qt takes the quotes as part of the id and finds no state; write In(${id})`;
    chart.warn("mended/quoted-in", placeIn(code), message);
  }
}

/** Warns of what a chart with no data model cannot do. */
export function checkNullModel(chart: Chart): void {
  const refused = new Set([
    ...chart.elements("data"),
    ...chart.elements("param"),
    ...[...chart.elements("send"), ...chart.elements("invoke")].filter(({ attributes }) => attributes.get("namelist")),
  ]);
  for (const code of chart.code) {
    if (code.kind === "condition") {
      checkCondition(chart, code);
    } else if (code.element.name === "log") {
      const message = "under the null data model Qt logs this text as it stands, and the w3c dialect raises an error";
      chart.warn("dialect/null-model-log", placeIn(code), `${message}; put the text in 'label'`);
    } else if (TEXT_ATTRIBUTES.some((attribute) => chart.codeIn(code.element, attribute) === code)) {
      const message = "under the null data model Qt takes this text as it stands, and the w3c dialect raises an error";
      chart.warn("dialect/null-model-log", placeIn(code), `${message}; use the attribute without 'expr'`);
    } else {
      refused.add(code.element);
    }
  }
  for (const element of refused) {
    const fails =
      element.name !== "send" &&
      element.name !== "invoke" &&
      (element.name === "param" || chart.codeOf(element).length > 0);
    // The element's `<param>`s get warnings of their own.
    if (childrenNamed(element, "param").length > 0) continue;
    const message = `this <${element.name}> needs data, and the null data model has none; ${ADVICE}`;
    chart.warn("null-model", element, message + (fails ? aftermath(chart, element) : ""));
  }
}
