import { isXmlNode, type XmlNode } from "../../../document/xml/dom-node.js";

const DOCUMENT_NODE = 9;

const childrenOf = (node: XmlNode): XmlNode[] => Array.from(node.childNodes ?? []);

/** Text loses what scripts have added to a node, and joins text nodes that touch. */
function isSameTree(node: XmlNode, copy: XmlNode | undefined): boolean {
  if (node.nodeName !== copy?.nodeName || node.nodeValue !== copy.nodeValue) return false;
  const copies = childrenOf(copy);
  return (
    Object.keys(node).every((key) => key in copy) &&
    childrenOf(node).every((child, position) => isSameTree(child, copies[position]))
  );
}

/** A document as text, if `read` makes the same of that again, or a node as its parent and its position there. */
export function reduceXml(
  node: XmlNode,
  read: (text: string) => unknown,
): [kind: string, inner: unknown[]] | undefined {
  if (node.parentNode) return ["XmlNode", [node.parentNode, childrenOf(node.parentNode).indexOf(node)]];
  const copy = node.nodeType === DOCUMENT_NODE && read(node.toString());
  return isXmlNode(copy) && isSameTree(node, copy) ? ["XmlDocument", [node.toString()]] : undefined;
}

/** Version 1 of the format counts only the children of one type. */
export function xmlChild(parent: unknown, position: number, nodeType?: number): unknown {
  return childrenOf(parent as XmlNode).filter((child) => nodeType === undefined || child.nodeType === nodeType)[
    position
  ];
}
