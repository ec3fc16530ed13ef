#!/usr/bin/env node
import { Command, InvalidArgumentError } from "commander";
import { dialectOption, limitOption } from "../chart-flags.js";
import { isClassName } from "../codegen/class-name.js";
import { isFolder } from "../output-file.js";
import { printError, setUpTerminal } from "../terminal.js";
import { version } from "../version.js";
import { compile } from "./compile.js";
import { type Flags, planJobs } from "./jobs.js";
import { ChartWatcher } from "./watch.js";

/** Qt's flags that change nothing here, each with the reason. */
const IDLE_FLAGS = {
  header: "a TypeScript module needs no header",
  namespace: "a module is a namespace already; write `import * as Name from …`",
  statemethods: "every state always has a property and a signal, such as machine.red and machine.redChanged",
};

/** The limits that apply while a chart is read. */
const READING_LIMITS = ["documentSize", "nesting", "invokeDepth"];

function checkClassName(name: string): string {
  if (isClassName(name)) return name;
  throw new InvalidArgumentError("It must be an identifier that is not reserved and does not begin with $.");
}

function checkFileName(name: string): string {
  if (/[^\\/]$/.test(name)) return name;
  throw new InvalidArgumentError("It must end with the name of a file.");
}

function checkFolderName(name: string): string {
  if (name) return name;
  throw new InvalidArgumentError("It must be the name of a folder.");
}

/** Why the flags do not go together, if they do not. */
function findConflict(inputs: readonly string[], flags: Flags): string | undefined {
  const ofMachine = Object.keys(flags.limit ?? {}).find((name) => !READING_LIMITS.includes(name));
  if (ofMachine) return `the limit '${ofMachine}' is not compiled in; give it to the machine's constructor`;
  const single = (["output", "impl", "classname"] as const).find((flag) => flags[flag] !== undefined);
  if (single && (inputs.length > 1 || inputs.some(isFolder))) {
    return `--${single} is for one chart, not for several or a folder; --out-dir says where those go`;
  }
  const name = flags.impl ?? flags.output ?? "";
  return flags.js && /\.[cm]?ts$/.test(name) ? `--js writes JavaScript, which cannot be called ${name}` : undefined;
}

function run(inputs: string[], flags: Flags, command: Command): void {
  const conflict = findConflict(inputs, flags);
  if (conflict) command.error(`error: ${conflict}`);
  for (const [flag, reason] of Object.entries(IDLE_FLAGS)) {
    if (flag in flags) printError(`qscxmlc: note: --${flag} has no effect: ${reason}`);
  }
  if (flags.impl && flags.output) printError("qscxmlc: note: --output has no effect: --impl names the file");
  if (flags.watch) return new ChartWatcher(inputs, flags).update();
  const { jobs, errors } = planJobs(inputs, flags);
  errors.forEach((error) => printError(error));
  const outcomes = jobs.map((job) => compile(job, flags));
  if (errors.length > 0 || outcomes.some(({ hasSucceeded }) => !hasSucceeded)) process.exitCode = 1;
}

setUpTerminal();
new Command("qscxmlc")
  .description("Compiles SCXML charts into typed subclasses of QScxmlStateMachine.")
  .version(version, "-v, --version")
  .configureOutput({ outputError: (text) => printError(text.trimEnd()) })
  .argument("<charts...>", ".scxml or .scjson files, or folders that hold them")
  .option("-o, --output <name>", "write NAME.ts (default: the chart's base name)", checkFileName)
  .option("--out-dir <folder>", "where the files are written (default: this folder)", checkFolderName)
  .option("--js", "write JavaScript and declarations in place of TypeScript")
  .option("--source-map", "let stack traces and breakpoints refer to the chart")
  .option("--keep-layout", "keep the layout that was made in Qt Creator, for the viewer")
  .option("--watch", "keep running, and compile each chart again when it changes")
  .option("--classname <name>", "the class's name (default: the chart's name, or its base name)", checkClassName)
  .addOption(dialectOption())
  .addOption(limitOption(`set a limit of the compiler, as in nesting=2000 (${READING_LIMITS.join(", ")})`))
  .option("--impl <file>", "the output file, in place of -o; .cpp becomes .ts", checkFileName)
  .option("--header <file>", `no effect: ${IDLE_FLAGS.header}`)
  .option("--namespace <name>", `no effect: ${IDLE_FLAGS.namespace}`)
  .option("--statemethods", `no effect: ${IDLE_FLAGS.statemethods}`)
  .showHelpAfterError("Run qscxmlc --help for the options.")
  .action(run)
  .parse();
