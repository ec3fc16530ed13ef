import type { AnyNode } from "acorn";
import { isWrite } from "../../compiler/ecmascript/usage.js";
import { cached } from "../../core/collections.js";
import type { Chart } from "./chart.js";
import { type Code, isInline, memberName } from "./code.js";

/** Where the variables of an ECMAScript chart come from. */
export interface Variables {
  /** The names that `<data>`, `idlocation`, `var`, `function` or a write to the scope declares, in every dialect. */
  readonly declared: ReadonlySet<string>;
  /** The names that a top-level `let`, `const` or `class` declares. */
  readonly lexical: ReadonlySet<string>;
  /** The names that are the `item` or the `index` of a `<foreach>`. */
  readonly ofLoops: ReadonlySet<string>;
  /** The names that get a value from anything but their `<data>`. */
  readonly written: ReadonlySet<string>;
  /** The names that some code tests with `typeof`, and so expects may be missing. */
  readonly probed: ReadonlySet<string>;
  /** Whether code gets hold of the scope itself or cannot be read, so that it may make any variable. */
  readonly isOpen: boolean;
  /** The names that such code is likely to make. */
  readonly likely: ReadonlySet<string>;
}

const WORD = /[\p{ID_Continue}$]+/gu;

function isScope(node: AnyNode): boolean {
  return node.type === "ThisExpression" || (node.type === "Identifier" && node.name === "globalThis");
}

/** Whether the code uses the scope other than to name a member of it, or makes code at run time. */
function opensScope({ nodes, freeNames }: Code): boolean {
  const namedMembers = nodes.filter(
    (node) => node.type === "MemberExpression" && isScope(node.object) && memberName(node),
  );
  const makesCode = freeNames.some(({ identifier: { name } }) => name === "eval" || name === "Function");
  return makesCode || nodes.filter(isScope).length > namedMembers.length;
}

/** The text of a node that can name a new variable once the scope is at hand. */
function likelyNamesIn(node: AnyNode): string | undefined {
  if (node.type === "AssignmentExpression") return memberName(node.left);
  if (node.type === "Property") return node.key.type === "Identifier" ? node.key.name : undefined;
  if (node.type === "TemplateElement") return node.value.raw;
  return node.type === "Literal" && typeof node.value === "string" ? node.value : undefined;
}

function findVariables(chart: Chart): Variables {
  const values = (element: string, attribute: string): string[] =>
    chart.elements(element).flatMap(({ attributes }) => attributes.get(attribute) ?? []);
  const ofLoops = new Set([...values("foreach", "item"), ...values("foreach", "index")]);
  const idLocations = [...values("send", "idlocation"), ...values("invoke", "idlocation")];
  const declared = new Set([...values("data", "id"), ...idLocations]);
  const written = new Set([...ofLoops, ...idLocations, ...values("assign", "location")]);
  const [lexical, probed, likely] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const addWords = (text = ""): void => {
    // Code that is too large to be checked can hold more words than there is room for.
    for (const [word] of text.slice(0, 1_000_000).matchAll(WORD)) likely.add(word);
  };

  const unreadable = chart.code.filter(({ kind, parsed }) => kind === "script" && !parsed);
  const isOpen = unreadable.some(({ isTooLarge }) => isTooLarge) || chart.code.some(opensScope);
  for (const { source } of unreadable) addWords(source);
  for (const { kind, nodes, freeNames, declarations } of chart.code) {
    if (isInline(kind)) continue;
    for (const { name, kind } of declarations) {
      (kind === "var" || kind === "function" ? declared : lexical).add(name);
      written.add(name);
    }
    for (const { identifier, use } of freeNames) {
      if (use === "typeof") probed.add(identifier.name);
      if (isWrite(use)) written.add(identifier.name);
    }
    for (const node of nodes) {
      if (isOpen) addWords(likelyNamesIn(node));
      const target = node.type === "AssignmentExpression" ? node.left : kind === "location" ? node : undefined;
      const name = target?.type === "MemberExpression" && isScope(target.object) && memberName(target);
      if (name) for (const names of [declared, written]) names.add(name);
    }
  }
  return { declared, lexical, ofLoops, written, probed, isOpen, likely };
}

const known = new WeakMap<Chart, Variables>();

export function variablesOf(chart: Chart): Variables {
  return cached(known, chart, () => findVariables(chart));
}
