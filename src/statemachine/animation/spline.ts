import type { Point } from "../point.js";

/** A point of a Kochanek-Bartels spline. */
export interface Knot extends Point {
  readonly tension: number;
  readonly continuity: number;
  readonly bias: number;
}

function cubic([start, first, second, end]: Point[], axis: "x" | "y", share: number): number {
  const rest = 1 - share;
  const controls = 3 * rest * share * (rest * first![axis] + share * second![axis]);
  return rest ** 3 * start![axis] + controls + share ** 3 * end![axis];
}

/** The height at `x` of a spline from the origin. Each segment has two control points and an end point. */
export function splineValue(points: Point[], x: number): number {
  if (x === 0 || x === 1) return x;
  const end = points.findIndex((point, index) => index % 3 === 2 && point.x >= x);
  const segment = [points[end - 3] ?? { x: 0, y: 0 }, ...points.slice(end - 2, end + 1)];
  let [low, high] = [0, 1];
  while (high - low > 1e-12) {
    const middle = (low + high) / 2;
    if (cubic(segment, "x", middle) < x) low = middle;
    else high = middle;
  }
  return cubic(segment, "y", low);
}

/** The Bézier segments that pass through `knots`. */
export function toBezier(knots: Knot[]): Point[] {
  /** The control point after a knot, or for a `side` of -1 the one before it. */
  const control = (index: number, side: number): Point => {
    const knot = knots[index]!;
    const [before, after] = [knots[index - 1], knots[index + 1]];
    // The first and last knots have one neighbour, which alone decides their tangent.
    const bias = !before ? -1 : !after ? 1 : knot.bias;
    const along = (axis: "x" | "y"): number => {
      const arriving = (1 + bias) * (1 + side * knot.continuity) * (knot[axis] - (before ?? knot)[axis]);
      const leaving = (1 - bias) * (1 - side * knot.continuity) * ((after ?? knot)[axis] - knot[axis]);
      return knot[axis] + (side * (1 - knot.tension) * (arriving + leaving)) / 6;
    };
    return { x: along("x"), y: along("y") };
  };
  return knots.slice(1).flatMap(({ x, y }, index) => [control(index, 1), control(index + 1, -1), { x, y }]);
}
