// Lays a chart out from the inside. Each island (a part that no arrow enters or leaves) is drawn in a few proportions,
// and its parent picks those that fit.
import { append } from "../../core/collections.js";
import { type Budget, COST } from "./budget.js";
import { estimateRouting } from "./effort.js";
import { type Direction, type Island, layOutIsland } from "./elk.js";
import { bestFit, type Figure, headerSize, keepCompact } from "./figure.js";
import { findBackwardLinks, type Link, linkOf } from "./flow.js";
import type { Outline, Shape } from "./outline.js";
import { isReadable } from "./scene.js";
import { stretch, tile } from "./tiles.js";

/** The aspect ratio that a whole diagram aims for. */
const PAGE_ASPECT = 1.7;
const PART_ASPECTS = [1.5, 0.6, 4];
const DIRECTIONS: readonly Direction[] = ["DOWN", "RIGHT"];
/** In a chart with more arrows than this, each island takes the first layout that is readable. */
const MOST_ARROWS_TO_COMPARE = 100;

export async function layOut({ root, arrows }: Outline, budget: Budget): Promise<Figure> {
  const links = arrows.map((arrow) => {
    const link = linkOf(arrow);
    budget.spend(COST.border * bordersOf(link).length);
    return link;
  });
  return stretch(bestFit(await new Layout(links, budget).optionsFor(root), PAGE_ASPECT));
}

/** The shapes whose border an arrow crosses. */
function bordersOf({ sourcePath, targetPath }: Link): Shape[] {
  return [...sourcePath.slice(0, -1), ...targetPath.slice(0, -1)];
}

class Layout {
  readonly #isLarge: boolean;
  readonly #backward: Set<Link>;
  /** The shapes whose border an arrow crosses. */
  readonly #crossed: Set<Shape>;
  readonly #linksByIsland = new Map<Shape, Link[]>();
  /** What one layout of each island costs. */
  readonly #work = new Map<Shape, number>();
  readonly #budget: Budget;

  constructor(links: readonly Link[], budget: Budget) {
    this.#budget = budget;
    this.#isLarge = links.length > MOST_ARROWS_TO_COMPARE;
    this.#backward = findBackwardLinks(links);
    this.#crossed = new Set(links.flatMap(bordersOf));
    for (const link of links) {
      let island = link.container;
      while (this.#crossed.has(island)) island = island.parent!;
      append(this.#linksByIsland, island, link);
    }
    // Each island's first layout is paid for before any is made. Further ones are made while the budget lasts.
    for (const [island, inside] of this.#linksByIsland) {
      const placing = COST.island + COST.node * this.#partsOf(island).length + COST.arrow * inside.length;
      budget.spend(placing);
      const routing = estimateRouting(inside, this.#backward);
      budget.spend(routing);
      this.#work.set(island, placing + routing);
    }
  }

  /** The compact ways to draw a shape whose border no arrow crosses. */
  async optionsFor(shape: Shape): Promise<Figure[]> {
    if (shape.children.length === 0) return [{ shape, ...headerSize(shape), parts: [], routes: [] }];
    const parts: Figure[][] = [];
    for (const part of this.#partsOf(shape)) parts.push(await this.optionsFor(part));
    const links = this.#linksByIsland.get(shape);
    if (!links) return tile(shape, parts);

    const arrows = links.map((link) => ({ arrow: link.arrow, isBackward: this.#backward.has(link) }));
    const islandOf = (picks: Figure[]): Island => {
      return { shape, arrows, figures: new Map(picks.map((figure) => [figure.shape, stretch(figure)])) };
    };
    const options: Figure[] = [];
    const readable: Figure[] = [];
    for (const picks of pickParts(parts)) {
      for (const direction of DIRECTIONS) {
        if (options.length > 0 && !this.#budget.tryToSpend(this.#work.get(shape)!)) break;
        const figure = await layOutIsland(islandOf(picks), direction);
        options.push(figure);
        if (!isReadable(figure, (part) => this.#crossed.has(part))) continue;
        if (this.#isLarge) return [figure];
        readable.push(figure);
      }
    }
    return keepCompact(readable.length > 0 ? readable : options);
  }

  #partsOf(shape: Shape): Shape[] {
    return shape.children.flatMap((child) => (this.#crossed.has(child) ? this.#partsOf(child) : [child]));
  }
}

/** The different results of making all parts even, tall or wide. */
function pickParts(parts: readonly Figure[][]): Figure[][] {
  const choices = PART_ASPECTS.map((aspect) => parts.map((options) => bestFit(options, aspect)));
  return choices.filter(
    (picks, index) => choices.findIndex((other) => other.every((pick, part) => pick === picks[part])) === index,
  );
}
