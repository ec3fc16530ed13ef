import { checkArgument, wrongArgument } from "../../core/arguments.js";
import { checkOptionNames } from "../../core/options.js";
import type { ScxmlDocument } from "../../document/tree.js";
import { warn } from "../../scxml/categories.js";
import type { ChartReader, ReadChart } from "../../scxml/chart-reader.js";
import { formatPlace, QScxmlError } from "../../scxml/error.js";
import type { LoadOptions } from "../../scxml/options.js";
import { machineWithErrors } from "../../scxml/session.js";
import { type LoadedStateMachine, QScxmlStateMachine } from "../../scxml/state-machine.js";
import { Compilation } from "../compilation.js";
import { partsOf } from "../../scxml/table-data.js";
import { fetchChart } from "./fetch-chart.js";
import { defaultLoader } from "./file-loader.js";
import { linkChart } from "../link.js";
import { resolveName } from "./paths.js";
import type { CompiledChart } from "../structure.js";

/** `signal` and `timeout` are always accepted, so that one object can serve `fromUrl` and the other ways to load. */
export const OPTION_NAMES = ["dialect", "limits", "loader", "dispatcher", "createScriptModel", "signal", "timeout"];

/** Logs the warnings and hands back the errors. */
function conclude(compilation: Compilation, chart: CompiledChart | undefined): ReadChart {
  const errors: QScxmlError[] = [];
  for (const { severity, fileName, line, column, message } of compilation.problems) {
    if (severity === "error") errors.push(new QScxmlError(fileName, line, column, message));
    else warn(`${formatPlace(fileName, line, column)}: warning: ${message}`);
  }
  const tableData = chart && linkChart(chart, compilation.dialect);
  if (tableData && compilation.usedDefaultLoader) partsOf(tableData).holdsLocalFiles = true;
  return { tableData, errors };
}

function read(
  fileName: string,
  options: LoadOptions,
  compile: (compilation: Compilation) => CompiledChart | undefined,
): ReadChart {
  checkArgument("fileName", "string", fileName);
  const compilation = new Compilation(options);
  return conclude(compilation, compile(compilation));
}

export function machineOf({ tableData, errors }: ReadChart, options: LoadOptions): LoadedStateMachine {
  const machine = tableData ? new QScxmlStateMachine(tableData, null, options) : machineWithErrors(errors, options);
  return machine as LoadedStateMachine;
}

export const reader: ChartReader = {
  defaultLoader,
  readData: (data, fileName, options) =>
    read(fileName, options, (compilation) => compilation.compileData(data, fileName)),
  readSource: (name, from, options) => read(from, options, (compilation) => compilation.compileSource(name, from)),
  fromFile(file, options) {
    checkOptionNames(options, OPTION_NAMES);
    const fileName = file instanceof URL ? resolveName(file.href, "") : file;
    const chart = read(fileName, options, (compilation) => compilation.compileFile(fileName));
    return machineOf(chart, options);
  },
  fromData(data, fileName, options) {
    checkOptionNames(options, OPTION_NAMES);
    return machineOf(reader.readData(data, fileName, options), options);
  },
  fromDocument(document, fileName, options) {
    checkOptionNames(options, OPTION_NAMES);
    if ((document as ScxmlDocument | null)?.root?.kind !== "element")
      wrongArgument("document", "an ScxmlDocument", document);
    const chart = read(fileName, options, (compilation) =>
      compilation.compileDocument(document as ScxmlDocument, fileName),
    );
    return machineOf(chart, options);
  },
  async fromUrl(url, options) {
    checkOptionNames(options, OPTION_NAMES);
    if (!(url instanceof URL)) checkArgument("url", "string", url);
    return machineOf(conclude(...(await fetchChart(String(url), options))), options);
  },
};
