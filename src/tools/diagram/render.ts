// Turns a scene into SVG. States carry `data-state` and transitions `data-transitions`, with the inspector's ids.
import {
  type Box,
  type Colours,
  PADDING,
  type Point,
  type Route,
  signWidth,
  TITLE_HEIGHT,
  titleWidth,
} from "./figure.js";
import { type Caption, isHistory, linesOf, type Shape } from "./outline.js";
import { findHeaderLeft, type PlacedShape, type Scene, stretchesOf } from "./scene.js";
import { round, svg, type SvgElement } from "./svg-tree.js";
import { FONT_SIZE, LINE_HEIGHT } from "./text.js";

const MARGIN = 8;
const CORNER = 6;
const HEAD_LENGTH = 7;
const HEAD_WIDTH = 3.5;
/** From the middle of a line of text to its baseline. */
const BASELINE = 4;
/** How far the centre of each kind's sign is from the left end of a header. */
const SIGN_CENTRES: Partial<Record<Shape["kind"], number>> = { parallel: 7, final: 7, shallow: 6, deep: 8 };

export function render(scene: Scene): SvgElement {
  const width = Math.ceil(scene.width) + 2 * MARGIN;
  const height = Math.ceil(scene.height) + 2 * MARGIN;
  const name = scene.shapes[0]!.shape.name;
  const stretches = scene.routes.flatMap(stretchesOf);
  const isColoured = [...scene.shapes, ...scene.routes].some(({ colours }) => colours?.body ?? colours?.text);
  const classes = `diagram${scene.isFromEditor ? " creator" : ""}${isColoured ? " coloured" : ""}`;
  const attributes = { class: classes, width, height, viewBox: `${-MARGIN} ${-MARGIN} ${width} ${height}` };
  return svg("svg", { ...attributes, role: "img", "aria-label": `State chart ${name}`.trim() }, [
    ...scene.shapes.map((placed) => renderShape(placed, stretches)),
    ...scene.routes.map((route) => renderRoute(route, scene.isFromEditor)),
  ]);
}

function renderShape(placed: PlacedShape, stretches: readonly Box[]): SvgElement {
  const { shape, x, y, width, height, name, colours = {} } = placed;
  if (shape.kind === "initial")
    return svg("circle", { class: "dot", cx: x + width / 2, cy: y + height / 2, r: width / 2 });

  const rx = name ? width / 2 : isHistory(shape) || shape.kind === "final" ? TITLE_HEIGHT / 2 : CORNER;
  const ink = colours.text ?? (name ? undefined : inkOn(colours));
  const attributes = { ...paint(classesOf(placed), ink, "inked"), "data-state": shape.state, "data-name": shape.name };
  return svg("g", shape.titleSize === FONT_SIZE ? attributes : { ...attributes, "font-size": shape.titleSize }, [
    ...(shape.title === shape.name ? [] : [svg("title", {}, [shape.name])]),
    svg("rect", { ...paint("box", colours.body), x, y, width, height, rx }),
    ...(name ? renderRoundHeader(placed, name) : renderHeader(placed, stretches)),
  ]);
}

function renderHeader(placed: PlacedShape, stretches: readonly Box[]): SvgElement[] {
  const { shape, x, y, width, height } = placed;
  const isPlain = shape.children.length === 0 && shape.notes.length === 0;
  const headerLeft = shape.children.length > 0 ? findHeaderLeft(placed, stretches) : undefined;
  const left = isPlain ? x + (width - titleWidth(shape)) / 2 : (headerLeft ?? x + PADDING);
  const middle = y + (isPlain ? height : TITLE_HEIGHT) / 2;
  return [
    ...renderSign(shape, left + (SIGN_CENTRES[shape.kind] ?? 0), middle),
    renderTitle(shape, left + signWidth(shape), middle),
    ...renderCaptions(shape.notes, left, y + TITLE_HEIGHT),
  ];
}

function renderRoundHeader({ shape, x, y, width, height }: PlacedShape, name: Box): SvgElement[] {
  const sign = renderSign(shape, x + width / 2, y + height / 2);
  return [...sign, renderBacking(name), renderTitle(shape, name.x, name.y + name.height / 2)];
}

function renderTitle({ title, titleSize }: Shape, x: number, middle: number): SvgElement {
  return svg("text", { class: "name", x, y: middle + (BASELINE * titleSize) / FONT_SIZE }, [title]);
}

/**
 * Attributes that colour an element. They set `color`, which the style sheet reads: it would override a `fill`, and a
 * content security policy may forbid `style`.
 */
function paint(classes: string, color: string | undefined, mark = "painted"): Record<string, string> {
  return color ? { class: `${classes} ${mark}`, color } : { class: classes };
}

/** Black or white, whichever can be read on a state's colour. */
function inkOn({ body }: Colours): string | undefined {
  if (!body) return undefined;
  const [red = 0, green = 0, blue = 0] = body.match(/\w\w/g)!.map((pair) => parseInt(pair, 16));
  return 0.3 * red + 0.59 * green + 0.11 * blue < 128 ? "#ffffff" : "#000000";
}

function classesOf({ shape, name }: PlacedShape): string {
  let depth = 0;
  for (let parent = shape.parent; parent; parent = parent.parent) depth++;
  const classes = ["shape", shape.kind, shape.children.length > 0 ? "compound" : "atomic"];
  if (shape.parent?.kind === "parallel" && !isHistory(shape)) classes.push("region");
  if (depth % 2 === 1) classes.push("odd");
  if (name) classes.push("round");
  return classes.join(" ");
}

function renderSign({ kind }: Shape, cx: number, cy: number): SvgElement[] {
  switch (kind) {
    case "parallel":
      return [-5, 1].map((x) => svg("rect", { class: "sign", x: cx + x, y: cy - 5, width: 3.5, height: 10, rx: 1 }));
    case "final":
      return [svg("circle", { class: "ring", cx, cy, r: 6.5 }), svg("circle", { class: "sign", cx, cy, r: 3.5 })];
    case "shallow":
    case "deep":
      return [
        svg("circle", { class: "ring", cx, cy, r: 9 }),
        svg("text", { class: "letter", x: cx, y: cy + 3.5 }, [kind === "deep" ? "H*" : "H"]),
      ];
    default:
      return [];
  }
}

function renderRoute({ arrow, points, label, colours = {} }: Route, needsBacking = false): SvgElement {
  const transitions = arrow.captions.map((caption) => caption.transition).join(" ");
  const tip = points.at(-1)!;
  const base = towards(tip, points.findLast((point) => distance(point, tip) > 0.5) ?? tip, HEAD_LENGTH);
  const classes = isHistory(arrow.source) ? "arrow default" : "arrow";
  return svg("g", { ...paint(classes, colours.text, "inked"), "data-transitions": transitions }, [
    svg("path", { ...paint("line", colours.body), d: roundedPath([...points.slice(0, -1), towards(tip, base, 2)]) }),
    ...(label && needsBacking ? [renderBacking(label)] : []),
    svg("path", { ...paint("head", colours.body), d: headPath(base, tip) }),
    ...(label ? renderCaptions(arrow.captions, label.x + label.width / 2, label.y) : []),
  ]);
}

/** Keeps a text readable on a line or on a colour. */
function renderBacking(text: Box): SvgElement {
  return svg("rect", { class: "backing", ...text, rx: 3 });
}

function renderCaptions(captions: readonly Caption[], x: number, top: number): SvgElement[] {
  let row = 0;
  const line = (kind: string, text: string): SvgElement =>
    svg("text", { class: kind, x, y: top + (row++ + 0.5) * LINE_HEIGHT + BASELINE }, [text]);
  return captions
    .filter((caption) => linesOf([caption]).length > 0)
    .map(({ transition, eventLines, guardLines, fullText }) =>
      svg("g", { class: "caption", "data-transitions": transition }, [
        svg("title", {}, [fullText]),
        ...eventLines.map((text) => line("event", text)),
        ...guardLines.map((text) => line("guard", text)),
      ]),
    );
}

function roundedPath(points: readonly Point[]): string {
  const steps = points.map((point, index) => {
    const [before, after] = [points[index - 1], points[index + 1]];
    if (!before || !after) return `${before ? "L" : "M"}${pair(point)}`;
    const radius = Math.min(CORNER, distance(before, point) / 2, distance(point, after) / 2);
    return `L${pair(towards(point, before, radius))}Q${pair(point)} ${pair(towards(point, after, radius))}`;
  });
  return steps.join("");
}

function headPath(base: Point, tip: Point): string {
  const x = ((tip.y - base.y) * HEAD_WIDTH) / HEAD_LENGTH;
  const y = ((base.x - tip.x) * HEAD_WIDTH) / HEAD_LENGTH;
  return `M${pair(tip)}L${pair({ x: base.x + x, y: base.y + y })}L${pair({ x: base.x - x, y: base.y - y })}Z`;
}

function towards(from: Point, to: Point, length: number): Point {
  const share = length / (distance(from, to) || 1);
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

function pair({ x, y }: Point): string {
  return `${round(x)},${round(y)}`;
}
