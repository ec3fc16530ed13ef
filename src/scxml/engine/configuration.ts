import type { Plan, State } from "./plan.js";

/** Which states of one machine are active, in which order they were entered, and what its history states remember. */
export class Configuration {
  /** By state index: 0 if inactive, else a number that grows with each entry. */
  readonly #entered: number[];
  /** By chain: the state that was entered last. */
  readonly #tips: State[];
  #entries = 0;
  /** What `#entries` was at the last {@link settle}. */
  #entriesAtRest = 0;
  /** The states that were active at the last {@link settle} and have been left since. Only the first `#leftCount` are valid. */
  #left: State[] | undefined;
  #leftCount = 0;
  history: Map<State, readonly State[]> | undefined;

  constructor({ states, chainCount, root }: Plan) {
    this.#entered = new Array<number>(states.length).fill(0);
    this.#tips = new Array<State>(chainCount).fill(root);
  }

  has(state: State): boolean {
    return this.#entered[state.index] !== 0;
  }

  /** A state that is active already keeps its place in the order. */
  add(state: State): void {
    const entered = this.#entered;
    if (entered[state.index] !== 0) return;
    entered[state.index] = ++this.#entries;
    this.#tips[state.chain] = state;
  }

  delete(state: State): void {
    const entered = this.#entered;
    const entry = entered[state.index]!;
    entered[state.index] = 0;
    if (entry <= this.#entriesAtRest && entry !== 0) this.#noteLeft(state);
  }

  /** Notes that the machine has reached a stable configuration. */
  settle(): void {
    this.#entriesAtRest = this.#entries;
    this.#leftCount = 0;
  }

  /** The states that were active at the last {@link settle}, in document order. */
  atRest(root: State): State[] {
    const unmoved = this.descendants(root).filter((state) => this.#entered[state.index]! <= this.#entriesAtRest);
    return unmoved.concat(this.#left?.slice(0, this.#leftCount) ?? []).sort((a, b) => a.index - b.index);
  }

  #noteLeft(state: State): void {
    (this.#left ??= [state])[this.#leftCount++] = state;
  }

  /**
   * Where the chain of active children that begins at an active state ends: at an atomic or a parallel state. It takes
   * no walk, however deep that is.
   */
  tipOf(state: State): State {
    return this.#tips[state.chain]!;
  }

  /** The active descendants of `state` in document order, also in mid-step. */
  descendants(state: State): State[] {
    const tip = this.tipOf(state);
    const found: State[] = [];
    for (let link = tip; state.contains(link); link = link.parent!) if (this.has(link)) found.push(link);
    const regions = (tip === state || found[0] === tip ? tip.regions : undefined) ?? [];
    return found
      .reverse()
      .concat(regions.flatMap((region) => (this.has(region) ? [region, ...this.descendants(region)] : [])));
  }

  inEntryOrder(root: State): State[] {
    return this.descendants(root).sort((a, b) => this.#entered[a.index]! - this.#entered[b.index]!);
  }
}
