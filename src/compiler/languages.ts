import { cppProblems, cppTranslator } from "./cpp/chart.js";
import type { Problem } from "../document/tree.js";
import { type Dialect, rulesOf } from "../scxml/dialect.js";
import { ecmaScriptTranslator } from "./ecmascript/translator.js";
import type { EvaluatorId, Table } from "../scxml/table.js";
import type { CompiledChart } from "./structure.js";

/**
 * Returns a function that gives each evaluator's JavaScript source. Undefined if the table has no evaluators, and for
 * the null model, which reads the table's text. `isForModule` is for generated code, all of which the host runs as
 * strict.
 */
export function scriptTranslator(
  table: Table,
  dialect: Dialect,
  isForModule = true,
): ((id: EvaluatorId) => string) | undefined {
  if (table.evaluators.length === 0) return undefined;
  if (table.dataModel.startsWith("cplusplus")) return cppTranslator(table);
  if (table.dataModel !== "ecmascript") return undefined;
  return ecmaScriptTranslator(table, rulesOf(dialect), isForModule);
}

/** What loading finds in the scripts of a chart and its inline children. ECMAScript is not read until it runs. */
export function checkScripts(chart: CompiledChart, checkedAlready: ReadonlySet<CompiledChart>): Problem[] {
  const children = chart.children.filter((child) => !checkedAlready.has(child));
  const problems = cppProblems(chart.table, chart.origins).concat(
    children.flatMap((child) => checkScripts(child, checkedAlready)),
  );
  return problems.sort((first, second) => first.line - second.line);
}
