export interface Token {
  readonly kind: "name" | "number" | "string" | "character" | "symbol" | "invalid" | "end";
  /** The text as written, except that `and`, `or` and the other alternative operators become symbols. */
  readonly text: string;
  readonly offset: number;
  /** How many line breaks the script has before it. */
  readonly line: number;
}

/** C++ that is wrong, or that is outside the subset. */
export class CppError extends Error {
  /** Where in the script's text the fault is. */
  readonly offset: number;

  constructor(message: string, offset: number) {
    super(message);
    this.offset = offset;
  }
}

export function refusal(what: string, offset: number): CppError {
  return new CppError(`cannot translate ${what}; move it into a method of the data model`, offset);
}

export function unsupported(what: string, offset: number): never {
  throw refusal(what, offset);
}

const WORD_SYMBOLS = new Map(
  Object.entries({ and: "&&", or: "||", not: "!", not_eq: "!=", bitand: "&", bitor: "|", xor: "^", compl: "~" }),
);

/** The first pattern that matches at a position gives the token. A number is read whole, and checked later. */
const PATTERNS: readonly [kind: Token["kind"] | "blank" | "directive", pattern: RegExp][] = [
  ["blank", /\s+|\/\/(?:\\\r?\n|[^\n])*|\/\*[^]*?\*\//y],
  ["string", /(?:u8|[uUL])?R"([^\s()\\]{0,16})\([^]*?\)\1"\w*/y],
  ["string", /(?:u8|[uUL])?"(?:[^"\\\n]|\\[^])*"\w*/y],
  ["character", /(?:u8|[uUL])?'(?:[^'\\\n]|\\[^])*'\w*/y],
  ["invalid", /\/\*[^]*|["'].*/y],
  ["directive", /#(?:\\\r?\n|.)*/y],
  ["number", /\.?\d(?:[eEpP][+-]|'\w|[\w.])*/y],
  ["name", /[\p{ID_Start}_]\p{ID_Continue}*/uy],
  ["symbol", /<=>|->\*|\.\*|\.\.\.|<<=?|>>=?|->|::|\+\+|--|&&|\|\||[-+*/%&|^<>=!]=?|[~?:;,.()[\]{}]/y],
];

function matchAt(source: string, offset: number): [(typeof PATTERNS)[number][0], string] {
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = offset;
    const match = pattern.exec(source);
    if (match) return [kind, match[0]];
  }
  return ["invalid", String.fromCodePoint(source.codePointAt(offset)!)];
}

function describeInvalid(text: string): string {
  if (text.startsWith("/*")) return "this comment is never closed";
  return /^["']/.test(text) ? "this quote is never closed" : `unexpected character ${JSON.stringify(text)}`;
}

/** The tokens of a script, ending with one of kind `end`. It reports each invalid token, and each directive. */
export function tokenize(source: string, report: (error: CppError) => void): Token[] {
  const tokens: Token[] = [];
  let line = 0;
  for (let offset = 0; offset < source.length;) {
    const [kind, text] = matchAt(source, offset);
    const symbol = WORD_SYMBOLS.get(text);
    if (kind === "invalid") report(new CppError(describeInvalid(text), offset));
    if (kind === "directive") report(refusal("a preprocessor directive", offset));
    else if (kind !== "blank") tokens.push({ kind: symbol ? "symbol" : kind, text: symbol ?? text, offset, line });
    offset += text.length;
    line += text.split("\n").length - 1;
  }
  return [...tokens, { kind: "end", text: "", offset: source.trimEnd().length, line }];
}
