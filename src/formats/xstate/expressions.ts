// What can be told of a script without running it.
import type { AnyNode, CallExpression, Identifier } from "acorn";
import { full } from "acorn-walk";
import { findNames, parseScript } from "../../compiler/ecmascript/analyse.js";
import { stateTestedBy } from "../../compiler/ecmascript/state-test.js";
import { parseInPredicate } from "../../scxml/datamodel/in-predicate.js";
import { examineSharedUse } from "./refusals/shared-objects.js";

/** The facts about one expression or script that decide whether it can be converted. */
export interface ScriptFacts {
  /** The ids in its `In("id")` calls. */
  readonly statesAskedFor: string[];
  /** Why it cannot be converted, wherever it stands. */
  readonly refusal?: string;
  readonly assigns?: boolean;
  /** False only where it is certain. */
  readonly mayFail: boolean;
}

/** Where a script stands. */
export interface ScriptPlace {
  readonly isExpression: boolean;
  readonly isRootScript: boolean;
  /** Whether `_event` is sure to be set. */
  readonly hasEvent: boolean;
  readonly dataNames: ReadonlySet<string>;
  /** What the root scripts declare, which may hide a built-in name. */
  readonly rootNames: ReadonlySet<string>;
}

/** The names that scripts cannot use freely, each with what is amiss. */
const RESTRICTED_NAMES = new Map([
  ...["_sessionid", "_ioprocessors", "_x", "eval"].map((name) => [name, `${name}, which XState lacks`] as const),
  ["_event", "more of _event than .name and .data, which XState lacks"],
  ["In", "In() without a literal, which XState lacks"],
  ["__proto__", "the name __proto__, which an XState context cannot hold"],
  ["Proxy", "a Proxy, which cannot be copied for XState's snapshots"],
]);
const SAFE_TYPES = /^(Literal|Identifier|(Unary|Binary|Logical|Conditional)Expression|Program|ExpressionStatement)$/;

/** The name in a text that is only `name` or `name()`. */
export function calledName(text: string): string {
  return text.trim().replace(/\s*(\(\s*\))?\s*;?$/, "");
}

/** The variables and functions that a script shares with the others. */
export function declaredNames(text: string): string[] {
  try {
    return findNames(parseScript(text, false), false).shared.map(({ name }) => name);
  } catch {
    return [];
  }
}

/** Under the null model only `In(id)` is a condition. */
export function examineNullCondition(text: string): ScriptFacts {
  const id = parseInPredicate(text)?.stateId;
  if (id !== undefined) return { statesAskedFor: [id], mayFail: false };
  return {
    statesAskedFor: [],
    mayFail: true,
    refusal: "uses a condition that is neither In() nor a custom guard, which XState lacks",
  };
}

export function examineScript(
  text: string,
  { isExpression, isRootScript, hasEvent, dataNames, rootNames }: ScriptPlace,
): ScriptFacts {
  let parsed;
  try {
    parsed = parseScript(text, isExpression);
  } catch {
    return { statesAskedFor: [], mayFail: true };
  }
  const { free } = findNames(parsed, false);
  const isFree = (node: AnyNode, name: string): boolean =>
    free.has(node as Identifier) && (node as Identifier).name === name;
  const statesAskedFor: string[] = [];
  const supported = new Set<AnyNode>();
  let assigns = false;
  let mayFail = false;
  full(parsed.program, (node) => {
    const stateId = stateTestedBy(node, free);
    if (stateId) {
      statesAskedFor.push(String(stateId.value));
      supported.add((node as CallExpression).callee);
    } else if (node.type === "MemberExpression" && isFree(node.object, "_event")) {
      if (!node.computed && /^(name|data)$/.test((node.property as Identifier).name)) supported.add(node.object);
    } else {
      const operator = "operator" in node ? node.operator : "";
      assigns ||= node.type === "AssignmentExpression" || node.type === "UpdateExpression" || operator === "delete";
      mayFail ||= !SAFE_TYPES.test(node.type) || operator === "in" || operator === "instanceof";
    }
  });
  const names = [...free.keys()];
  const isCertain = (name: string): boolean =>
    dataNames.has(name) || ["In", "undefined", "_name"].includes(name) || (hasEvent && name === "_event");
  mayFail ||= names.some(({ name }) => !isCertain(name));
  const isVariable = (name: string): boolean => dataNames.has(name) || rootNames.has(name);
  const { indirectNames, refusal } = examineSharedUse(parsed, free, isVariable, isRootScript);
  const used = [...names.filter((identifier) => !supported.has(identifier)).map(({ name }) => name), ...indirectNames];
  const restricted = used.map((name) => RESTRICTED_NAMES.get(name)).find(Boolean);
  return { statesAskedFor, refusal: restricted ? `uses ${restricted}` : refusal, assigns, mayFail };
}
