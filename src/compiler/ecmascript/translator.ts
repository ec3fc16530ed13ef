import { SYSTEM_NAMES } from "../../scxml/datamodel/scope.js";
import { dataNamesOf } from "../../scxml/datamodel/script-rules.js";
import type { Rules } from "../../scxml/dialect.js";
import type { EvaluatorId, Table } from "../../scxml/table.js";
import { findNames, parseScript } from "./analyse.js";
import { rewriteEvaluator, type RewriteOptions } from "./rewrite.js";

function constantsIn(script: string): string[] {
  if (!/\bconst\b/.test(script)) return [];
  try {
    const { shared } = findNames(parseScript(script, false, false), true);
    return shared.filter(({ kind }) => kind === "const").map(({ name }) => name);
  } catch {
    // The script raises its syntax error when it runs.
    return [];
  }
}

function optionsFor(table: Table, rules: Rules, isForModule: boolean): RewriteOptions {
  const { strings, evaluators } = table;
  const { sharesLexicalDeclarations = false, allowsNonStrictCode } = rules;
  const dataNames = dataNamesOf(table);
  const scripts = sharesLexicalDeclarations ? evaluators.filter(({ kind }) => kind === "script") : [];
  const constants = [
    ...scripts.flatMap(({ expr }) => constantsIn(strings[expr] ?? "")),
    // A write to a system variable must fail, where code that is not strict would ignore it.
    ...(allowsNonStrictCode ? SYSTEM_NAMES.filter((name) => name.startsWith("_")) : []),
  ];
  const constantNames = new Set(constants.filter((name) => !dataNames.has(name)));
  return { dataNames, constantNames, sharesLexicalDeclarations, allowsNonStrictCode, isForModule };
}

/** Gives the source of the function for each evaluator of an ECMAScript chart. Generated code is `isForModule`. */
export function ecmaScriptTranslator(table: Table, rules: Rules, isForModule = false): (id: EvaluatorId) => string {
  let options: RewriteOptions | undefined;
  return (id) => {
    const { kind, expr } = table.evaluators[id]!;
    return rewriteEvaluator(kind, table.strings[expr] ?? "", (options ??= optionsFor(table, rules, isForModule)));
  };
}

/** Whether a chart's scripts may come to compile text. `translated` is the source of each script's function. */
export function needsDynamicCode(table: Table, translated: readonly string[]): boolean {
  const mention = /\b(Function|eval)\b|helpers\.(evaluate|own|runNonStrict)\(/;
  return table.dataModel === "ecmascript" && translated.some((source) => mention.test(source));
}
