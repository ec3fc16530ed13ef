import { childrenNamed, type ElementNode, listAttribute } from "../../../document/tree.js";
import { readDelay } from "../../../scxml/events/delay.js";
import { type Chart, nameOf } from "../chart.js";
import { aftermath } from "../failures.js";

function checkHistories(chart: Chart): void {
  for (const history of chart.elements("history")) {
    if (childrenNamed(history, "transition").some((element) => listAttribute(element, "target").length > 0)) continue;
    const message =
      `${nameOf(chart.stateOf(history))} has no default transition: while it remembers nothing, Qt enters it ` +
      "without its parent or crashes, and this library enters the parent's initial state; add a <transition>";
    chart.warn("mended/history-default", history, message);
  }
}

function checkDelay(chart: Chart, send: ElementNode): void {
  const expression = chart.codeIn(send, "delayexpr")?.parsed?.expression;
  const attribute = expression ? "delayexpr" : "delay";
  const delay = expression?.type === "Literal" ? String(expression.value) : send.attributes.get("delay");
  if (!delay || /^\d+m?s$/.test(delay)) return;
  const milliseconds = readDelay(delay);
  const inQt = `Qt silently drops an event with the delay '${delay}', and the rest of its block`;
  const message =
    milliseconds !== undefined
      ? `${inQt}; write '${milliseconds}ms'`
      : `${inQt}, and this library raises an error; write a whole number with 'ms' or 's'${aftermath(chart, send)}`;
  chart.warn("mended/delay", { element: send, attribute }, message);
}

function checkSend(chart: Chart, element: ElementNode): void {
  const { attributes } = element;
  checkDelay(chart, element);
  if (attributes.get("type") === "qt:signal") {
    const message = "Qt 6 refuses the type 'qt:signal', and here it is an ordinary send; remove the type";
    chart.warn("mended/qt-signal", { element, attribute: "type" }, message);
  }
  const attribute = attributes.get("targetexpr") ? "targetexpr" : "target";
  if (/#_scxml_|_ioprocessors.*scxml/i.test(attributes.get(attribute) ?? "")) {
    const message = "Qt loses an event that is sent to #_scxml_ and a session id, and here it is delivered";
    chart.warn("mended/session-target", { element, attribute }, message);
  }
}

function checkInvoked(chart: Chart): void {
  for (const doneData of chart.elements("donedata")) {
    if (chart.stateOf(doneData).parent !== chart.plan.root) continue;
    const message = "Qt loses the <donedata> of an invoked chart, and here it is the data of done.invoke";
    chart.warn("mended/child-donedata", doneData, `${message}; <send> it to #_parent`);
  }
  for (const element of ["invoke", "script", "data"].flatMap((name) => chart.elements(name))) {
    if (!/^(?!\/|[a-z]:[\\/]|file:\/|[a-z]+:\/\/)./i.test(element.attributes.get("src") ?? "")) continue;
    const message =
      "in an invoked chart Qt looks for this file in the working directory, and this library beside the chart";
    chart.warn("mended/child-src", { element, attribute: "src" }, message);
  }
}

/** Warns of what works here, and crashes Qt, is refused by it or gets lost in it. */
export function checkMended(chart: Chart): void {
  const { table, root } = chart.compiled;
  checkHistories(chart);
  for (const send of chart.elements("send")) checkSend(chart, send);
  if (chart.isInvoked) checkInvoked(chart);
  for (const element of chart.elements("content")) {
    if (chart.parentOf(element)!.name !== "invoke" || !element.attributes.get("expr")) continue;
    const message = "Qt refuses <content expr> in an <invoke>, and here it works; use 'srcexpr'";
    chart.warn("mended/invoke-content", { element, attribute: "expr" }, message);
  }
  if (table.dataModel.startsWith("cplusplus")) {
    const message = "Qt runs such a chart only compiled, and its fromFile crashes; here it runs after setDataModel";
    chart.warn("mended/cplusplus", { element: root, attribute: "datamodel" }, message);
  }
}
