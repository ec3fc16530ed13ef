import { checkArgument, markAsOwn } from "../core/arguments.js";
import { matchesEvent } from "../scxml/events/descriptors.js";
import { type ConditionMachine, evaluateCondition } from "./edit/condition.js";
import { GRAMMAR, isStateName } from "./grammar.js";
import { createText, setAttribute } from "./nodes.js";
import { type ElementNode, listAttribute, ownChildren, textOf } from "./tree.js";

/**
 * A view of one element of a document. Reading and writing go straight to the tree.
 *
 * @typeParam Name The element's name, so that a builder takes only what can stand in it.
 */
export class ChartElement<Name extends string = string> {
  static {
    markAsOwn(this);
  }

  /** @internal */
  constructor(
    /** The element in the tree. */
    readonly node: ElementNode,
    /** The element around this one. There is none for the root, or for what a builder returns. */
    readonly parent?: ChartElement,
  ) {}

  /** The element's name without its prefix, such as `"state"`. */
  get name(): Name {
    return this.node.name as Name;
  }

  /** The character data directly inside the element. Setting it replaces everything inside. */
  get text(): string {
    return textOf(this.node);
  }

  /** Sets `text`. */
  set text(text: string) {
    this.node.children = createText("text", text);
  }

  /** The value of the attribute that is written as `name`. */
  attribute(name: string): string | undefined {
    checkArgument("name", "string", name);
    return this.node.attributes.get(name);
  }

  /** Sets an attribute, or removes it for `undefined`. */
  setAttribute(name: string, value: string | undefined): this {
    setAttribute(this.node, name, value);
    return this;
  }

  /** The elements directly inside this one, foreign ones included, in order. */
  children(): ChartElement[] {
    return this.node.children.flatMap((child) => (child.kind === "element" ? [viewOf(child, this)] : []));
  }

  /** The first element, of this one and those inside it, whose attribute `name` is `value`. */
  search(name: string, value: string): ChartElement | undefined {
    checkArgument("value", "string", value);
    const pending: ChartElement[] = [this];
    for (let element; (element = pending.pop());) {
      if (element.attribute(name) === value) return element;
      for (const child of element.children().reverse()) pending.push(child);
    }
    return undefined;
  }
}

/** The names of the elements that are states. */
export type StateKind = "state" | "parallel" | "final" | "history";

/** A `<state>`, `<parallel>`, `<final>` or `<history>`. */
export class StateElement<Name extends StateKind = StateKind> extends ChartElement<Name> {
  /** The `id` attribute. To change it along with what refers to it, use {@link DocumentModifier.renameState}. */
  get id(): string | undefined {
    return this.attribute("id");
  }

  /** Sets `id`. */
  set id(id: string | undefined) {
    this.setAttribute("id", id);
  }

  /** The `initial` attribute: ids with spaces between them. */
  get initial(): string | undefined {
    return this.attribute("initial");
  }

  /** Sets `initial`. */
  set initial(initial: string | undefined) {
    this.setAttribute("initial", initial);
  }

  /** The states directly inside this one, in order. */
  states(): StateElement[] {
    return this.children().filter(isState);
  }

  /** The state's own transitions, in order. */
  transitions(): TransitionElement[] {
    return this.children().filter((child) => child instanceof TransitionElement);
  }
}

/** A `<transition>`. As for a machine, an empty `event`, `cond` or `target` counts as none. */
export class TransitionElement extends ChartElement<"transition"> {
  /** The `event` attribute: descriptors with spaces between them. */
  get event(): string | undefined {
    return this.attribute("event");
  }

  /** Sets `event`. */
  set event(event: string | undefined) {
    this.setAttribute("event", event);
  }

  /** The `cond` attribute. */
  get cond(): string | undefined {
    return this.attribute("cond");
  }

  /** Sets `cond`. */
  set cond(cond: string | undefined) {
    this.setAttribute("cond", cond);
  }

  /** The `target` attribute: ids with spaces between them. */
  get target(): string | undefined {
    return this.attribute("target");
  }

  /** Sets `target`. */
  set target(target: string | undefined) {
    this.setAttribute("target", target);
  }

  /** Whether the transition leaves its source when the targets are inside it. */
  get type(): "external" | "internal" {
    return this.attribute("type") === "internal" ? "internal" : "external";
  }

  /** Sets `type`. */
  set type(type: "external" | "internal") {
    this.setAttribute("type", type);
  }

  /** Whether it has no condition. */
  isConditionLess(): boolean {
    return !this.cond;
  }

  /** Whether it has no target, so that it only runs its content. */
  isTargetLess(): boolean {
    return listAttribute(this.node, "target").length === 0;
  }

  /** Whether the state that holds it is among its targets. */
  isSelfReferencing(): boolean {
    return this.parent instanceof StateElement && listAttribute(this.node, "target").includes(this.parent.id ?? "");
  }

  /** Whether one of its descriptors matches the event, by Qt's rules. An eventless transition matches no event. */
  isEventMatch(event: string | { name(): string }): boolean {
    const name = typeof event === "object" ? event?.name?.() : event;
    checkArgument("event", "string", name);
    return listAttribute(this.node, "event").some((descriptor) => matchesEvent(descriptor, name));
  }

  /**
   * Evaluates the condition in the machine's own data model, as it is now. Without a condition the answer is `true`.
   * Unlike in a step, a condition that fails throws its error, and the machine gets no `error.execution`.
   *
   * @param machine An initialised machine. With a data model of the application's, a sandbox or `cplusplus`, the
   *   condition must be one that its chart has.
   */
  evaluateCondition(machine: ConditionMachine): boolean {
    return evaluateCondition(this.cond, machine);
  }

  /** The actions that it runs, in order. */
  executableContent(): ChartElement[] {
    return ownChildren(this.node).map((child) => viewOf(child, this));
  }
}

/** A `<data>`. Its content is {@link ChartElement.text}. */
export class DataElement extends ChartElement<"data"> {
  /** The `id` attribute. */
  get id(): string | undefined {
    return this.attribute("id");
  }

  /** Sets `id`. */
  set id(id: string | undefined) {
    this.setAttribute("id", id);
  }

  /** The `expr` attribute. */
  get expr(): string | undefined {
    return this.attribute("expr");
  }

  /** Sets `expr`. */
  set expr(expr: string | undefined) {
    this.setAttribute("expr", expr);
  }

  /** The `src` attribute. */
  get src(): string | undefined {
    return this.attribute("src");
  }

  /** Sets `src`. */
  set src(src: string | undefined) {
    this.setAttribute("src", src);
  }
}

function isState(element: ChartElement): element is StateElement {
  return element instanceof StateElement;
}

/** The view that suits an element. Foreign elements, and the markup of values, get the plain one. */
export function viewOf(node: ElementNode, parent?: ChartElement): ChartElement {
  const isOwn = !parent || (parent.node.namespace === node.namespace && GRAMMAR.get(parent.name)?.children);
  if (isOwn && isStateName(node.name)) return new StateElement(node, parent);
  if (isOwn && node.name === "transition") return new TransitionElement(node, parent);
  if (isOwn && node.name === "data") return new DataElement(node, parent);
  return new ChartElement(node, parent);
}

/** A chart's states in document order, without those of the charts inline in it. */
export function allStates(root: ElementNode): StateElement[] {
  const states: StateElement[] = [];
  const pending = [new ChartElement(root)];
  for (let element; (element = pending.pop());) {
    if (isState(element)) states.push(element);
    for (const child of element.children().reverse()) if (isState(child)) pending.push(child);
  }
  return states;
}

/** The state with this id in the chart under `root`. */
export function findState(root: ElementNode, id: string): StateElement | undefined {
  checkArgument("id", "string", id);
  return allStates(root).find((state) => state.id === id);
}
