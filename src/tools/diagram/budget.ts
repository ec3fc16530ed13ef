/** The estimated work that one diagram may take. A unit is roughly a millisecond. */
const MOST_WORK = 12_000;

/** The work that each thing adds, fitted to measurements of ELK 0.13. */
export const COST = {
  state: 0.4,
  /** A state that ELK places, which takes more memory than time. */
  node: 1,
  arrow: 1.5,
  /** A line of a transition's text. */
  line: 0.2,
  character: 0.002,
  /** One call of ELK, which lays out one `Island`. */
  island: 8,
  /** An arrow crosses the border of a compound state. */
  border: 0.3,
  /** An arrow passes from one layer of states to the next. */
  segment: 0.25,
  /** Two arrows run between the same two layers. */
  neighbours: 0.0012,
  /** In a layout from Qt Creator, a straight piece of an arrow. */
  stretch: 0.1,
  /** In a layout from Qt Creator, two things are checked for overlap. */
  comparison: 0.0001,
  /** In a layout from Qt Creator, an arrow's possible detours are checked against one state. */
  detour: 0.004,
} as const;

/**
 * ELK cannot be interrupted, and its time and memory grow much faster than the chart. So work is paid for before it is
 * done. Unlike a timer, this refuses the same charts on every computer, and at once.
 */
export class Budget {
  #left = MOST_WORK;

  /** Pays for work that is optional, if there is enough left. */
  tryToSpend(work: number): boolean {
    if (work > this.#left) return false;
    this.#left -= work;
    return true;
  }

  /** Pays for work that the diagram needs, or throws. */
  spend(work: number): void {
    if (this.tryToSpend(work)) return;
    throw new Error("the chart is too large to draw: it has too many states, or too many arrows that run far");
  }
}
