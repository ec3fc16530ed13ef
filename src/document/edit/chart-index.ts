import { walkChart } from "../nodes.js";
import type { ElementNode } from "../tree.js";
import { isStateName } from "../grammar.js";
import { mentionedIds } from "./references.js";

/** The children of a state that edits look for, without going through all the others. */
const PART_NAMES = ["datamodel", "initial"];

/** Sets of elements by key. */
class Groups<Key> {
  readonly #groups = new Map<Key, Set<ElementNode>>();

  get(key: Key): ElementNode[] {
    return [...(this.#groups.get(key) ?? [])];
  }

  set(key: Key, element: ElementNode, isMember: boolean): void {
    const group = this.#groups.get(key) ?? new Set();
    if (isMember) this.#groups.set(key, group.add(element));
    else if (group.delete(element) && group.size === 0) this.#groups.delete(key);
  }
}

/** Finds the elements of one chart without walking it. It must be told of every change. */
export class ChartIndex {
  readonly states = new Groups<string>();
  readonly data = new Groups<string>();
  /** By id: the elements that may refer to a state. */
  readonly mentions = new Groups<string>();
  /** By state: its `<datamodel>` and `<initial>` elements. */
  readonly parts = new Groups<ElementNode | undefined>();
  readonly #parents = new Map<ElementNode, ElementNode | undefined>();

  has(element: ElementNode): boolean {
    return this.#parents.has(element);
  }

  parentOf(element: ElementNode): ElementNode | undefined {
    return this.#parents.get(element);
  }

  /** The elements from the root down to `element`. */
  pathTo(element: ElementNode): ElementNode[] {
    const path: ElementNode[] = [];
    for (let step: ElementNode | undefined = element; step; step = this.parentOf(step)) path.push(step);
    return path.reverse();
  }

  /** Adds an element, as it is now, to the index, or removes it. */
  set(element: ElementNode, parent: ElementNode | undefined, isMember: boolean): void {
    if (isMember) this.#parents.set(element, parent);
    else this.#parents.delete(element);
    const id = element.attributes.get("id");
    if (id !== undefined && isStateName(element.name)) this.states.set(id, element, isMember);
    if (id !== undefined && element.name === "data") this.data.set(id, element, isMember);
    if (PART_NAMES.includes(element.name)) this.parts.set(parent, element, isMember);
    for (const mentioned of mentionedIds(element)) this.mentions.set(mentioned, element, isMember);
  }

  /** Does {@link set} for an element and all inside it, and returns them. */
  setAll(top: ElementNode, topParent: ElementNode | undefined, isMember: boolean): ElementNode[] {
    const elements: ElementNode[] = [];
    walkChart(top, (element, parent = topParent) => {
      this.set(element, parent, isMember);
      elements.push(element);
    });
    return elements;
  }
}
