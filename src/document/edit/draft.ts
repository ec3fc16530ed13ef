import { type ChartElement, viewOf } from "../elements.js";
import { cloneElement } from "../nodes.js";
import type { DocumentNode, ElementNode } from "../tree.js";
import type { EditedChart } from "./edited-chart.js";

/**
 * A copy of an element for a callback to change, so that a callback which throws, or keeps the element, cannot harm the
 * chart. The children are copied only when they are first read.
 */
class Draft {
  readonly node: ElementNode;
  readonly #original: ElementNode;
  #children: DocumentNode[] | undefined;

  /** `inner` are the drafts that some of its children have already. */
  constructor(original: ElementNode, inner: Draft[] = []) {
    this.#original = original;
    const drafted = new Map<DocumentNode, ElementNode>(inner.map((draft) => [draft.#original, draft.node]));
    const copyChild = (child: DocumentNode): DocumentNode =>
      drafted.get(child) ?? (child.kind === "element" ? cloneElement(child) : { ...child });
    this.node = Object.defineProperty({ ...original, attributes: new Map(original.attributes) }, "children", {
      get: () => (this.#children ??= original.children.map(copyChild)),
      set: (children: DocumentNode[]) => (this.#children = children),
    });
  }

  /** Writes the changes to the chart. Returns whether that covered the drafts inside it too. */
  commit(chart: EditedChart): boolean {
    const [original, { name, attributes }] = [this.#original, this.node];
    if (this.#children || name !== original.name) {
      chart.replace(original, cloneElement(this.node));
      return true;
    }
    if (JSON.stringify([...attributes]) !== JSON.stringify([...original.attributes]))
      chart.setAttributes(original, new Map(attributes));
    return false;
  }
}

/** The view of the last element of a path from the root. */
export function viewOfPath(path: ElementNode[]): ChartElement {
  return path.reduce<ChartElement | undefined>((parent, node) => viewOf(node, parent), undefined)!;
}

/** Makes drafts of some children of one parent, and of their ancestors, which a callback can reach too. */
export function draft(chart: EditedChart, siblings: ElementNode[]): { views: ChartElement[]; commit: () => void } {
  const drafts = siblings.map((sibling) => new Draft(sibling));
  const ancestors: Draft[] = [];
  for (let step = siblings[0]; step && (step = chart.index.parentOf(step));)
    ancestors.push(new Draft(step, ancestors.length > 0 ? ancestors.slice(-1) : drafts));
  ancestors.reverse();
  const parent = viewOfPath(ancestors.map(({ node }) => node));
  return {
    views: drafts.map(({ node }) => viewOf(node, parent)),
    commit: () => {
      if (!ancestors.some((ancestor) => ancestor.commit(chart))) for (const each of drafts) each.commit(chart);
    },
  };
}
