import { DEFAULT_LIMITS, type Limits } from "../../scxml/limits.js";
import { quoted } from "../text.js";
import type { DocumentNode, ElementNode, NoteNode, Problem, ScxmlDocument, SourcePosition, TextNode } from "../tree.js";
import { nestsTooDeep } from "../limits.js";
import { Doctype } from "./doctype.js";
import { Entities, readReferences } from "./entities.js";
import { LineCounter } from "./lines.js";
import { NamespaceScope, prefixOf } from "./namespaces.js";
import { type PieceHandler, Tokenizer } from "./tokenizer.js";
import { isBlank, NAME, XmlError } from "./xml-syntax.js";

interface OpenElement {
  readonly element: ElementNode;
  readonly qualifiedName: string;
  readonly scope: NamespaceScope;
}

/** Memory grows with elements, not bytes. One element for this many bytes of the size limit fits a heap of 512 MB. */
const BYTES_PER_ELEMENT = 61;
/** An element takes about as much memory as this many attributes or other nodes. */
const ELEMENT_WEIGHT = 4;
const MOST_WARNINGS = 100;
const INSTRUCTION = new RegExp(`^(${NAME})(?:\\s|$)`);
const DECLARATION =
  /^xml\s+version\s*=\s*(["'])1\.0\1(\s+encoding\s*=\s*(["'])[A-Za-z][\w.-]*\3)?(\s+standalone\s*=\s*(["'])(yes|no)\5)?\s*$/;

/** Builds the tree from the pieces that sax finds, and makes the checks that sax lacks. Stops with an `XmlError`. */
export class TreeReader implements PieceHandler {
  readonly warnings: Problem[] = [];
  /** The start of the piece that is being read; inside an entity, that of the reference. */
  readonly position: LineCounter;
  /** The open elements, outermost first. After an error, these are the elements that were cut short. */
  readonly open: OpenElement[] = [];
  root: ElementNode | undefined;
  readonly #source: string;
  readonly #nesting: number;
  readonly #entities: Entities;
  readonly #prolog: NoteNode[] = [];
  readonly #epilog: NoteNode[] = [];
  #nodesLeft: number;
  #doctype: Doctype | undefined;
  // What has been read of the current start tag.
  #attributes = new Map<string, string>();
  #usesNamespaces = false;
  #repeatedAttribute: string | undefined;
  /** How many elements were open where the current entity began: it may close none of them. 0 outside entities. */
  #floor = 0;

  constructor(source: string, { documentSize, nesting }: Limits) {
    this.#source = source;
    this.#nesting = nesting;
    this.#nodesLeft = (Math.max(documentSize, DEFAULT_LIMITS.documentSize) / BYTES_PER_ELEMENT) * ELEMENT_WEIGHT;
    this.#entities = new Entities(Math.floor(documentSize / 16));
    this.position = new LineCounter(source);
  }

  /** Reads the document. Given a `fault`, it reads up to there and then throws that. */
  read(fault?: XmlError): ScxmlDocument {
    this.#readContent(this.#source, fault);
    if (!this.root) throw new XmlError("the document has no element; a chart starts with <scxml>", this.#source.length);
    return { prolog: this.#prolog, root: this.root, epilog: this.#epilog };
  }

  text(raw: string, start: number): void {
    if (this.open.length === 0) {
      if (isBlank(raw)) return;
      throw new XmlError("text is not allowed outside the root element", start + raw.search(/[^ \t\n]/));
    }
    if (raw.includes("]]>"))
      throw new XmlError("']]>' is not allowed in text; write ]]&gt;", start + raw.indexOf("]]>"));
    this.#moveTo(start);
    if (!raw.includes("&")) return this.#addText(raw);
    readReferences(
      raw,
      start,
      false,
      (text) => this.#addText(text),
      (name, offset) => this.#readEntity(name, offset),
    );
  }

  attribute(name: string, raw: string, start: number): void {
    if (this.#attributes.has(name)) this.#repeatedAttribute ??= name;
    this.#attributes.set(name, this.#entities.attributeValue(raw, start));
    this.#usesNamespaces ||= name === "xmlns" || name.includes(":");
    this.#spend(1);
  }

  startTag(qualifiedName: string, start: number, end: number, isEmpty: boolean): void {
    const { line, column } = this.#moveTo(start);
    const parent = this.open.at(-1);
    // As in Qt, a repeated attribute is reported at the end of the tag.
    if (this.#repeatedAttribute)
      throw new XmlError(`the attribute ${quoted(this.#repeatedAttribute)} is given twice; remove one`, end);
    if (this.root && !parent) throw new XmlError("a document has one root element; this is a second");
    if (this.open.length >= this.#nesting) throw new XmlError(nestsTooDeep(this.#nesting));
    const attributes = this.#attributes;
    const usesNamespaces = this.#usesNamespaces || this.#doctype !== undefined;
    this.#attributes = new Map();
    this.#usesNamespaces = false;
    this.#doctype?.addDefaults(qualifiedName, attributes);
    const tagEnd = this.#moveTo(end);
    const outer = parent?.scope ?? NamespaceScope.outermost;
    const scope = usesNamespaces ? outer.enter(attributes) : outer;
    const prefix = prefixOf(qualifiedName);
    const element: ElementNode = {
      kind: "element",
      name: prefix ? qualifiedName.slice(prefix.length + 1) : qualifiedName,
      prefix,
      namespace: scope.resolve(prefix),
      attributes,
      children: [],
      line,
      column,
      tagEnd: tagEnd.line === line ? undefined : { line: tagEnd.line, column: tagEnd.column },
    };
    const attributeNamespaces = usesNamespaces && scope.resolveAttributes(attributes);
    if (attributeNamespaces) element.attributeNamespaces = attributeNamespaces;
    this.#spend(attributeNamespaces ? 2 * ELEMENT_WEIGHT : ELEMENT_WEIGHT);
    this.root ??= element;
    parent?.element.children.push(element);
    if (!isEmpty) this.open.push({ element, qualifiedName, scope });
  }

  endTag(raw: string, start: number, end: number): void {
    if (this.open.length === this.#floor) throw new XmlError(`${quoted(`</${raw}>`)} closes nothing; remove it`, start);
    const { element, qualifiedName } = this.open.at(-1)!;
    if (!raw.startsWith(qualifiedName) || !isBlank(raw.slice(qualifiedName.length))) {
      const expected = `${quoted(`</${qualifiedName}>`)} for the element from line ${element.line}`;
      throw new XmlError(`expected ${expected}, not ${quoted(`</${raw}>`)}`, raw.includes("\n") ? end : start);
    }
    this.open.pop();
    // `push` leaves spare capacity in an array, which a copy drops.
    element.children = element.children.slice();
    const { line, column } = this.#moveTo(start);
    const { attributes } = element;
    if (line !== element.line && (attributes.has("src") || attributes.has("expr"))) element.endTag = { line, column };
  }

  leaf(kind: "cdata" | NoteNode["kind"], text: string, start: number): void {
    this.#moveTo(start);
    const target = kind === "instruction" ? INSTRUCTION.exec(text)?.[1] : kind;
    if (!target) throw new XmlError("a processing instruction must start with a name");
    if (target.toLowerCase() !== "xml") return this.#addLeaf(kind, text);
    if (start > 0 || this.#floor > 0)
      throw new XmlError("nothing may come before the XML declaration, not even white space");
    if (!DECLARATION.test(text))
      throw new XmlError('malformed XML declaration; write <?xml version="1.0" encoding="UTF-8"?>');
  }

  doctype(text: string, start: number): void {
    this.#doctype = new Doctype(this.#entities);
    this.#doctype.read(text, start);
  }

  #moveTo(offset: number): SourcePosition {
    return this.#floor > 0 ? this.position : this.position.moveTo(offset);
  }

  #readContent(text: string, fault?: XmlError): void {
    const tokenizer = new Tokenizer(text, this, this.#floor > 0);
    tokenizer.read(fault?.offset);
    if (fault) throw fault;
    tokenizer.finish();
    if (this.open.length === this.#floor) return;
    const { qualifiedName, element } = this.open.at(-1)!;
    throw new XmlError(`${quoted(`<${qualifiedName}>`)} from line ${element.line} is never closed`, text.length);
  }

  #readEntity(name: string, offset: number): void {
    const { line, column } = this.#moveTo(offset);
    const floor = this.#floor;
    this.#floor = this.open.length;
    const isInternal = this.#entities.expand(name, offset, (text) =>
      text.includes("<") ? this.#readContent(text) : this.text(text, 0),
    );
    this.#floor = floor;
    if (isInternal || this.warnings.length === MOST_WARNINGS) return;
    const message = `the entity ${quoted(name)} is left out, because no external entity is ever read`;
    this.warnings.push({ severity: "warning", message, line, column });
  }

  #addText(text: string): void {
    const last = this.open.at(-1)!.element.children.at(-1);
    if (last?.kind === "text") last.text += text;
    else if (text) this.#addLeaf("text", text);
  }

  #addLeaf(kind: (TextNode | NoteNode)["kind"], text: string): void {
    const siblings: DocumentNode[] = this.open.at(-1)?.element.children ?? (this.root ? this.#epilog : this.#prolog);
    siblings.push({ kind, text, line: this.position.line, column: this.position.column });
    this.#spend(1);
  }

  #spend(nodes: number): void {
    this.#nodesLeft -= nodes;
    if (this.#nodesLeft >= 0) return;
    throw new XmlError("the document has more elements than fit in limits.documentSize; split it or raise the limit");
  }
}
