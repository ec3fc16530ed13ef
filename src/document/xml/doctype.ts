import { cached } from "../../core/collections.js";
import { matchAt } from "../text.js";
import { characterFor, type Entities } from "./entities.js";
import { NAME, XmlError } from "./xml-syntax.js";

const LITERAL = `(?:"[^"]*"|'[^']*')`;
const EXTERNAL_ID = `(?:SYSTEM|PUBLIC\\s+${LITERAL})\\s+${LITERAL}`;
const FULL_NAME = `${NAME}(?::${NAME})?`;
const sticky = (source: string): RegExp => new RegExp(source, "y");

const START = sticky(`<!DOCTYPE\\s+${FULL_NAME}(\\s+${EXTERNAL_ID})?\\s*([[>])`);
const SUBSET_END = sticky("\\]\\s*>$");
const ENTITY = sticky(`<!ENTITY\\s+(%\\s+)?(${NAME})\\s+(?:(${LITERAL})|${EXTERNAL_ID}(?:\\s+NDATA\\s+${NAME})?)\\s*>`);
const PARAMETER = sticky(`(%${NAME});`);
const LIST_START = sticky(`<!ATTLIST\\s+(${FULL_NAME})`);
const LIST_ITEM = sticky(
  `\\s+(${FULL_NAME})\\s+(?:[A-Z]+|(?:NOTATION\\s+)?\\([^)]*\\))\\s+(?:#REQUIRED|#IMPLIED|(?:#FIXED\\s+)?(${LITERAL}))`,
);
const LIST_END = sticky("\\s*>");
const IGNORED = sticky("\\s+|<!--[^]*?-->|<\\?[^]*?\\?>|<!(?:ELEMENT|NOTATION)\\s[^>]*>");

/** A document type declaration, of which entities and attribute defaults count. It never opens a file. */
export class Doctype {
  /** Default values by element and attribute. */
  readonly #defaults = new Map<string, Map<string, string>>();
  readonly #entities: Entities;

  constructor(entities: Entities) {
    this.#entities = entities;
  }

  /** Reads the declaration that reaches from `offset` to the end of `text`. */
  read(text: string, offset: number): void {
    const start = matchAt(START, text, offset);
    if (!start) throw new XmlError("malformed <!DOCTYPE>; a chart needs none, so it can be removed", offset);
    if (start[1]) this.#entities.incomplete = true;
    if (start[2] === ">") return;
    const end = this.#readDeclarations(text, START.lastIndex);
    if (!matchAt(SUBSET_END, text, end)) throw malformed(end);
  }

  /** Adds the default attributes that an element of this name does not have yet. */
  addDefaults(element: string, attributes: Map<string, string>): void {
    for (const [name, value] of this.#defaults.get(element) ?? []) {
      this.#entities.spend(name.length + value.length);
      if (!attributes.has(name)) attributes.set(name, value);
    }
  }

  #readDeclarations(text: string, offset: number): number {
    while (offset < text.length && text[offset] !== "]") offset = this.#readDeclaration(text, offset);
    return offset;
  }

  #readDeclaration(text: string, offset: number): number {
    if (matchAt(IGNORED, text, offset)) return IGNORED.lastIndex;
    const entity = matchAt(ENTITY, text, offset);
    if (entity) {
      const [, percent, name, literal] = entity;
      this.#entities.declare((percent ? "%" : "") + name, literal && replacementText(literal.slice(1, -1), offset));
      return offset + entity[0].length;
    }
    const list = matchAt(LIST_START, text, offset);
    if (list) return this.#readAttributeList(list[1]!, text, LIST_START.lastIndex);
    const parameter = matchAt(PARAMETER, text, offset);
    if (!parameter) throw malformed(offset);
    const isInternal = this.#entities.expand(parameter[1]!, offset, (inner) => {
      if (this.#readDeclarations(inner, 0) < inner.length) throw malformed(offset);
    });
    if (!isInternal) this.#entities.incomplete = true;
    return offset + parameter[0].length;
  }

  #readAttributeList(element: string, text: string, offset: number): number {
    const defaults = cached(this.#defaults, element, () => new Map());
    for (let item; (item = matchAt(LIST_ITEM, text, offset)); offset += item[0].length) {
      const [, name, literal] = item;
      if (!literal || defaults.has(name!)) continue;
      defaults.set(name!, this.#entities.attributeValue(literal.slice(1, -1), offset));
    }
    if (!matchAt(LIST_END, text, offset)) throw malformed(offset);
    return LIST_END.lastIndex;
  }
}

function malformed(offset: number): XmlError {
  return new XmlError("malformed <!DOCTYPE>: expected a declaration such as <!ENTITY name \"text\">, or ']>'", offset);
}

/** Character references are replaced where an entity is declared, and all others where it is used. */
function replacementText(literal: string, offset: number): string {
  if (/&#(?![0-9]+;|x[0-9a-fA-F]+;)/.test(literal)) throw malformed(offset);
  return literal.replace(/&(#\w+);/g, (_, name: string) => characterFor(name, offset)!);
}
