// JSON with the place of every value. `JSON.parse` gives no positions, and drops a repeated key without a word.
import { parse, type StringNode, type ValueNode } from "@humanwhocodes/momoa";
import { nestsTooDeep } from "../../document/limits.js";
import { quoted } from "../../document/text.js";
import { LineCounter } from "../../document/xml/lines.js";
import type { SourcePosition } from "../../document/tree.js";
import { codePointName, findIllegalCharacter } from "../../document/xml/xml-syntax.js";
import { DEFAULT_LIMITS, type Limits } from "../../scxml/limits.js";

/** A JSON value and where it is. */
export interface JsonNode extends SourcePosition {
  value: Map<string, JsonNode> | JsonNode[] | string | number | boolean | null;
  parent: JsonNode | undefined;
  key: string | number;
}

/** Ends the reading of a JSON text. */
export class JsonError extends Error {
  constructor(
    message: string,
    /** The value at fault, or only a position if the text is not JSON. */
    readonly place: JsonNode | SourcePosition,
  ) {
    super(message);
  }
}

/** The way to a value, such as `$.state[0].id`. */
export function pathOf(node: JsonNode): string {
  let path = "";
  for (let step = node; step.parent; step = step.parent) {
    const { key } = step;
    path = (typeof key === "string" && /^[\w$]+$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`) + path;
  }
  return `$${path}`;
}

/** momoa's syntax tree takes much memory, so a text may have one value for this many bytes of `limits.documentSize`. */
const BYTES_PER_VALUE = 64;

/** momoa joins a string from its pieces, so this many escapes take as much memory as a value. */
const ESCAPES_PER_VALUE = 8;

/** How deep the value of an annotation may nest in the deepest element. */
const SPARE_DEPTH = 16;

const ESCAPE_OR_PUNCTUATION = /\\.|["[\]{},\n]/g;

function errorAt(message: string, text: string, offset: number): JsonError {
  const { line, column } = new LineCounter(text).moveTo(offset);
  return new JsonError(message, { line, column });
}

/** Refuses a text that would exhaust the stack or the heap in momoa, and line breaks in strings, which momoa allows. */
function screen(text: string, { documentSize, nesting }: Limits): void {
  const mostValues = Math.max(documentSize, DEFAULT_LIMITS.documentSize) / BYTES_PER_VALUE;
  let [depth, values] = [0, 0];
  let stringStart: number | undefined;
  for (const { 0: token, index } of text.matchAll(ESCAPE_OR_PUNCTUATION)) {
    if (token === '"') stringStart = stringStart === undefined ? index : undefined;
    if (stringStart === undefined) {
      if (token === "]" || token === "}") depth--;
      if (token === "[" || token === "{") depth++;
      if (",[{".includes(token)) values++;
    } else if (token === "\n") {
      throw errorAt("this string is not closed, or has a line break in it", text, stringStart);
    } else if (token.length > 1) {
      values += 1 / ESCAPES_PER_VALUE;
    }
    // Each element is an object in an array.
    if (depth > 2 * nesting + SPARE_DEPTH) throw errorAt(nestsTooDeep(nesting), text, index);
    if (values > mostValues)
      throw errorAt("the text has too many values; split it or raise limits.documentSize", text, index);
  }
}

function toNode(syntax: ValueNode, parent: JsonNode | undefined, key: string | number): JsonNode {
  const { line, column } = syntax.loc.start;
  const node: JsonNode = { value: "value" in syntax ? syntax.value : null, parent, key, line, column };
  if (syntax.type === "Array") {
    const items = (node.value = [] as JsonNode[]);
    for (const { value } of syntax.elements) items.push(toNode(value, node, items.length));
  } else if (syntax.type === "Object") {
    const members = (node.value = new Map<string, JsonNode>());
    for (const { name, value } of syntax.members) {
      const member = toNode(value, node, (name as StringNode).value);
      if (members.has(member.key as string)) {
        throw new JsonError(`the key ${quoted(member.key as string)} is given twice; merge the two`, member);
      }
      members.set(member.key as string, member);
    }
  }
  return node;
}

/** Reads a text whose line ends are LF. */
export function parseJson(text: string, limits: Limits): JsonNode {
  screen(text, limits);
  let body: ValueNode;
  try {
    ({ body } = parse(text));
  } catch (error) {
    const { message, offset } = error as Error & { offset?: number };
    if (offset === undefined) throw error;
    const reason = message.replace(/ found\.? \(\d+:\d+\)$/, "").replace(/^U/, "u");
    const end = reason.includes("end of input") ? text.length : Math.min(offset, text.length);
    throw errorAt(`this is not JSON: ${reason}`, text, end);
  }
  return toNode(body, undefined, "");
}

/** The value as `JSON.parse` would give it. */
export function plainValue({ value }: JsonNode): unknown {
  if (Array.isArray(value)) return value.map(plainValue);
  return value instanceof Map ? Object.fromEntries([...value].map(([key, item]) => [key, plainValue(item)])) : value;
}

function wrongType(node: JsonNode, expected: string): never {
  const { value } = node;
  const found = Array.isArray(value)
    ? "an array"
    : value instanceof Map
      ? "an object"
      : value === null
        ? "null"
        : `a ${typeof value}`;
  throw new JsonError(`expected ${expected}, not ${found}`, node);
}

export function asMembers(node: JsonNode): Map<string, JsonNode> {
  return node.value instanceof Map ? node.value : wrongType(node, "an object");
}

/** The members of an object, without those that are null. */
export function asObject(node: JsonNode): Map<string, JsonNode> {
  return new Map([...asMembers(node)].filter(([, member]) => member.value !== null));
}

/** The items of an array, or none for a member that is not there. */
export function asArray(node: JsonNode | undefined): JsonNode[] {
  if (!node) return [];
  return Array.isArray(node.value) ? node.value : wrongType(node, "an array");
}

/** A string that XML can hold. */
export function asString(node: JsonNode): string {
  const { value } = node;
  if (typeof value !== "string") wrongType(node, "a string");
  const illegal = findIllegalCharacter(value);
  if (illegal >= 0) throw new JsonError(`XML cannot hold the character ${codePointName(value, illegal)}`, node);
  return value;
}
