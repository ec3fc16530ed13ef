import { append } from "../../core/collections.js";

// The order of an element's children. Keys give it kind by kind, and an order field can interleave the kinds.

/** A child, with the name by which an order field knows its kind. */
export interface Child {
  readonly kind: string;
}

/**
 * Reorders the children of the kinds that `order` lists, and leaves the others in place. Each entry takes the next
 * child of its kind, which must exist.
 */
export function arrange<Item extends Child>(children: readonly Item[], order: readonly string[]): Item[] {
  const queues = new Map(order.map((kind) => [kind, [] as Item[]]));
  for (const child of children.toReversed()) queues.get(child.kind)?.push(child);
  let next = 0;
  return children.map((child) => (queues.has(child.kind) ? queues.get(order[next++]!)!.pop()! : child));
}

/** The order of `children`, with each that has a `place` moved to that index, or to the end if there are too few. */
export function orderByPlaces(children: readonly (Child & { readonly place?: number })[]): string[] {
  const order = children.filter(({ place }) => place === undefined).map(({ kind }) => kind);
  for (const { kind, place } of children) if (place !== undefined) order.splice(place, 0, kind);
  return order;
}

export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return groups;
}

const isBranch = ({ kind }: Child): boolean => kind === "elseif" || kind === "else";

/**
 * Whether the children of an `<if>` are several actions and then an empty branch. That is what scjson 0.3 leaves of
 * any `<if>` with branches, since it writes `else_value` last.
 */
export function seemsToHaveLostBranches(children: readonly Child[]): boolean {
  return children.length > 2 && isBranch(children.at(-1)!) && children.filter((child) => !isBranch(child)).length > 1;
}
