import type { Node } from "acorn";

/** Whether a node is a function of any form, or a class. */
export const isFunction = ({ type }: Node): boolean => /^(Arrow)?(Function|Class)(Expression|Declaration)$/.test(type);

/** Whether `inner` is `outer` or lies within it. */
export const contains = (outer: Node, inner: Node): boolean => outer.start <= inner.start && inner.end <= outer.end;
