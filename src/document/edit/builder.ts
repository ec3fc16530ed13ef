import { checkArgument, wrongArgument } from "../../core/arguments.js";
import { suggestNearest } from "../../core/nearest-name.js";
import { ChartElement, viewOf } from "../elements.js";
import { GRAMMAR } from "../grammar.js";
import { adopt, checkDocument, cloneElement, createElement, createText, setAttribute } from "../nodes.js";
import { quoted } from "../text.js";
import { checkNote } from "../xml/serialize.js";
import type { DocumentNode, ElementNode, ScxmlDocument } from "../tree.js";

/** What stands inside a `<data>`, an `<assign>` or a `<content>`: text, or the root of a document as XML. */
export type InlineValue = string | ScxmlDocument;

/** The nodes that hold an inline value. */
export function valueNodes(argumentName: string, value: InlineValue): DocumentNode[] {
  if (typeof value !== "object" || !value?.root) return createText(argumentName, value as string);
  return [cloneElement(value.root)];
}

/** Throws unless `options` is an object with no other keys than `known`. */
export function checkOptions(name: string, options: object, known: string[]): void {
  if (typeof options !== "object" || !options || options instanceof ElementBuilder) {
    wrongArgument(name, "a plain object or the result of build()", options);
  }
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined)
    throw new TypeError(`<${name}> has no ${quoted(unknown)}${suggestNearest(unknown, known)}`);
}

/** An element with the attributes in `options`. The keys in `others` are allowed too, and left to the caller. */
export function elementFrom(name: string, options: object, others: string[] = []): ElementNode {
  const { attributes, required } = GRAMMAR.get(name)!;
  checkOptions(name, options, [...attributes, ...others]);
  const element = createElement(name);
  for (const [key, value] of Object.entries(options as Record<string, string | undefined>))
    if (attributes.has(key)) setAttribute(element, key, value);
  for (const key of required) checkArgument(key, "string", element.attributes.get(key));
  return element;
}

/** The node of a built element, which must have one of these names. */
export function nodeOf(argumentName: string, element: ChartElement, ...names: string[]): ElementNode {
  if (element instanceof ChartElement && names.includes(element.name)) return element.node;
  const expected = names.map((name) => `<${name}>`).join(" or ");
  if (!(element instanceof ChartElement)) wrongArgument(argumentName, `a ${expected} from build()`, element);
  throw new TypeError(`argument '${argumentName}' must be a ${expected}, not a <${element.name}>`);
}

type AnyBuilder = ElementBuilder<unknown>;

const drafts = /* @__PURE__ */ new WeakMap<AnyBuilder, ElementNode>();

/** The element that a builder is filling. */
export function draftOf(builder: AnyBuilder): ElementNode {
  return drafts.get(builder)!;
}

/**
 * What all builders share. Children keep the order of the calls that add them, and are copied, so that a builder and
 * what it built can be used again. A character that XML cannot hold is a `RangeError` at once.
 *
 * @typeParam Result What `build()` returns.
 */
export abstract class ElementBuilder<Result> {
  /** @internal */
  constructor(name: string, options: object = {}) {
    drafts.set(this, elementFrom(name, options));
  }

  /** Sets any attribute, such as `xmlns:qt` or `qt:editorversion`. */
  attribute(name: string, value: string): this {
    checkArgument(name, "string", value);
    setAttribute(draftOf(this), name, value);
    return this;
  }

  /** Adds a comment. XML cannot hold one that has `--` in it or ends in `-`. */
  addComment(text: string): this {
    checkArgument("text", "string", text);
    draftOf(this).children.push(checkNote({ kind: "comment", text, line: 0, column: 0 }));
    return this;
  }

  /** Adds the root of a parsed document as it is: the way to a foreign element such as `qt:editorinfo`. */
  addElement(document: ScxmlDocument): this {
    checkDocument(document);
    return append(this, cloneElement(document.root));
  }

  /** Makes the element. */
  build(): Result {
    return viewOf(cloneElement(draftOf(this))) as Result;
  }
}

/** Sets an attribute that is a space-separated list. */
export function setList<Builder extends AnyBuilder>(builder: Builder, name: string, items: string[]): Builder {
  for (const item of items) checkArgument(name, "string", item);
  return builder.attribute(name, items.join(" "));
}

/** Adds `child` itself at the end. */
export function append<Builder extends AnyBuilder>(builder: Builder, child: ElementNode): Builder {
  draftOf(builder).children.push(child);
  return builder;
}

/** Adds `child` at the end, and removes any earlier element of its name. */
export function appendSole<Builder extends AnyBuilder>(builder: Builder, child: ElementNode): Builder {
  const draft = draftOf(builder);
  draft.children = draft.children.filter((other) => other.kind !== "element" || other.name !== child.name);
  return append(builder, child);
}

/** Adds a copy of a built element, which must have one of these names. */
export function add<Builder extends AnyBuilder>(builder: Builder, element: ChartElement, ...names: string[]): Builder {
  return append(builder, adopt(nodeOf(names[0]!, element, ...names), draftOf(builder)));
}
