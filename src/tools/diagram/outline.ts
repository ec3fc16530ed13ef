// What a diagram shows of a chart, before anything has a place.
import { cached } from "../../core/collections.js";
import type { QScxmlStateMachineInfo, StateId, TransitionId } from "../../scxml/inspection/index.js";
import { type Budget, COST } from "./budget.js";
import { FONT_SIZE, shorten, wrap } from "./text.js";

/** By `QScxmlStateMachineInfo.StateType`. */
const STATE_KINDS = ["state", "parallel", "final", "shallow", "deep"] as const;
const COLUMNS = 26;
const MOST_GUARD_LINES = 3;
const LONGEST_NAME = 60;

/** A state, the chart itself, or the dot from which an initial transition starts. */
export interface Shape {
  readonly kind: (typeof STATE_KINDS)[number] | "chart" | "initial";
  readonly state: StateId;
  readonly name: string;
  /** The name as it is shown. */
  readonly title: string;
  /** The font size of the title, which a layout may fit to a given box. */
  titleSize: number;
  readonly parent: Shape | undefined;
  readonly children: Shape[];
  /** The transitions without a target, which are listed under the title. */
  readonly notes: Caption[];
}

/** The text of one transition. */
export interface Caption {
  readonly transition: TransitionId;
  readonly eventLines: string[];
  readonly guardLines: string[];
  readonly fullText: string;
}

/** All the transitions from one shape to another. */
export interface Arrow {
  readonly source: Shape;
  readonly target: Shape;
  readonly captions: Caption[];
}

export interface Outline {
  readonly root: Shape;
  readonly arrows: Arrow[];
}

export function outlineOf(info: QScxmlStateMachineInfo, budget: Budget): Outline {
  const root = addShape("chart", -1, info.stateMachine().name());
  const shapes = new Map([[-1, root]]);
  for (const state of info.allStates()) {
    budget.spend(COST.state + COST.character * info.stateName(state).length);
    const kind = STATE_KINDS[info.stateType(state) as 0];
    shapes.set(state, addShape(kind, state, info.stateName(state), shapes.get(info.stateParent(state))));
  }

  const arrows = new Map<string, Arrow>();
  for (const transition of info.allTransitions()) {
    const owner = shapes.get(info.transitionSource(transition))!;
    const targets = info.transitionTargets(transition);
    const isInitial = info.initialTransition(owner.state) === transition;
    // A parallel state always enters all its regions, so its initial transition is not drawn.
    if (isInitial && owner.kind === "parallel") continue;
    const copies = Math.max(1, targets.length);
    const lines = 1 + info.transitionEvents(transition).join().length / COLUMNS;
    budget.spend(copies * (COST.line * lines + COST.character * info.transitionGuard(transition).length));
    const caption = captionOf(info, transition, targets.length === 0);
    if (targets.length === 0) {
      if (!isInitial) owner.notes.push(caption);
      continue;
    }
    const source = isInitial ? addShape("initial", owner.state, "", owner) : owner;
    for (const target of targets) {
      const key = `${source.kind} ${source.state} ${target}`;
      cached(arrows, key, () => ({ source, target: shapes.get(target)!, captions: [] })).captions.push(caption);
    }
  }
  return { root, arrows: [...arrows.values()] };
}

export function isHistory(shape: Shape): boolean {
  return shape.kind === "shallow" || shape.kind === "deep";
}

export function linesOf(captions: readonly Caption[]): string[] {
  return captions.flatMap((caption) => [...caption.eventLines, ...caption.guardLines]);
}

function addShape(kind: Shape["kind"], state: StateId, name: string, parent?: Shape): Shape {
  const title = shorten(name, LONGEST_NAME);
  const shape: Shape = { kind, state, name, title, titleSize: FONT_SIZE, parent, children: [], notes: [] };
  if (kind === "initial") parent?.children.unshift(shape);
  else parent?.children.push(shape);
  return shape;
}

function captionOf(info: QScxmlStateMachineInfo, transition: TransitionId, isNote: boolean): Caption {
  const events = info.transitionEvents(transition).join(", ");
  const condition = info.transitionGuard(transition).trim();
  const guard = condition && `[${condition}]`;
  const eventLines = wrap(events, COLUMNS);
  if (isNote) eventLines[0] = events ? `on ${eventLines[0]}` : "always";
  const guardLines = wrap(guard, COLUMNS, MOST_GUARD_LINES);
  return { transition, eventLines, guardLines, fullText: `${events} ${guard}`.trim() };
}
