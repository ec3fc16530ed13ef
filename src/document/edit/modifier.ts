import { checkArgument } from "../../core/arguments.js";
import { suggestNearest } from "../../core/nearest-name.js";
import {
  allStates,
  type ChartElement,
  type DataElement,
  type StateElement,
  type TransitionElement,
} from "../elements.js";
import { isId, isStateName } from "../grammar.js";
import { adopt, cloneDocument, createElement, overwrite, walkChart } from "../nodes.js";
import { quoted } from "../text.js";
import { childrenNamed, type ElementNode, ownChildren, type ScxmlDocument } from "../tree.js";
import { DocumentError } from "../verify/validate.js";
import { nodeOf } from "./builder.js";
import { draft, viewOfPath } from "./draft.js";
import { EditedChart } from "./edited-chart.js";
import { namedStates, referenceAttribute, withRenamedState } from "./references.js";

/** Changes the element that it is given, or returns another to stand in its place. */
export type Updater<Element> = (element: Element) => Element | void;

const STATE_NAMES = ["state", "parallel", "final", "history"];

/**
 * Edits a copy of a document, and keeps its comments, foreign elements and layout.
 *
 * An edit that names something that is not there, or that would give the chart more errors than it has, throws a
 * {@link DocumentError} and changes nothing. Nor does an edit whose callback throws.
 */
export class DocumentModifier {
  readonly #chart: EditedChart;

  /** @internal */
  constructor(document: ScxmlDocument) {
    this.#chart = new EditedChart(document);
  }

  /**
   * Adds a state after its siblings. States that target each other are added together, in an array.
   *
   * @param parentId The state to add it to. Without it, the top level.
   */
  addState(state: StateElement | StateElement[], parentId?: string): this {
    const nodes = [state].flat().map((element) => nodeOf("state", element, ...STATE_NAMES));
    return this.#edit("add the state", (chart) => {
      const parent = parentId === undefined ? chart.document.root : this.#require("state", parentId);
      for (const node of nodes) chart.insert(parent, adopt(node, parent));
    });
  }

  /**
   * Removes a state with everything in it. It is refused while a target or an initial outside names one of them.
   *
   * @param options With `withReferences` those names are removed as well, and so is a transition that has no other.
   */
  removeState(id: string, options: { withReferences?: boolean } = {}): this {
    checkArgument("id", "string", id);
    const advice = options.withReferences ? "" : " while it is referred to, except with { withReferences: true }";
    return this.#edit(`remove ${quoted(id)}${advice}`, (chart) => {
      const state = this.#require("state", id);
      chart.remove(state);
      if (!options.withReferences) return;
      for (const { attributes } of elementsOf(state, "state")) this.#removeReferences(attributes.get("id") ?? "");
    });
  }

  /** Changes a state. */
  updateState(id: string, updater: Updater<StateElement>): this {
    checkArgument("id", "string", id);
    return this.#edit(`update ${quoted(id)}`, () => this.#update([this.#require("state", id)], updater, STATE_NAMES));
  }

  /**
   * Changes a state's id, and with it targets, initials, its `done.state` event, and `In()` calls that name it with
   * a literal. Scripts in other files, and charts that it invokes, are left alone.
   */
  renameState(id: string, newId: string): this {
    checkArgument("id", "string", id);
    checkArgument("newId", "string", newId);
    const action = `rename ${quoted(id)}`;
    if (!isId(newId)) throw new DocumentError(`cannot ${action}: ${quoted(newId)} is not a valid id`);
    if (newId !== id && this.findState(newId)) throw new DocumentError(`cannot ${action}: ${quoted(newId)} is taken`);
    return this.#edit(action, (chart) => {
      const state = this.#require("state", id);
      const isNullModel = (chart.document.root.attributes.get("datamodel") || "null") === "null";
      chart.setAttributes(state, new Map(state.attributes).set("id", newId));
      for (const element of chart.index.mentions.get(id)) {
        const renamed = withRenamedState(element, id, newId, isNullModel);
        if (element.name === "script") chart.replace(element, renamed);
        else chart.setAttributes(element, renamed.attributes);
      }
    });
  }

  /** Adds a transition after those that the state has. */
  addTransitionToState(id: string, transition: TransitionElement): this {
    const node = nodeOf("transition", transition, "transition");
    return this.#edit("add the transition", (chart) => {
      const state = this.#require("state", id);
      chart.insert(state, adopt(node, state));
    });
  }

  /** Removes every transition of the state that `predicate` accepts. There must be one. */
  removeTransitionFromState(id: string, predicate: (transition: TransitionElement) => boolean): this {
    return this.#edit("remove the transition", (chart) => {
      for (const transition of this.#requireTransitions(id, predicate)) chart.remove(transition);
    });
  }

  /** Changes every transition of the state that `predicate` accepts. There must be one. */
  updateTransitionInState(
    id: string,
    predicate: (transition: TransitionElement) => boolean,
    updater: Updater<TransitionElement>,
  ): this {
    return this.#edit("update the transition", () => {
      this.#update(this.#requireTransitions(id, predicate), updater, ["transition"]);
    });
  }

  /**
   * Adds a `<data>` after the others, and a `<datamodel>` if there is none. Its id must be new.
   *
   * @param stateId The state whose `<datamodel>` takes it. Without it, the chart's.
   */
  addDataToModel(data: DataElement, stateId?: string): this {
    const node = nodeOf("data", data, "data");
    return this.#edit("add the data", (chart) => {
      const owner = stateId === undefined ? chart.document.root : this.#require("state", stateId);
      let model = chart.index.parts.get(owner).findLast(({ name }) => name === "datamodel");
      if (!model) {
        model = adopt(createElement("datamodel"), owner);
        const next = ownChildren(owner).find(({ name }) => name === "script" || isStateName(name));
        chart.insert(owner, model, next);
      }
      chart.insert(model, adopt(node, model));
      this.#requireSingleData(data.id);
    });
  }

  /** Changes a `<data>`, in whichever `<datamodel>` it is. Expressions that use it are left alone. */
  updateDataInModel(id: string, updater: Updater<DataElement>): this {
    return this.#edit("update the data", () => {
      const newId = this.#update([this.#require("data", id)], updater, ["data"])[0]!.id;
      if (newId !== id) this.#requireSingleData(newId);
    });
  }

  /** Removes a `<data>`, from whichever `<datamodel>` it is in. Expressions that use it are left alone. */
  removeDataFromModel(id: string): this {
    return this.#edit("remove the data", (chart) => chart.remove(this.#require("data", id)));
  }

  /** The ids of all states, history states included, in document order. */
  getAllStateIds(): string[] {
    return allStates(this.#chart.document.root).flatMap((state) => state.id || []);
  }

  /** The state with this id, to be read before the next edit. To change it, use {@link updateState}. */
  findState(id: string): StateElement | undefined {
    const state = this.#find("state", id);
    return state && (viewOfPath(this.#chart.index.pathTo(state)) as StateElement);
  }

  /** A modifier that goes on from here by itself. */
  clone(): DocumentModifier {
    return new DocumentModifier(this.#chart.document);
  }

  /** The document as it is now. Later edits do not change it. */
  getDocument(): ScxmlDocument {
    return cloneDocument(this.#chart.document);
  }

  #edit(action: string, change: (chart: EditedChart) => void): this {
    this.#chart.edit(action, () => change(this.#chart));
    return this;
  }

  /** The state or the `<data>` with this id; in a faulty chart that has several, the first. */
  #find(kind: "state" | "data", id: string): ElementNode | undefined {
    checkArgument("id", "string", id);
    const { index, document } = this.#chart;
    const found = (kind === "state" ? index.states : index.data).get(id);
    return found.length > 1 ? elementsOf(document.root, kind).find((element) => found.includes(element)) : found[0];
  }

  #require(kind: "state" | "data", id: string): ElementNode {
    const element = this.#find(kind, id);
    if (element) return element;
    const ids = elementsOf(this.#chart.document.root, kind).flatMap(({ attributes }) => attributes.get("id") || []);
    throw new DocumentError(`the chart has no ${kind} ${quoted(id)}${suggestNearest(id, ids)}`);
  }

  #requireTransitions(id: string, predicate: (transition: TransitionElement) => boolean): ElementNode[] {
    checkArgument("predicate", "function", predicate);
    const all = childrenNamed(this.#require("state", id), "transition");
    const { views } = draft(this.#chart, all);
    const transitions = all.filter((_, position) => predicate(views[position] as TransitionElement));
    if (transitions.length === 0) throw new DocumentError(`no transition of ${quoted(id)} satisfies the predicate`);
    return transitions;
  }

  #requireSingleData(id: string | undefined): void {
    if (id === undefined || this.#chart.index.data.get(id).length < 2) return;
    throw new DocumentError(`the chart already has data ${quoted(id)}; use updateDataInModel to change it`);
  }

  /** Returns the elements as the updater has left them. */
  #update<Element extends ChartElement>(
    siblings: ElementNode[],
    updater: Updater<Element>,
    names: string[],
  ): Element[] {
    checkArgument("updater", "function", updater);
    const { views, commit } = draft(this.#chart, siblings);
    for (const element of views as Element[]) {
      const result = updater(element);
      // An arrow function such as `(state) => (state.initial = "a")` returns a string without meaning to.
      const node = nodeOf("updater", typeof result === "object" ? result : element, ...names);
      if (node !== element.node) overwrite(element.node, adopt(node, element.parent!.node));
    }
    commit();
    return views as Element[];
  }

  /** Takes a state out of every target and initial. A transition or an `<initial>` that is left with none goes too. */
  #removeReferences(id: string): void {
    const chart = this.#chart;
    for (const element of chart.index.mentions.get(id)) {
      const named = namedStates(element);
      if (!named.includes(id)) continue;
      const [key, kept] = [referenceAttribute(element), named.filter((other) => other !== id)];
      if (kept.length === 0 && key === "target") {
        const parent = chart.index.parentOf(element)!;
        chart.remove(parent.name === "initial" && ownChildren(parent).length === 1 ? parent : element);
        continue;
      }
      const attributes = new Map(element.attributes).set(key, kept.join(" "));
      if (kept.length === 0) attributes.delete(key);
      chart.setAttributes(element, attributes);
    }
  }
}

/** The states or the `<data>` elements in `top`, itself included, in document order. */
function elementsOf(top: ElementNode, kind: "state" | "data"): ElementNode[] {
  const elements: ElementNode[] = [];
  walkChart(top, (element) => {
    if (kind === "state" ? isStateName(element.name) : element.name === "data") elements.push(element);
  });
  return elements;
}
