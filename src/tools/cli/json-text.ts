import { isXmlNode } from "../../core/variant/dom-node.js";

/** JSON for any value of a data model. What JSON lacks becomes null, a list or a text, and never an exception. */
export function jsonText(value: unknown): string {
  const ancestors: unknown[] = [];
  const replace = function (this: unknown, _key: string, item: unknown): unknown {
    if (typeof item === "bigint") return String(item);
    if (typeof item !== "object" || !item) return item;
    if (isXmlNode(item)) return item.toString();
    // The list holds pairs: an ancestor, and its replacement, which `JSON.stringify` passes as `this` for its members.
    while (ancestors.length > 0 && ancestors.at(-1) !== this) ancestors.length -= 2;
    if (ancestors.includes(item)) return "[circular]";
    const replacement = item instanceof Map || item instanceof Set ? [...item] : item;
    ancestors.push(item, replacement);
    return replacement;
  };
  return JSON.stringify(value, replace) ?? "null";
}
