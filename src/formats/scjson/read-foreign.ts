import { suggestNearest } from "../../core/nearest-name.js";
import { quoted } from "../../document/text.js";
import { declaredPrefix, NamespaceScope, prefixOf } from "../../document/xml/namespaces.js";
import { createElement } from "../../document/nodes.js";
import { type DocumentNode, type ElementNode, QT_CREATOR_NAMESPACE } from "../../document/tree.js";
import { isQualifiedName, XmlError } from "../../document/xml/xml-syntax.js";
import { ANNOTATION_NAMESPACE } from "./annotations.js";
import { asArray, asObject, asString, JsonError, type JsonNode } from "./json-tree.js";

/** Qt Creator finds its layout by the prefix `qt`, which other writers of scjson do not keep. */
const USUAL_PREFIXES = new Map([
  [QT_CREATOR_NAMESPACE, "qt"],
  [ANNOTATION_NAMESPACE, "scjson"],
]);
/** scjson's validator adds the last two, a chart's defaults, to whatever stands in a `content`. */
const FOREIGN_KEYS = ["qname", "text", "tail", "attributes", "children", "version", "datamodel_attribute"];

/** An element that stands where `json` does. */
export function elementAt(name: string, { line, column }: JsonNode): ElementNode {
  return { ...createElement(name), line, column };
}

/** A text node, or none for an empty string. */
export function readText(json: JsonNode | undefined): DocumentNode[] {
  const text = json && asString(json);
  return text ? [{ kind: "text", text, line: json.line, column: json.column }] : [];
}

/** Throws for a member that is not known, since it would be lost. */
export function checkKeys(members: Map<string, JsonNode>, known: string[], owner: string): void {
  for (const [key, member] of members) {
    if (known.includes(key) || (Array.isArray(member.value) && member.value.length === 0)) continue;
    throw new JsonError(`${owner} has no member ${quoted(key)}${suggestNearest(key, known)}`, member);
  }
}

/** Splits `{namespace}local`. A name as XML writes it has no namespace of its own. */
function splitName(name: string, json: JsonNode): [namespace: string | undefined, name: string] {
  const [, namespace, rest = name] = /^\{([^]*)\}([^:}]*)$/.exec(asString({ ...json, value: name })) ?? [];
  if (!isQualifiedName(rest)) throw new JsonError(`${quoted(name)} is not a valid XML name`, json);
  return [namespace || undefined, rest];
}

/** A prefix for `namespace`, declared on `element` if none is in scope. */
export function prefixFor(namespace: string, element: ElementNode, outer: NamespaceScope): string {
  const scope = outer.enter(element.attributes);
  const known = scope.findPrefix(namespace);
  if (known) return known;
  let prefix = USUAL_PREFIXES.get(namespace) ?? "ns";
  for (let number = 1; scope.find(prefix) !== undefined; number++) prefix = `ns${number}`;
  element.attributes.set(`xmlns:${prefix}`, namespace);
  return prefix;
}

/** Adds the attributes in `json` to `element`, and returns the scope inside it. */
export function readAttributes(
  element: ElementNode,
  json: JsonNode | undefined,
  outer: NamespaceScope,
): NamespaceScope {
  if (!json) return outer.enter(element.attributes);
  const members = [...asObject(json)];
  const isDeclaration = ([key]: [string, JsonNode]): number => Number(declaredPrefix(key) !== undefined);
  for (const [key, member] of members.sort((a, b) => isDeclaration(b) - isDeclaration(a))) {
    const [namespace, local] = splitName(key, member);
    const name = namespace ? `${prefixFor(namespace, element, outer)}:${local}` : local;
    const value = asString(member);
    if ((element.attributes.get(name) ?? value) !== value)
      throw new JsonError(`${quoted(name)} is given twice`, member);
    element.attributes.set(name, value);
  }
  const scope = outer.enter(element.attributes);
  element.attributeNamespaces = placed(json, () => scope.resolveAttributes(element.attributes));
  return scope;
}

function placed<Result>(json: JsonNode, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof XmlError ? new JsonError(error.message, json) : error;
  }
}

/** The nodes for `{ qname, attributes, text, children, tail }`. Without a name it is only text. */
export function readForeign(json: JsonNode, outer: NamespaceScope): DocumentNode[] {
  const members = asObject(json);
  checkKeys(members, FOREIGN_KEYS, "a foreign element");
  const qname = members.get("qname");
  const element = elementAt("", json);
  let scope = outer;
  if (qname && asString(qname)) {
    scope = readAttributes(element, members.get("attributes"), outer);
    nameElement(element, qname, scope);
    scope = outer.enter(element.attributes);
  } else if (members.has("attributes") && asObject(members.get("attributes")!).size > 0) {
    throw new JsonError("a foreign element with attributes needs a 'qname'", json);
  }
  element.children = readText(members.get("text"));
  for (const child of asArray(members.get("children")))
    for (const node of readForeign(child, scope)) element.children.push(node);
  return [...(element.name ? [element] : element.children), ...readText(members.get("tail"))];
}

function nameElement(element: ElementNode, qname: JsonNode, scope: NamespaceScope): void {
  const [expanded, written] = splitName(asString(qname), qname);
  const prefix = prefixOf(written);
  element.name = prefix ? written.slice(prefix.length + 1) : written;
  const namespace = prefix
    ? placed(qname, () => scope.resolve(prefix))
    : (expanded ?? element.attributes.get("xmlns") ?? "");
  element.namespace = namespace;
  if (prefix || scope.find("") === namespace) element.prefix = prefix;
  else if (scope.findPrefix(namespace) || namespace === QT_CREATOR_NAMESPACE)
    element.prefix = prefixFor(namespace, element, scope);
  else element.attributes.set("xmlns", namespace);
}
