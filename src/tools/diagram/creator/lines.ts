// The way of an arrow. As in Qt Creator, it runs straight from a point in its source, by its corners, to one in its
// target, and the two boxes cover its ends.
import type { Box, Point } from "../figure.js";
import type { Shape } from "../outline.js";
import type { PlacedShape } from "../scene.js";
import type { Course } from "./editor-info.js";
import { isRound } from "./header.js";
import {
  centreOf,
  cheapest,
  isInside,
  nearestOnBorder,
  passage,
  pointAlong,
  type Segment,
  segmentsOf,
} from "./plane.js";

const MIDDLE = { x: 50, y: 50 };
const DETOURS = [80, -80, 140, -140, 220, -220];

/** The points of an arrow. `aside` moves a straight arrow to its left, clear of an arrow that runs the other way. */
export function lineOf(source: PlacedShape, target: PlacedShape, course: Course, aside: number): Point[] {
  const start = anchorOf(source, course.start);
  const end = anchorOf(target, course.end);
  const corners = course.corners.map(({ x, y }) => ({ x: start.x + x, y: start.y + y }));
  const lane = (...ends: Segment): Point[] => [pointAlong(ends, 0, aside), ...corners, pointAlong(ends, 1, aside)];
  // An arrow between a state and its descendant meets the outer one from the inside.
  if (isAncestor(source.shape, target.shape)) {
    const border = nearestOnBorder(course.start || corners.length > 0 ? start : end, source);
    return trim(lane(border, end).reverse(), target).reverse();
  }
  if (isAncestor(target.shape, source.shape)) {
    return trim(lane(start, nearestOnBorder(course.end ? end : (corners.at(-1) ?? start), target)), source);
  }
  return between(source, lane(start, end), target);
}

/** The straight line, or a way round if that passes through fewer of the obstacles. */
export function avoid(obstacles: readonly Box[], line: Point[], source: PlacedShape, target: PlacedShape): Point[] {
  const crossings = (points: readonly Point[]): number =>
    obstacles.filter((box) => box !== source && box !== target && segmentsOf(points).some((each) => passage(each, box)))
      .length;
  if (crossings(line) === 0) return line;
  const axis: Segment = [centreOf(source), centreOf(target)];
  const detours = DETOURS.map((aside) =>
    between(source, [axis[0], pointAlong(axis, 0.2, aside), pointAlong(axis, 0.8, aside), axis[1]], target),
  );
  return cheapest([line, ...detours], crossings);
}

function anchorOf({ x, y, width, height }: Box, percent: Point = MIDDLE): Point {
  const share = (value: number): number => Math.min(Math.max(value / 100, 0), 1);
  return { x: x + width * share(percent.x), y: y + height * share(percent.y) };
}

function isAncestor(outer: Shape, { parent }: Shape): boolean {
  while (parent && parent !== outer) parent = parent.parent;
  return !!parent;
}

function between(source: PlacedShape, points: Point[], target: PlacedShape): Point[] {
  return trim(trim(points, source).reverse(), target).reverse();
}

/** Cuts off the beginning of a line, up to where it leaves a shape. A line that never does stays whole. */
function trim(points: Point[], placed: PlacedShape): Point[] {
  const outside = points.findIndex((point, index) => index > 0 && !isInside(point, placed));
  if (outside < 0) return points;
  const rest = points.slice(outside);
  if (isRound(placed.shape, placed)) {
    const centre = centreOf(placed);
    const distance = Math.hypot(rest[0]!.x - centre.x, rest[0]!.y - centre.y);
    return [pointAlong([centre, rest[0]!], placed.width / 2 / distance), ...rest];
  }
  const segment: Segment = [points[outside - 1]!, rest[0]!];
  return [pointAlong(segment, passage(segment, placed)?.[1] ?? 0), ...rest];
}
