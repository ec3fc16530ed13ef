// The rules that the `ecmascript` data model follows whether its scripts run on the host's engine or in the sandbox.
import { cached } from "../../core/collections.js";
import type { QVariantMap } from "../../core/variant/plain-values.js";
import { warn } from "../categories.js";
import type { Plan } from "../engine/plan.js";
import { type EvaluatorId, NONE, type Table } from "../table.js";
import { isIdentifier, isVariableName } from "./scope.js";

type Chart = Pick<Plan, "table" | "rules">;

const dataNamesByTable = new WeakMap<Table, ReadonlySet<string>>();

/** The ids of a chart's `<data>` elements. */
export function dataNamesOf(table: Table): ReadonlySet<string> {
  return cached(dataNamesByTable, table, () => new Set(table.dataNames.map((id) => table.strings[id]!)));
}

/** Whether the machine was given an initial value for a `<data>`, whose own value is then not evaluated. */
export function hasInitialValue({ strings, assignments }: Table, id: EvaluatorId, values: QVariantMap): boolean {
  return Object.hasOwn(values, strings[assignments[id]!.dest]!);
}

/** The evaluator that assigns to an `idlocation` such as `a.b`, or `NONE` if `name` is that of a variable. */
export function locationEvaluator(table: Table, name: string): EvaluatorId {
  if (isIdentifier(name) || dataNamesOf(table).has(name)) return NONE;
  return table.evaluators.findIndex(({ kind, expr }) => kind === "location" && table.strings[expr] === name);
}

/** The names of the variables of a `<foreach>`. Throws if the loop cannot run. */
export function checkLoop(
  { table, rules }: Chart,
  id: EvaluatorId,
  isArray: boolean,
): { item: string; index?: string } {
  const loop = table.loops[id]!;
  const item = table.strings[loop.item] ?? "";
  const index = table.strings[loop.index];
  if (!isArray) throw new TypeError(`'${table.strings[loop.array]}' is not an array`);
  if (!isVariableName(item)) throw new SyntaxError(`the item '${item}' is not a variable's name`);
  if (rules.declaresLoopVariables && index && !isVariableName(index))
    throw new SyntaxError(`the index '${index}' is not a variable's name`);
  return { item, index };
}

/** Throws again what a `<script>` has thrown. As in Qt, a value that is no `Error` only gets a warning. */
export function rethrowOrWarn({ table, rules }: Chart, id: EvaluatorId, thrown: unknown, isError: boolean): void {
  if (isError || rules.failsOnAnyThrow) throw thrown;
  warn(`${table.strings[table.evaluators[id]!.context]} threw a value that is no Error, which raises nothing`);
}
