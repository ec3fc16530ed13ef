// Reads the values of `qt:editorinfo`. A malformed value counts as absent, so only numbers and colours get out.
import type { EditorInfo, EditorLayout } from "../../../compiler/editor-layout.js";
import type { TransitionId } from "../../../scxml/inspection/index.js";
import { TransitionList } from "../../../scxml/inspection/transition-list.js";
import type { QScxmlStateMachine } from "../../../scxml/state-machine.js";
import type { Box, Colours, Point } from "../figure.js";
import type { Shape } from "../outline.js";
import { partsOf } from "../../../scxml/table-data.js";
import { readColour } from "./colours.js";

const LARGEST_NUMBER = 1e6;
const MOST_CORNERS = 200;
const DOT_SIZE = 18;

/** A shape's box, and the position from which its children's are measured. */
export interface Geometry {
  readonly position: Point;
  readonly box: Box;
}

/** How the author shaped and coloured an arrow. */
export interface Course {
  /** Where the arrow would begin and end if the boxes did not cover it, in percent of their size. */
  readonly start?: Point;
  readonly end?: Point;
  /** The bend points, relative to `start`. */
  readonly corners: readonly Point[];
  /** How far the label was dragged. */
  readonly labelShift?: Point;
  readonly colours: Colours;
}

/** The layout that a chart's author made in Qt Creator. */
export class Sketch {
  readonly #layout: EditorLayout;
  readonly #transitions: TransitionList;

  /** The layout of a machine's chart, or undefined if no state has a box. */
  static of(machine: QScxmlStateMachine): Sketch | undefined {
    const chart = partsOf(machine.tableData());
    if (!chart?.code.layout) return undefined;
    const layout = JSON.parse(chart.code.layout) as EditorLayout;
    const hasBox = Object.entries(layout.states).some(
      ([row, info]) => row !== "0" && (readGeometry(info?.geometry) ?? readSceneGeometry(info?.scenegeometry)),
    );
    return hasBox ? new Sketch(layout, TransitionList.of(chart.plan())) : undefined;
  }

  private constructor(layout: EditorLayout, transitions: TransitionList) {
    this.#layout = layout;
    this.#transitions = transitions;
  }

  /** In scene coordinates. `geometry` is preferred: Qt Creator reads only that, and `scenegeometry` is often stale. */
  geometryOf(shape: Shape, parentPosition: Point | undefined): Geometry | undefined {
    const { geometry, scenegeometry, initialGeometry } = this.#infoOf(shape);
    if (shape.kind === "initial") return shrinkToDot(readGeometry(initialGeometry, parentPosition));
    const relative = readGeometry(geometry, parentPosition);
    return (parentPosition && relative) ?? readSceneGeometry(scenegeometry) ?? relative;
  }

  hasBox(shape: Shape): boolean {
    return !!this.geometryOf(shape, undefined);
  }

  coloursOf(shape: Shape): Colours {
    return shape.kind === "chart" || shape.kind === "initial" ? {} : readColours(this.#infoOf(shape));
  }

  courseOf(id: TransitionId): Course {
    const row = this.#transitions.all[id]?.transition?.index;
    const info = (row !== undefined && this.#layout.transitions[row]) || {};
    return {
      start: readPoints(info.startTargetFactors, 1)[0],
      end: readPoints(info.endTargetFactors, 1)[0],
      corners: readPoints(info.localGeometry, MOST_CORNERS),
      labelShift: readPoints(info.movePoint, 1)[0],
      colours: readColours(info),
    };
  }

  #infoOf(shape: Shape): EditorInfo {
    return this.#layout.states[shape.state + 1] ?? {};
  }
}

/** `x;y;x;y…`, with at most `most` pairs. */
function readPoints(text: string | undefined, most: number): Point[] {
  const items = text?.replace(/;$/, "").split(";", 2 * most + 1) ?? [];
  const numbers = items.map((item) => (item.trim() ? Number(item) : NaN));
  if (numbers.length % 2 === 1 || !numbers.every((number) => Math.abs(number) <= LARGEST_NUMBER)) return [];
  return Array.from({ length: numbers.length / 2 }, (_, pair) => ({
    x: numbers[2 * pair]!,
    y: numbers[2 * pair + 1]!,
  }));
}

/** `x;y;left;top;width;height`, all in the scene. */
function readSceneGeometry(text: string | undefined): Geometry | undefined {
  const [position, corner, size] = readPoints(text, 3);
  if (!position || !corner || !size || size.x < 1 || size.y < 1) return undefined;
  return { position, box: { ...corner, width: size.x, height: size.y } };
}

/** As {@link readSceneGeometry}, but the position is relative to the parent's, and the box to the position. */
function readGeometry(text: string | undefined, parent: Point = { x: 0, y: 0 }): Geometry | undefined {
  const local = readSceneGeometry(text);
  if (!local) return undefined;
  const [x, y] = [parent.x + local.position.x, parent.y + local.position.y];
  return { position: { x, y }, box: { ...local.box, x: x + local.box.x, y: y + local.box.y } };
}

function shrinkToDot(geometry: Geometry | undefined): Geometry | undefined {
  if (!geometry) return undefined;
  const { x, y, width, height } = geometry.box;
  const corner = { x: x + (width - DOT_SIZE) / 2, y: y + (height - DOT_SIZE) / 2 };
  return { ...geometry, box: { ...corner, width: DOT_SIZE, height: DOT_SIZE } };
}

function readColours({ stateColor, fontColor }: EditorInfo): Colours {
  return { body: readColour(stateColor), text: readColour(fontColor) };
}
