// Everything that knows elkjs, which is an optional peer and is loaded on first use.
import type { ELK, ElkExtendedEdge, ElkNode } from "elkjs/lib/elk-api.js";
import { type Box, type Figure, headerSize, PADDING, type Route, textSize } from "./figure.js";
import { type Arrow, linesOf, type Shape } from "./outline.js";

export type Direction = "RIGHT" | "DOWN";

/** A part of a chart that no arrow enters or leaves, so that it can be laid out alone. */
export interface Island {
  readonly shape: Shape;
  /** The shapes in the island that are laid out already. Arrows cross the border of each of its other shapes. */
  readonly figures: ReadonlyMap<Shape, Figure>;
  readonly arrows: readonly { readonly arrow: Arrow; readonly isBackward: boolean }[];
}

/** The distance between the ends of two arrows on one side of a state. */
const ARROW_PITCH = 12;
const OTHER_END = { source: "target", target: "source" } as const;
const SPACING = {
  "elk.spacing.nodeNode": "18",
  "elk.spacing.edgeNode": "14",
  "elk.spacing.edgeEdge": "10",
  "elk.spacing.edgeLabel": "2",
  "elk.spacing.nodeSelfLoop": "16",
  "elk.spacing.componentComponent": "16",
  "elk.layered.spacing.nodeNodeBetweenLayers": "18",
  "elk.layered.spacing.edgeNodeBetweenLayers": "14",
  "elk.layered.spacing.edgeEdgeBetweenLayers": "8",
  "elk.spacing.portPort": String(ARROW_PITCH),
  "elk.layered.edgeLabels.sideSelection": "SMART_UP",
};
/** ELK's most compact placement is too slow for islands with more arrows than this. */
const MOST_ARROWS_FOR_CAREFUL = 50;
const CAREFUL = { "elk.layered.nodePlacement.strategy": "NETWORK_SIMPLEX" };
const QUICK = { "elk.layered.nodePlacement.strategy": "BRANDES_KOEPF", "elk.layered.thoroughness": "2" };
const LABEL_MARGIN = 3;

let engine: Promise<ELK> | undefined;

/** Loads elkjs, or rejects with advice if it is not installed. */
export function loadElk(): Promise<ELK> {
  return (engine ??= importElk());
}

async function importElk(): Promise<ELK> {
  let module;
  try {
    module = await import("elkjs/lib/elk.bundled.js");
  } catch (cause) {
    throw new Error("diagrams need the optional package elkjs: run `npm install elkjs`", { cause });
  }
  return new (module.default as unknown as new () => ELK)();
}

export async function layOutIsland(island: Island, direction: Direction): Promise<Figure> {
  const graph = toElkNode(island.shape, island, direction);
  graph.edges = island.arrows.map(toElkEdge);
  const hierarchyHandling = isNested(island) ? "INCLUDE_CHILDREN" : "SEPARATE_CHILDREN";
  // Arrows between the island's own shape and its descendants need a graph around it.
  const world: ElkNode = {
    id: "world",
    children: [graph],
    layoutOptions: { "elk.padding": "[top=0,left=0,bottom=0,right=0]", "elk.direction": direction },
  };
  const layoutOptions = { "elk.hierarchyHandling": hierarchyHandling, "elk.json.edgeCoords": "PARENT" };
  const elk = await loadElk();
  const [result] = (await elk.layout(world, { layoutOptions })).children!;
  const routes = result!.edges!.map((edge, index) => toRoute(edge, island.arrows[index]!));
  return { ...toFigure(result!, island.shape, island), routes };
}

/** Whether any arrow joins shapes on different levels. */
function isNested({ shape, arrows }: Island): boolean {
  return arrows.some(({ arrow }) => arrow.source.parent !== shape || arrow.target.parent !== shape);
}

function idOf(shape: Shape): string {
  return `${shape.kind}${shape.state}`;
}

function toElkNode(shape: Shape, island: Island, direction: Direction): ElkNode {
  const figure = island.figures.get(shape);
  if (figure) return toElkLeaf(figure, island, direction);
  const header = headerSize(shape);
  return {
    id: idOf(shape),
    children: shape.children.map((child) => toElkNode(child, island, direction)),
    layoutOptions: {
      ...SPACING,
      ...(island.arrows.length > MOST_ARROWS_FOR_CAREFUL ? QUICK : CAREFUL),
      "elk.direction": direction,
      "elk.padding": `[top=${header.height + 2},left=${PADDING},bottom=${PADDING},right=${PADDING}]`,
      "elk.nodeSize.constraints": "MINIMUM_SIZE",
      // In a nested graph that runs downwards, ELK reads the height first.
      "elk.nodeSize.minimum": direction === "DOWN" && isNested(island) ? `(0,${header.width})` : `(${header.width},0)`,
    },
  };
}

function toElkLeaf({ shape, width, height }: Figure, { arrows }: Island, direction: Direction): ElkNode {
  // Ends that are spread over the whole side would differ from state to state, and put a kink in most arrows.
  const node = { id: idOf(shape), width, height, layoutOptions: { "elk.portAlignment.default": "CENTER" } };
  if (shape.children.length > 0 || shape.kind === "initial") return node;
  const count = (end: "source" | "target"): number =>
    arrows.filter(({ arrow, isBackward }) => arrow[isBackward ? OTHER_END[end] : end] === shape).length;
  const side = direction === "RIGHT" ? "height" : "width";
  node[side] = Math.max(node[side], Math.max(count("source"), count("target")) * (ARROW_PITCH + 1));
  return node;
}

function toElkEdge({ arrow, isBackward }: Island["arrows"][number], index: number): ElkExtendedEdge {
  const [from, to] = isBackward ? [arrow.target, arrow.source] : [arrow.source, arrow.target];
  const { width, height } = textSize(linesOf(arrow.captions));
  // ELK passes over a label without a text.
  const labels = height ? [{ text: "label", width: width + 2 * LABEL_MARGIN, height }] : [];
  return { id: `edge${index}`, sources: [idOf(from)], targets: [idOf(to)], labels };
}

function toFigure(node: ElkNode, shape: Shape, island: Island): Figure {
  const { width, height } = node as Box;
  const finished = island.figures.get(shape);
  if (finished) return { ...finished, width, height };
  const parts = node.children!.map((child, index) => {
    return { x: child.x!, y: child.y!, figure: toFigure(child, shape.children[index]!, island) };
  });
  return { shape, width, height, parts, routes: [] };
}

function toRoute(edge: ElkExtendedEdge, { arrow, isBackward }: Island["arrows"][number]): Route {
  const points = edge.sections!.flatMap(({ startPoint, bendPoints = [], endPoint }) => [
    startPoint,
    ...bendPoints,
    endPoint,
  ]);
  return { arrow, points: isBackward ? points.reverse() : points, label: edge.labels?.[0] as Box | undefined };
}
