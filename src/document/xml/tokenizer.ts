import sax from "#sax";
import { quoted } from "../text.js";
import { referenceAt } from "./entities.js";
import { isQualifiedName, XmlError } from "./xml-syntax.js";

/** Gets the pieces of a text in order and as they are written. Offsets are those in that text. */
export interface PieceHandler {
  text(raw: string, start: number): void;
  /** An attribute of the start tag that follows. */
  attribute(name: string, raw: string, start: number): void;
  startTag(name: string, start: number, end: number, isEmpty: boolean): void;
  /** What stands between `</` and `>`, whether or not it matches. */
  endTag(raw: string, start: number, end: number): void;
  leaf(kind: keyof typeof LEAVES, text: string, start: number): void;
  /** The declaration reaches from `start` to the end of `text`. */
  doctype(text: string, start: number): void;
}

const LEAVES = {
  cdata: { opening: "<![CDATA[", closing: "]]>", noun: "CDATA section" },
  comment: { opening: "<!--", closing: "-->", noun: "comment" },
  instruction: { opening: "<?", closing: "?>", noun: "processing instruction" },
};
const CHUNK_LENGTH = 32 * 1024;
const DOCTYPE = "<!DOCTYPE";
const EMPTY_COMMENT = "<!---->";
const ENTITY_WRAPPER = "<entity>";
const STRAY_LESS_THAN = "a '<' in text must be written as &lt; or put in CDATA";
const STRAY_DECLARATION = "'<!' can start a comment, a CDATA section inside the root, or one <!DOCTYPE> before it";

/** sax reads entity names without regard to case and knows no DTD, so it is told that every entity exists. */
const EVERY_ENTITY = new Proxy({}, { get: () => "&" });

/**
 * Runs sax over a document, or over the text of an entity. sax finds each piece, and its characters are then cut from
 * the text: sax's own copies cannot tell a line break from `&#10;`, and take 32 bytes for each character.
 */
export class Tokenizer {
  readonly #text: string;
  readonly #handler: PieceHandler;
  readonly #parser = sax.parser(true);
  /** The offset after the last piece that was handed on. */
  #done = 0;

  constructor(text: string, handler: PieceHandler, isEntity: boolean) {
    this.#text = text;
    this.#handler = handler;
    const parser = this.#parser;
    // An entity holds what an element can hold, and not one root.
    if (isEntity) parser.write(ENTITY_WRAPPER).position = 0;
    parser.ENTITIES = EVERY_ENTITY;
    let tagStart = 0;
    parser.onopentagstart = ({ name }) => {
      tagStart = this.#reachMarkup();
      // sax has run past the end of a malformed DTD.
      if (text[tagStart + 1] === "!") this.#refuse();
      this.#checkName(name, tagStart + 1);
    };
    parser.onattribute = ({ name }) => {
      // sax silently drops a repeated attribute, so it must not remember the earlier ones.
      parser.tag.attributes = {};
      const end = parser.position - 1;
      const start = text.lastIndexOf(text[end]!, end - 1) + 1;
      this.#checkName(name, start);
      handler.attribute(name, text.slice(start, end), start);
    };
    parser.onopentag = ({ name, isSelfClosing }) => {
      this.#done = parser.position;
      handler.startTag(name, tagStart, parser.position - 1, isSelfClosing);
    };
    parser.onclosetag = () => {
      if (!parser.tag.isSelfClosing) this.#readEndTag(this.#reachMarkup());
    };
    parser.onclosecdata = () => this.#readLeaf("cdata", parser.position);
    // sax reports a comment before it has seen the ">".
    parser.oncomment = () => this.#readLeaf("comment", parser.position + 1);
    parser.onprocessinginstruction = () => this.#readLeaf("instruction", parser.position);
    parser.ondoctype = () => {
      const start = this.#reachMarkup();
      this.#done = parser.position;
      handler.doctype(text.slice(0, parser.position), start);
    };
    parser.onsgmldeclaration = () => this.#refuse();
    parser.onerror = ({ message }) => this.#refuse(message.split("\n", 1)[0]!.toLowerCase());
  }

  /** Reads the text up to `end`. */
  read(end = this.#text.length): void {
    for (let start = 0; start < end; start += CHUNK_LENGTH) {
      if (start > 0) this.#emptyBuffers();
      this.#parser.write(this.#text.slice(start, Math.min(end, start + CHUNK_LENGTH)));
    }
  }

  /** Hands on the last text, and refuses markup that the text ends in. */
  finish(): void {
    const text = this.#text;
    const start = this.#reachMarkup();
    if (start === text.length) return;
    const rest = text.slice(start);
    const leaf = Object.values(LEAVES).find(({ opening }) => rest.startsWith(opening));
    if (leaf) throw new XmlError(`this ${leaf.noun} is never closed`, start);
    if (/^<[!/]/.test(rest)) this.#refuse("", text.length);
    const value = /=\s*("[^"]*|'[^']*)$/.exec(rest)?.[1];
    if (value) throw new XmlError("this attribute's value has no closing quote", text.length - value.length);
    throw new XmlError("this tag has no '>'", text.length);
  }

  /**
   * sax collects these fields a character at a time and refuses more than 64 KiB of any. Its public setting for that
   * is global, and with it raised a long comment would exhaust the heap. So the private fields are cut, which is why
   * package.json admits only one minor version of sax. One character stays, since sax takes an empty field for absent.
   */
  #emptyBuffers(): void {
    for (const name of ["attribValue", "comment", "doctype", "procInstBody"]) {
      const buffer: unknown = Reflect.get(this.#parser, name);
      if (typeof buffer === "string") Reflect.set(this.#parser, name, buffer.slice(0, 1));
    }
  }

  /** Hands on what stands before the next markup, and returns the offset of its `<`. */
  #reachMarkup(): number {
    const text = this.#text;
    for (;;) {
      const found = text.indexOf("<", this.#done);
      const start = found < 0 ? text.length : found;
      if (start > this.#done) this.#handler.text(text.slice(this.#done, start), this.#done);
      this.#done = start;
      if (text.charCodeAt(start + 1) <= 32) throw new XmlError(STRAY_LESS_THAN, start);
      // sax does not report an empty comment.
      if (!text.startsWith(EMPTY_COMMENT, start)) return start;
      this.#handler.leaf("comment", "", start);
      this.#done += EMPTY_COMMENT.length;
    }
  }

  /** sax lets a name have any number of colons. */
  #checkName(name: string, latestStart: number): void {
    if (!name.includes(":") || isQualifiedName(name)) return;
    throw new XmlError(`${quoted(name)} is not a valid XML name`, this.#text.lastIndexOf(name, latestStart));
  }

  #readEndTag(start: number): void {
    const end = this.#text.indexOf(">", start);
    if (end < 0) throw new XmlError("this tag is never closed", start);
    this.#handler.endTag(this.#text.slice(start + 2, end), start, end);
    this.#done = end + 1;
  }

  #readLeaf(kind: keyof typeof LEAVES, end: number): void {
    const { opening, closing } = LEAVES[kind];
    const text = this.#text;
    const start = this.#reachMarkup();
    // A comment or an instruction inside the DTD is handed on as a part of the DTD.
    if (text.startsWith(DOCTYPE, start)) return;
    if (!text.startsWith(opening, start) || !text.endsWith(closing, end)) this.#refuse();
    this.#handler.leaf(kind, text.slice(start + opening.length, end - closing.length), start);
    this.#done = end;
  }

  /** Throws an error that says what to change in the markup at which sax stopped. `cause` is sax's own message. */
  #refuse(cause = "", offset = this.#parser.position - 1): never {
    const text = this.#text;
    const start = this.#reachMarkup();
    // In a start tag, sax may have stopped at a bare '&' in a value, for which `referenceAt` throws.
    const ampersand = text.lastIndexOf("&", offset - 1);
    if (ampersand > start && !"!/?".includes(text[start + 1]!)) referenceAt(text, ampersand);
    // Nothing but the message tells that a buffer is full. The tests notice if its wording changes.
    if (cause.startsWith("max buffer")) throw new XmlError("this name is longer than 64 KiB; is a '>' missing?", start);
    if (text.startsWith("</", start)) this.#readEndTag(start);
    if (text.startsWith("<!--", start))
      throw new XmlError("'--' is not allowed inside a comment", text.indexOf("--", start + "<!--".length));
    // sax stops within the keyword if the declaration is misplaced. Otherwise the handler finds the fault in it.
    if (text.startsWith(DOCTYPE, start) && offset >= start + DOCTYPE.length) this.#handler.doctype(text, start);
    if (text.startsWith("<!", start)) throw new XmlError(STRAY_DECLARATION, start);
    throw new XmlError(`malformed tag: ${cause}; write <name attribute="value">, or &lt; for a '<' in text`, offset);
  }
}
