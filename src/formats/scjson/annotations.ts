// How XML holds what scjson 0.4 adds for editors: `help_text`, and any JSON value in `other_attributes`.
import { declaredPrefix } from "../../document/xml/namespaces.js";
import type { ElementNode } from "../../document/tree.js";

/**
 * The namespace of the attributes that hold such values, since Qt refuses unknown attributes that have no namespace. A
 * root that declares it also says that the chart's comments are `help_text`.
 */
export const ANNOTATION_NAMESPACE = "urn:qscxml:scjson";

/** The attribute for a `help_text` that comments cannot hold. */
export const HELP_TEXT_ATTRIBUTE = "_help_text";

/** The member of a history state's `other_attributes` that has its index among its parent's states. */
export const PLACE_KEY = `{${ANNOTATION_NAMESPACE}}_place`;

export function isAnnotationDeclaration([name, value]: [string, string]): boolean {
  return value === ANNOTATION_NAMESPACE && declaredPrefix(name) !== undefined;
}

export function isAnnotated({ attributes }: ElementNode): boolean {
  return [...attributes].some(isAnnotationDeclaration);
}

export function decodeAnnotation(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** JSON, but a string goes without its quotes unless it would then be read as something else. */
export function encodeAnnotation(value: unknown): string {
  const json = JSON.stringify(value);
  return typeof value === "string" && json === `"${value}"` && decodeAnnotation(value) === value ? value : json;
}

/** The text of a comment, without the blank lines around it and the indentation that its lines share. */
export function helpTextOf(comment: string): string {
  if (!comment.includes("\n")) return comment.trim();
  const lines = comment.trimEnd().split("\n");
  const text = lines.slice(lines.findIndex((line) => line.trim()));
  const margin = text.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return text.map((line) => line.slice(margin)).join("\n");
}

/** The comment that gives `helpText` back, if a comment can: XML comments have no escapes. */
export function commentFor(helpText: string): string | undefined {
  const comment = helpText.includes("\n") ? `\n${helpText}\n` : ` ${helpText} `;
  return !/--|\r/.test(comment) && helpTextOf(comment) === helpText ? comment : undefined;
}
