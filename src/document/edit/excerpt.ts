import { isStateName } from "../grammar.js";
import { walkChart } from "../nodes.js";
import type { ElementNode } from "../tree.js";
import type { ChartIndex } from "./chart-index.js";
import { namedStates } from "./references.js";

/** Whether an element can have a great many children, each of which can be verified by itself. */
function isContainer({ name }: ElementNode): boolean {
  return name === "scxml" || name === "state" || name === "parallel" || name === "datamodel";
}

/**
 * A small chart that reproduces the errors of chosen elements of a large chart. It has those elements, the states that
 * they name or share an id with, and the bare ancestors of all these.
 */
export class Excerpt {
  readonly #index: ChartIndex;
  readonly #copies = new Map<ElementNode, ElementNode>();

  constructor(index: ChartIndex) {
    this.#index = index;
  }

  /** Adds an element, and what it must agree with. A container's children come along only if `isWhole`. */
  add(element: ElementNode, isWhole: boolean): void {
    if (isWhole || !isContainer(element)) {
      const top = this.#index.pathTo(element).find((step) => !isContainer(step)) ?? element;
      return walkChart(top, (inner) => this.#fill(inner));
    }
    this.#fill(element);
    for (const part of this.#index.parts.get(element)) if (part.name === "initial") this.add(part, true);
    // The verifier ignores `initial` in a state without children, so one child comes along.
    const child =
      element.attributes.has("initial") &&
      element.children.find((node) => node.kind === "element" && isStateName(node.name));
    if (child && child.kind === "element" && this.#index.has(child)) this.copyOf(child);
  }

  /** The place of `element` in the excerpt. Until it is added, it has only the attributes that others depend on. */
  copyOf(element: ElementNode): ElementNode {
    let parent: ElementNode | undefined;
    for (const step of this.#copies.has(element) ? [] : this.#index.pathTo(element)) {
      if (!this.#copies.has(step)) {
        const attributes = new Map([...step.attributes].filter(([name]) => name === "id" || name === "datamodel"));
        this.#copies.set(step, { ...step, attributes, children: [] });
        parent?.children.push(this.#copies.get(step)!);
      }
      parent = this.#copies.get(step);
    }
    return this.#copies.get(element)!;
  }

  #fill(element: ElementNode): void {
    const copy = this.copyOf(element);
    if (copy.attributes === element.attributes) return;
    copy.attributes = element.attributes;
    if (!isContainer(element)) {
      // Text, values and inline charts are not in the index, and go with their element.
      for (const child of element.children) {
        if (child.kind !== "element" || !this.#index.has(child)) copy.children.push(child);
      }
    }
    const ids = [element.attributes.get("id") ?? "", ...namedStates(element)];
    for (const id of ids) for (const state of this.#index.states.get(id)) this.copyOf(state);
  }
}
