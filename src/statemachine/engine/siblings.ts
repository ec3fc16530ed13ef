/** Nodes in the order in which they were added. Adding and removing take constant time. */
export class Siblings<Node> {
  readonly #nodes = new Set<Node>();
  #list: readonly Node[] | undefined;

  get size(): number {
    return this.#nodes.size;
  }

  /** A change makes a new array, so a slot may move a node while the interpreter walks the old array. */
  get list(): readonly Node[] {
    return (this.#list ??= [...this.#nodes]);
  }

  /** As `list.some`, without making the array, which after each of many removals would take quadratic time. */
  some(test: (node: Node) => boolean): boolean {
    for (const node of this.#nodes) if (test(node)) return true;
    return false;
  }

  add(node: Node): void {
    this.#nodes.add(node);
    this.#list = undefined;
  }

  delete(node: Node): void {
    this.#nodes.delete(node);
    this.#list = undefined;
  }
}
