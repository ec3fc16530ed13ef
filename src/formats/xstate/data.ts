import type { AnyEventObject } from "xstate";
import { dynamicCode } from "../../scxml/datamodel/dynamic-code.js";
import { createHelpers, type ScriptHelpers } from "../../scxml/datamodel/script-helpers.js";
import { cached } from "../../core/collections.js";
import { copyVariant, type QVariantMap, setEntry } from "../../core/variant/plain-values.js";
import { bindEvent, createScope, missing, type Scope, setVariable } from "../../scxml/datamodel/scope.js";
import { valueRules } from "../../scxml/dialect.js";
import { NONE, type PayloadRow, type TextOrEvaluator } from "../../scxml/table.js";
import type { Chart } from "./chart.js";
import { ContextCopier } from "./context-copy.js";
import { chartEvent } from "./events.js";
import type { ChartContext } from "./options.js";

/**
 * Runs a chart's scripts on an XState context. All actors of a machine share one scope, into which a context is loaded
 * for each action or guard, so that the functions that scripts define always see the data of the one that calls them.
 */
export class ChartData {
  readonly scope: Scope;
  readonly helpers: ScriptHelpers;
  /** What `In()` answers. Guards fill it in before they evaluate. */
  readonly activeStates = new Set<string>();
  readonly copier = new ContextCopier();
  /** The `_event` of each event. What scripts do to it lasts until the event is taken again. */
  readonly eventValues = new WeakMap<AnyEventObject, object>();
  readonly #chart: Chart;
  #event: AnyEventObject = { type: "xstate.init" };

  constructor(chart: Chart) {
    const { rules, table } = chart.plan;
    const { readPayload } = valueRules(rules);
    this.#chart = chart;
    this.helpers = createHelpers(readPayload, dynamicCode);
    const event = (): object => {
      const { name, data } = chartEvent(this.#event) ?? missing("_event");
      return cached(this.eventValues, this.#event, () => ({ name, data: readPayload(copyVariant(data)) }));
    };
    bindEvent((this.scope = createScope({ event, processors: () => undefined, dynamicCode })));
    Object.defineProperty(this.scope, "_name", { value: table.name });
    Object.defineProperty(this.scope, "In", { value: (id: string) => this.activeStates.has(id) });
  }

  /** Makes `context` the scripts' data, which they change in place. */
  load(context: ChartContext, event: AnyEventObject): void {
    this.#event = event;
    for (const name of Object.keys(this.scope)) if (!Object.hasOwn(context, name)) delete this.scope[name];
    for (const name of Object.keys(context)) setVariable(this.scope, name, context[name]);
  }

  save(): ChartContext {
    return { ...this.scope };
  }

  run(id: number, value?: unknown): unknown {
    return Reflect.apply(this.#chart.scripts[id]!, this.scope, [this.scope, this.helpers, value]);
  }

  text(attribute: TextOrEvaluator | undefined): string {
    if (typeof attribute !== "number") return attribute ?? "";
    const { table, rules } = this.#chart.plan;
    return table.dataModel === "null" ? this.#chart.text(attribute) : valueRules(rules).toText(this.run(attribute));
  }

  /** The data of a `<send>`, a `<donedata>` or an `<invoke>`, as a copy. */
  payload({ parameters, names, content }: PayloadRow): unknown {
    const { table, rules } = this.#chart.plan;
    if (!parameters && !names)
      return typeof content === "number" ? copyVariant(this.run(content)) : (content ?? rules.emptyPayload);
    const values: QVariantMap = {};
    for (const { name, expr, location } of parameters ?? []) {
      const variable = table.strings[location] ?? "";
      const value = expr !== NONE ? this.run(expr) : variable in this.scope ? this.scope[variable] : missing(variable);
      setEntry(values, table.strings[name]!, copyVariant(value));
    }
    for (const id of names ?? []) setEntry(values, table.strings[id]!, copyVariant(this.scope[table.strings[id]!]));
    return values;
  }
}
