import type { CompiledChart } from "../../compiler/structure.js";
import { GRAMMAR } from "../../document/grammar.js";
import { childrenNamed, type ElementNode, ownChildren } from "../../document/tree.js";
import { matchingPrefixes } from "../../scxml/events/descriptors.js";
import { type Dialect, rulesOf } from "../../scxml/dialect.js";
import { allFeatures } from "../../scxml/engine/features/all.js";
import { Plan, State, type Transition } from "../../scxml/engine/plan.js";
import { append } from "../../core/collections.js";
import { type Code, CodeReader, NO_SYNTAX } from "./code.js";
import type { RuleName } from "./rule-names.js";
import type { Place } from "./source-file.js";

/** What a rule has found. */
export interface Finding extends Place {
  readonly rule: RuleName;
  readonly severity: "error" | "warning";
  readonly message: string;
}

/** The most findings of one rule, in a chart and all that it invokes. */
const MOST_FINDINGS = 10_000;
const LONGEST_NAME = 80;

/** One chart, without those that it invokes, as the rules look at it. */
export class Chart {
  readonly compiled: CompiledChart;
  readonly plan: Plan;
  readonly isInvoked: boolean;
  readonly code: readonly Code[];
  /** The `<data>` elements by their ids. */
  readonly data: ReadonlyMap<string | undefined, ElementNode>;
  readonly findings: Finding[] = [];
  /** The states and transitions whose content never runs. The rules for shadowing and reachability fill it in. */
  readonly dead = new Set<State | Transition>();
  readonly #byName = new Map<string, ElementNode[]>();
  readonly #parents = new Map<ElementNode, ElementNode>();
  readonly #codeByElement = new Map<ElementNode, Code[]>();
  /** For each element, the innermost state or transition that it is or lies in. */
  readonly #owners = new Map<ElementNode, State | Transition>();
  readonly #descriptors: ReadonlySet<string>;
  readonly #counts: Map<RuleName, number>;

  /** `counts` holds how much each rule has found so far. */
  constructor(compiled: CompiledChart, dialect: Dialect, isInvoked = false, counts = new Map<RuleName, number>()) {
    const { table, origins, root } = compiled;
    const rules = rulesOf(dialect);
    this.compiled = compiled;
    this.isInvoked = isInvoked;
    this.#counts = counts;
    this.plan = new Plan(table, rules, allFeatures);
    const transitions = this.transitions();
    for (const subject of [...this.plan.states, ...transitions]) this.#owners.set(this.elementOf(subject), subject);
    this.#descriptors = new Set(transitions.flatMap(({ row }) => row.events ?? []));
    this.#index(root);
    this.data = new Map(this.elements("data").map((element) => [element.attributes.get("id"), element]));
    const reader = new CodeReader(!!rules.allowsNonStrictCode);
    this.code = table.evaluators.map(({ kind, expr }, id) => {
      const source = table.strings[expr] ?? "";
      // The id of a `<data>` need not be an identifier.
      const isScript = table.dataModel === "ecmascript" && !(kind === "location" && this.data.has(source));
      return { kind, source, element: origins[id]!, ...(isScript ? reader.read(kind, source) : NO_SYNTAX) };
    });
    for (const code of this.code) append(this.#codeByElement, code.element, code);
  }

  /** The chart's elements of one name, in document order. */
  elements(name: string): readonly ElementNode[] {
    return this.#byName.get(name) ?? [];
  }

  parentOf(element: ElementNode): ElementNode | undefined {
    return this.#parents.get(element);
  }

  /** The nearest element of that name around `element`, within its state. */
  closest(element: ElementNode, name: string): ElementNode | undefined {
    const state = this.elementOf(this.stateOf(element));
    let found: ElementNode | undefined = element;
    do found = found === state ? undefined : this.parentOf(found);
    while (found && found.name !== name);
    return found;
  }

  /** The state, or the root, that `element` is or lies in. */
  stateOf(element: ElementNode): State {
    const owner = this.#owners.get(element)!;
    return owner instanceof State ? owner : owner.source;
  }

  /** Whether `element` lies in a state that is never entered or a transition that is never taken. */
  isDead(element: ElementNode): boolean {
    return this.dead.has(this.#owners.get(element)!) || this.dead.has(this.stateOf(element));
  }

  elementOf(subject: State | Transition): ElementNode {
    return this.compiled[subject instanceof State ? "stateElements" : "transitionElements"][subject.index]!;
  }

  /** The transitions that a state can take, in document order. */
  transitionsOf(state: State): Transition[] {
    return state.row.transitions?.map((index) => this.plan.transitions[index]!) ?? [];
  }

  /** The transitions of all states. */
  transitions(): Transition[] {
    return this.plan.states.flatMap((state) => this.transitionsOf(state));
  }

  /** The descriptors that match an event's name, or every name that another descriptor matches. */
  descriptorsFor(name: string): string[] {
    return name === EVENTLESS ? [EVENTLESS] : ["*", ...matchingPrefixes(name, this.plan.rules.descriptorBoundaries)];
  }

  /** Whether any transition listens for the event. */
  listensFor(name: string): boolean {
    return this.descriptorsFor(name).some((descriptor) => this.#descriptors.has(descriptor));
  }

  /** Whether any transition has exactly this descriptor. */
  hasDescriptor(descriptor: string): boolean {
    return this.#descriptors.has(descriptor);
  }

  /** The elements of one name in a state's `<onentry>` or `<onexit>`. */
  inHandler(state: State, handler: "onentry" | "onexit", name: string): ElementNode[] {
    const content = childrenNamed(this.elementOf(state), handler).flatMap((block) => subtree(block));
    return content.filter((element) => element.name === name);
  }

  /** The code that `element` itself holds. */
  codeOf(element: ElementNode): readonly Code[] {
    return this.#codeByElement.get(element) ?? [];
  }

  /** The code in one attribute of `element`. The w3c dialect has taken a semicolon off its end. */
  codeIn(element: ElementNode, attribute: string): Code | undefined {
    const value = element.attributes.get(attribute);
    return this.codeOf(element).find(({ source }) => source === value || source === value?.trimEnd().replace(/;$/, ""));
  }

  warn(rule: RuleName, place: Place | ElementNode, message: string, severity: Finding["severity"] = "warning"): void {
    const count = (this.#counts.get(rule) ?? 0) + 1;
    this.#counts.set(rule, count);
    if (count > MOST_FINDINGS) return;
    if (count === MOST_FINDINGS) message += `; this rule has now found ${count}, and lists no more`;
    this.findings.push({ ...("element" in place ? place : { element: place }), rule, severity, message });
  }

  #index(element: ElementNode): void {
    append(this.#byName, element.name, element);
    for (const child of partsOf(element)) {
      this.#parents.set(child, element);
      if (!this.#owners.has(child)) this.#owners.set(child, this.#owners.get(element)!);
      this.#index(child);
    }
  }
}

/** The children that are part of the chart, and not the data inside `<content>`, `<data>` or `<assign>`. */
function partsOf(element: ElementNode): ElementNode[] {
  return GRAMMAR.get(element.name)?.children ? ownChildren(element) : [];
}

/** `element` and all parts of the chart inside it. */
export function subtree(element: ElementNode, found: ElementNode[] = []): ElementNode[] {
  found.push(element);
  for (const part of partsOf(element)) subtree(part, found);
  return found;
}

/** Stands for no event where transitions are looked up by descriptor. */
export const EVENTLESS = "";

/** What a transition listens for. */
export function triggersOf({ row }: Transition): readonly string[] {
  return row.events ?? [EVENTLESS];
}

/** A state, for a message. */
export function nameOf({ id, row }: State): string {
  if (!id) return `the state on line ${row.at[0]}`;
  return id.length > LONGEST_NAME ? `'${id.slice(0, LONGEST_NAME)}…'` : `'${id}'`;
}
