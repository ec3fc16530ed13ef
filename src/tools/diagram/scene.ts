// A figure with everything in the coordinates of the page.
import {
  type Box,
  type Colours,
  type Figure,
  headerSize,
  moveRoute,
  PADDING,
  type Route,
  type Size,
} from "./figure.js";
import type { Shape } from "./outline.js";

export interface PlacedShape extends Box {
  readonly shape: Shape;
  readonly colours?: Colours;
  /** Where the title stands, if the shape is a circle without room for it. */
  readonly name?: Box;
}

export interface Scene extends Size {
  /** Parents come before their children. */
  readonly shapes: PlacedShape[];
  readonly routes: Route[];
  /** Whether it was laid out in Qt Creator, where nothing keeps labels off the lines. */
  readonly isFromEditor?: boolean;
}

/** Turns nested figures into a scene. `isIncluded` can leave parts out, with all that is in them. */
export function flatten(root: Figure, isIncluded: (part: Shape) => boolean = () => true): Scene {
  const scene: Scene = { width: root.width, height: root.height, shapes: [], routes: [] };
  const add = ({ shape, width, height, parts, routes }: Figure, x: number, y: number): void => {
    scene.shapes.push({ shape, x, y, width, height });
    for (const route of routes) scene.routes.push(moveRoute(route, x, y));
    for (const part of parts) if (isIncluded(part.figure.shape)) add(part.figure, x + part.x, y + part.y);
  };
  add(root, 0, 0);
  return scene;
}

/**
 * The leftmost x at which no arrow runs through a compound shape's title and notes, or undefined if there is none. ELK
 * does not keep arrows off titles.
 */
export function findHeaderLeft({ shape, x, y, width }: PlacedShape, stretches: readonly Box[]): number | undefined {
  const header = headerSize(shape);
  const band = { x, y: y + 6, width, height: header.height - 12 };
  const obstacles = stretches.filter((stretch) => overlap(stretch, band)).sort((a, b) => a.x - b.x);
  const textWidth = header.width - 2 * PADDING;
  let left = x + PADDING;
  for (const obstacle of obstacles) {
    if (obstacle.x >= left + textWidth + 4) break;
    const right = obstacle.x + obstacle.width;
    if (right > left - 4) left = right + PADDING;
  }
  return left + textWidth + PADDING <= x + width + 1 ? left : undefined;
}

/** Whether the title of a figure has a place, and that of each part whose border its arrows cross. */
export function isReadable(figure: Figure, isCrossed: (part: Shape) => boolean): boolean {
  const { shapes, routes } = flatten(figure, isCrossed);
  const stretches = routes.flatMap(stretchesOf);
  return shapes.every((placed) => findHeaderLeft(placed, stretches) !== undefined);
}

/** The box around each stretch (straight piece) of a route. It has no area if the stretch is horizontal or vertical. */
export function stretchesOf({ points }: Route): Box[] {
  return points.slice(1).map((to, index) => {
    const { x, y } = points[index]!;
    return { x: Math.min(x, to.x), y: Math.min(y, to.y), width: Math.abs(x - to.x), height: Math.abs(y - to.y) };
  });
}

export function overlap(a: Box, b: Box): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}
