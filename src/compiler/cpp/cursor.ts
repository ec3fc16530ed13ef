import { CppError, refusal, type Token, tokenize, unsupported } from "./tokenizer.js";

/** Keeps both the parser and the JavaScript engine that reads its output within their stacks. */
const MAX_DEPTH = 200;

const UNSUPPORTED_WORDS = new Set(
  `asm catch class co_await co_return co_yield const_cast decltype delete dynamic_cast enum extern goto namespace new
  operator reinterpret_cast sizeof static struct template thread_local throw try typedef typeid typename union using
  volatile forever Q_FOREVER SIGNAL SLOT`.split(/\s+/),
);
const KEYWORDS = new Set(
  "auto break case const constexpr continue default do else for foreach Q_FOREACH if return switch while".split(" "),
);

const OPENING = ["(", "[", "{"];
const CLOSING = [")", "]", "}"];

/** A position in the tokens of one script, and the errors found so far. */
export class Cursor {
  position = 0;
  readonly #tokens: readonly Token[];
  /** The errors by offset, since only the first at a place says something new. */
  readonly #errors = new Map<number, CppError>();
  #depth = 0;
  #line = 0;

  constructor(source: string) {
    this.#tokens = tokenize(source, (error) => this.report(error));
  }

  /** The errors, in the order of the text. */
  errors(): CppError[] {
    return [...this.#errors.values()].sort((first, second) => first.offset - second.offset);
  }

  /** Notes an error after which parsing can go on. */
  report(error: CppError): void {
    if (!this.#errors.has(error.offset)) this.#errors.set(error.offset, error);
  }

  /**
   * Parses a part that reaches up to one of `ends` or to the bracket that closes around it. If that fails, it notes
   * the error, skips the rest of the part and gives nothing, so that later errors are found too.
   */
  recovering<Result>(parse: () => Result, ...ends: string[]): Result | undefined {
    const start = this.position;
    const depth = this.#depth;
    try {
      return parse();
    } catch (error) {
      if (!(error instanceof CppError)) throw error;
      this.report(error);
      this.#depth = depth;
      this.#skipPart(start, ends);
      return undefined;
    }
  }

  /** The line breaks that bring the translation to the line of the next token, for source maps. */
  lineBreaks(): string {
    const count = Math.max(this.peek().line - this.#line, 0);
    this.#line += count;
    return "\n".repeat(count);
  }

  peek(ahead = 0): Token {
    return this.#tokens[this.position + ahead] ?? this.#tokens.at(-1)!;
  }

  next(): Token {
    const token = this.peek();
    this.position++;
    return token;
  }

  sees(...texts: string[]): boolean {
    return texts.includes(this.peek().text);
  }

  seesSequence(...texts: string[]): boolean {
    return texts.every((text, ahead) => this.peek(ahead).text === text);
  }

  /** Takes the next token if it is one of `texts`. */
  accept(...texts: string[]): string | undefined {
    return this.sees(...texts) ? this.next().text : undefined;
  }

  expect(text: string): void {
    if (this.accept(text) === undefined) this.fail(text ? `'${text}'` : "the end");
  }

  seesName(): boolean {
    const { kind, text } = this.peek();
    return kind === "name" && !KEYWORDS.has(text) && !UNSUPPORTED_WORDS.has(text);
  }

  name(): string {
    return this.seesName() ? this.next().text : this.fail("a name");
  }

  /** The parts of `a::b::c`. */
  path(): string[] {
    const path = [this.name()];
    while (this.accept("::")) path.push(this.name());
    return path;
  }

  /** The items between two brackets, separated by commas. An item with an error is left out. */
  list<Item>(open: string, close: string, readItem: () => Item): Item[] {
    const items: Item[] = [];
    this.expect(open);
    while (!this.sees(close)) {
      const item = this.recovering(() => this.#followedBy(readItem, ",", close), ",");
      if (item !== undefined) items.push(item);
      if (!this.accept(",")) break;
    }
    this.expect(close);
    return items;
  }

  /** What stands between two brackets; `""` if it is wrong. */
  between(open: string, close: string, parse: () => string): string {
    this.expect(open);
    const code = this.recovering(() => this.#followedBy(parse, close));
    this.expect(close);
    return code ?? "";
  }

  fail(expected: string): never {
    const { kind, text, offset } = this.peek();
    if (UNSUPPORTED_WORDS.has(text)) unsupported(`'${text}'`, offset);
    const found = kind === "end" ? "the end" : `'${text.slice(0, 40)}'`;
    throw new CppError(
      `expected ${expected} but found ${found}; if this is valid C++, move it into a method of the data model`,
      offset,
    );
  }

  refuse(what: string): never {
    return unsupported(what, this.peek().offset);
  }

  /** Counts a level of the output's nesting, until the enclosing {@link nested} ends. */
  deepen(): void {
    if (++this.#depth > MAX_DEPTH) this.refuse(`code that is nested more than ${MAX_DEPTH} deep`);
  }

  /** Parses one level deeper. */
  nested<Result>(parse: () => Result): Result {
    const depth = this.#depth;
    this.deepen();
    const result = parse();
    this.#depth = depth;
    return result;
  }

  /** If the next token is a `<` that could open a template's arguments, the token after its `>`. */
  afterTemplateArguments(): Token | undefined {
    if (!this.sees("<")) return undefined;
    for (let ahead = 0, open = 0; ahead < MAX_DEPTH; ahead++) {
      const { kind, text } = this.peek(ahead);
      if (text === "<") open++;
      else if (text === ">" || text === ">>") open -= text.length;
      else if (kind !== "name" && kind !== "number" && !["::", "*", "&", ","].includes(text)) break;
      if (open <= 0) return open === 0 ? this.peek(ahead + 1) : undefined;
    }
    return undefined;
  }

  #followedBy<Result>(parse: () => Result, ...ends: string[]): Result {
    const result = parse();
    return this.sees(...ends) ? result : this.fail(`'${ends.at(-1)!}'`);
  }

  /** Moves to the end of a part that began at `start`, and reports the unsupported words on the way. */
  #skipPart(start: number, ends: readonly string[]): void {
    const failedAt = this.position;
    this.position = start;
    for (let open = 0; !this.sees(""); this.position++) {
      const { text, offset } = this.peek();
      const isUnread = this.position >= failedAt;
      if (isUnread && open <= 0 && this.sees(...ends, ...CLOSING)) return;
      if (isUnread && UNSUPPORTED_WORDS.has(text)) this.report(refusal(`'${text}'`, offset));
      open += this.sees(...OPENING) ? 1 : this.sees(...CLOSING) ? -1 : 0;
    }
  }
}
