import type { AnyNode, Identifier, Literal } from "acorn";

/**
 * The argument, if `node` is a call of the machine's `In()` with a literal. `free` holds the identifiers that the
 * script does not declare itself, so a call of a local function named `In` does not count.
 */
export function stateTestedBy(node: AnyNode, free: { has(identifier: Identifier): boolean }): Literal | undefined {
  if (node.type !== "CallExpression") return undefined;
  const [callee, id] = [node.callee, node.arguments[0]];
  const callsIn = callee.type === "Identifier" && callee.name === "In" && free.has(callee);
  return callsIn && id?.type === "Literal" ? id : undefined;
}
