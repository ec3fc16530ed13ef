import { isHistory } from "../engine/features/history.js";
import type { Plan, State, Transition } from "../engine/plan.js";
import type { TablePosition } from "../table.js";

/** A transition as Qt lists it, which is not always as the engine runs it. */
export interface ListedTransition {
  readonly source: State;
  readonly targets: readonly State[];
  /** The descriptors as they are spelt in the chart. */
  readonly events: readonly string[];
  readonly isInternal: boolean;
  /** Whether it has no `<transition>` element. */
  readonly isSynthetic: boolean;
  readonly at: TablePosition;
  /** What the engine runs. The initial transition of a `<parallel>` has nothing. */
  readonly transition?: Transition;
}

const comparePositions = (a: TablePosition, b: TablePosition): number => a[0] - b[0] || a[1] - b[1];

/** A row without an element has the position of its state. */
function isWritten(transition: Transition): boolean {
  const { source, row } = transition;
  return source.initial !== transition || !!row.written || comparePositions(row.at, source.row.at) !== 0;
}

export function childrenOf({ children, histories = [] }: State): State[] {
  return [...children, ...histories].sort((a, b) => a.index - b.index);
}

function listWritten(transition: Transition, { states }: Plan): ListedTransition {
  const { events = [], targets = [], internal = false, at } = { ...transition.row, ...transition.row.written };
  const { source } = transition;
  return {
    source,
    targets: targets.map((index) => states[index]!),
    events,
    isInternal: internal,
    isSynthetic: false,
    at,
    transition,
  };
}

/** The initial transition that Qt makes up for a parallel or compound state that has no `<initial>`. */
function listSynthetic(source: State): ListedTransition[] {
  const transition = source.initial;
  const children = childrenOf(source);
  const isParallel = source.row.type === "parallel";
  if (transition ? isWritten(transition) || isHistory(source) : !isParallel && children.length === 0) return [];
  const targets = transition?.targets ?? (isParallel ? children : children.slice(0, 1));
  return [{ source, targets, events: [], isInternal: false, isSynthetic: true, at: source.row.at, transition }];
}

const listsByPlan = /* @__PURE__ */ new WeakMap<Plan, TransitionList>();

/** A chart's transitions with Qt's ids: the written ones in document order, then the synthetic ones. */
export class TransitionList {
  readonly all: readonly ListedTransition[];
  readonly #ids = new Map<number, number>();
  readonly #initialIds = new Map<State, number>();

  static of(plan: Plan): TransitionList {
    const list = listsByPlan.get(plan) ?? new TransitionList(plan);
    listsByPlan.set(plan, list);
    return list;
  }

  private constructor(plan: Plan) {
    const written = plan.transitions.filter(isWritten).map((transition) => listWritten(transition, plan));
    this.all = [...written.sort((a, b) => comparePositions(a.at, b.at)), ...plan.states.flatMap(listSynthetic)];
    this.all.forEach(({ source, transition, isSynthetic }, id) => {
      if (transition) this.#ids.set(transition.index, id);
      if (isSynthetic || (source.initial === transition && !isHistory(source))) this.#initialIds.set(source, id);
    });
  }

  idOf(transition: Transition): number {
    return this.#ids.get(transition.index)!;
  }

  initialIdOf(state: State): number | undefined {
    return this.#initialIds.get(state);
  }
}
