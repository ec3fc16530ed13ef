// Does in text what the compiler's `linkChart` does at run time.
import { needsDynamicCode } from "../../compiler/ecmascript/translator.js";
import { editorLayoutOf } from "../../compiler/editor-layout.js";
import { scriptTranslator } from "../../compiler/languages.js";
import type { CompiledChart } from "../../compiler/structure.js";
import type { Dialect } from "../../scxml/dialect.js";
import { FEATURES } from "../../scxml/engine/features/all.js";
import type { Table } from "../../scxml/table.js";
import type { Code } from "./code.js";
import { embedScript } from "./embed-script.js";
import { literal, quote } from "./literal.js";

export interface TableOptions {
  readonly dialect: Dialect;
  /** Whether the layout that was made in Qt Creator goes along, for the viewer. */
  readonly keepLayout?: boolean;
}

/** The exports of the runtime that a table needs, by their key in its code. A bundler drops all that none names. */
function runtimeParts(table: Table, children: readonly string[]): Record<string, string | false> {
  const features = Object.entries(FEATURES).filter(([, { isNeededBy }]) => isNeededBy(table));
  return {
    ...Object.fromEntries(features.map(([key, { exportName }]) => [key, `$runtime.${exportName}`])),
    dataModel:
      (table.dataModel === "null" && "$runtime.QScxmlNullDataModel") ||
      (table.dataModel === "ecmascript" && "$runtime.QScxmlEcmaScriptDataModel"),
    invoker: table.invokes.length > 0 && `$runtime.createInvoker([${children.join(", ")}])`,
  };
}

/** An array literal. Only each item's first line is indented, since the others may be inside a template. */
function list(items: readonly Code[]): Code {
  return items.length > 0 ? ["[\n", items.map((item) => ["    ", item, ",\n"]), "  ]"] : "[]";
}

function object(members: Record<string, Code | false | undefined>): Code {
  return ["{\n", Object.entries(members).map(([key, value]) => (value ? [`  ${key}: `, value, ",\n"] : [])), "}"];
}

/** An expression that makes the chart's `QScxmlTableData`. `variableOf` names that of an invoked chart. */
export function tableCode(
  chart: CompiledChart,
  { dialect, keepLayout }: TableOptions,
  variableOf: (child: CompiledChart) => string,
): Code {
  const { table, children } = chart;
  const data = Object.entries(table).map(([key, value]: [string, unknown]) => {
    const hasRows = Array.isArray(value) && typeof value[0] !== "number";
    return [key, hasRows ? list(value.map(literal)) : literal(value)] as const;
  });
  const translate = scriptTranslator(table, dialect);
  const sources = translate ? table.evaluators.map((_, id) => translate(id)) : [];
  const scripts = sources.map((source, id) => embedScript(source, (line) => ({ chart, script: { id, line } })));
  const layout = keepLayout && editorLayoutOf(chart);
  const code = {
    dialect: dialect.name === "w3c" && "$w3c",
    ...runtimeParts(table, children.map(variableOf)),
    dynamicCode: needsDynamicCode(table, sources) && "$runtime.dynamicCode",
    scripts: translate && list(scripts),
    layout: layout && quote(layout),
  };
  return ["/* @__PURE__ */ new $runtime.QScxmlTableData(", object(Object.fromEntries(data)), ", ", object(code), ")"];
}
