import { initialTransition } from "../document/grammar.js";
import { type ElementNode, listAttribute } from "../document/tree.js";
import type { Rules } from "../scxml/dialect.js";

/** A state, or the root, by indices into the chart's states in document order. */
export interface NumberedState {
  readonly element: ElementNode;
  /** Its SCXML children. */
  readonly parts: readonly ElementNode[];
  readonly parent: number;
  readonly children: number[];
  /** The index of its last descendant. */
  last: number;
}

/**
 * Works out where the transitions of a chart lead. Qt loads charts whose defaults are missing, point outside their
 * state or go round in a circle; the targets given here always end in a legal configuration.
 */
export class Targets {
  readonly #states: readonly NumberedState[];
  readonly #rules: Rules;
  readonly #indexById = new Map<string, number>();
  readonly #historyDefaults = new Map<number, number[]>();

  constructor(states: readonly NumberedState[], rules: Rules) {
    this.#states = states;
    this.#rules = rules;
    states.forEach(({ element }, index) => this.#indexById.set(element.attributes.get("id") ?? "", index));
    for (let index = 0; index < states.length; index++) {
      if (this.isHistory(index)) this.#historyDefaults.set(index, this.#historyDefault(index));
    }
    this.#breakCycles();
  }

  isHistory(index: number): boolean {
    return this.#states[index]!.element.name === "history";
  }

  /** The states that an attribute names. */
  written(element: ElementNode | undefined, attribute = "target"): number[] {
    return element ? listAttribute(element, attribute).map((id) => this.#indexById.get(id)!) : [];
  }

  /** As {@link written}, except that a history state with neither siblings nor a default stands for its parent. */
  of(element: ElementNode | undefined, attribute = "target"): number[] {
    return this.written(element, attribute).map((target) => {
      const { parent } = this.#states[target]!;
      const isIdle =
        this.isHistory(target) &&
        this.#firstRealChild(parent) === undefined &&
        this.written(this.defaultTransition(target)).length === 0;
      return isIdle ? parent : target;
    });
  }

  /** The `<transition>` of a state's `<initial>`, or of a history state. */
  defaultTransition(index: number): ElementNode | undefined {
    const { element, parts } = this.#states[index]!;
    return this.isHistory(index) ? parts.at(-1) : initialTransition(element);
  }

  /** The initial states of a state, or where a history state leads while it remembers nothing. */
  defaults(index: number): number[] {
    return this.#historyDefaults.get(index) ?? this.#initialStates(index);
  }

  #firstRealChild(index: number): number | undefined {
    return this.#states[index]!.children.find((child) => !this.isHistory(child));
  }

  #initialStates(index: number): number[] {
    const { element, children, last } = this.#states[index]!;
    const first = this.#firstRealChild(index);
    if (first === undefined) return [];
    if (element.name === "parallel") return children.filter((child) => !this.isHistory(child));
    const stated = element.attributes.get("initial")
      ? this.of(element, "initial")
      : this.of(this.defaultTransition(index));
    const isInside = (target: number): boolean => index < target && target <= last;
    // Targets inside come first. A target outside the state has effect only in a parallel region that is entered later.
    if (stated.some(isInside)) return stated.sort((a, b) => Number(isInside(b)) - Number(isInside(a)));
    return [this.#rules.skipsHistoryAsDefaultInitial ? first : children[0]!];
  }

  /** Without a default transition, a history state stands for its parent's default initial state. */
  #historyDefault(index: number): number[] {
    const statedFor = (history: number): number[] => this.of(this.defaultTransition(history));
    const stated = statedFor(index);
    if (stated.length > 0) return stated;
    const { parent } = this.#states[index]!;
    const first = this.#firstRealChild(parent);
    if (first === undefined) return [];
    const isSiblingHistory = (state: number): boolean =>
      this.isHistory(state) && this.#states[state]!.parent === parent;
    const targets = this.#initialStates(parent).flatMap((state) =>
      isSiblingHistory(state) ? statedFor(state) : state,
    );
    return targets.length > 0 && !targets.some(isSiblingHistory) ? targets : [first];
  }

  /** Breaks each cycle of history defaults: the target that closes it becomes its first sibling that is no history. */
  #breakCycles(): void {
    const isOnPath = new Map<number, boolean>();
    const pending = [...this.#historyDefaults.keys()].reverse();
    // A depth-first search, in which a history state stays on the stack until all that it leads to is done.
    for (let history; (history = pending.at(-1)) !== undefined;) {
      if (isOnPath.has(history)) {
        isOnPath.set(history, false);
        pending.pop();
        continue;
      }
      isOnPath.set(history, true);
      const targets = this.#historyDefaults.get(history)!;
      targets.forEach((target, position) => {
        const { parent } = this.#states[target]!;
        if (isOnPath.get(target)) targets[position] = this.#firstRealChild(parent) ?? parent;
        else if (this.isHistory(target) && !isOnPath.has(target)) pending.push(target);
      });
    }
  }
}
