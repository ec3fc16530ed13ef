import { append } from "../../core/collections.js";
import { childrenNamed } from "../../document/tree.js";
import { warn } from "../../scxml/categories.js";
import { descriptorPrefix } from "../../scxml/events/descriptors.js";
import type { State, Transition } from "../../scxml/engine/plan.js";
import { COMPOUND, HISTORY, PARALLEL } from "../../core/statechart/node.js";
import { NONE, type PayloadRow, type StringId } from "../../scxml/table.js";
import { ActionConverter } from "./actions.js";
import type { Chart } from "./chart.js";
import { ChartData } from "./data.js";
import { chartEvent, keysFor, prefixesOf, SERVICE_FAILURE } from "./events.js";
import { ChartFunctions } from "./persistence/functions.js";
import type { ChartContext, CustomArguments } from "./options.js";
import { xstate } from "./peer.js";
import { SERVICE_TYPE } from "./refusals/refuse-elements.js";

/** A part of an XState machine's configuration, whose types are made for literals and not for data. */
type Config = Record<string, unknown>;

/** No id has parentheses, so a state without one cannot clash with any. */
const keyOf = ({ id, index }: State): string => id || `(state ${index})`;
const targetOf = (state: State): string => `#${keyOf(state).replaceAll(".", "\\.")}`;

/** Beyond this, lists that each repeat the same transitions would grow with the square of their number. */
const MOST_REPEATED_TRANSITIONS = 16;

/**
 * XState tries the longest matching key first, so each key lists every transition for its events, in order. There are
 * no lists if they would be too long.
 */
function listsByKey(transitions: readonly Transition[]): [key: string, list: Transition[]][] | undefined {
  const byPrefix = new Map<string, Transition[]>();
  for (const transition of transitions) {
    for (const prefix of transition.row.events!.map(descriptorPrefix)) append(byPrefix, prefix, transition);
  }
  const lists: [string, Transition[]][] = [];
  for (const [key, name] of new Map(transitions.flatMap(({ row }) => row.events!).flatMap(keysFor))) {
    const list = new Set(prefixesOf(name).flatMap((prefix) => byPrefix.get(prefix) ?? []));
    if (list.size - (byPrefix.get(name)?.length ?? 0) > MOST_REPEATED_TRANSITIONS) return undefined;
    lists.push([key, [...list].sort((a, b) => a.index - b.index)]);
  }
  return lists;
}

/** For a transition that is offered every event. */
function guardedByName({ row }: Transition, config: Config): Config {
  const prefixes = new Set(row.events!.map(descriptorPrefix));
  const matches = ({ event }: CustomArguments): boolean =>
    prefixesOf(chartEvent(event)?.name ?? "").some((prefix) => prefixes.has(prefix));
  return { ...config, guard: config.guard ? xstate.and([matches as never, config.guard as never]) : matches };
}

/** Turns a chart that nothing was refused of into the configuration of an XState machine. */
export class ConfigBuilder {
  readonly data: ChartData;
  readonly #chart: Chart;
  readonly #actions: ActionConverter;

  constructor(chart: Chart) {
    this.#chart = chart;
    this.data = new ChartData(chart);
    this.#actions = new ActionConverter(chart, this.data);
  }

  machine(): Config {
    const { root, table, statesById } = this.#chart.plan;
    const context = ({ input }: { input?: unknown }): object => this.data.copier.publish(this.#initialData(input));
    // Without a transition for it, XState would stop the whole machine when a service fails.
    const unheard = ({ event }: CustomArguments): void => warn(`the service '${event.actorId}' failed: ${event.error}`);
    return {
      ...this.#state(root),
      id: table.name && !statesById.has(table.name) ? table.name : "(machine)",
      context,
      on: table.invokes.length > 0 ? { [SERVICE_FAILURE]: { actions: unheard } } : undefined,
      output: ({ event }: CustomArguments): unknown => event.output,
    };
  }

  #initialData(input?: unknown): ChartContext {
    return this.#actions.initialContext(input, (instruction, error) => {
      throw new Error(`${this.#chart.plan.table.strings[instruction.context]}: ${String(error)}`, { cause: error });
    });
  }

  #state(state: State): Config {
    const { row, kind, initial } = state;
    const id = keyOf(state);
    if (kind === HISTORY) return { id, type: "history", history: row.type, target: initial?.targets.map(targetOf) };

    const config: Config = { id, ...this.#transitions(state) };
    if (row.onEntry) config.entry = this.#actions.actions(...row.onEntry);
    if (row.onExit) config.exit = this.#actions.actions(...row.onExit);
    if (row.invokes) config.invoke = row.invokes.map((index) => this.#invoke(state, index));
    if (state.isFinal) [config.type, config.output] = ["final", this.#doneData(state)];
    if (kind === PARALLEL) config.type = "parallel";
    if (kind === COMPOUND) {
      const [target, actions] = [keyOf(initial!.targets[0]!), this.#actions.actions(initial!.row.block)];
      config.initial = actions.length > 0 ? { target, actions } : target;
    }
    if (state.children.length > 0) {
      const children = [...state.children, ...(state.histories ?? [])].sort((a, b) => a.index - b.index);
      config.states = Object.fromEntries(children.map((child) => [keyOf(child), this.#state(child)]));
    }
    return config;
  }

  #transitions({ row }: State): Config {
    const all = (row.transitions ?? []).map((index) => this.#chart.plan.transitions[index]!);
    const configs = new Map(all.map((transition) => [transition, this.#transition(transition)]));
    const triggered = all.filter(({ row }) => row.events);
    const lists = listsByKey(triggered);
    const on = lists?.map(([key, list]) => [key, list.map((transition) => configs.get(transition))] as const) ?? [
      ["*", triggered.map((transition) => guardedByName(transition, configs.get(transition)!))],
    ];
    const always = all.filter(({ row }) => !row.events).map((transition) => configs.get(transition));
    return { ...(on.length > 0 && { on: Object.fromEntries(on) }), ...(always.length > 0 && { always }) };
  }

  #transition({ source, targets, domain, condition, row }: Transition): Config {
    const config: Config = { actions: this.#actions.actions(row.block) };
    if (condition !== undefined) config.guard = this.#guard(condition);
    if (!domain) return config;
    // XState would stay inside a <parallel> that holds the source and the targets. Naming it makes XState leave it.
    let top = source;
    while (top !== domain && top.parent !== domain) top = top.parent!;
    const leavesParallel = top !== domain && top !== source && targets.every((target) => top.contains(target));
    return {
      ...config,
      target: [...targets, ...(leavesParallel ? [top] : [])].map(targetOf),
      reenter: domain !== source,
    };
  }

  #guard(id: number): unknown {
    const { plan } = this.#chart;
    const custom = this.#chart.customName(id);
    if (custom) return custom;
    const { statesAskedFor } = this.#chart.examine(id);
    const isIn = (name: string): never => {
      const state = plan.statesById.get(name);
      return (state ? xstate.stateIn(targetOf(state)) : () => false) as never;
    };
    if (plan.table.dataModel === "null") return isIn(statesAskedFor[0]!);

    const { activeStates } = this.data;
    const evaluate = this.#evaluator(() => !!this.data.run(id), plan.table.evaluators[id]!.context, false);
    if (statesAskedFor.length === 0) return evaluate;
    // A guard function is not told the active states, so XState's own guards note them first.
    const note = (name: string, isActive: boolean) => (): boolean =>
      !!(isActive ? activeStates.add(name) : (activeStates.delete(name), true));
    const notes = statesAskedFor.map((name) =>
      xstate.or([xstate.and([isIn(name), note(name, true)]), note(name, false)]),
    );
    return xstate.and([...notes, evaluate as never]);
  }

  #doneData(state: State): unknown {
    const { row, parent } = state;
    if (!row.doneData) return parent!.parent && this.#chart.plan.rules.emptyPayload;
    this.#refuseIfItMayFail(state, "donedata", row.doneData);
    return this.#evaluator(() => this.data.payload(row.doneData!), row.doneData.context, null);
  }

  #invoke(state: State, index: number): Config {
    const { invokes, strings } = this.#chart.plan.table;
    const { id, type, parameters, names } = invokes[index]!;
    this.#refuseIfItMayFail(state, "invoke", { parameters });
    const input = ({ context, event }: CustomArguments): unknown => {
      this.data.load(this.data.copier.peek(context), event);
      return this.data.payload({ parameters, names });
    };
    return { id: strings[id], src: String(type).slice(SERVICE_TYPE.length), input };
  }

  #refuseIfItMayFail(state: State, elementName: string, { parameters = [], content }: PayloadRow): void {
    const chart = this.#chart;
    const ids = [...parameters.map(({ expr }) => expr), typeof content === "number" ? content : NONE];
    if (!chart.hearsErrors || !ids.some((id) => id !== NONE && chart.examine(id).mayFail)) return;
    const reason =
      "has a value that may fail, in a chart that handles error.execution, which XState cannot raise there";
    chart.refuse(childrenNamed(chart.elementOf(state), elementName)[0]!, reason);
  }

  /** A function of the context for XState to call where nothing can be raised. */
  #evaluator<Value>(evaluate: () => Value, place: StringId, fallback: Value): (given: CustomArguments) => Value {
    return ({ context, event }) => {
      this.data.load(this.data.copier.peek(context), event);
      try {
        return evaluate();
      } catch (error) {
        this.#actions.warn(error, place);
        return fallback;
      }
    };
  }

  /** Makes the context once, so that data that cannot be made are refused now, and returns its functions. */
  tryContext(): ChartFunctions {
    const { table } = this.#chart.plan;
    const context = this.#actions.initialContext(undefined, (instruction, error) => {
      const { id } = instruction as { id: number };
      const evaluator = instruction.op === "script" ? id : table.assignments[id]!.value;
      this.#chart.refuse(this.#chart.origins[evaluator]!, `fails, so there would be no context: ${String(error)}`);
      this.#chart.conclude();
      throw error;
    });
    return new ChartFunctions(this.#chart, this.data, context, () => this.#initialData());
  }
}
