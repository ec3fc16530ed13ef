// A shape with its size and with everything inside it in place.
import { type Arrow, linesOf, type Shape } from "./outline.js";
import { FONT_SIZE, LINE_HEIGHT, textWidth } from "./text.js";

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

export type Box = Point & Size;

/** What the chart's author has chosen, as `#rrggbb`. */
export interface Colours {
  /** The colour of a state's box or an arrow's line. */
  readonly body?: string;
  readonly text?: string;
}

/** An arrow's way from its source to its target. */
export interface Route {
  readonly arrow: Arrow;
  readonly points: readonly Point[];
  readonly label: Box | undefined;
  readonly colours?: Colours;
}

/** A shape with its layout. The parts and routes are placed relative to the figure's top left corner. */
export interface Figure extends Size {
  readonly shape: Shape;
  readonly parts: readonly (Point & { readonly figure: Figure })[];
  readonly routes: readonly Route[];
  /** The parts by row, if they are tiles, which grow with the figure. */
  readonly rows?: readonly (readonly Figure[])[];
}

/** The room between a shape's border and what is in it. */
export const PADDING = 12;
export const TITLE_HEIGHT = 28;

const INITIAL_DOT = 10;

/** The room for the sign before the title of a parallel, final or history state. */
export function signWidth({ kind }: Shape): number {
  return kind === "deep" ? 24 : kind === "parallel" || kind === "final" || kind === "shallow" ? 20 : 0;
}

export function titleWidth(shape: Shape): number {
  return (textWidth(shape.title) * shape.titleSize) / FONT_SIZE + signWidth(shape);
}

export function textSize(lines: readonly string[]): Size {
  return { width: Math.max(0, ...lines.map(textWidth)), height: lines.length * LINE_HEIGHT };
}

/** The room for a shape's title and notes, which is all that a shape without children needs. */
export function headerSize(shape: Shape): Size {
  if (shape.kind === "initial") return { width: INITIAL_DOT, height: INITIAL_DOT };
  const notes = textSize(linesOf(shape.notes));
  const isBare = shape.kind === "chart" && !shape.title && !notes.height;
  return {
    width: Math.max(titleWidth(shape), notes.width, 16) + 2 * PADDING,
    height: isBare ? PADDING : TITLE_HEIGHT + (notes.height && notes.height + 8),
  };
}

/** The option that can be shown largest in a window of this aspect ratio. */
export function bestFit<Option extends Size>(options: readonly Option[], aspect: number): Option {
  const cost = ({ width, height }: Size): number => Math.max(width / aspect, height) + 0.2 * Math.sqrt(width * height);
  return options.reduce((best, option) => (cost(option) < cost(best) ? option : best));
}

/** Drops each option that is at least as wide and as high as another. The rest go from narrow to wide. */
export function keepCompact<Option extends Size>(options: readonly Option[]): Option[] {
  const kept: Option[] = [];
  for (const option of options.toSorted((a, b) => a.width - b.width || a.height - b.height)) {
    if (option.height < (kept.at(-1)?.height ?? Infinity)) kept.push(option);
  }
  return kept;
}

export function moveRoute({ points, label, ...rest }: Route, x: number, y: number): Route {
  const move = <Moved extends Point>(point: Moved): Moved => ({ ...point, x: point.x + x, y: point.y + y });
  return { ...rest, points: points.map(move), label: label && move(label) };
}
