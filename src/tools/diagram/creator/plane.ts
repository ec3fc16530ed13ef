// Geometry for boxes and for lines at any angle.
import type { Box, Point, Size } from "../figure.js";

export type Segment = readonly [from: Point, to: Point];

export function centreOf({ x, y, width, height }: Box): Point {
  return { x: x + width / 2, y: y + height / 2 };
}

export function boxAround({ x, y }: Point, { width, height }: Size = { width: 0, height: 0 }): Box {
  return { x: x - width / 2, y: y - height / 2, width, height };
}

export function grow({ x, y, width, height }: Box, by: number): Box {
  return { x: x - by, y: y - by, width: width + 2 * by, height: height + 2 * by };
}

/** The bounding box of one or more boxes. */
export function boundsOf(boxes: readonly Box[]): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, width, height } of boxes) {
    left = Math.min(left, x);
    top = Math.min(top, y);
    right = Math.max(right, x + width);
    bottom = Math.max(bottom, y + height);
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}

export function isInside({ x, y }: Point, box: Box): boolean {
  return x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height;
}

export function contains(outer: Box, { x, y, width, height }: Box): boolean {
  return isInside({ x, y }, outer) && isInside({ x: x + width, y: y + height }, outer);
}

export function sharedArea(a: Box, b: Box): number {
  const width = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const height = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return Math.max(0, width) * Math.max(0, height);
}

export function segmentsOf(points: readonly Point[]): Segment[] {
  return points.slice(1).map((to, index) => [points[index]!, to]);
}

/** The point at a fraction of a segment's length, moved by `aside` to the left of the segment's direction. */
export function pointAlong(segment: Segment, share: number, aside = 0): Point {
  const [from, to] = segment;
  const left = leftOf(segment);
  return { x: from.x + (to.x - from.x) * share + left.x * aside, y: from.y + (to.y - from.y) * share + left.y * aside };
}

/** A segment's unit normal. */
export function leftOf([from, to]: Segment): Point {
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  return length ? { x: (to.y - from.y) / length, y: (from.x - to.x) / length } : { x: 0, y: -1 };
}

/** The fractions of a segment's length at which it enters and leaves a box, if it meets it. */
export function passage([from, to]: Segment, box: Box): [enters: number, leaves: number] | undefined {
  let [enters, leaves] = [0, 1];
  for (const [axis, length] of AXES) {
    const step = to[axis] - from[axis];
    const [near, far] = [box[axis] - from[axis], box[axis] + box[length] - from[axis]];
    if (step === 0 && (near > 0 || far < 0)) return undefined;
    if (step === 0) continue;
    enters = Math.max(enters, Math.min(near / step, far / step));
    leaves = Math.min(leaves, Math.max(near / step, far / step));
  }
  return enters <= leaves ? [enters, leaves] : undefined;
}

export function sidesOf({ x, y, width, height }: Box): Segment[] {
  const [right, bottom] = [x + width, y + height];
  return segmentsOf([
    { x, y },
    { x: right, y },
    { x: right, y: bottom },
    { x, y: bottom },
    { x, y },
  ]);
}

export function nearestOnBorder(point: Point, box: Box): Point {
  const [right, bottom] = [box.x + box.width, box.y + box.height];
  const x = Math.min(Math.max(point.x, box.x), right);
  const y = Math.min(Math.max(point.y, box.y), bottom);
  const sides = [...[box.x, right].map((side) => ({ x: side, y })), ...[box.y, bottom].map((side) => ({ x, y: side }))];
  return cheapest(sides, (side) => Math.hypot(side.x - x, side.y - y));
}

/** The option with the lowest cost; of several, the first. */
export function cheapest<Option>(
  options: readonly Option[],
  costOf: (option: Option, index: number) => number,
): Option {
  const costs = options.map(costOf);
  return options[costs.indexOf(Math.min(...costs))]!;
}

export const AXES = [
  ["x", "width"],
  ["y", "height"],
] as const;
