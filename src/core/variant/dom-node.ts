import { isPlainObject } from "./plain-values.js";

/** A DOM node, which is how scripts of the w3c dialect hold XML data. Only the members that we use are listed. */
export interface XmlNode {
  readonly nodeType: number;
  readonly nodeName: string;
  readonly nodeValue: string | null;
  readonly parentNode: XmlNode | null;
  readonly childNodes: ArrayLike<XmlNode> | null;
  toString(): string;
}

export function isXmlNode(value: unknown): value is XmlNode {
  if (typeof value !== "object" || !value || isPlainObject(value)) return false;
  return "ownerDocument" in value && typeof (value as Partial<XmlNode>).nodeType === "number";
}
