import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { dirname, extname, join, relative } from "node:path";
import type { Command } from "commander";
import { Compilation } from "../../../compiler/compilation.js";
import { readLocalFile } from "../../../compiler/loading/file-loader.js";
import { DocumentError, isError } from "../../../document/verify/validate.js";
import { formatPlace } from "../../../scxml/error.js";
import { jsonToXml, xmlToJson } from "../../../formats/scjson/convert.js";
import type { ScjsonProblem } from "../../../formats/scjson/read.js";
import { compileChart } from "../../../formats/scjson/chart-file.js";
import { withDefaultLimits } from "../../../scxml/limits.js";
import { fileIdentity, isFolder, writeOutput } from "../../output-file.js";
import { printableJson, printDocument, printError, printLine } from "../../terminal.js";
import { CommandError, EXIT_FAILURE, EXIT_USAGE } from "../command-error.js";
import { type ChartFlags, dialectOf, dialectOption, limitOption } from "../../chart-flags.js";

interface Flags extends ChartFlags {
  readonly recursive?: boolean;
  readonly output?: string;
  readonly force?: boolean;
  readonly keepEmpty?: boolean;
  readonly helpText?: boolean;
}

interface Direction {
  readonly from: string;
  readonly to: string;
  convert(contents: Uint8Array, file: string, flags: Flags): string;
}

const TO_JSON: Direction = {
  from: ".scxml",
  to: ".scjson",
  convert: (contents, _file, flags) =>
    printableJson(xmlToJson(contents, !flags.keepEmpty, { limits: flags.limit, helpText: flags.helpText })),
};
const TO_XML: Direction = {
  from: ".scjson",
  to: ".scxml",
  convert: (contents, file, flags) =>
    jsonToXml(contents, { limits: flags.limit, onWarning: (warning) => printProblem(file, warning) }),
};

/** Adds `json`, `xml` and `validate`. A file that fails does not keep the others from being done. */
export function addConvertCommands(program: Command): void {
  addConversion(program, "json", TO_JSON)
    .description("convert SCXML to scjson, which keeps all but comments and layout")
    .option("--keep-empty", "write every member of the schema, also the empty ones")
    .option("--help-text", "keep comments, as the help_text of scjson 0.4");
  addConversion(program, "xml", TO_XML).description("convert scjson to SCXML");
  program
    .command("validate")
    .description("report what would keep .scxml and .scjson files from loading")
    .argument("<paths...>", "files or, with -r, folders")
    .option("-r, --recursive", "take every chart in a folder and below it")
    .addOption(dialectOption())
    .addOption(limitOption())
    .action((paths: string[], flags: Flags) => {
      const files = paths.flatMap((path) => filesAt(path, [".scxml", ".scjson"], flags));
      const failures = files.filter((file) => !attempt(file, () => validate(file, flags))).length;
      conclude(failures, files.length, "not valid");
      printLine(`${files.length} ${files.length === 1 ? "chart is" : "charts are"} valid`);
    });
}

function addConversion(program: Command, name: string, direction: Direction): Command {
  return program
    .command(name)
    .argument("<path>", `a ${direction.from} file or, with -r, a folder`)
    .option("-r, --recursive", `take every ${direction.from} file in the folder and below it`)
    .option("-o, --output <path>", "a file, a folder, or - for standard output (default: beside the input)")
    .option("-f, --force", "replace a different file that is beside the input")
    .addOption(limitOption())
    .action((path: string, flags: Flags) => {
      const files = filesAt(path, [direction.from], flags);
      if (flags.output === "-" && isFolder(path)) throw new CommandError("error: -o - takes one file", EXIT_USAGE);
      const conversion = new Conversion(path, files, direction, flags);
      const failures = files.filter((file) => !attempt(file, () => conversion.convert(file))).length;
      conclude(failures, files.length, "not converted");
    });
}

function filesAt(path: string, extensions: string[], { recursive }: Flags): string[] {
  if (!isFolder(path)) return [path];
  if (!recursive) throw new CommandError(`error: ${path} is a folder; add -r to take the charts in it`, EXIT_USAGE);
  const files = filesUnder(path).filter((file) => extensions.includes(extname(file).toLowerCase()));
  if (files.length === 0) throw new CommandError(`error: there is no ${extensions.join(" or ")} file in ${path}`);
  return files.sort();
}

function filesUnder(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => name !== "node_modules" && !name.startsWith("."))
    .flatMap((entry) => (entry.isDirectory() ? filesUnder(join(folder, entry.name)) : join(folder, entry.name)));
}

function printProblem(file: string, { line, column, severity, path, message }: ScjsonProblem): void {
  const place = line > 0 ? formatPlace(file, line, column) : file;
  printError(`${place}: ${severity}: ${path?.startsWith("$") ? `${path}: ` : ""}${message}`);
}

/** Says whether `work` succeeded, and prints what it threw. */
function attempt(file: string, work: () => boolean): boolean {
  try {
    return work();
  } catch (error) {
    if (error instanceof DocumentError) for (const problem of error.problems) printProblem(file, problem);
    else printError(`${file}: error: ${(error as Error).message}`);
    return false;
  }
}

function conclude(failures: number, total: number, outcome: string): void {
  if (failures === 0) return;
  throw new CommandError(`error: ${failures} of ${total} ${failures === 1 ? "is" : "are"} ${outcome}`, EXIT_FAILURE);
}

function validate(file: string, flags: Flags): boolean {
  const compilation = new Compilation({ dialect: dialectOf(flags), limits: flags.limit });
  compileChart(compilation, file);
  for (const problem of compilation.problems) printProblem(problem.fileName, problem);
  return !compilation.problems.some(isError);
}

/** One run of `json` or `xml`. */
class Conversion {
  readonly #given: string;
  readonly #direction: Direction;
  readonly #flags: Flags;
  /** The input files by their `fileIdentity`. */
  readonly #inputs = new Map<string | undefined, string>();
  /** The input from which each output was made, by the output's identity. */
  readonly #written = new Map<string | undefined, string>();

  constructor(given: string, files: readonly string[], direction: Direction, flags: Flags) {
    this.#given = given;
    this.#direction = direction;
    this.#flags = flags;
    for (const file of files) this.#inputs.set(fileIdentity(file), file);
  }

  convert(file: string): boolean {
    const { documentSize } = withDefaultLimits(this.#flags.limit);
    const text = this.#direction.convert(readLocalFile(file, documentSize), file, this.#flags);
    if (this.#flags.output === "-") {
      printDocument(text);
      return true;
    }
    const beside = file.slice(0, file.length - extname(file).length) + this.#direction.to;
    const output = this.#outputFor(file, beside);
    const identity = fileIdentity(output);
    if (identity && readFileSync(output, "utf8") !== text) {
      const rival = this.#written.get(identity);
      if (rival) throw new Error(`${output} has just been made from ${rival}; name another with -o`);
      // The file beside a .scjson is often the original, whose comments would be gone.
      if (!this.#flags.force && output !== this.#flags.output && identity === fileIdentity(beside)) {
        throw new Error(`${output} exists and is different; add --force to replace it, or name another with -o`);
      }
    }
    try {
      mkdirSync(dirname(output), { recursive: true });
      writeOutput(
        output,
        text,
        identity ? [this.#inputs.get(identity) ?? file, ...filesNamedBy(file, this.#flags)] : [],
      );
    } catch (error) {
      throw new Error(`cannot write ${output}: ${(error as Error).message}`, { cause: error });
    }
    this.#written.set(fileIdentity(output), file);
    printLine(`${file} -> ${output}`);
    return true;
  }

  #outputFor(file: string, beside: string): string {
    const { output } = this.#flags;
    if (!output) return beside;
    if (file !== this.#given) return join(output, relative(this.#given, beside));
    return isFolder(output) || /[\\/]$/.test(output) ? join(output, relative(dirname(file), beside)) : output;
  }
}

function filesNamedBy(file: string, flags: Flags): Set<string> {
  const compilation = new Compilation({ limits: flags.limit });
  compileChart(compilation, file);
  return compilation.fileNames;
}
