import type { AnyNode } from "acorn";
import { textOf } from "../../document/tree.js";
import type { Chart } from "./chart.js";
import type { Code } from "./code.js";
import { variablesOf } from "./variables.js";

/** A `container` is a Date, a Map, a Set or a buffer. */
export type ValueType = "number" | "boolean" | "string" | "list" | "container" | "null" | "undefined";

const CONTAINERS = /^(Date|Map|Set|ArrayBuffer|\w+\d+(Clamped)?Array)$/;
const COMPARISONS = new Set(["==", "!=", "===", "!==", "<", "<=", ">", ">=", "in", "instanceof"]);

function typeOfNode(node: AnyNode, typeOfName: (name: string) => ValueType | undefined): ValueType | undefined {
  switch (node.type) {
    case "Literal":
      return node.raw === "null"
        ? "null"
        : (["number", "boolean", "string"] as const).find((type) => typeof node.value === type);
    case "TemplateLiteral":
      return "string";
    case "ArrayExpression":
      return "list";
    case "NewExpression":
      return node.callee.type === "Identifier" && CONTAINERS.test(node.callee.name) ? "container" : undefined;
    case "Identifier":
      return node.name === "undefined" ? "undefined" : typeOfName(node.name);
    case "UnaryExpression":
      return node.operator === "!" ? "boolean" : "+-~".includes(node.operator) ? "number" : undefined;
    case "BinaryExpression": {
      if (node.operator !== "+") return COMPARISONS.has(node.operator) ? "boolean" : "number";
      const types = [typeOfNode(node.left, typeOfName), typeOfNode(node.right, typeOfName)];
      return types.includes("string") ? "string" : types.every((type) => type === "number") ? "number" : undefined;
    }
    default:
      return undefined;
  }
}

/** A variable is taken to keep the type of its `<data>`. Null and undefined count only if nothing can assign to it. */
export function typeOfData(chart: Chart, name: string): ValueType | undefined {
  const data = chart.data.get(name);
  if (!data || data.attributes.get("src")) return undefined;
  const value = chart.codeOf(data).find(({ kind }) => kind !== "location")?.parsed?.expression;
  const isEmpty = !data.attributes.get("expr") && !textOf(data).trim();
  const type = value ? typeOfNode(value, () => undefined) : isEmpty ? "undefined" : undefined;
  if (type !== "null" && type !== "undefined") return type;
  const { written, isOpen } = variablesOf(chart);
  // An invoking chart may pass a value.
  return chart.isInvoked || isOpen || written.has(name) ? undefined : type;
}

/** The type of an expression's value, where the text shows it. */
export function typeOfValue(chart: Chart, code: Code | undefined): ValueType | undefined {
  const expression = code?.parsed?.expression;
  return expression && typeOfNode(expression, (name) => typeOfData(chart, name));
}
