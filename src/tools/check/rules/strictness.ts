// Qt's dialect runs all code in strict mode, and the w3c dialect only what asks for it.
import type { AnyNode } from "acorn";
import { recursive } from "acorn-walk";
import type { Chart } from "../chart.js";
import { type Code, isInline, memberName, placeIn } from "../code.js";

export const SEMICOLON = "only the w3c dialect allows a semicolon after an expression";
export const NON_STRICT = "only the w3c dialect allows code that is not strict";

const isNamed = (node: AnyNode, name: string): boolean => node.type === "Identifier" && node.name === name;
const isArgument = (node: AnyNode): boolean => node.type === "MemberExpression" && isNamed(node.object, "arguments");

/** Whether a function's body uses the function's own `this`. */
function usesThis(body: AnyNode): boolean {
  let isUsed = false;
  const skip = (): void => {};
  const others = { FunctionExpression: skip, FunctionDeclaration: skip, Class: skip };
  recursive(body, undefined, { ...others, ThisExpression: () => (isUsed = true) });
  return isUsed;
}

/** How a node that is valid in both modes means something else in each, if it does. */
function differenceIn(node: AnyNode, functionsWithThis: ReadonlySet<string | undefined>): string | undefined {
  if (isArgument(node) && memberName(node) === "callee") return "only the w3c dialect has arguments.callee";
  if (node.type === "AssignmentExpression" && isArgument(node.left)) {
    return "only in the w3c dialect does this change the parameter too";
  }
  if (node.type !== "CallExpression") return undefined;
  const {
    callee,
    arguments: [first],
  } = node;
  if (isNamed(callee, "eval") && first?.type === "Literal" && /^\s*(var|function)\b/.test(String(first.value))) {
    return "only in the w3c dialect does what eval declares outlive the call";
  }
  const needsThis =
    callee.type === "FunctionExpression"
      ? usesThis(callee.body)
      : callee.type === "Identifier" && functionsWithThis.has(callee.name);
  return needsThis ? "in this call 'this' is undefined in Qt, and the scope in the w3c dialect" : undefined;
}

/** Whether the code says "use strict" itself. The directive that `parseScript` adds for Qt's dialect does not count. */
function asksForStrictMode({ nodes, parsed }: Code): boolean {
  return nodes.some(
    (node) => node.type === "ExpressionStatement" && node.directive === "use strict" && node.start >= parsed!.start,
  );
}

function checkMeaning(chart: Chart, code: Code, functionsWithThis: ReadonlySet<string | undefined>): void {
  for (const node of code.nodes) {
    const difference = differenceIn(node, functionsWithThis);
    if (difference) chart.warn("dialect/non-strict-code", placeIn(code, node), difference);
  }
}

/** Warns of code that is a syntax error in Qt's dialect, but passes in the dialect that the chart is read in. */
function checkGrammar(chart: Chart, code: Code): void {
  const { element } = code;
  if (code.needsNonStrictMode) chart.warn("dialect/non-strict-code", placeIn(code), NON_STRICT);
  for (const [attribute, value] of element.attributes) {
    if (!value.trimEnd().endsWith(";") || chart.codeIn(element, attribute) !== code) continue;
    chart.warn("dialect/non-strict-code", { element, attribute }, SEMICOLON);
  }
}

/** Warns of code that only non-strict mode allows, or that strict mode runs differently. */
export function checkStrictness(chart: Chart): void {
  const parsed = chart.code.filter((code) => code.parsed && !isInline(code.kind));
  const loose = parsed.filter((code) => !asksForStrictMode(code));
  const declarations = loose.flatMap(({ nodes }) => nodes.filter((node) => node.type === "FunctionDeclaration"));
  const functionsWithThis = new Set(declarations.filter(({ body }) => usesThis(body)).map(({ id }) => id?.name));
  for (const code of parsed) checkGrammar(chart, code);
  for (const code of loose) checkMeaning(chart, code, functionsWithThis);
}
