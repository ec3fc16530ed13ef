import { stateTestedBy } from "../../../compiler/ecmascript/state-test.js";
import { isVariableName } from "../../../scxml/datamodel/scope.js";
import { SCXML_PROCESSOR } from "../../../scxml/dialect.js";
import type { Chart } from "../chart.js";
import { type Code, isEventField, isInline, memberName, placeIn } from "../code.js";
import { aftermath } from "../failures.js";
import { NON_STRICT, SEMICOLON } from "./strictness.js";
import { typeOfValue } from "../value-types.js";

const NOT_ERRORS = new Set(["Literal", "TemplateLiteral", "BinaryExpression", "ObjectExpression", "ArrayExpression"]);

function describeSyntaxError({ kind, source, element, syntaxError, needsNonStrictMode }: Code): string {
  if (!syntaxError) return `'${source}' is not a location`;
  if (!source.trim()) return `this <${element.name}> has no expression`;
  if (kind !== "script" && source.trimEnd().endsWith(";")) return SEMICOLON;
  return needsNonStrictMode ? `${syntaxError.message}; ${NON_STRICT}` : syntaxError.message;
}

function checkSyntax(chart: Chart, code: Code): void {
  const { kind, source, element, parsed, syntaxError } = code;
  const type = parsed?.expression?.type ?? "Identifier";
  const isNoLocation = kind === "location" && type !== "Identifier" && type !== "MemberExpression";
  // Inline content that does not parse is plain text.
  if (isInline(kind) || !(syntaxError ?? isNoLocation)) return;
  const place = { element, source, offset: Math.min(syntaxError?.pos ?? 0, source.trimEnd().length) };
  chart.warn("syntax", place, `syntax error: ${describeSyntaxError(code)}${aftermath(chart, element)}`, "error");
}

function checkStateTests(chart: Chart, code: Code): void {
  const free = new Set(code.freeNames.map(({ identifier }) => identifier));
  for (const node of code.nodes) {
    const id = stateTestedBy(node, free);
    if (!id || chart.plan.statesById.has(String(id.value))) continue;
    chart.warn("unknown-state", placeIn(code, id), `In() is always false here, since there is no state '${id.value}'`);
  }
}

function checkThrow(chart: Chart, code: Code): void {
  const thrown = code.nodes.find((node) => node.type === "ThrowStatement" && NOT_ERRORS.has(node.argument.type));
  if (!thrown || code.kind !== "script" || code.nodes.some(({ type }) => type === "CatchClause")) return;
  const message = "in Qt a script fails only if it throws an Error, and in the w3c dialect whatever it throws";
  chart.warn("dialect/thrown-value", placeIn(code, thrown), `${message}; use new Error(…)`);
}

function checkLog(chart: Chart, code: Code): void {
  const type = code.element.name === "log" && typeOfValue(chart, code);
  if (type !== "null" && type !== "undefined") return;
  const message = `Qt logs nothing for ${type} and raises an error, and the w3c dialect logs it; use String(…)`;
  chart.warn("dialect/log-of-nothing", placeIn(code), message);
}

function checkProcessor(chart: Chart, code: Code): void {
  const node = code.nodes.find((candidate) => memberName(candidate) === SCXML_PROCESSOR);
  const message = "only the w3c dialect lists the processor under its long name; use _ioprocessors.scxml";
  if (node) chart.warn("dialect/send-type", placeIn(code, node), message);
}

/** The members of `_event` that can differ between the dialects in this chart, each with how. */
function differingFields(chart: Chart): [field: string, difference: string][] {
  const fields: [string, string][] = [
    ["origin", "is the target of the <send> in Qt, and the sender's address in the w3c dialect"],
    ["origintype", "of errors and done events is SCXML's processor in Qt, and empty in the w3c dialect"],
  ];
  if (chart.plan.states.some(({ isFinal, parent }) => isFinal && parent?.parent)) {
    fields.push(["type", "of done.state events is 'internal' in Qt, and 'platform' in the w3c dialect"]);
  }
  if (chart.isInvoked) fields.push(["invokeid", "of an invoked chart's own events is set only in Qt"]);
  return fields;
}

/** Checks the code of an ECMAScript chart, apart from the names that it uses. */
export function checkScripts(chart: Chart): void {
  const fields = differingFields(chart);
  for (const code of chart.code) {
    for (const check of [checkSyntax, checkStateTests, checkThrow, checkLog, checkProcessor]) check(chart, code);
    for (const [field, difference] of fields) {
      const node = code.nodes.find((candidate) => isEventField(candidate, field));
      const rule = field === "origin" ? "dialect/event-origin" : "dialect/event-field";
      if (node) chart.warn(rule, placeIn(code, node), `_event.${field} ${difference}`);
    }
  }
  for (const element of chart.elements("foreach")) {
    if (isVariableName(element.attributes.get("index") || "index")) continue;
    const message = "only the w3c dialect raises an error for an index that is no variable's name";
    chart.warn("dialect/loop-variable", { element, attribute: "index" }, message);
  }
  const skipped = chart.code.filter(({ isTooLarge }) => isTooLarge);
  if (skipped[0]) {
    const others = skipped.length > 1 ? `, and ${skipped.length - 1} more texts are left out too` : "";
    chart.warn(
      "too-large",
      skipped[0].element,
      `this code is not checked: there is too much, or it nests too deep${others}`,
    );
  }
}
