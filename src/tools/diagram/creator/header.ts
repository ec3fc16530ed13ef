// Fits a state's title and notes into the box that its author drew for Qt Creator's font, and for events without guards.
import { type Box, PADDING, signWidth, textSize, TITLE_HEIGHT, titleWidth } from "../figure.js";
import { type Caption, isHistory, linesOf, type Shape } from "../outline.js";
import { overlap } from "../scene.js";
import { columnsIn, FONT_SIZE, shorten, textWidth } from "../text.js";

const LARGEST_TITLE = { atomic: 14, compound: 16 };
const SMALLEST_TITLE = 8;
const NOTE_MARGINS = 1.5 * PADDING;
const SMALLEST_ROUND = 20;
/** The characters of a note that are shown in any case. */
const FEWEST_COLUMNS = 12;

/** Whether Qt Creator draws the shape as a circle, which has no room for a name. */
export function isRound(shape: Shape, { width, height }: Box): boolean {
  if (shape.kind === "initial") return true;
  return (shape.kind === "final" || isHistory(shape)) && width === height && width >= SMALLEST_ROUND;
}

/** Sizes the title and shortens the notes. Where that is not enough, the box that it returns is larger. */
export function fitHeader(shape: Shape, box: Box, children: readonly Box[]): Box {
  const isPlain = children.length === 0 && shape.notes.length === 0;
  const margins = isPlain ? PADDING : 2 * PADDING;
  const fitting = Math.floor((FONT_SIZE * (box.width - margins - signWidth(shape))) / (textWidth(shape.title) || 1));
  const largest = LARGEST_TITLE[children.length > 0 ? "compound" : "atomic"];
  shape.titleSize = Math.max(SMALLEST_TITLE, Math.min(fitting, largest));
  const width = Math.max(box.width, titleWidth(shape) + margins);
  return fitNotes(shape, { ...box, width, height: Math.max(box.height, TITLE_HEIGHT) }, children);
}

function fitNotes(shape: Shape, box: Box, children: readonly Box[]): Box {
  if (shape.notes.length === 0) return box;
  const needs = (): Box => {
    const { width, height } = textSize(linesOf(shape.notes));
    return { x: box.x, y: box.y + TITLE_HEIGHT, width: width + NOTE_MARGINS, height: height + PADDING / 2 };
  };
  /** The width that is free beside the children. */
  const roomFor = (notes: Box): number =>
    children.reduce(
      (room, child) => (overlap(child, { ...notes, width: box.width }) ? Math.min(room, child.x - box.x) : room),
      box.width,
    );
  let notes = needs();
  if (notes.width > roomFor(notes) || TITLE_HEIGHT + notes.height > box.height) {
    const columns = Math.max(FEWEST_COLUMNS, columnsIn(roomFor(notes) - NOTE_MARGINS));
    shape.notes.forEach((note, index) => (shape.notes[index] = onOneLine(note, columns)));
    notes = needs();
  }
  const missing = Math.max(0, notes.width - roomFor(notes));
  const height = Math.max(box.height, TITLE_HEIGHT + notes.height);
  return { ...box, x: children.length > 0 ? box.x - missing : box.x, width: box.width + missing, height };
}

/** Shortens a note to one line. The tooltip keeps the whole text. */
function onOneLine(note: Caption, columns: number): Caption {
  return { ...note, eventLines: [shorten(linesOf([note]).join(" "), columns)], guardLines: [] };
}
