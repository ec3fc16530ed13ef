// Lays a chart out as its author did in Qt Creator.
import { cached } from "../../../core/collections.js";
import { type Budget, COST } from "../budget.js";
import {
  type Box,
  headerSize,
  moveRoute,
  PADDING,
  type Point,
  type Route,
  textSize,
  TITLE_HEIGHT,
  titleWidth,
} from "../figure.js";
import { type Arrow, linesOf, type Outline, type Shape } from "../outline.js";
import { flatten, type PlacedShape, type Scene } from "../scene.js";
import { arrangeBoxes } from "./boxes.js";
import type { Course, Sketch } from "./editor-info.js";
import { isRound } from "./header.js";
import { avoid, lineOf } from "./lines.js";
import { boundsOf, boxAround, centreOf, grow, nearestOnBorder } from "./plane.js";
import { dotSpots, draggedLabelSpots, labelSpots, nameSpots, Page } from "./spots.js";

/** Half the distance between two arrows that would otherwise lie on each other. */
const LANE = 7;

type DrawnArrow = Arrow & { readonly course: Course; readonly isInPlace: boolean };
type Line = Omit<Route, "label"> & { readonly arrow: DrawnArrow };

export function sceneOf({ root, arrows }: Outline, sketch: Sketch, budget: Budget): Scene {
  for (const arrow of arrows) if (arrow.source === arrow.target) listAsNotes(arrow);
  const drawn = arrows.filter(({ source, target }) => source !== target).flatMap((arrow) => split(arrow, sketch));
  const { shapes } = flatten(arrangeBoxes(root, sketch, budget));
  const stretches = drawn.reduce((sum, { course }) => sum + 1 + course.corners.length, 0);
  // Rendering checks each title against each stretch, which is a straight piece of an arrow.
  const titles = shapes.filter(({ shape }) => shape.children.length > 0).length;
  budget.spend(stretches * (COST.stretch + COST.comparison * titles));
  const places = new Map(shapes.map((placed) => [placed.shape, placed]));
  const page = new Page(budget);
  for (const placed of shapes.slice(1)) occupy(page, placed);

  const lines = drawLines(drawn, places, budget);
  for (const { points } of lines) page.addLine(points);
  for (const arrow of drawn) {
    if (!places.has(arrow.source)) places.set(arrow.source, placeDot(arrow, places, page));
    if (arrow.source.kind === "initial" && !sketch.hasBox(arrow.source)) lines.push(lineFromDot(arrow, places, page));
  }
  const routes = addLabels(lines, page);
  const finished = [...places.values()].map((placed) => {
    const isNameOutside = placed.shape.kind !== "initial" && isRound(placed.shape, placed);
    const name = isNameOutside ? page.take(nameSpots(placed, textSize([placed.shape.title]))) : undefined;
    return { ...placed, name, colours: sketch.coloursOf(placed.shape) };
  });
  return frame(finished, routes);
}

/** Qt Creator lists the transitions from a state to itself inside it, so that is where the room for them is. */
function listAsNotes({ source, captions }: Arrow): void {
  for (const caption of captions) {
    const [first = "always", ...rest] = caption.eventLines;
    source.notes.push({ ...caption, eventLines: [`↻ ${first}`, ...rest] });
  }
}

/** Transitions share an arrow only if the author has drawn them alike. */
function split(arrow: Arrow, sketch: Sketch): DrawnArrow[] {
  const byCourse = new Map<string, DrawnArrow>();
  // Corners and end points mean nothing once a state is not where the author saw it.
  const isInPlace = sketch.hasBox(arrow.source) && sketch.hasBox(arrow.target);
  for (const caption of arrow.captions) {
    const drawn = sketch.courseOf(caption.transition);
    const course = isInPlace ? drawn : { corners: [], colours: drawn.colours };
    const key = JSON.stringify(course);
    cached(byCourse, key, () => ({ ...arrow, captions: [], course, isInPlace })).captions.push(caption);
  }
  return [...byCourse.values()];
}

function occupy(page: Page, placed: PlacedShape): void {
  const { shape, x, y } = placed;
  if (shape.children.length > 0) {
    page.addFrame(placed);
    return page.addText({ x, y, ...headerSize(shape) });
  }
  page.addBox(placed);
  if (isRound(shape, placed)) return;
  const title = boxAround(centreOf(placed), { width: titleWidth(shape), height: TITLE_HEIGHT / 2 });
  page.addText(shape.notes.length > 0 ? { x, y, ...headerSize(shape) } : title);
}

/** The lines of the arrows whose source has a place, which is all but some initial ones. */
function drawLines(arrows: DrawnArrow[], places: Map<Shape, PlacedShape>, budget: Budget): Line[] {
  const isUntouched = ({ course }: DrawnArrow): boolean => !course.start && !course.end && course.corners.length === 0;
  const keyOf = (from: Shape, to: Shape): string => `${from.kind} ${from.state} ${to.kind} ${to.state}`;
  const untouched = new Set(arrows.filter(isUntouched).map(({ source, target }) => keyOf(source, target)));
  const obstacles = [...places.values()].filter(({ shape }) => shape.children.length === 0);
  return arrows.flatMap((arrow) => {
    const [source, target] = [places.get(arrow.source), places.get(arrow.target)!];
    if (!source) return [];
    const hasOncoming = isUntouched(arrow) && untouched.has(keyOf(arrow.target, arrow.source));
    let points = lineOf(source, target, arrow.course, hasOncoming ? LANE : 0);
    // The author has not seen the arrows of a state that was placed here, so they may run through others.
    if (!arrow.isInPlace && budget.tryToSpend(COST.detour * obstacles.length)) {
      points = avoid(obstacles, points, source, target);
    }
    return { arrow, points, colours: arrow.course.colours };
  });
}

/** Places an initial dot. It stays among its parent's children, also if its target lies deeper. */
function placeDot({ source, target }: Arrow, places: Map<Shape, PlacedShape>, page: Page): PlacedShape {
  while (target.parent && target.parent !== source.parent) target = target.parent;
  const parent = source.parent!.parent && places.get(source.parent!);
  return { shape: source, ...page.take(dotSpots(places.get(target)!, headerSize(source), parent)) };
}

function lineFromDot(arrow: DrawnArrow, places: Map<Shape, PlacedShape>, page: Page): Line {
  const dot = centreOf(places.get(arrow.source)!);
  const points: Point[] = [dot, nearestOnBorder(dot, places.get(arrow.target)!)];
  page.addLine(points);
  return { arrow, points };
}

/** The labels that the author has dragged get their places first. */
function addLabels(lines: readonly Line[], page: Page): Route[] {
  const rank = ({ arrow }: Line): number => (arrow.course.labelShift ? 0 : 1);
  return lines
    .toSorted((a, b) => rank(a) - rank(b))
    .map((line) => {
      const size = textSize(linesOf(line.arrow.captions));
      const shift = line.arrow.course.labelShift;
      if (size.height === 0) return { ...line, label: undefined };
      const dragged = shift ? draggedLabelSpots(line.points, size, shift) : [];
      return { ...line, label: page.take([...dragged, ...labelSpots(line.points, size)]) };
    });
}

/** Grows the chart's own box around everything, and moves that to the origin. */
function frame([root, ...states]: readonly PlacedShape[], routes: readonly Route[]): Scene {
  const content = boundsOf([
    ...states.flatMap((placed) => (placed.name ? [placed, placed.name] : placed)),
    ...routes.flatMap(({ label }) => label ?? []),
    ...routes.flatMap(({ points }) => points.map((point) => boxAround(point))),
  ]);
  const { x, y, width, height } = boundsOf([root!, grow(content, PADDING)]);
  const top = Math.min(y, content.y - headerSize(root!.shape).height);
  const size = { width, height: y + height - top };
  const move = <Moved extends Box>(box: Moved): Moved => ({ ...box, x: box.x - x, y: box.y - top });
  return {
    ...size,
    isFromEditor: true,
    shapes: [
      { ...root!, x: 0, y: 0, ...size },
      ...states.map((placed) => ({ ...move(placed), name: placed.name && move(placed.name) })),
    ],
    routes: routes.map((route) => moveRoute(route, -x, -top)),
  };
}
