import { suggestNearest } from "../../core/nearest-name.js";
import { checkTreeLimits, type DocumentLimits } from "../../document/limits.js";
import { quoted } from "../../document/text.js";
import { decodeText } from "../../document/xml/decode.js";
import { GRAMMAR } from "../../document/grammar.js";
import { normalizeLineEnds } from "../../document/xml/lines.js";
import { NamespaceScope } from "../../document/xml/namespaces.js";
import { tooLarge } from "../../document/xml/parse.js";
import {
  type DocumentNode,
  type ElementNode,
  type NoteNode,
  type Problem,
  SCXML_NAMESPACE,
  type ScxmlDocument,
  type SourcePosition,
} from "../../document/tree.js";
import { isQualifiedName } from "../../document/xml/xml-syntax.js";
import { withDefaultLimits } from "../../scxml/limits.js";
import { ANNOTATION_NAMESPACE, commentFor, encodeAnnotation, HELP_TEXT_ATTRIBUTE, PLACE_KEY } from "./annotations.js";
import {
  type AttributeField,
  type ChildField,
  type ElementFormat,
  expandedName,
  foreignKind,
  FORMATS,
  isOrdered,
  TOO_DEEP_FOR_STACK,
} from "./format.js";
import {
  asArray,
  asMembers,
  asObject,
  asString,
  JsonError,
  type JsonNode,
  parseJson,
  pathOf,
  plainValue,
} from "./json-tree.js";
import { arrange, type Child, groupBy, orderByPlaces, seemsToHaveLostBranches } from "./order.js";
import { checkKeys, elementAt, prefixFor, readAttributes, readForeign, readText } from "./read-foreign.js";

/** A problem in a JSON text. */
export interface ScjsonProblem extends Problem {
  path?: string;
}

/** A document, unless one of the problems is an error. Its positions are those in the JSON text. */
export interface ParsedScjson {
  document?: ScxmlDocument;
  problems: ScjsonProblem[];
}

/** Members that some writers add and that say nothing about the chart. */
const IGNORED_KEYS = ["$schema", "tag"];

/** An object that only wraps text or a chart. scjson's validator gives it a chart's defaults. */
const WRAPPER_KEYS = ["content", "version", "datamodel_attribute"];

/** Reads a `.scjson` file into the tree that `parseDocument` makes of XML. It never throws for a bad text. */
export function readScjson(source: string | Uint8Array, givenLimits?: DocumentLimits): ParsedScjson {
  const limits = withDefaultLimits(givenLimits);
  if (source.length > limits.documentSize) return tooLarge(source.length, limits.documentSize);
  const { text, problem } = decodeText(source);
  if (problem) return { problems: [problem] };
  const reader = new Reader();
  try {
    const document = reader.document(parseJson(normalizeLineEnds(text), limits));
    // The size of the text has been checked, so only the nesting is left.
    const problems = checkTreeLimits(document.root, { ...limits, documentSize: Infinity });
    return problems.length > 0 ? { problems } : { document, problems: reader.warnings };
  } catch (error) {
    if (error instanceof JsonError) return { problems: [problemFor(error.place, error.message, "error")] };
    if (!(error instanceof RangeError)) throw error;
    return { problems: [problemFor({ line: 1, column: 1 }, TOO_DEEP_FOR_STACK, "error")] };
  }
}

function problemFor(place: JsonNode | SourcePosition, message: string, severity: Problem["severity"]): ScjsonProblem {
  return {
    severity,
    message,
    line: place.line,
    column: place.column,
    path: "key" in place ? pathOf(place) : undefined,
  };
}

function knownKeys({ attributes, children, hasValue, orderKey }: ElementFormat): string[] {
  const fields = [...attributes, ...children].map(({ key }) => key);
  const others = ["other_attributes", "help_text", hasValue ? "content" : "other_element"];
  return [...fields, ...others, orderKey ?? [], IGNORED_KEYS].flat();
}

/** A child element, with the comments that go before it or the text that follows it. */
interface ReadChild extends Child {
  readonly element: ElementNode | undefined;
  readonly nodes: DocumentNode[];
  readonly place?: number;
}

class Reader {
  readonly warnings: ScjsonProblem[] = [];
  #annotationPrefix: string | undefined;
  #isAnnotated = false;

  document(json: JsonNode): ScxmlDocument {
    const { element, nodes } = this.#element("scxml", json, NamespaceScope.outermost);
    if (!this.#isAnnotated) element!.attributes.delete(`xmlns:${this.#annotationPrefix}`);
    return { prolog: nodes.slice(0, -1) as NoteNode[], root: element!, epilog: [] };
  }

  #element(name: string, json: JsonNode, outer: NamespaceScope): ReadChild {
    const format = FORMATS.get(name)!;
    const members = asObject(json);
    checkKeys(members, knownKeys(format), `<${name}>`);
    const element = elementAt(name, json);
    const { scope, comments } = this.#attributes(element, json, outer);
    const missing = GRAMMAR.get(name)!.required.find((required) => !element.attributes.has(required));
    if (missing) throw new JsonError(`<${name}> needs the member '${missing}'`, json);

    const children: ReadChild[] = [];
    for (const [key, member] of members) {
      const field = format.children.find((child) => child.key === key);
      for (const item of field ? itemsOf(member, field) : []) {
        const child = this.#element(field!.name, item, scope);
        // An empty object is a placeholder, where the schema demands a transition that the chart does not have.
        if (field!.count !== "one" || !isEmpty(child)) children.push(child);
      }
      for (const item of key === "other_element" ? asArray(member) : []) children.push(foreignChild(item, scope));
    }
    element.children = format.hasValue
      ? this.#value(name, members.get("content"), scope)
      : inPlaces(this.#inOrder(children, json, format), format).flatMap(({ nodes }) => nodes);
    return {
      kind: name,
      element,
      nodes: [...comments, element],
      place: name === "history" ? placeOf(json) : undefined,
    };
  }

  /** Sets the attributes. It returns the scope inside the element, and the comments that hold its `help_text`. */
  #attributes(
    element: ElementNode,
    json: JsonNode,
    outer: NamespaceScope,
  ): { scope: NamespaceScope; comments: NoteNode[] } {
    const members = asObject(json);
    const format = FORMATS.get(element.name)!;
    if (element.name === "scxml") element.attributes.set("xmlns", SCXML_NAMESPACE).set("version", "1.0");
    for (const field of format.attributes) {
      const member = members.get(field.key);
      const value = member && readAttribute(member, field);
      if (value !== undefined) element.attributes.set(field.name, value);
    }
    const others = this.#otherAttributes(members.get("other_attributes"), format);
    const helpText = members.get("help_text");
    const comments = asArray(helpText).map((item) => ({ ...item, text: commentFor(asString(item)) }));
    const fitsComments = comments.every(({ text }) => text !== undefined);
    if (!fitsComments) others.set(...annotation(HELP_TEXT_ATTRIBUTE, helpText!));
    this.#isAnnotated ||= comments.length > 0;

    let scope = readAttributes(element, { ...(members.get("other_attributes") ?? json), value: others }, outer);
    if (!json.parent) {
      this.#annotationPrefix = prefixFor(ANNOTATION_NAMESPACE, element, outer);
      scope = outer.enter(element.attributes);
    }
    const toNote = ({ text, line, column }: (typeof comments)[0]): NoteNode => ({
      kind: "comment",
      text: text!,
      line,
      column,
    });
    return { scope, comments: fitsComments ? comments.map(toNote) : [] };
  }

  /** The members as XML can hold them. Any without a namespace, other than SCXML's own, is a note for editors. */
  #otherAttributes(json: JsonNode | undefined, { attributes }: ElementFormat): Map<string, JsonNode> {
    if (!json) return new Map();
    const ownNames = attributes.map(({ name }) => name);
    const entries = [...asMembers(json)].flatMap(([key, member]): [string, JsonNode][] => {
      if (key === PLACE_KEY) return [];
      const isText = typeof member.value === "string";
      if (!isQualifiedName(key) || key.includes(":") || key === "xmlns" || (isText && ownNames.includes(key))) {
        if (isText || member.value === null) return isText ? [[key, member]] : [];
        this.#warn(member, "an attribute in a namespace can only be text, so this becomes a string");
        return [[key, { ...member, value: JSON.stringify(plainValue(member)) }]];
      }
      const suggestion = isText && suggestNearest(key, ownNames);
      if (suggestion) this.#warn(member, `${quoted(key)} has no effect on the chart${suggestion}`);
      this.#isAnnotated = true;
      return [annotation(key, member)];
    });
    return new Map(entries);
  }

  #warn(json: JsonNode, message: string): void {
    this.warnings.push(problemFor(json, message, "warning"));
  }

  #value(name: string, content: JsonNode | undefined, scope: NamespaceScope): DocumentNode[] {
    return asArray(content).flatMap((item) => {
      if (!(item.value instanceof Map)) return readText(item);
      const members = asObject(item);
      if (members.has("qname") || members.has("text")) return readForeign(item, scope);
      const isWrapper = members.has("content") && [...members.keys()].every((key) => WRAPPER_KEYS.includes(key));
      if (isWrapper) return this.#value(name, members.get("content"), scope);
      return name === "script" ? readForeign(item, scope) : this.#element("scxml", item, scope).nodes;
    });
  }

  /** Applies the element's order field to `children`, which come in the order of the keys. */
  #inOrder(children: ReadChild[], json: JsonNode, format: ElementFormat): ReadChild[] {
    const field = asObject(json).get(format.orderKey ?? "");
    const entries = asArray(field);
    if (entries.length === 0) {
      if (seemsToHaveLostBranches(children.filter(({ kind }) => isOrdered(kind, format)))) {
        this.#warn(json, "the keys put no action in the last branch; if some belong there, add 'execution_order'");
      }
      return children;
    }
    const left = new Map([...groupBy(children, ({ kind }) => kind)].map(([kind, group]) => [kind, group.length]));
    const order = entries.map((entry) => {
      const kind = asString(entry);
      if (!left.get(kind)) {
        throw new JsonError(`there is no ${left.has(kind) ? "further " : ""}${quoted(kind)} for this entry`, entry);
      }
      left.set(kind, left.get(kind)! - 1);
      return kind;
    });
    const listed = new Set(order);
    for (const [kind, count] of left) {
      // scjson 0.4 lists no history states.
      if (count > 0 && (listed.has(kind) || (isOrdered(kind, format) && kind !== "history"))) {
        throw new JsonError(`a ${quoted(kind)} is left out of the order; add an entry for it`, field!);
      }
    }
    return arrange(children, order);
  }
}

function placeOf(history: JsonNode): number | undefined {
  const others = asObject(history).get("other_attributes");
  const member = others && asMembers(others).get(PLACE_KEY);
  if (member && !/^\d+$/.test(asString(member))) throw new JsonError("expected an index, such as '1'", member);
  return member && Number(member.value);
}

/** Moves the history states that have a place of their own. */
function inPlaces(children: ReadChild[], format: ElementFormat): ReadChild[] {
  if (children.every(({ place }) => place === undefined)) return children;
  return arrange(children, orderByPlaces(children.filter(({ kind }) => isOrdered(kind, format))));
}

function annotation(key: string, json: JsonNode): [string, JsonNode] {
  return [expandedName(ANNOTATION_NAMESPACE, key), { ...json, value: encodeAnnotation(plainValue(json)) }];
}

function foreignChild(json: JsonNode, scope: NamespaceScope): ReadChild {
  const nodes = readForeign(json, scope);
  const element = nodes.find((node) => node.kind === "element");
  return { kind: element ? foreignKind(element) : "", element, nodes };
}

function isEmpty({ element, nodes }: ReadChild): boolean {
  return nodes.length === 1 && element!.attributes.size === 0 && element!.children.length === 0;
}

/** Where the schema has a single object, some of scjson's converters write an array all the same. */
function itemsOf(member: JsonNode, { count }: ChildField): JsonNode[] {
  return count === "many" || Array.isArray(member.value) ? asArray(member) : [member];
}

/** The attribute's text, or none where the member says no more than its absence would. */
function readAttribute(member: JsonNode, { name, isList, choices, fallback }: AttributeField): string | undefined {
  if (isList) return asArray(member).map(asString).join(" ") || undefined;
  const { value } = member;
  if (name === "version" && typeof value === "number")
    return Number.isInteger(value) ? value.toFixed(1) : String(value);
  const text = asString(member);
  if (choices && !choices.includes(text)) {
    throw new JsonError(`expected ${choices.map(quoted).join(" or ")}, not ${quoted(text)}`, member);
  }
  return text === fallback ? undefined : text;
}
