import { checkArgument, wrongArgument } from "../core/arguments.js";
import { GRAMMAR } from "./grammar.js";
import { type DocumentNode, type ElementNode, type NoteNode, SCXML_NAMESPACE, type ScxmlDocument } from "./tree.js";
import { checkCharacters, checkedName, isBlank } from "./xml/xml-syntax.js";

/** A new, empty element of SCXML's. */
export function createElement(name: string): ElementNode {
  const attributes = new Map<string, string>();
  return {
    kind: "element",
    name,
    prefix: "",
    namespace: SCXML_NAMESPACE,
    attributes,
    children: [],
    line: 0,
    column: 0,
  };
}

/** Throws unless the argument is a document, for callers without a type checker. */
export function checkDocument(document: ScxmlDocument): void {
  if (document?.root?.kind === "element") return;
  wrongArgument("document", "a document, as from SCXML.parse() or SCXML.create().build()", document);
}

/** Sets an attribute, or removes it for `undefined`. */
export function setAttribute(element: ElementNode, name: string, value: string | undefined): void {
  checkArgument("name", "string", name);
  if (value === undefined) return void element.attributes.delete(name);
  checkArgument(name, "string", value);
  checkCharacters(value);
  element.attributes.set(checkedName(name), value);
}

/** A text node, or none for no text. */
export function createText(argumentName: string, text: string): DocumentNode[] {
  checkArgument(argumentName, "string", text);
  checkCharacters(text);
  return text ? [{ kind: "text", text, line: 0, column: 0 }] : [];
}

/** Visits `top` and the elements in it in document order. If `visit` returns false, the content is skipped. */
export function walk(top: ElementNode, visit: (element: ElementNode, parent?: ElementNode) => boolean | void): void {
  const pending: [ElementNode, ElementNode?][] = [[top]];
  for (let next; (next = pending.pop());) {
    const [element, parent] = next;
    if (visit(element, parent) === false) continue;
    for (const child of element.children.toReversed()) if (child.kind === "element") pending.push([child, element]);
  }
}

/** Visits a chart's own elements: neither foreign ones, nor values, nor the charts inline in it. */
export function walkChart(root: ElementNode, visit: (element: ElementNode, parent?: ElementNode) => void): void {
  walk(root, (element, parent) => {
    if (element.namespace !== root.namespace) return false;
    visit(element, parent);
    return GRAMMAR.get(element.name)?.children !== undefined;
  });
}

/** A deep copy. */
export function cloneElement(top: ElementNode): ElementNode {
  const copy = { ...top };
  walk(copy, (element) => {
    element.attributes = new Map(element.attributes);
    element.children = element.children.map((child) => ({ ...child }));
  });
  return copy;
}

/** A deep copy. */
export function cloneDocument({ prolog, root, epilog }: ScxmlDocument): ScxmlDocument {
  const cloneNotes = (notes: NoteNode[]): NoteNode[] => notes.map((note) => ({ ...note }));
  return { prolog: cloneNotes(prolog), root: cloneElement(root), epilog: cloneNotes(epilog) };
}

/** A copy of `element` with the prefix and the namespace of `parent`, so that it can be put there. */
export function adopt(element: ElementNode, parent: ElementNode): ElementNode {
  const copy = cloneElement(element);
  walk(copy, (node, outer) => {
    const isValue = outer?.name === "content" || outer?.name === "data" || outer?.name === "assign";
    if (isValue || node.namespace !== element.namespace) return false;
    [node.prefix, node.namespace] = [parent.prefix, parent.namespace];
    if (!parent.prefix) node.attributes.delete("xmlns");
    return true;
  });
  return copy;
}

function isSpace(node: DocumentNode | undefined): boolean {
  return node?.kind === "text" && isBlank(node.text);
}

/** Adds `child` at the end, or ahead of `before`, and leaves the layout around it as it was. Returns the index. */
export function insertChild(parent: ElementNode, child: ElementNode, before?: ElementNode): number {
  const { children } = parent;
  let index = before ? children.indexOf(before) : children.length;
  // A comment stays with the element after it.
  while (isSpace(children[index - 1]) || (before && children[index - 1]?.kind === "comment")) index--;
  children.splice(index, 0, child);
  return index;
}

/** Removes `child` together with its indentation. */
export function removeChild(parent: ElementNode, child: ElementNode): { position: number; removed: DocumentNode[] } {
  const index = parent.children.indexOf(child);
  const start = isSpace(parent.children[index - 1]) ? index - 1 : index;
  return { position: start, removed: parent.children.splice(start, index - start + 1) };
}

/** Overwrites `element` with the fields of `other`. They share their attributes and children afterwards. */
export function overwrite(element: ElementNode, other: ElementNode): void {
  delete element.endTag;
  delete element.attributeNamespaces;
  Object.assign(element, { tagEnd: undefined }, other);
}
