import type { AnyNode, Identifier } from "acorn";
import { findNames, type ParsedScript, parseScript } from "../../compiler/ecmascript/analyse.js";
import type { Binding } from "../../compiler/ecmascript/scopes.js";
import { findUsage, type Use } from "../../compiler/ecmascript/usage.js";
import type { ElementNode } from "../../document/tree.js";
import type { EvaluatorKind } from "../../scxml/table.js";
import type { Place } from "./source-file.js";

/** An identifier that the code does not declare itself. */
export interface FreeName {
  readonly identifier: Identifier;
  readonly use: Use | undefined;
}

/** What the rules need to know of a text of ECMAScript. */
export interface Syntax {
  /** Absent if the text does not parse, is not ECMAScript, or is too large to be checked. */
  readonly parsed?: ParsedScript;
  readonly syntaxError?: { message: string; pos: number };
  /** Whether it parses in the w3c dialect only. */
  readonly needsNonStrictMode?: boolean;
  readonly isTooLarge?: boolean;
  /** Every node of the syntax tree. */
  readonly nodes: readonly AnyNode[];
  readonly freeNames: readonly FreeName[];
  /** Its top-level variables, functions and classes. */
  readonly declarations: readonly Pick<Binding, "name" | "kind">[];
}

/** An expression, a location or a script of the chart. */
export interface Code extends Syntax {
  readonly kind: EvaluatorKind;
  readonly source: string;
  readonly element: ElementNode;
}

export const NO_SYNTAX: Syntax = { nodes: [], freeNames: [], declarations: [] };
const TOO_LARGE: Syntax = { ...NO_SYNTAX, isTooLarge: true };

/** Bounds the checker's memory: syntax trees take some hundred bytes a token, and loading a chart makes none. */
const MOST_TOKENS = 1_000_000;
/** The fixed cost of a syntax tree, in tokens. */
const TOKENS_PER_TEXT = 20;

/** Parses the code of one chart, each text once, until `MOST_TOKENS` are used up. */
export class CodeReader {
  readonly #allowsNonStrictCode: boolean;
  readonly #known = new Map<string, Syntax>();
  #tokensLeft = MOST_TOKENS;

  constructor(allowsNonStrictCode: boolean) {
    this.#allowsNonStrictCode = allowsNonStrictCode;
  }

  read(kind: EvaluatorKind, source: string): Syntax {
    const key = `${kind} ${source}`;
    if (!this.#known.has(key) && this.#makeRoomFor(source)) this.#known.set(key, this.#parse(kind, source));
    return this.#known.get(key) ?? TOO_LARGE;
  }

  #makeRoomFor(source: string): boolean {
    const token = /\w+|\S/g;
    let left = this.#tokensLeft - TOKENS_PER_TEXT;
    while (left >= 0 && token.test(source)) left--;
    if (left >= 0) this.#tokensLeft = left;
    return left >= 0;
  }

  #parse(kind: EvaluatorKind, source: string): Syntax {
    const isExpression = kind !== "script";
    const strict = tryToParse(source, isExpression, true);
    // A location is strict in every dialect, and inline content is code only in Qt's.
    const isAlwaysStrict = kind === "location" || isInline(kind);
    const isLoose = this.#allowsNonStrictCode && !isAlwaysStrict;
    const loose =
      isLoose || (strict instanceof Error && !isAlwaysStrict) ? tryToParse(source, isExpression, false) : strict;
    const needsNonStrictMode = strict instanceof Error && !(loose instanceof Error);
    const parsed = isLoose ? loose : strict;
    if (parsed instanceof Error) {
      return /stack/.test(parsed.message) ? TOO_LARGE : { ...NO_SYNTAX, syntaxError: parsed, needsNonStrictMode };
    }
    try {
      return { parsed, needsNonStrictMode, ...analyse(parsed, kind) };
    } catch (error) {
      // The walk recurses along chains such as `a.b.c`, which the parser reads in a loop.
      if (error instanceof RangeError) return TOO_LARGE;
      throw error;
    }
  }
}

function tryToParse(...request: Parameters<typeof parseScript>): ParsedScript | (Error & { pos: number }) {
  try {
    return parseScript(...request);
  } catch (error) {
    return error as Error & { pos: number };
  }
}

function analyse(parsed: ParsedScript, kind: EvaluatorKind): Syntax {
  const { nodes, uses } = findUsage(parsed.program, kind === "location" ? parsed.expression : undefined);
  const { free, shared } = findNames(parsed, true);
  const freeNames = [...free.values()]
    .filter(({ binding, scope }) => !binding && !scope.nearest((outer) => outer.kind === "with"))
    .map(({ identifier }) => ({ identifier, use: uses.get(identifier) }));
  return { nodes, freeNames, declarations: shared.map(({ name, kind }) => ({ name, kind })) };
}

/** Whether an evaluator is the inline content of a `<data>` or an `<assign>`, or the file that a `<data>` names. */
export function isInline(kind: EvaluatorKind): boolean {
  return kind === "content" || kind === "markup";
}

/** The place of a node of the syntax tree, or else of the code's start. */
export function placeIn({ element, source, parsed }: Code, node?: { start: number }): Place {
  return { element, source, offset: node && parsed ? node.start - parsed.start : 0 };
}

/** The name in `something.name` or `something["name"]`. */
export function memberName(node: AnyNode): string | undefined {
  if (node.type !== "MemberExpression") return undefined;
  const { property, computed } = node;
  if (computed) return property.type === "Literal" ? String(property.value) : undefined;
  return property.type === "Identifier" ? property.name : undefined;
}

/** Whether `node` is that member of `_event`. */
export function isEventField(node: AnyNode, field: string): boolean {
  if (node.type !== "MemberExpression" || node.object.type !== "Identifier") return false;
  return node.object.name === "_event" && memberName(node) === field;
}
