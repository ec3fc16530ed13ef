import { isStateName } from "../grammar.js";
import { cloneDocument, insertChild, overwrite, removeChild } from "../nodes.js";
import type { ElementNode, Problem, ScxmlDocument } from "../tree.js";
import { DocumentError, isError, withPaths } from "../verify/validate.js";
import { verifyDocument } from "../verify/verify.js";
import { ChartIndex } from "./chart-index.js";
import { Excerpt } from "./excerpt.js";
import { namedStates } from "./references.js";

/** A chart's errors. The check is strict by default: an edit should not add what loads only because Qt is lenient. */
function errorsIn(root: ElementNode, isStrict = true): Problem[] {
  return verifyDocument({ root }, { isStrict }).filter(isError);
}

/** A document under edit. A successful edit takes time in proportion to the change, not to the chart. */
export class EditedChart {
  document!: ScxmlDocument;
  index!: ChartIndex;
  #isEditing = false;
  /** What takes back each change of the current edit. */
  readonly #undo: (() => void)[] = [];
  /** The elements that the current edit has changed, each with whether that goes for its content too. */
  readonly #changed = new Map<ElementNode, boolean>();
  /** The ids that the current edit has taken from states. */
  readonly #vacatedIds = new Set<string | undefined>();

  constructor(document: ScxmlDocument) {
    this.#open(cloneDocument(document));
  }

  /** Runs `change`, and takes it back if it throws or gives the chart more errors than it had. */
  edit(action: string, change: () => void): void {
    if (this.#isEditing) throw new DocumentError(`cannot ${action} from the callback of another edit`);
    this.#isEditing = true;
    try {
      change();
      if (errorsIn(this.#excerpt()).length > 0) this.#judgeWhole(action);
    } catch (error) {
      if (this.#undo.length > 0) this.#takeBack();
      throw error;
    } finally {
      this.#isEditing = false;
      this.#undo.length = 0;
      this.#changed.clear();
      this.#vacatedIds.clear();
    }
  }

  /** Adds `child` to `parent` at the end, or ahead of `before`. */
  insert(parent: ElementNode, child: ElementNode, before?: ElementNode): void {
    const position = insertChild(parent, child, before);
    this.#undo.push(() => parent.children.splice(position, 1));
    this.index.setAll(child, parent, true);
    this.#changed.set(child, true);
  }

  remove(element: ElementNode): void {
    const parent = this.index.parentOf(element)!;
    this.#vacate(this.index.setAll(element, parent, false));
    const { position, removed } = removeChild(parent, element);
    this.#undo.push(() => parent.children.splice(position, 0, ...removed));
  }

  /** Gives an element other attributes. */
  setAttributes(element: ElementNode, attributes: Map<string, string>): void {
    const [parent, old] = [this.index.parentOf(element), element.attributes];
    this.#vacate([element]);
    this.index.set(element, parent, false);
    element.attributes = attributes;
    this.#undo.push(() => (element.attributes = old));
    this.index.set(element, parent, true);
    // All of a chart depends on its data model.
    const reachesInside = attributes.get("datamodel") !== old.get("datamodel");
    this.#changed.set(element, reachesInside || !!this.#changed.get(element));
  }

  /** Overwrites an element in place with `replacement`. */
  replace(element: ElementNode, replacement: ElementNode): void {
    const [parent, old] = [this.index.parentOf(element), { ...element }];
    this.#vacate(this.index.setAll(element, parent, false));
    overwrite(element, replacement);
    this.#undo.push(() => overwrite(element, old));
    this.index.setAll(element, parent, true);
    this.#changed.set(element, true);
  }

  #open(document: ScxmlDocument): void {
    this.document = document;
    this.index = new ChartIndex();
    this.index.setAll(document.root, undefined, true);
  }

  #vacate(elements: ElementNode[]): void {
    for (const { name, attributes } of elements) if (isStateName(name)) this.#vacatedIds.add(attributes.get("id"));
  }

  #takeBack(): void {
    for (let undo; (undo = this.#undo.pop());) undo();
    this.#open(this.document);
  }

  /** A small chart with every element that the current edit may have made invalid. */
  #excerpt(): ElementNode {
    const { index } = this;
    const excerpt = new Excerpt(index);
    for (const id of this.#vacatedIds) {
      if (!id || index.states.get(id).length > 0) continue;
      for (const element of index.mentions.get(id)) if (namedStates(element).includes(id)) excerpt.add(element, false);
    }
    for (const [element, reachesInside] of this.#changed) {
      if (index.has(element)) excerpt.add(element, reachesInside);
    }
    return excerpt.copyOf(this.document.root);
  }

  /** An error in the excerpt may have been there before, so the whole chart is compared with what it was. */
  #judgeWhole(action: string): void {
    const edited = cloneDocument(this.document);
    this.#takeBack();
    // Strict and lenient, so that an edit cannot trade a breach of the standard for a real error and keep the count.
    for (const isStrict of [true, false]) {
      const [errors, known] = [errorsIn(edited.root, isStrict), errorsIn(this.document.root, isStrict)];
      if (errors.length <= known.length) continue;
      const added = errors.filter(
        ({ line, message }) => !known.some((old) => old.line === line && old.message === message),
      );
      throw new DocumentError(`cannot ${action}`, withPaths(added.length > 0 ? added : errors, edited.root));
    }
    this.#open(edited);
  }
}
