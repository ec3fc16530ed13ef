import { isId } from "../grammar.js";
import { quoted } from "../text.js";
import type { Report } from "./report.js";
import { type ElementNode, listAttribute } from "../tree.js";

/** A state, or the root, in the hierarchy of one chart. */
export interface StateNode {
  element: ElementNode;
  parent: StateNode | undefined;
  /** The state's index in document order. Its descendants have the following indexes, up to `last`. */
  index: number;
  last: number;
  firstChild: StateNode | undefined;
  /** Where a history state leads while it remembers nothing, or a state's initial states. */
  defaults: StateNode[] | undefined;
}

function contains(ancestor: StateNode, state: StateNode): boolean {
  return ancestor.index < state.index && state.index <= ancestor.last;
}

function nameOf({ element }: StateNode): string {
  const id = element.attributes.get("id");
  return id ? quoted(id) : `the <${element.name}> on line ${element.line}`;
}

/** A history state may restore anything inside its parent, so it takes the parent's place in a conflict. */
function regionOf(state: StateNode): StateNode {
  return state.element.name === "history" ? state.parent! : state;
}

/** The states of one chart, and the checks of what refers to them. */
export class StateHierarchy {
  readonly #byId = new Map<string, StateNode>();
  readonly #histories: StateNode[] = [];
  readonly #lists: { element: ElementNode; states: StateNode[] }[] = [];
  #count = 0;
  readonly #report: Report;

  constructor(report: Report) {
    this.#report = report;
  }

  /** Adds a state. Call it in document order, and `close` after the state's descendants. */
  open(element: ElementNode, parent: StateNode | undefined): StateNode {
    const index = this.#count++;
    const state: StateNode = { element, parent, index, last: index, firstChild: undefined, defaults: undefined };
    if (parent) parent.firstChild ??= state;
    if (element.name === "history") this.#histories.push(state);
    const id = element.attributes.get("id");
    if (!id) return state;
    const other = this.#byId.get(id);
    if (!other) this.#byId.set(id, state);
    else this.#report.error(element, `the id ${quoted(id)} is already used on line ${other.element.line}; rename one`);
    return state;
  }

  close(state: StateNode): void {
    state.last = this.#count - 1;
  }

  checkId(element: ElementNode): void {
    const id = element.attributes.get("id");
    if (!id || isId(id)) return;
    const advice = "start with a letter or '_' and go on with letters, digits, '_', '-' and '.'";
    this.#report.error(element, `${quoted(id)} is not a valid id; ${advice}`);
  }

  /** The states that an attribute names, which must exist and be able to be active together. */
  resolve(element: ElementNode, attribute: "target" | "initial"): StateNode[] {
    const states: StateNode[] = [];
    for (const id of listAttribute(element, attribute)) {
      const state = this.#byId.get(id);
      if (state) states.push(state);
      else
        this.#report.error(
          element,
          `unknown state ${quoted(id)} in '${attribute}'${this.#report.suggest(id, this.#byId)}`,
        );
    }
    if (states.length > 1) this.#addList(element, states, attribute);
    return states;
  }

  /** Checks that the initial states of `state`, or its defaults if it is a history state, lie where they must. */
  checkDefaults(state: StateNode, element: ElementNode, targets: StateNode[]): void {
    const region = regionOf(state);
    if (targets.length === 0) return;
    if (region === state && !state.firstChild) {
      return this.#report.warn(element, `${nameOf(state)} has no child states, so its initial state is ignored`);
    }
    const outside = targets.find((target) => !contains(region, target));
    state.defaults = targets;
    if (!outside) return;
    const role = region === state ? "initial state" : "history default";
    this.#report.flaw(element, `the ${role} ${nameOf(outside)} is not inside ${nameOf(region)}; name a state that is`);
  }

  /** The checks that need every state's defaults. */
  finish(): void {
    for (const { element, states } of this.#lists) this.#checkTogether(element, states);
    if (this.#histories.length > 0) this.#checkHistoryCycles();
  }

  #addList(element: ElementNode, states: StateNode[], attribute: string): void {
    const distinct = new Set<StateNode>();
    for (const state of states) {
      if (distinct.has(state) && attribute === "target")
        this.#report.error(element, `the target ${nameOf(state)} is named twice; remove one`);
      distinct.add(state);
    }
    this.#lists.push({ element, states: [...distinct] });
  }

  #checkHistoryCycles(): void {
    const visitedFrom = new Map<StateNode, StateNode>();
    for (const start of this.#histories) {
      let history: StateNode | undefined = start;
      while (history && !visitedFrom.has(history)) {
        visitedFrom.set(history, start);
        history = history.defaults?.find((next) => next.element.name === "history");
      }
      if (!history || visitedFrom.get(history) !== start) continue;
      this.#report.flaw(history.element, `the default of ${nameOf(history)} leads back to it; target a real state`);
    }
  }

  /** In document order it is enough to compare each state with the one before it and with its nearest ancestor. */
  #checkTogether(element: ElementNode, states: StateNode[]): void {
    const before: StateNode[] = [];
    for (const state of states.toSorted((a, b) => regionOf(a).index - regionOf(b).index || a.index - b.index)) {
      const previous = before.at(-1);
      while (before.length > 0 && !contains(before.at(-1)!, state)) before.pop();
      const rival = [previous, before.at(-1)].find((other) => other && !canBeEnteredTogether(other, state));
      if (rival) {
        const advice = "name one, or put them in different regions of a <parallel>";
        return this.#report.flaw(
          element,
          `${nameOf(rival)} and ${nameOf(state)} cannot be entered together; ${advice}`,
        );
      }
      before.push(state);
    }
  }
}

function canBeEnteredTogether(first: StateNode, second: StateNode): boolean {
  if (contains(first, second)) return entersByDefault(first, second);
  if (contains(regionOf(first), second)) return false;
  let ancestor = first.parent!;
  while (!contains(ancestor, second)) ancestor = ancestor.parent!;
  return ancestor.element.name === "parallel";
}

/** A state that is named along with a descendant enters its own defaults too, so the descendant must be among them. */
function entersByDefault(ancestor: StateNode, state: StateNode): boolean {
  const path: StateNode[] = [];
  for (let step = state; step !== ancestor; step = step.parent!) path.push(step);
  let targets: StateNode[] = [];
  for (const step of path.reverse()) {
    const parent = step.parent!;
    const isParallel = parent.element.name === "parallel";
    if (targets.length === 0 && !isParallel) targets = parent.defaults ?? [parent.firstChild!];
    const isRegion = isParallel && step.element.name !== "history";
    if (!isRegion && !targets.some((target) => target === step || contains(step, target))) return false;
    targets = targets.filter((target) => contains(step, target));
  }
  return true;
}
