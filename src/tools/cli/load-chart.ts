import { Compilation } from "../../compiler/compilation.js";
import { linkChart } from "../../compiler/link.js";
import { defaultLoader } from "../../compiler/loading/file-loader.js";
import { resolveName } from "../../compiler/loading/paths.js";
import { compileChart } from "../../formats/scjson/chart-file.js";
import { formatPlace } from "../../scxml/error.js";
import { type Loader, type QAbstractEventDispatcher, QLoggingCategory, QScxmlStateMachine } from "../../scxml/index.js";
import { withDefaultLimits } from "../../scxml/limits.js";
import { type ChartFlags, dialectOf } from "../chart-flags.js";
import { printError } from "../terminal.js";
import { CommandError } from "./command-error.js";

interface Surroundings {
  readonly dispatcher?: QAbstractEventDispatcher;
  /** Called for the chart's file and each file that it names, found or not, also while the machine runs. */
  readonly onFile?: (path: string) => unknown;
}

/** Makes a machine, not yet started, of a `.scxml` or `.scjson` file. It throws a {@link CommandError} with all errors. */
export function loadChart(
  file: string,
  flags: ChartFlags,
  { dispatcher, onFile }: Surroundings = {},
): QScxmlStateMachine {
  const loader: Loader = {
    load(name, baseDir, errors) {
      onFile?.(resolveName(name, baseDir));
      return defaultLoader.load(name, baseDir, errors, withDefaultLimits(flags.limit).documentSize);
    },
  };
  const options = { dialect: dialectOf(flags), limits: flags.limit, loader, dispatcher };
  const compilation = new Compilation(options);
  onFile?.(file);
  const chart = compileChart(compilation, file);
  const lines = compilation.problems.map(
    ({ fileName, line, column, severity, message }) =>
      `${formatPlace(fileName, line, column)}: ${severity}: ${message}`,
  );
  if (!chart) throw new CommandError(lines.join("\n"));
  for (const warning of lines) printError(warning);
  return new QScxmlStateMachine(linkChart(chart, compilation.dialect), null, options);
}

/** As {@link loadChart}, for a subcommand that runs the chart and shows each `<log>` in its own way. */
export function loadRunnableChart(file: string, flags: ChartFlags, surroundings: Surroundings): QScxmlStateMachine {
  const machine = loadChart(file, flags, surroundings);
  if (!machine.dataModel()) {
    throw new CommandError(`${file}: error: a cplusplus chart runs only in a program that gives it its data model`);
  }
  QLoggingCategory.setFilterRules("scxml.statemachine.debug=false");
  return machine;
}

/** What to print when a machine has emitted `stepLimitReached`. Its own warning has named the limit. */
export function limitMessage(file: string): string {
  return `${file}: error: the chart was stopped at a limit; unless it loops without end, raise that with --limit`;
}
