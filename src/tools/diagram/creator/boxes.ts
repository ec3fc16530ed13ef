// Gives each state its box: the author's, or else one beside its siblings. A box grows only if its content needs that.
import { type Budget, COST } from "../budget.js";
import { type Box, type Figure, headerSize, PADDING, type Point, type Size, TITLE_HEIGHT } from "../figure.js";
import type { Shape } from "../outline.js";
import { overlap } from "../scene.js";
import type { Sketch } from "./editor-info.js";
import { fitHeader, isRound } from "./header.js";
import { AXES, boundsOf, cheapest, contains, grow } from "./plane.js";

/** What Qt Creator gives a new state. */
const DEFAULT_SIZE = { width: 120, height: 100 };
/** Between states that are placed here, which leaves room for arrows and their labels. */
const GAP = { width: 110, height: 70 };
const REGION_GAP = { width: PADDING, height: PADDING };
/** Around the states that are placed here, which leaves room for an initial dot. */
const MARGIN = 36;
/** Free room inside a parent is looked for beside this many of its children. */
const MOST_NEIGHBOURS = 20;

/** A figure at its place in the scene. */
interface Block extends Size {
  x: number;
  y: number;
  readonly figure: Figure;
  /** By how much it reaches further right and down than the author's box. Absent if there is no such box. */
  readonly growth?: Size;
  /** Whether the author has placed it, or something in it. */
  readonly hasPlace: boolean;
}

/** The figure of the whole chart, without routes and without the initial dots that the author has not placed. */
export function arrangeBoxes(root: Shape, sketch: Sketch, budget: Budget): Figure {
  const arrange = (shape: Shape, parentPosition: Point | undefined): Block[] => {
    const geometry = shape === root ? undefined : sketch.geometryOf(shape, parentPosition);
    if (shape.kind === "initial" && !geometry) return [];
    const position = shape === root ? parentPosition : geometry?.position;
    const children = shape.children.flatMap((child) => arrange(child, position));
    return [enclose(shape, geometry?.box, children, budget)];
  };
  return arrange(root, { x: 0, y: 0 })[0]!.figure;
}

function enclose(shape: Shape, drawn: Box | undefined, children: readonly Block[], budget: Budget): Block {
  const placed = children.filter((child) => child.growth);
  const loose: Block[] = [];
  for (const child of placed) pushAside(placed, child, child.growth!, budget);
  for (const child of children.filter(({ growth }) => !growth)) {
    if (child.hasPlace) budget.spend(COST.comparison * placed.length);
    (child.hasPlace && !placed.some((other) => overlap(other, child)) ? placed : loose).push(child);
  }
  if (loose.length > 0) placeBeside(shape, loose, placed, drawn);

  const box = boxOf(shape, drawn, children);
  const parts = children.map(({ x, y, figure }) => ({ x: x - box.x, y: y - box.y, figure }));
  const growth = drawn && {
    width: box.x + box.width - (drawn.x + drawn.width),
    height: box.y + box.height - (drawn.y + drawn.height),
  };
  const figure = { shape, width: box.width, height: box.height, parts, routes: [] };
  return { ...box, figure, growth, hasPlace: !!drawn || placed.length > 0 };
}

function boxOf(shape: Shape, drawn: Box | undefined, children: readonly Block[]): Box {
  if (drawn && isRound(shape, drawn)) return drawn;
  if (!drawn) return fitHeader(shape, newBox(shape, children), children);
  const outside = children.filter((child) => !contains(grow(drawn, child.growth ? 1 : -PADDING), child));
  const margins = outside.map((child) => ({
    ...child,
    y: child.y - TITLE_HEIGHT,
    height: child.height + TITLE_HEIGHT,
  }));
  return fitHeader(shape, boundsOf([drawn, ...margins.map((margin) => grow(margin, PADDING))]), children);
}

/** A box for a shape that the author has not drawn. */
function newBox(shape: Shape, children: readonly Block[]): Box {
  const header = headerSize(shape);
  if (children.length === 0) {
    const size = shape.kind === "state" ? DEFAULT_SIZE : header;
    return { x: 0, y: 0, width: Math.max(size.width, header.width), height: Math.max(size.height, header.height) };
  }
  const { x, y, width, height } = grow(boundsOf(children), shape.kind === "parallel" ? PADDING : MARGIN);
  const top = header.height - PADDING;
  return { x, y: y - top, width: Math.max(width, header.width), height: height + top };
}

/** If a block has grown into its neighbours, moves all that lies beyond it by as much, which keeps them in line. */
function pushAside(blocks: readonly Block[], grown: Block, growth: Size, budget: Budget): void {
  for (const [axis, length] of AXES) {
    if (growth[length] < 1) continue;
    budget.spend(COST.comparison * blocks.length);
    const oldEdge = grown[axis] + grown[length] - growth[length];
    const beyond = blocks.filter((block) => block !== grown && block[axis] >= oldEdge - 1);
    if (!beyond.some((block) => overlap(block, grow(grown, MARGIN)))) continue;
    for (const block of beyond) block[axis] += growth[length];
  }
}

/** Puts blocks in a grid that is clear of the placed ones, wherever it keeps their parent smallest. */
function placeBeside(parent: Shape, loose: readonly Block[], placed: readonly Block[], drawn: Box | undefined): void {
  const gap = parent.kind === "parallel" ? REGION_GAP : GAP;
  const besides = ({ x, y, width, height }: Box): Point[] => [
    { x: x + width + gap.width, y },
    { x, y: y + height + gap.height },
  ];
  const corners = placed.length > 0 ? besides(boundsOf(placed)) : [];
  if (drawn) {
    corners.push({ x: drawn.x + MARGIN, y: drawn.y + headerSize(parent).height + PADDING });
    corners.push(...placed.slice(0, MOST_NEIGHBOURS).flatMap(besides));
  } else if (placed.length === 0) corners.push({ x: 0, y: 0 });
  const square = Math.ceil(Math.sqrt(loose.length));
  const columnCounts = [square, Math.ceil(square / 2), 2 * square];
  const grids = corners.flatMap((corner) => columnCounts.map((columns) => gridOf(loose, corner, columns, gap)));
  const grid = cheapest(grids, (boxes) => {
    const bounds = boundsOf(boxes);
    if (placed.some((block) => overlap(block, grow(bounds, gap.height / 2)))) return Infinity;
    const { width, height } = boundsOf([bounds, ...placed, ...(drawn ? [drawn] : [])]);
    // Screens are wider than they are high.
    return width + 1.5 * height;
  });
  loose.forEach((block, index) => Object.assign(block, grid[index]));
}

/**
 * A grid in which every second row runs backwards, so that states that follow each other in the chart are neighbours.
 */
function gridOf(sizes: readonly Size[], corner: Point, columns: number, gap: Size): Box[] {
  const boxes: Box[] = [];
  for (let first = 0, y = corner.y; first < sizes.length; first += columns) {
    const isBackward = (first / columns) % 2 === 1;
    const row = sizes.slice(first, first + columns);
    let x = corner.x;
    const placed = (isBackward ? row.reverse() : row).map(({ width, height }) => {
      const box = { x, y, width, height };
      x += width + gap.width;
      return box;
    });
    boxes.push(...(isBackward ? placed.reverse() : placed));
    y += boundsOf(placed).height + gap.height;
  }
  return boxes;
}
