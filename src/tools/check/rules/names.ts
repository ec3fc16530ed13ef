import type { AnyNode, Identifier } from "acorn";
import { recursive, type RecursiveVisitors } from "acorn-walk";
import { suggestNearest } from "../../../core/nearest-name.js";
import { type ElementNode, listAttribute } from "../../../document/tree.js";
import { BUILT_IN_NAMES, isIdentifier, SYSTEM_NAMES } from "../../../scxml/datamodel/scope.js";
import { memoize } from "../../../core/collections.js";
import type { Chart } from "../chart.js";
import { type Code, isInline, placeIn } from "../code.js";
import { aftermath } from "../failures.js";
import type { Place } from "../source-file.js";
import { variablesOf } from "../variables.js";

const HOST_NAMES = new Set(
  "console process window document require fetch setTimeout setInterval clearTimeout Qt print".split(" "),
);
/** Bounds the "did you mean" hints, each of which compares a name with all declared names. */
const MOST_HINTS = 20;

interface Use {
  readonly name: string;
  readonly place: Place;
  /** Whether the name is evaluated, and its failure not caught, each time that its element runs. */
  isCertain(): boolean;
  /** Whether the use is a plain assignment, which makes a variable unless the code is strict. */
  readonly isImplicitDeclaration?: boolean;
}

const skip = (): void => {};
const SURE_PATHS: RecursiveVisitors<Set<AnyNode>> & Record<string, unknown> = {
  Identifier: (node, found) => found.add(node),
  VariablePattern: (node: Identifier, found: Set<AnyNode>) => found.add(node),
  IfStatement: (node, found, visit) => visit(node.test, found),
  ConditionalExpression: (node, found, visit) => visit(node.test, found),
  WhileStatement: (node, found, visit) => visit(node.test, found),
  SwitchStatement: (node, found, visit) => visit(node.discriminant, found),
  LogicalExpression: (node, found, visit) => visit(node.left, found),
  ForInStatement: (node, found, visit) => visit(node.right, found),
  ForOfStatement: (node, found, visit) => visit(node.right, found),
  ForStatement: skip,
  TryStatement: skip,
  ChainExpression: skip,
  AssignmentPattern: skip,
  Function: skip,
  Class: skip,
};

function usesInCode(code: Code): Use[] {
  if (isInline(code.kind)) return [];
  const certain = memoize((program: AnyNode) => {
    const found = new Set<AnyNode>();
    recursive(program, found, SURE_PATHS);
    return found;
  });
  return code.freeNames.map(({ identifier, use }) => ({
    name: identifier.name,
    place: placeIn(code, identifier),
    isCertain: () => certain(code.parsed!.program).has(identifier),
    isImplicitDeclaration: use === "assign" && code.kind !== "location",
  }));
}

/** Plain names in `location` and `namelist`, which are read without being evaluated. */
function usesInAttributes(chart: Chart): Use[] {
  const usesIn = (attribute: string) => (element: ElementNode) =>
    listAttribute(element, attribute)
      .filter(isIdentifier)
      .map((name) => ({ name, place: { element, attribute }, isCertain: () => true }));
  return [
    ...chart.elements("param").flatMap(usesIn("location")),
    ...[...chart.elements("send"), ...chart.elements("invoke")].flatMap(usesIn("namelist")),
  ];
}

function adviceFor(name: string, candidates: Iterable<string>): string {
  if (HOST_NAMES.has(name)) return "; scripts do not see the host's globals";
  const isSimilar = (other: string): boolean => Math.abs(other.length - name.length) <= 2;
  return suggestNearest(name, [...candidates].filter(isSimilar)).replace(/\?$/, "") || "; add a <data> for it";
}

function isInLoopOver(chart: Chart, element: ElementNode, name: string): boolean {
  for (let loop = chart.closest(element, "foreach"); loop; loop = chart.closest(loop, "foreach")) {
    if (loop.attributes.get("item") === name || loop.attributes.get("index") === name) return true;
  }
  return false;
}

/** Warns of the first use of each name that nothing declares, or that only one dialect does. */
export function checkNames(chart: Chart): void {
  const { declared, lexical, ofLoops, probed, likely, isOpen } = variablesOf(chart);
  const settled = new Set([...declared, ...probed, ...likely, ...BUILT_IN_NAMES, ...SYSTEM_NAMES]);
  const uses = [...chart.code.flatMap(usesInCode), ...usesInAttributes(chart)].filter(({ name }) => !settled.has(name));
  uses.sort((a, b) => a.place.element.line - b.place.element.line);
  const implicit = new Set(uses.filter((use) => use.isImplicitDeclaration).map(({ name }) => name));
  let hints = 0;
  for (const use of uses) {
    const { name, place } = use;
    if (settled.has(name) || (ofLoops.has(name) && isInLoopOver(chart, place.element, name))) continue;
    settled.add(name);
    if (ofLoops.has(name)) {
      const message = `'${name}' belongs to a <foreach>: if its array is empty, only the w3c dialect declares it; add a <data>`;
      chart.warn("dialect/loop-variable", place, message);
    } else if (lexical.has(name)) {
      const message = `'${name}' is another script's let, const or class, which only the w3c dialect shares; use var`;
      chart.warn("dialect/lexical-declaration", place, message);
    } else if (implicit.has(name) && chart.plan.rules.allowsNonStrictCode) {
      const message = `'${name}' is made by assigning to it, which only the w3c dialect allows; use var`;
      chart.warn("dialect/non-strict-code", place, message);
    } else {
      const advice = adviceFor(name, hints++ < MOST_HINTS ? declared : []);
      const note = implicit.has(name) ? "; only the w3c dialect lets an assignment make it" : "";
      const mayBeSkipped = ["if", "foreach"].some((holder) => chart.closest(place.element, holder));
      const outcome = use.isCertain() && !isOpen && !mayBeSkipped ? aftermath(chart, place.element) : "";
      chart.warn("undeclared-name", place, `'${name}' is not declared${advice}${note}${outcome}`);
    }
  }
}
