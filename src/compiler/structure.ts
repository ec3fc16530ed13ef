import { chosenContent, invokedChart, isAutoforwarding, isStateName } from "../document/grammar.js";
import { childrenNamed, type ElementNode, listAttribute, ownChildren, textOf } from "../document/tree.js";
import { descriptorPrefix } from "../scxml/events/descriptors.js";
import type { Rules } from "../scxml/dialect.js";
import {
  type Instruction,
  NONE,
  type StateRow,
  type Table,
  TABLE_VERSION,
  type TransitionRow,
} from "../scxml/table.js";
import { ContentCompiler } from "./content.js";
import { TableBuilder, type Writable } from "./table-builder.js";
import { type NumberedState, Targets } from "./targets.js";

/** A chart's table, with those of the charts that it invokes. */
export interface CompiledChart {
  readonly table: Table;
  readonly children: readonly CompiledChart[];
  /** The `<scxml>` element. */
  readonly root: ElementNode;
  /** The element of each of the table's states. */
  readonly stateElements: readonly ElementNode[];
  /** The element of each of the table's transitions. An implicit default transition has its state's element. */
  readonly transitionElements: readonly ElementNode[];
  /** The element that each evaluator comes from. */
  readonly origins: readonly ElementNode[];
}

/** What the `src` attributes of one document name. */
export interface Sources {
  readonly files: Map<ElementNode, string>;
  readonly charts: Map<ElementNode, CompiledChart>;
}

/** `foo`, `foo.` and `foo.*` are the same descriptor. In Qt, `.*` is not the same as `*`, and matches nothing. */
function normaliseDescriptor(descriptor: string, rules: Rules): string {
  if (!descriptor.includes(".")) return descriptor;
  const stem = descriptorPrefix(descriptor) || "*";
  return stem !== "*" || rules.readsDotStarAsWildcard ? stem : descriptor;
}

function typeOf({ name, attributes }: ElementNode): StateRow["type"] {
  if (name === "history") return attributes.get("type") === "deep" ? "deep" : "shallow";
  return name === "parallel" || name === "final" ? name : undefined;
}

type Trigger = NonNullable<TransitionRow["written"]>;

function unlessEmpty<Item>(list: Item[]): Item[] | undefined {
  return list.length > 0 ? list : undefined;
}

/** The fields in which `written` differs from `row`, if there are any. */
function differences(written: Trigger, row: Trigger): Trigger | undefined {
  const isSame = (first: readonly unknown[] = [], second: readonly unknown[] = []): boolean =>
    first.length === second.length && first.every((item, index) => item === second[index]);
  let found: Trigger | undefined;
  if (!isSame(written.events, row.events)) found = { events: written.events };
  if (!isSame(written.targets, row.targets)) found = { ...found, targets: written.targets ?? [] };
  if (written.internal !== row.internal) found = { ...found, internal: written.internal };
  return found;
}

/**
 * The list with `id` appended, if there is an id. A list starts as a literal because most keep one item, and `push` on
 * an empty array reserves room for many, which the table would hold for its whole life.
 */
function withItem(list: readonly number[] | undefined, id: number | undefined): readonly number[] | undefined {
  if (id === undefined) return list;
  if (list === undefined) return [id];
  (list as number[]).push(id);
  return list;
}

/** Turns one verified `<scxml>` element into a table. */
export class StructureCompiler {
  readonly #root: ElementNode;
  readonly #fileName: string;
  readonly #rules: Rules;
  readonly #bindsLate: boolean;
  readonly #sources: Sources;
  readonly #table: TableBuilder;
  readonly #content: ContentCompiler;
  readonly #states: NumberedState[] = [];
  readonly #targets: Targets;
  readonly #transitionElements: ElementNode[] = [];
  readonly #setup: Instruction[] = [];
  readonly #children: CompiledChart[] = [];

  constructor(root: ElementNode, fileName: string, rules: Rules, sources: Sources) {
    this.#root = root;
    this.#fileName = fileName;
    this.#rules = rules;
    this.#bindsLate = root.attributes.get("binding") === "late";
    this.#sources = sources;
    this.#table = new TableBuilder(fileName, rules);
    this.#content = new ContentCompiler(this.#table, rules, sources.files);
    this.#numberStates(root, NONE);
    this.#targets = new Targets(this.#states, rules);
  }

  compile(): CompiledChart {
    const root = this.#root;
    this.#compileState(0);
    const topLevelData = [...this.#table.dataNames];
    const rootData = this.#rules.bindsRootDataFirst ? [] : this.#setup.splice(0);
    for (let index = 1; index < this.#states.length; index++) this.#compileState(index);
    for (const instruction of rootData) this.#setup.push(instruction);
    for (const script of this.#states[0]!.parts.filter(({ name }) => name === "script"))
      this.#addTo(this.#setup, script);
    if (!this.#rules.appliesRootTransitions) this.#addIgnoredTransitions();
    const initialSetup = this.#table.block(this.#setup) ?? NONE;
    const { states, transitions, strings, dataNames, blocks, evaluators, assignments, loops, invokes } = this.#table;
    const table: Table = {
      version: TABLE_VERSION,
      name: root.attributes.get("name") ?? "",
      fileName: this.#fileName,
      dataModel: root.attributes.get("datamodel") || "null",
      states,
      transitions,
      strings,
      dataNames,
      ...(this.#rules.passesTopLevelDataOnly && { passableDataNames: topLevelData }),
      initialSetup,
      blocks,
      evaluators,
      assignments,
      loops,
      invokes,
    };
    return {
      table,
      children: this.#children,
      root,
      stateElements: this.#states.map(({ element }) => element),
      transitionElements: this.#transitionElements,
      origins: this.#table.origins,
    };
  }

  #numberStates(element: ElementNode, parent: number): number {
    const id = parent === NONE ? "" : (element.attributes.get("id") ?? "");
    // Every row has all fields from the start, so that they share one shape.
    const row: Writable<StateRow> = {
      id,
      parent,
      at: [element.line, element.column],
      type: typeOf(element),
      initial: undefined,
      transitions: undefined,
      data: undefined,
      onEntry: undefined,
      onExit: undefined,
      invokes: undefined,
      doneData: undefined,
    };
    const index = this.#table.states.push(row) - 1;
    const state: NumberedState = { element, parts: ownChildren(element), parent, children: [], last: index };
    this.#states.push(state);
    for (const part of state.parts) if (isStateName(part.name)) state.children.push(this.#numberStates(part, index));
    state.last = this.#states.length - 1;
    return index;
  }

  #compileState(index: number): void {
    const row = this.#table.states[index]!;
    const { parts } = this.#states[index]!;
    const bindsLate = index > 0 && this.#bindsLate;
    const data = bindsLate ? [] : this.#setup;
    for (const part of parts) {
      if (part.name === "transition") {
        const applies = index > 0 ? !this.#targets.isHistory(index) : this.#rules.appliesRootTransitions;
        if (!applies) continue;
        row.transitions = withItem(row.transitions, this.#addTransition(index, this.#targets.of(part), part));
      } else if (part.name === "onentry") {
        row.onEntry = withItem(row.onEntry, this.#content.block(ownChildren(part)));
      } else if (part.name === "onexit") {
        row.onExit = withItem(row.onExit, this.#content.block(ownChildren(part)));
      } else if (part.name === "invoke") {
        row.invokes = withItem(row.invokes, this.#addInvoke(part, row.id));
      } else if (part.name === "donedata") {
        row.doneData = { ...this.#content.payload(part), context: this.#table.context(part) };
      } else if (part.name === "datamodel") {
        for (const item of ownChildren(part)) this.#addTo(data, item);
      }
      this.#adoptStrayInvokes(row);
    }
    if (bindsLate) row.data = this.#table.block(data);

    const targets = this.#targets.defaults(index);
    if (targets.length > 0 && row.type !== "parallel") {
      row.initial = this.#addTransition(index, targets, this.#targets.defaultTransition(index), true);
      this.#adoptStrayInvokes(row);
    }
  }

  #adoptStrayInvokes(row: Writable<StateRow>): void {
    for (let invoke; (invoke = this.#content.strayInvokes.shift());)
      row.invokes = withItem(row.invokes, this.#addInvoke(invoke, row.id));
  }

  #addTo(block: Instruction[], element: ElementNode): void {
    const instruction = this.#content.instruction(element);
    if (instruction) block.push(instruction);
  }

  /** Qt never takes a `<transition>` directly under `<scxml>`, but lists it. No state refers to these rows. */
  #addIgnoredTransitions(): void {
    for (const element of this.#states[0]!.parts.filter(({ name }) => name === "transition")) {
      this.#table.transitions.push({ source: 0, at: [element.line, element.column], ...this.#asWritten(element) });
      this.#transitionElements.push(element);
    }
  }

  #asWritten(element: ElementNode): Trigger {
    return {
      events: unlessEmpty(listAttribute(element, "event")),
      targets: unlessEmpty(this.#targets.written(element)),
      internal: element.attributes.get("type") === "internal" || undefined,
    };
  }

  /** A default transition is that of an `<initial>` or a `<history>`, or an implicit one to the first child. */
  #addTransition(source: number, targets: number[], element: ElementNode | undefined, isDefault = false): number {
    const table = this.#table;
    const written = element && this.#asWritten(element);
    const triggered = isDefault ? undefined : written;
    const state = this.#states[source]!.element;
    const { line, column } = element ?? state;
    const row: Writable<TransitionRow> = {
      source,
      at: [line, column],
      events: triggered?.events?.map((descriptor) => normaliseDescriptor(descriptor, this.#rules)),
      condition: triggered && table.optionalEvaluator("condition", element!, "cond"),
      targets: unlessEmpty(targets),
      internal: triggered?.internal,
      block: element && this.#content.block(ownChildren(element)),
      written: undefined,
    };
    // The inspector takes a default transition at its state's position for an implicit one, unless it has `written`.
    // In a tree that code has built, all positions are the same.
    const looksImplicit = isDefault && line === state.line && column === state.column;
    if (written) row.written = differences(written, row) ?? (looksImplicit ? {} : undefined);
    this.#transitionElements.push(element ?? state);
    return table.transitions.push(row) - 1;
  }

  #addInvoke(element: ElementNode, stateId: string): number {
    const table = this.#table;
    const inline = invokedChart(element);
    const content = inline ? undefined : chosenContent(element);
    const finalize = childrenNamed(element, "finalize");
    const finalizeBlock = this.#content.block(finalize.flatMap(ownChildren));
    const child = inline
      ? new StructureCompiler(inline, this.#fileName, this.#rules, this.#sources).compile()
      : this.#sources.charts.get(element);
    const text = content && (textOf(content).trim() || undefined);
    const row = {
      id: table.string(element.attributes.get("id")),
      prefix: table.string(`${stateId}.session-`),
      location: table.string(this.#content.idLocation(element)),
      context: table.context(element),
      expr: table.optionalEvaluator("expression", element, "srcexpr") ?? NONE,
      finalize: finalizeBlock ?? NONE,
      autoforward: isAutoforwarding(element),
      ...this.#content.arguments(element),
      type: table.textOrEvaluator(element, "type"),
      source: element.attributes.get("src") || undefined,
      content: (content && table.optionalEvaluator("expression", content, "expr")) ?? text,
      child: child && this.#children.push(child) - 1,
      copiesBack:
        (this.#rules.copiesBackOnEmptyFinalize && finalize.length > 0 && finalizeBlock === undefined) || undefined,
    };
    return table.invokes.push(row) - 1;
  }
}
