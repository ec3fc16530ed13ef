import { type QVariantMap, setEntry } from "../../core/variant/plain-values.js";
import { GRAMMAR, inlineCharts } from "../../document/grammar.js";
import { declaredPrefix, prefixOf } from "../../document/xml/namespaces.js";
import {
  childrenNamed,
  type DocumentNode,
  type ElementNode,
  listAttribute,
  problemAt,
  SCXML_NAMESPACE,
  type ScxmlDocument,
  textOf,
} from "../../document/tree.js";
import { DocumentError, withPaths } from "../../document/verify/validate.js";
import { isBlank } from "../../document/xml/xml-syntax.js";
import {
  ANNOTATION_NAMESPACE,
  decodeAnnotation,
  HELP_TEXT_ATTRIBUTE,
  helpTextOf,
  isAnnotated,
  isAnnotationDeclaration,
  PLACE_KEY,
} from "./annotations.js";
import {
  type AttributeField,
  type ChildField,
  type ElementFormat,
  expandedName,
  foreignKind,
  FORMATS,
  isOrdered,
} from "./format.js";
import { arrange, type Child, groupBy, seemsToHaveLostBranches } from "./order.js";
import type { Scjson, ScjsonForeignElement } from "./schema.js";

/** What is to be written besides the chart itself. */
export interface WriteOptions {
  readonly omitEmpty: boolean;
  /** By default comments become `help_text` only in a chart that was made from such scjson. */
  readonly helpText: boolean | undefined;
}

/** A chart as scjson data. It throws a `DocumentError` for what the format cannot hold. */
export function writeScjson({ prolog, root, epilog }: ScxmlDocument, options: WriteOptions): Scjson {
  const writer = new Writer(root, options.omitEmpty, options.helpText ?? isAnnotated(root));
  if (root.name !== "scxml" || (root.namespace && root.namespace !== SCXML_NAMESPACE)) {
    writer.refuse(root, "the root element must be SCXML's <scxml>");
  }
  writer.assignComments([...prolog, root, ...epilog], root, () => true);
  return writer.element(root);
}

/** A child, with the key of the member that holds it. */
interface WrittenChild extends Child {
  readonly key: string;
  readonly element: ElementNode;
}

/** What these children need where their keys cannot say it: an order field, and the places of history states. */
function orderOf(
  children: readonly WrittenChild[],
  format: ElementFormat,
): { field: string[] | undefined; placed: [WrittenChild, place: number][] } {
  const meaningful = (list: readonly WrittenChild[]): WrittenChild[] =>
    list.filter(({ kind }) => isOrdered(kind, format));
  // scjson 0.4 refuses history states in an order field, and demands the foreign elements among actions.
  const listed = (list: readonly Child[]): Child[] => list.filter(({ kind }) => kind !== "history");
  const wanted = meaningful(children);
  const asKeys = [...groupBy(children, ({ key }) => key).values()].flat();
  const keysSuffice = isSameOrder(listed(meaningful(asKeys)), listed(wanted)) && !seemsToHaveLostBranches(wanted);
  const entries = listed(format.orderKey === "execution_order" ? children : wanted).map(({ kind }) => kind);
  const field = keysSuffice ? undefined : entries;
  if (isSameOrder(meaningful(arrange(asKeys, field ?? [])), wanted)) return { field, placed: [] };
  return { field, placed: wanted.flatMap((child, place) => (child.kind === "history" ? [[child, place]] : [])) };
}

function isSameOrder(first: readonly Child[], second: readonly Child[]): boolean {
  return first.every((child, index) => child === second[index]);
}

class Writer {
  readonly #helpTexts = new Map<ElementNode, string[]>();
  readonly #places = new Map<ElementNode, number>();
  readonly #root: ElementNode;
  readonly #omitEmpty: boolean;
  readonly #keepsComments: boolean;

  constructor(root: ElementNode, omitEmpty: boolean, keepsComments: boolean) {
    this.#root = root;
    this.#omitEmpty = omitEmpty;
    this.#keepsComments = keepsComments;
  }

  refuse(element: ElementNode, message: string): never {
    throw new DocumentError("cannot write scjson", withPaths([problemAt(element, message)], this.#root));
  }

  /** Gives each comment to the element after it, or to `parent` if there is none or it cannot have a `help_text`. */
  assignComments(nodes: readonly DocumentNode[], parent: ElementNode, isOwn: (child: ElementNode) => boolean): void {
    if (!this.#keepsComments) return;
    let pending: string[] = [];
    const giveTo = (element: ElementNode): void => {
      if (pending.length > 0) this.#helpTexts.set(element, (this.#helpTexts.get(element) ?? []).concat(pending));
      pending = [];
    };
    for (const node of nodes) {
      if (node.kind === "comment") pending.push(helpTextOf(node.text));
      else if (node.kind === "element") giveTo(isOwn(node) ? node : parent);
    }
    giveTo(parent);
  }

  element(element: ElementNode, parent?: ElementNode): QVariantMap {
    const format = FORMATS.get(element.name)!;
    const json: QVariantMap = {};
    const missing = GRAMMAR.get(element.name)!.required.find((name) => !element.attributes.has(name));
    if (missing) this.refuse(element, `<${element.name}> needs the attribute '${missing}'`);

    const charts = new Set(element.name === "content" && parent?.name === "invoke" ? inlineCharts(element) : []);
    const isOwn = (child: ElementNode): boolean =>
      charts.has(child) || (!format.hasValue && !isForeign(child, element));
    this.assignComments(element.children, element, isOwn);
    this.#putAttributes(json, element, format);
    if (format.hasValue) {
      this.#put(json, "content", this.#value(element, charts));
      return json;
    }
    const elements = element.children.filter((child) => child.kind === "element");
    const children = elements.map((child): WrittenChild => {
      if (isForeign(child, element)) return { kind: foreignKind(child), key: "other_element", element: child };
      return { kind: child.name, key: format.children.find(({ name }) => name === child.name)!.key, element: child };
    });
    const order = orderOf(children, format);
    if (order.field) json[format.orderKey!] = order.field;
    for (const [child, place] of order.placed) this.#places.set(child.element, place);
    // The keys go in the order of the children.
    for (const key of new Set([...children, ...format.children].map(({ key }) => key)).add("other_element")) {
      const field = format.children.find((child) => child.key === key);
      const foreign = field ? [] : elements.filter((child) => isForeign(child, element));
      this.#put(json, key, field ? this.#children(element, field) : foreign.map(foreignElement));
    }
    return json;
  }

  #putAttributes(json: QVariantMap, element: ElementNode, format: ElementFormat): void {
    const rest = new Map([...element.attributes].filter((entry) => !isAnnotationDeclaration(entry)));
    for (const [name, value] of rest) {
      if (name === "xmlns" || (value === SCXML_NAMESPACE && name === `xmlns:${element.prefix}`)) rest.delete(name);
    }
    for (const field of format.attributes) this.#put(json, field.key, this.#attribute(element, field, rest));

    const others: QVariantMap = {};
    let helpText = this.#helpTexts.get(element) ?? [];
    const annotationMark = expandedName(ANNOTATION_NAMESPACE, "");
    for (const [key, value] of Object.entries(foreignAttributes(element, rest))) {
      if (key === annotationMark + HELP_TEXT_ATTRIBUTE) helpText = helpText.concat(decodeAnnotation(value) as string[]);
      else if (key.startsWith(annotationMark))
        setEntry(others, key.slice(annotationMark.length), decodeAnnotation(value));
      // Without the braces, an attribute that SCXML does not have would be read back as a note for editors.
      else if (/[:{]/.test(key) || format.attributes.some(({ name }) => name === key)) others[key] = value;
      else others[`{}${key}`] = value;
    }
    if (this.#places.has(element)) others[PLACE_KEY] = String(this.#places.get(element));
    this.#put(json, "other_attributes", others);
    if (helpText.length > 0) json.help_text = helpText;
  }

  #put(json: QVariantMap, key: string, value: unknown): void {
    const isEmpty = value === null || (Array.isArray(value) && value.length === 0);
    if (!this.#omitEmpty || !(isEmpty || (key === "other_attributes" && Object.keys(value as object).length === 0))) {
      json[key] = value;
    }
  }

  /** The value of an attribute's own member. If that member can hold it, the attribute is removed from `rest`. */
  #attribute(element: ElementNode, field: AttributeField, rest: Map<string, string>): unknown {
    const value = rest.get(field.name);
    // A `type_value` of "scxml" is read as no type, but to Qt a <send> that says so is an error.
    const wouldBeLost = element.name === "send" && field.name === "type" && value === field.fallback;
    const fits = value !== undefined && !wouldBeLost && (field.choices?.includes(value) ?? true);
    if (fits) rest.delete(field.name);
    if (field.isList) return listAttribute(element, field.name);
    return fits ? value : (!this.#omitEmpty && field.fallback) || null;
  }

  #children(parent: ElementNode, { name, count }: ChildField): unknown {
    const elements = childrenNamed(parent, name);
    const items = elements.map((child) => this.element(child, parent));
    if (count === "many" || (count === "either" && items.length > 1)) return items;
    if (elements[1]) this.refuse(elements[1], `scjson holds only one <${name}> in a <${parent.name}>; remove one`);
    // The schema demands a transition even of a history state that has none.
    return items[0] ?? (count === "one" ? {} : null);
  }

  #value(element: ElementNode, charts: ReadonlySet<ElementNode>): unknown[] {
    const keepsSpace = charts.size === 0 || !isBlank(textOf(element));
    return mergeText(element.children).flatMap((item): unknown[] => {
      if (typeof item !== "string") return [charts.has(item) ? this.element(item) : foreignElement(item)];
      // The schema allows only objects in the content of a <content>.
      return !keepsSpace ? [] : [element.name === "content" ? { content: [item] } : item];
    });
  }
}

/** Whether a child is an element that has no member of its own. */
function isForeign(child: DocumentNode, parent: ElementNode): boolean {
  if (child.kind !== "element") return false;
  return child.namespace !== parent.namespace || !GRAMMAR.get(parent.name)!.children?.has(child.name);
}

/** Elements, and the runs of text between them. Comments inside a value have no place there. */
function mergeText(nodes: DocumentNode[]): (ElementNode | string)[] {
  const items: (ElementNode | string)[] = [];
  for (const node of nodes) {
    if (node.kind === "element") items.push(node);
    else if (node.kind === "comment" || node.kind === "instruction" || !node.text) continue;
    else items.push(typeof items.at(-1) === "string" ? `${items.pop() as string}${node.text}` : node.text);
  }
  return items;
}

/** Declarations of prefixes are kept, so that `qt:editorinfo` comes back under the name that Qt Creator looks for. */
function foreignAttributes(element: ElementNode, attributes: Map<string, string>): Record<string, string> {
  const json: Record<string, string> = {};
  for (const [name, value] of attributes) {
    const prefix = declaredPrefix(name) === undefined ? prefixOf(name) : "";
    const namespace = element.attributeNamespaces?.get(prefix);
    setEntry(json, namespace ? expandedName(namespace, name.slice(prefix.length + 1)) : name, value);
  }
  return json;
}

function foreignElement(element: ElementNode): ScjsonForeignElement {
  const json: ScjsonForeignElement = { qname: expandedName(element.namespace, element.name), text: "" };
  if (element.attributes.size > 0) json.attributes = foreignAttributes(element, element.attributes);
  for (const item of mergeText(element.children)) {
    if (typeof item !== "string") (json.children ??= []).push(foreignElement(item));
    else if (json.children) json.children.at(-1)!.tail = item;
    else json.text = item;
  }
  return json;
}
