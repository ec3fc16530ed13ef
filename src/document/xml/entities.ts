import { matchAt, quoted } from "../text.js";
import { findIllegalCharacter, NAME, XmlError } from "./xml-syntax.js";

const PREDEFINED = new Map([
  ["lt", "<"],
  ["gt", ">"],
  ["amp", "&"],
  ["quot", '"'],
  ["apos", "'"],
]);
const REFERENCE = new RegExp(`&(#[0-9]+|#x[0-9a-fA-F]+|${NAME});`, "y");
const SPECIAL_IN_ATTRIBUTE = /[<&\t\n\r]/g;
const DEEPEST_ENTITY = 32;

/** The name in the reference at `index` of a text that begins at `start`: `amp` for `&amp;`, `#10` for `&#10;`. */
export function referenceAt(text: string, index: number, start = 0): string {
  const name = matchAt(REFERENCE, text, index)?.[1];
  if (name) return name;
  throw new XmlError("a bare '&' is not allowed; write &amp; or put the text in a CDATA section", start + index);
}

/** The character that a predefined entity or a character reference stands for. */
export function characterFor(name: string, offset: number): string | undefined {
  if (name[0] !== "#") return PREDEFINED.get(name);
  const code = name[1] === "x" ? parseInt(name.slice(2), 16) : Number(name.slice(1));
  const character = code <= 0x10ffff ? String.fromCodePoint(code) : "\0";
  if (findIllegalCharacter(character) < 0) return character;
  throw new XmlError(`${quoted(`&${name};`)} is a character that XML does not allow`, offset);
}

/**
 * Hands `raw`, which begins at `start`, to `addText` with its references replaced, and the DTD's entities to
 * `readEntity`. In an attribute, white space becomes plain spaces.
 */
export function readReferences(
  raw: string,
  start: number,
  isAttribute: boolean,
  addText: (text: string) => void,
  readEntity: (name: string, offset: number) => void,
): void {
  // Joined in batches, since a chain of `+` holds on to a node for each part.
  const parts: string[] = [];
  let done = 0;
  for (const { 0: found, index } of raw.matchAll(isAttribute ? SPECIAL_IN_ATTRIBUTE : /&/g)) {
    const offset = start + index;
    if (found === "<") throw new XmlError("'<' is not allowed in an attribute; write &lt; or close the quote", offset);
    const name = found === "&" ? referenceAt(raw, index, start) : "";
    const character = name ? characterFor(name, offset) : " ";
    parts.push(raw.slice(done, index), character ?? "");
    done = index + (name ? name.length + 2 : 1);
    if (!character || parts.length > 4096) addText(parts.splice(0).join(""));
    if (!character) readEntity(name, offset);
  }
  addText(parts.join("") + raw.slice(done));
}

/** The entities that a document declares, and the bound on what they expand to. Parameter entities start with `%`. */
export class Entities {
  /** Set where a part of the DTD is in a file, which is never read, so that an unknown entity may be declared there. */
  incomplete = false;
  /** The text of each entity, or `undefined` for an external entity. */
  readonly #values = new Map<string, string | undefined>();
  readonly #open: string[] = [];
  readonly #mostExpanded: number;
  #expanded = 0;

  constructor(mostExpanded: number) {
    this.#mostExpanded = mostExpanded;
  }

  declare(name: string, value: string | undefined): void {
    if (!this.#values.has(name)) this.#values.set(name, value);
  }

  /** Counts characters that the DTD adds to the document. */
  spend(characters: number, offset?: number): void {
    this.#expanded += characters;
    if (this.#expanded <= this.#mostExpanded) return;
    const bound = `${this.#mostExpanded} characters, a sixteenth of limits.documentSize`;
    throw new XmlError(`the DTD's entities and defaults expand to more than ${bound}`, offset);
  }

  /** Hands the entity's text to `read`, whose errors are placed at `offset`. Returns false for an external entity. */
  expand(name: string, offset: number, read: (text: string) => void): boolean {
    const text = this.#values.get(name);
    if (text === undefined) {
      if (this.incomplete || this.#values.has(name)) return false;
      const advice = "write the character itself or its number, as in &#160;";
      throw new XmlError(`the entity ${quoted(name)} is not declared; ${advice}`, offset);
    }
    if (this.#open.includes(name)) throw new XmlError(`the entity ${quoted(name)} refers to itself`, offset);
    if (this.#open.length === DEEPEST_ENTITY) throw new XmlError(`entities nest deeper than ${DEEPEST_ENTITY}`, offset);
    this.spend(text.length + 1, offset);
    this.#open.push(name);
    try {
      read(text);
    } catch (error) {
      throw error instanceof XmlError ? new XmlError(error.message, offset) : error;
    }
    this.#open.pop();
    return true;
  }

  /** The value of an attribute that is written as `raw` at `offset`: white space made plain, references replaced. */
  attributeValue(raw: string, offset: number): string {
    if (raw.search(SPECIAL_IN_ATTRIBUTE) < 0) return raw;
    let value = "";
    const addText = (text: string): void => void (value += text);
    const readEntity = (name: string, at: number): void => {
      if (this.expand(name, at, (text) => (value += this.attributeValue(text, at)))) return;
      throw new XmlError(`the entity ${quoted(name)} is external, and no external entity is ever read`, at);
    };
    readReferences(raw, offset, true, addText, readEntity);
    return value;
  }
}
