import { type Expression, type Identifier, parse, type Program } from "acorn";
import { type Binding, type Reference, resolveScopes, type Scopes } from "./scopes.js";

/** A parsed expression or script. Offsets are into `text`. */
export interface ParsedScript {
  /** The source, after a directive if it is to be strict, and in parentheses if it is an expression. */
  readonly text: string;
  /** Where the source begins and ends in `text`. */
  readonly start: number;
  readonly end: number;
  readonly program: Program;
  /** The expression, unless this is a script. */
  readonly expression: Expression | undefined;
  /** Where the grammar supplies a semicolon that the source leaves out. */
  readonly impliedSemicolons: readonly number[];
  readonly comments: readonly { start: number; end: number }[];
}

export interface ScriptNames extends Scopes {
  /** The top-level declarations that all scripts of a machine share. */
  readonly shared: readonly Binding[];
  /** Every identifier that stands for a property of the machine's scope. */
  readonly free: ReadonlyMap<Identifier, Reference>;
}

/**
 * Parses as Qt's engine would, or as plain ECMAScript if `isStrict` is false. It throws a `SyntaxError` whose `pos` is
 * an offset into `source`.
 */
export function parseScript(source: string, isExpression: boolean, isStrict = true): ParsedScript {
  const opening = (isStrict ? '"use strict";' : "") + (isExpression ? "(" : "");
  // In Qt, a line comment at the end of an expression swallows the parenthesis.
  const text = opening + source + (!isExpression ? "" : isStrict ? ")" : "\n)");
  const [start, end] = [opening.length, opening.length + source.length];
  const impliedSemicolons: number[] = [];
  const comments: { start: number; end: number }[] = [];
  let program: Program;
  try {
    program = parse(text, {
      ecmaVersion: "latest",
      onInsertedSemicolon: (end) => impliedSemicolons.push(end),
      onComment: (_isBlock, _text, start, end) => comments.push({ start, end }),
    });
  } catch (error) {
    // Acorn's own line and column count the wrapping too.
    const { message, pos = start } = error as Error & { pos?: number };
    throw Object.assign(new SyntaxError(message.replace(/ \(\d+:\d+\)$/, "")), { pos: Math.max(0, pos - start) });
  }
  if (!isExpression) return { text, start, end, program, expression: undefined, impliedSemicolons, comments };
  const [statement, extra] = program.body.slice(isStrict ? 1 : 0);
  if (extra || statement?.type !== "ExpressionStatement") {
    throw Object.assign(new SyntaxError("Expected one expression"), { pos: 0 });
  }
  // The last implied semicolon belongs to the wrapping statement, not to the source.
  impliedSemicolons.pop();
  return { text, start, end, program, expression: statement.expression, impliedSemicolons, comments };
}

/** Whether a `let`, a `const` or a `class` declared the binding. */
export function isLexical({ kind }: Binding): boolean {
  return kind === "let" || kind === "const" || kind === "class";
}

/** Finds the names that belong to the machine. Top-level `let`, `const` and `class` do only if `sharesLexical`. */
export function findNames({ program }: ParsedScript, sharesLexical: boolean): ScriptNames {
  const scopes = resolveScopes(program);
  const shared = new Set([...scopes.top.bindings.values()].filter((binding) => sharesLexical || !isLexical(binding)));
  const free = scopes.references.filter(({ binding }) => !binding || shared.has(binding));
  return { ...scopes, shared: [...shared], free: new Map(free.map((reference) => [reference.identifier, reference])) };
}
