import { basename, dirname, relative, resolve, sep } from "node:path";
import { formatProblem, generate } from "../codegen/generate.js";
import { type ChartModule, GENERATED_MARK } from "../codegen/module.js";
import type { SourceMap } from "../codegen/source-map.js";
import { writeGeneratedFile } from "../output-file.js";
import { printError } from "../terminal.js";
import type { Flags, Job } from "./jobs.js";

export interface Outcome {
  readonly hasSucceeded: boolean;
  /** The chart and every file that it names, found or not. */
  readonly files: readonly string[];
}

/** Escapes what a URL would read as something else, or what would end a comment. */
const toUrl = (path: string): string => path.replaceAll(sep, "/").replace(/[%#?:\s]/g, encodeURIComponent);

function mapText(map: SourceMap, output: string): string {
  const sources = map.sources.map((source) => toUrl(relative(dirname(resolve(output)), source)));
  return JSON.stringify({ x_comment: GENERATED_MARK, ...map, file: basename(output), sources });
}

/** The text of each output, by its path. */
function outputsOf(module: ChartModule, { output, format }: Job, flags: Flags): Map<string, string> {
  const { text, sourceMap } = module.render(format);
  const outputs = new Map([[output, text]]);
  if (format !== "typescript") outputs.set(output.replace(/\.([cm]?)js$/, ".d.$1ts"), module.declarations());
  if (!flags.sourceMap) return outputs;
  const map = mapText(sourceMap(), output);
  // Tools that run TypeScript, such as tsx, pass on only a map that is inside the file.
  const isInline = format === "typescript";
  if (!isInline) outputs.set(`${output}.map`, map);
  const url = isInline
    ? `data:application/json;base64,${Buffer.from(map).toString("base64")}`
    : toUrl(`${basename(output)}.map`);
  return outputs.set(output, `${text}//# sourceMappingURL=${url}\n`);
}

/** Stops at the first file that cannot be written, so that hand-written code gets no declarations beside it. */
function writeOutputs(module: ChartModule, job: Job, flags: Flags, inputs: readonly string[]): boolean {
  let path = job.output;
  try {
    for (const output of outputsOf(module, job, flags)) {
      path = output[0];
      writeGeneratedFile(...output, inputs);
    }
    return true;
  } catch (error) {
    printError(`${path}:0:0: error: cannot write the file: ${(error as Error).message}`);
    return false;
  }
}

/** Compiles one chart, prints its problems and writes its outputs. */
export function compile(job: Job, flags: Flags): Outcome {
  const { dialect, classname: className, keepLayout, limit: limits } = flags;
  const { module, problems, files } = generate(job.chart, { dialect, className, keepLayout, limits });
  for (const problem of problems) printError(formatProblem(problem));
  return { files, hasSucceeded: !!module && writeOutputs(module, job, flags, files) };
}
