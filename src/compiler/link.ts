import { cached } from "../core/collections.js";
import { dynamicCode } from "../scxml/datamodel/dynamic-code.js";
import { QScxmlEcmaScriptDataModel } from "../scxml/datamodel/ecmascript-model.js";
import { QScxmlNullDataModel } from "../scxml/datamodel/null-model.js";
import type { Dialect } from "../scxml/dialect.js";
import { allFeatures } from "../scxml/engine/features/all.js";
import { createInvoker } from "../scxml/invoke/invocations.js";
import { QScxmlTableData, type Script } from "../scxml/table-data.js";
import type { Table } from "../scxml/table.js";
import { editorLayoutOf } from "./editor-layout.js";
import { scriptTranslator } from "./languages.js";
import type { CompiledChart } from "./structure.js";

const BUILT_IN_MODELS = new Map<string, unknown>([
  ["null", QScxmlNullDataModel],
  ["ecmascript", QScxmlEcmaScriptDataModel],
]);

function toFunction(source: string): Script {
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- a loaded chart's scripts are text
    return (new Function(`return ${source}`) as () => Script)();
  } catch (error) {
    const isForbidden = error instanceof EvalError;
    const advice =
      "this host forbids new Function, which a loaded chart's scripts need; compile the chart with qscxmlc";
    const failure = isForbidden ? new EvalError(advice) : error;
    return () => {
      throw failure;
    };
  }
}

/** Functions that compile themselves when they are first called, so that loading pays only for what runs. */
function lazyScripts(table: Table, dialect: Dialect): Script[] | undefined {
  const translate = scriptTranslator(table, dialect, false);
  if (!translate) return undefined;
  const scripts: Script[] = table.evaluators.map(
    (_, id) =>
      function (...args) {
        scripts[id] = toFunction(translate(id));
        return scripts[id].apply(this, args);
      },
  );
  return scripts;
}

/** Gives a compiled chart its code, as `qscxmlc` does in the text that it writes. */
export function linkChart(
  chart: CompiledChart,
  dialect: Dialect,
  linked = new Map<CompiledChart, QScxmlTableData>(),
): QScxmlTableData {
  const { table, children } = chart;
  const linkChild = (child: CompiledChart): QScxmlTableData =>
    cached(linked, child, () => linkChart(child, dialect, linked));
  const code = {
    dialect,
    dynamicCode,
    dataModel: BUILT_IN_MODELS.get(table.dataModel),
    scripts: lazyScripts(table, dialect),
    invoker: table.invokes.length > 0 ? createInvoker(children.map(linkChild)) : undefined,
    layout: editorLayoutOf(chart),
  };
  // `Object.assign`, since with a spread a small chart would load a third slower.
  return new QScxmlTableData(table, Object.assign(code, allFeatures));
}
