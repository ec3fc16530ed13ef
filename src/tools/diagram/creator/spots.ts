// Finds room for the small things: labels, the names of round states, and initial dots.
import { type Budget, COST } from "../budget.js";
import type { Box, Point, Size } from "../figure.js";
import { overlap } from "../scene.js";
import { LINE_HEIGHT } from "../text.js";
import {
  boundsOf,
  boxAround,
  centreOf,
  cheapest,
  contains,
  grow,
  leftOf,
  passage,
  pointAlong,
  type Segment,
  segmentsOf,
  sharedArea,
  sidesOf,
} from "./plane.js";

/** Penalties, as an area of overlap: for lying on a line, and for each step down a list of preferred spots. */
const COST_OF_CROSSING = 150;
const COST_OF_RANK = 6;
const CLEARANCE = 3;
const ARROWHEAD = { width: 14, height: 14 };
/** How far an initial dot is from its state, and along the side from a corner. */
const DOT_DISTANCE = 24;
const DOT_INSET = 20;
/** Qt Creator's label is this far to the left of its line, and then this far up and to the left on the page. */
const CREATOR_ASIDE = 16;
const CREATOR_OFFSET = 9;
/** A label that is further than this from its arrow would be taken for another one's. */
const REACH = 40;

/** What is in the picture so far. */
export class Page {
  readonly #budget: Budget;
  readonly #texts: Box[] = [];
  readonly #boxes: Box[] = [];
  readonly #lines: Segment[] = [];

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  addText(box: Box): void {
    this.#texts.push(box);
  }

  addBox(box: Box): void {
    this.#boxes.push(box);
  }

  /** Adds a compound state. Only its border is an obstacle, since things may lie inside it. */
  addFrame(box: Box): void {
    this.#lines.push(...sidesOf(box));
  }

  addLine(points: readonly Point[]): void {
    this.#lines.push(...segmentsOf(points));
    this.#boxes.push(boxAround(points.at(-1)!, ARROWHEAD));
  }

  /** Takes the spot that covers least. Earlier ones are preferred, and the first is taken once the budget is spent. */
  take(spots: readonly Box[]): Box {
    const count = this.#texts.length + this.#boxes.length + this.#lines.length;
    const spot = this.#budget.tryToSpend(COST.comparison * count * spots.length)
      ? this.#leastCovering(spots)
      : spots[0]!;
    this.addText(spot);
    return spot;
  }

  #leastCovering(spots: readonly Box[]): Box {
    const area = boundsOf(spots);
    const texts = this.#texts.filter((box) => overlap(box, area));
    const boxes = this.#boxes.filter((box) => overlap(box, area));
    const lines = this.#lines.filter((line) => passage(line, area));
    return cheapest(spots, (spot, rank) => {
      const covered = (others: readonly Box[]): number => others.reduce((sum, box) => sum + sharedArea(box, spot), 0);
      const crossings = lines.filter((line) => passage(line, spot)).length;
      return 4 * covered(texts) + covered(boxes) + COST_OF_CROSSING * crossings + COST_OF_RANK * rank;
    });
  }
}

/** The segment that Qt Creator labels, and the next if there is one. */
function middleSegmentsOf(points: readonly Point[]): Segment[] {
  const first = Math.floor(points.length / 2) - 1;
  return segmentsOf(points.slice(first, first + 3));
}

/**
 * Spots for a label: where the author dragged it, then a little way off. The lines of a guard extend away from the
 * arrow. There are no spots if that is too far from the arrow, as when its states were moved afterwards.
 */
export function draggedLabelSpots(points: readonly Point[], size: Size, shift: Point): Box[] {
  const segment = middleSegmentsOf(points)[0]!;
  const home = pointAlong(segment, 0.5, CREATOR_ASIDE);
  const x = home.x - CREATOR_OFFSET + shift.x;
  const y = home.y - CREATOR_OFFSET + shift.y;
  const outwards = y < pointAlong(segment, 0.5).y ? -1 : 1;
  const middle = y + (outwards * (size.height - LINE_HEIGHT)) / 2;
  const reach = grow(boxAround({ x, y: middle }, size), REACH);
  if (!segmentsOf(points).some((each) => passage(each, reach))) return [];
  return [0, 0.25, -0.25, 0.5, -0.5].flatMap((widths) =>
    [0, 0.5, -0.5, 1, -1].map((lines) =>
      boxAround({ x: x + widths * size.width, y: middle + outwards * lines * LINE_HEIGHT }, size),
    ),
  );
}

/** Spots for a label beside an arrow, beginning where Qt Creator puts a label that was never dragged. */
export function labelSpots(points: readonly Point[], size: Size): Box[] {
  return middleSegmentsOf(points).flatMap((segment) => spotsAlong(segment, size));
}

function spotsAlong(segment: Segment, size: Size): Box[] {
  const left = leftOf(segment);
  const clear = (Math.abs(left.x) * size.width + Math.abs(left.y) * size.height) / 2 + CLEARANCE;
  const at = (share: number, aside: number): Box => boxAround(pointAlong(segment, share, aside), size);
  const shares = [0.5, 0.35, 0.65, 0.2, 0.8];
  return [...shares.flatMap((share) => [at(share, clear), at(share, -clear)]), ...shares.map((share) => at(share, 0))];
}

/** Spots for a round state's name: below its box, above it, and on either side. */
export function nameSpots(box: Box, size: Size): Box[] {
  const { x, y } = centreOf(box);
  const [across, down] = [(box.width + size.width) / 2 + CLEARANCE, (box.height + size.height) / 2 + CLEARANCE];
  const centres = [
    ...[down, -down].map((step) => ({ x, y: y + step })),
    ...[across, -across].map((step) => ({ x: x + step, y })),
  ];
  return centres.map((centre) => boxAround(centre, size));
}

/** Spots for an initial dot, a short arrow's length from a state. If any lie inside `parent`, only those. */
export function dotSpots(box: Box, size: Size, parent: Box | undefined): Box[] {
  const { x, y, width, height } = grow(box, DOT_DISTANCE);
  const across = DOT_DISTANCE + Math.min(box.width / 2, DOT_INSET);
  const down = DOT_DISTANCE + Math.min(box.height / 2, DOT_INSET);
  const spots = [
    { x, y: y + down },
    { x: x + across, y },
    { x: x + width - across, y },
    { x, y: y + height - down },
    { x: x + width, y: y + down },
    { x: x + across, y: y + height },
  ].map((centre) => boxAround(centre, size));
  const inside = spots.filter((spot) => !parent || contains(grow(parent, -2), spot));
  return inside.length > 0 ? inside : spots;
}
