import { helper, quote } from "./helper-calls.js";
import { CppError } from "./tokenizer.js";
import type { TypeName } from "./type-names.js";

/** One name of a declaration. */
export interface Declarator {
  readonly type: TypeName;
  readonly name: string;
  readonly indirection: string | undefined;
  readonly offset: number;
}

/** How a lambda captures the locals around it. */
export interface Captures {
  /** Whether a local is copied when the lambda is made. If not, the lambda refers to it. */
  isCopied(name: string): boolean;
  /** The JavaScript names of the copied locals that the lambda uses. Parsing the lambda fills the set. */
  readonly copies: Set<string>;
}

interface Scope {
  /** The JavaScript name of each local. */
  readonly names: Map<string, string>;
  /** Present on the outermost scope of a lambda. */
  readonly captures: Captures | undefined;
}

/** The operand that a declared name stands for, given that of its initializer. */
export function initialValue({ type: { known }, indirection }: Declarator, value: string): string {
  if (indirection === "*") return helper("pointer", value);
  if (indirection) return known ? helper("reference", quote(known), value) : value;
  return helper("local", known ? helper("cast", quote(known), value) : value);
}

/** The locals that are in scope while a script is parsed. */
export class Locals {
  /** Outermost first. */
  readonly #scopes: Scope[] = [];
  #count = 0;

  /** Parses with a scope of its own, which is that of a lambda if there are `captures`. */
  inBlock(parse: () => string, captures?: Captures): string {
    this.#scopes.push({ names: new Map(), captures });
    try {
      return parse();
    } finally {
      this.#scopes.pop();
    }
  }

  /** Brings a local into scope, and gives it a JavaScript name that no other one has. */
  declare({ name, offset }: Pick<Declarator, "name" | "offset">): string {
    const { names } = this.#scopes.at(-1)!;
    if (name && names.has(name)) throw new CppError(`'${name}' is declared twice`, offset);
    const local = `${name}_${++this.#count}`;
    names.set(name, local);
    return local;
  }

  has(name: string): boolean {
    return this.#scopes.some(({ names }) => names.has(name));
  }

  /** The JavaScript name of a local, which each lambda between its declaration and here now captures. */
  use(name: string): string | undefined {
    const home = this.#scopes.findLastIndex(({ names }) => names.has(name));
    const local = this.#scopes[home]?.names.get(name);
    if (!local) return undefined;
    for (const { captures } of this.#scopes.slice(home + 1)) if (captures?.isCopied(name)) captures.copies.add(local);
    return local;
  }
}
