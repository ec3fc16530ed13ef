import { suggestNearest } from "../../core/nearest-name.js";
import { type ElementNode, type Problem, problemAt, problemAtEnd } from "../tree.js";

const MOST_PROBLEMS = 1000;
const MOST_COMPARISONS = 20_000;

/** Collects problems, within bounds that keep the check of a huge, wholly broken chart quick. */
export class Report {
  readonly problems: Problem[] = [];
  #errors = 0;
  #comparisons = 0;
  readonly #isStrict: boolean;

  constructor(isStrict: boolean) {
    this.#isStrict = isStrict;
  }

  error(element: ElementNode, message: string): void {
    this.#addError(problemAt(element, message));
  }

  errorAtEnd(element: ElementNode, message: string): void {
    this.#addError(problemAtEnd(element, message));
  }

  #addError(problem: Problem): void {
    if (this.#errors === MOST_PROBLEMS) problem.message = `more than ${MOST_PROBLEMS} errors; the rest are not listed`;
    if (this.#errors++ <= MOST_PROBLEMS) this.problems.push(problem);
  }

  warn(element: ElementNode, message: string): void {
    if (this.problems.length < MOST_PROBLEMS) this.problems.push(problemAt(element, message, "warning"));
  }

  /** Reports a breach of the standard that Qt tolerates: an error in a strict check, and otherwise a warning. */
  flaw(element: ElementNode, message: string): void {
    if (this.#isStrict) this.error(element, message);
    else this.warn(element, message);
  }

  /** A hint that names the nearest candidate, or nothing once hints have cost too much. */
  suggest(name: string, candidates: { size: number; keys(): Iterable<string> }): string {
    this.#comparisons += candidates.size;
    return this.#comparisons > MOST_COMPARISONS ? "" : suggestNearest(name, candidates.keys());
  }
}
