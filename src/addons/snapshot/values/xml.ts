import { isXmlNode, type XmlNode } from "../../../core/variant/dom-node.js";

const DOCUMENT_NODE = 9;

const childrenOf = (node: XmlNode): XmlNode[] => Array.from(node.childNodes ?? []);

/** Whether a copy made through text equals the node. Text loses added properties, and joins adjacent text nodes. */
function isSameTree(node: XmlNode, copy: XmlNode | undefined): boolean {
  if (node.nodeName !== copy?.nodeName || node.nodeValue !== copy.nodeValue) return false;
  const copies = childrenOf(copy);
  return (
    Object.keys(node).every((key) => key in copy) &&
    childrenOf(node).every((child, position) => isSameTree(child, copies[position]))
  );
}

/** Saves a document as text, if `read` gives the same tree back, and any other node as its parent and its index. */
export function reduceXml(
  node: XmlNode,
  read: (text: string) => unknown,
): [kind: string, inner: unknown[]] | undefined {
  if (node.parentNode) return ["XmlNode", [node.parentNode, childrenOf(node.parentNode).indexOf(node)]];
  const copy = node.nodeType === DOCUMENT_NODE && read(node.toString());
  return isXmlNode(copy) && isSameTree(node, copy) ? ["XmlDocument", [node.toString()]] : undefined;
}

/** The child at `position`. Version 1 of the format counts only the children of one `nodeType`. */
export function xmlChild(parent: unknown, position: number, nodeType?: number): unknown {
  return childrenOf(parent as XmlNode).filter((child) => nodeType === undefined || child.nodeType === nodeType)[
    position
  ];
}
