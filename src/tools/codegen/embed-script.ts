import { type AnyNode, type Node, parseExpressionAt, type Token, tokTypes } from "acorn";
import { full } from "acorn-walk";
import MagicString from "magic-string";
import type { Code, Origin } from "./code.js";
import { escapeForEmbedding } from "./literal.js";

/** Turns off type checking for the next line. Scripts are untyped; all else in a generated file is checked. */
const UNCHECKED = "// @ts-ignore";

/**
 * Turns the source of a function in a classic script into lines that mean the same in a module and in TypeScript.
 * `originOf` gives the origin of a line of `source`, counted from 0.
 */
export function embedScript(source: string, originOf: (line: number) => Origin): Code {
  const code = new MagicString(source);
  const tokens: Token[] = [];
  const semicolons: number[] = [];
  const tree = parseExpressionAt(source, 0, {
    ecmaVersion: "latest",
    preserveParens: true,
    onToken: tokens,
    onInsertedSemicolon: (end) => semicolons.push(end),
  });
  const rawTexts = new Set<number>();
  const nodes: AnyNode[] = [];
  full(tree, (node) => {
    nodes.push(node);
    if (node.type === "TaggedTemplateExpression") for (const { start } of node.quasi.quasis) rawTexts.add(start);
  });
  renameAwait(code, nodes);
  joinLines(code, tokens, rawTexts);
  for (const node of nodes) disambiguate(code, node);
  for (const end of semicolons) code.appendLeft(end, ";");
  return [`${UNCHECKED}\n    `, originOf(0), withOrigins(code, tokens, originOf)];
}

/** The code, with an origin before the first token of each line of the source, and after each line break that stays. */
function withOrigins(code: MagicString, tokens: readonly Token[], originOf: (line: number) => Origin): Code {
  // Line numbers go into the text between two marks, since slicing it at each line would take quadratic time.
  let mark = "\0#";
  while (code.original.includes(mark)) mark += "#";
  let line = 0;
  let followsTemplateText = false;
  tokens.forEach(({ start }, index) => {
    const previous = tokens[index - 1];
    const lineFeeds = code.original.slice(previous?.start, start).split("\n").length - 1;
    line += lineFeeds;
    if (lineFeeds > 0 || followsTemplateText) code.prependRight(start, `${mark}${line}${mark}`);
    followsTemplateText = lineFeeds > 0 && previous?.type === tokTypes.template;
  });
  return code
    .toString()
    .split(mark)
    .map((piece, index) => (index % 2 === 1 ? originOf(Number(piece)) : piece));
}

/** TypeScript reads `a < b > (c)` as a generic call, and `(b) : c => d` as an arrow function with a return type. */
function disambiguate(code: MagicString, node: AnyNode): void {
  const wrap = ({ start, end }: Node): unknown => code.prependRight(start, "(").appendLeft(end, ")");
  if (node.type === "BinaryExpression" && (node.operator === "<" || node.operator === "<<")) {
    if (node.right.type === "BinaryExpression") wrap(node.right);
    wrap(node);
  }
  if (node.type === "ArrowFunctionExpression") wrap(node);
  const beforeColon = node.type === "SwitchCase" ? node.test : node.type === "ConditionalExpression" && node.consequent;
  if (beforeColon && code.original[beforeColon.end - 1] === ")") {
    // No list of parameters begins with two parentheses.
    wrap(beforeColon);
    wrap(beforeColon);
  }
}

/** A module reserves `await`, which a script may use for a local variable or a label. */
function renameAwait(code: MagicString, nodes: readonly AnyNode[]): void {
  let name = "await$";
  while (code.original.includes(name)) name += "$";
  const shorthands = new Set<number>();
  for (const node of nodes) {
    if (node.type !== "ObjectExpression" && node.type !== "ObjectPattern") continue;
    for (const property of node.properties) {
      if (property.type === "Property" && property.shorthand) shorthands.add(property.start);
    }
  }
  for (const node of nodes) {
    const identifier = "label" in node ? node.label : node;
    if (identifier?.type !== "Identifier" || identifier.name !== "await") continue;
    code.update(identifier.start, identifier.end, shorthands.has(identifier.start) ? `await: ${name}` : name);
  }
}

/** Puts the code on one line. Where a line break belongs to a string or a template, the rest gets a line of its own. */
function joinLines(code: MagicString, tokens: readonly Token[], rawTexts: ReadonlySet<number>): void {
  tokens.forEach(({ type, start, end }, index) => {
    const gap = tokens[index - 1]?.end ?? start;
    if (gap < start) code.update(gap, start, " ");
    const text = code.original.slice(start, end);
    // The space keeps a regular expression apart from a `<` before it.
    if (type === tokTypes.regexp) code.update(start, end, ` ${text.replace(/<(?=\/script)/gi, "<\\")}`);
    const isTemplate = type === tokTypes.template || type === tokTypes.invalidTemplate;
    if (!text || (!isTemplate && type !== tokTypes.string)) return;
    // A tagged template is left as it is, since its tag can read the raw text.
    if (!rawTexts.has(start)) code.update(start, end, escapeForEmbedding(text));
    if (/[\n\r\u2028\u2029]/.test(text)) code.appendLeft(isTemplate ? tokens[index + 1]!.end : end, `\n${UNCHECKED}\n`);
  });
}
