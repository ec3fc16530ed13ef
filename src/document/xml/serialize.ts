import { GRAMMAR, inlineCharts } from "../grammar.js";
import { quoted } from "../text.js";
import { NamespaceScope, prefixOf } from "./namespaces.js";
import type { DocumentNode, ElementNode, NoteNode, ScxmlDocument, TextNode } from "../tree.js";
import { checkCharacters, checkedName, isBlank } from "./xml-syntax.js";

/** How a document is written. */
export interface SerializeOptions {
  /**
   * Lays the chart out anew, with this many spaces for each level, or on one line for 0. Scripts, values and foreign
   * elements are never touched. Without it a parsed chart keeps its layout, and what code added is indented to match.
   */
  spaces?: number;
}

const ESCAPES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\t": "&#9;",
  "\n": "&#10;",
  "\r": "&#13;",
};

/** The document as XML text, to be saved as UTF-8. */
export function serializeDocument(document: ScxmlDocument, { spaces }: SerializeOptions = {}): string {
  const { prolog, root, epilog } = document;
  const layout = { unit: spaces === undefined ? indentUnitOf(root) : " ".repeat(spaces), keep: spaces === undefined };
  const parts = [...prolog, root, ...epilog].map((node) => write(node, layout));
  return (
    ['<?xml version="1.0" encoding="UTF-8"?>', ...parts].join(spaces === 0 ? "" : "\n") + (spaces === 0 ? "" : "\n")
  );
}

/** The children of `element` as XML text that stands alone, with the namespace declarations that it needs. */
export function serializeContent(element: ElementNode): string {
  return element.children.map((child) => write(child, undefined)).join("");
}

interface Layout {
  unit: string;
  /** Whether white space that is already between elements stays. */
  keep: boolean;
}

/** A node that is still to be written. Without `indent`, white space inside it has meaning. */
interface Task {
  node: DocumentNode;
  scope: NamespaceScope;
  indent: string | undefined;
  parent?: ElementNode;
}

/** The indentation of the root's first child, or two spaces. */
function indentUnitOf(root: ElementNode): string {
  const [first] = root.children;
  return (first?.kind === "text" && /\n([ \t]+)$/.exec(first.text.slice(-64))?.[1]) || "  ";
}

/** Writes a node with an explicit stack, so that deep nesting cannot overflow the call stack. */
function write(top: DocumentNode, layout: Layout | undefined): string {
  const output: string[] = [];
  const tasks: (Task | string)[] = [{ node: top, scope: NamespaceScope.outermost, indent: layout && "" }];
  for (let task; (task = tasks.pop()) !== undefined;) {
    if (typeof task === "string") output.push(task);
    else if (task.node.kind !== "element") output.push(writeLeaf(task.node));
    else {
      const parts = expandElement(task.node, task, layout);
      while (parts.length > 0) tasks.push(parts.pop()!);
    }
  }
  return output.join("");
}

function expandElement(element: ElementNode, task: Task, layout: Layout | undefined): (Task | string)[] {
  const attributes = withDeclarations(element, task.scope);
  const scope = task.scope.enter(attributes);
  const name = checkedName(element.prefix ? `${element.prefix}:${element.name}` : element.name);
  let tag = `<${name}`;
  for (const [key, value] of attributes) tag += ` ${checkedName(key)}="${escape(value, /[&<"\t\n\r]/g)}"`;

  const content =
    layout && task.indent !== undefined && holdsOnlyMarkup(element, task.parent)
      ? layOut(element, scope, task.indent, layout)
      : element.children.map((node) => ({ node, scope, indent: undefined }));
  return content.length > 0 ? [`${tag}>`, ...content, `</${name}>`] : [`${tag}/>`];
}

function holdsOnlyMarkup(element: ElementNode, parent: ElementNode | undefined): boolean {
  const isValue = element.name === "script" || !GRAMMAR.get(element.name)?.children;
  if (isValue && !(parent?.name === "invoke" && inlineCharts(element).length > 0)) return false;
  return element.children.every((child) => child.kind !== "cdata" && (child.kind !== "text" || isBlank(child.text)));
}

function layOut(element: ElementNode, scope: NamespaceScope, indent: string, layout: Layout): (Task | string)[] {
  const parts: (Task | string)[] = [];
  const inner = indent + layout.unit;
  const lineBreak = layout.unit ? "\n" : "";
  let space: string | undefined;
  let wasParsed = element.line > 0;
  // Two parsed neighbours with nothing between them were written that way.
  const gap = (isParsed: boolean, next: string): string =>
    (layout.keep ? (space ?? (wasParsed && isParsed ? "" : undefined)) : undefined) ?? lineBreak + next;
  for (const node of element.children) {
    if (node.kind === "text") {
      space = (space ?? "") + writeLeaf(node);
      continue;
    }
    const isOwn = node.kind === "element" && node.namespace === element.namespace;
    parts.push(gap(node.line > 0, inner), { node, scope, indent: isOwn ? inner : undefined, parent: element });
    [space, wasParsed] = [undefined, node.line > 0];
  }
  if (parts.length > 0) parts.push(gap(element.line > 0, indent));
  return parts;
}

/** The element's attributes, and declarations for the prefixes that would otherwise mean something else. */
function withDeclarations(element: ElementNode, outer: NamespaceScope): Map<string, string> {
  let { attributes } = element;
  let scope = outer.enter(attributes);
  const declare = (prefix: string, namespace: string): void => {
    if (scope.find(prefix) === namespace) return;
    attributes = new Map(attributes).set(prefix ? `xmlns:${prefix}` : "xmlns", namespace);
    scope = outer.enter(attributes);
  };
  declare(element.prefix, element.namespace);
  for (const [prefix, namespace] of element.attributeNamespaces ?? []) declare(prefix, namespace);
  for (const name of attributes.keys()) {
    const prefix = prefixOf(name);
    if (!prefix || prefix === "xmlns" || scope.find(prefix)) continue;
    throw new RangeError(`the prefix of ${quoted(name)} is not declared; add an xmlns:${prefix} attribute`);
  }
  return attributes;
}

function writeLeaf(node: TextNode | NoteNode): string {
  const { kind, text } = node;
  if (kind === "comment") return `<!--${checkNote(node).text}-->`;
  if (kind === "instruction") return `<?${checkNote(node).text}?>`;
  if (kind === "text") return escape(text, /[&<\r]|(?<=^|\])>/g);
  checkCharacters(text);
  return `<![CDATA[${text.replaceAll("]]>", "]]]]><![CDATA[>").replaceAll("\r", "]]>&#13;<![CDATA[")}]]>`;
}

/** Returns `note`, or throws if its text would not be read back as it is: a note has no escapes. */
export function checkNote(note: NoteNode): NoteNode {
  checkCharacters(note.text);
  const found = (note.kind === "comment" ? /--|-$|\r/ : /\?>|\r/).exec(note.text);
  if (found)
    throw new RangeError(`XML cannot hold ${JSON.stringify(found[0])} in the ${note.kind} ${quoted(note.text)}`);
  return note;
}

function escape(text: string, special: RegExp): string {
  checkCharacters(text);
  return text.replace(special, (character) => ESCAPES[character]!);
}
