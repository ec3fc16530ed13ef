import type { ElementNode } from "../../document/tree.js";
import type { Chart } from "./chart.js";

function differenceAfter(chart: Chart, element: ElementNode): string | undefined {
  const holder = chart.parentOf(element)?.name;
  if (element.name === "data")
    return "Qt then skips the later <data> and the root <script>, which the w3c dialect runs";
  if (element.name === "param" && holder === "send") {
    return "Qt still sends the event, with null data, and the w3c dialect does not";
  }
  if (element.name === "param" && holder === "donedata") {
    return "the done event's data is then null in Qt, and the w3c dialect keeps the other parameters";
  }
  return undefined;
}

/**
 * Text to append to a message about code that is sure to fail: how Qt, this library and the dialects then differ. It is
 * empty if the code never runs.
 */
export function aftermath(chart: Chart, element: ElementNode): string {
  // All `<data>` is bound at the start, unless the binding is late.
  const isBoundEarly = element.name === "data" && chart.compiled.root.attributes.get("binding") !== "late";
  if (chart.isDead(element) && !isBoundEarly) return "";
  const notes = [
    differenceAfter(chart, element),
    !chart.listensFor("error.execution") && "nothing handles the error.execution, which Qt drops silently",
  ];
  return notes.map((note) => (note ? `; ${note}` : "")).join("");
}
