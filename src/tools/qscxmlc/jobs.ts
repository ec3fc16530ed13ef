// Works out from the command line which charts are compiled, and into which files.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, isAbsolute, join, parse, relative, resolve } from "node:path";
import type { Limits } from "../../scxml/limits.js";
import type { DIALECTS } from "../dialects.js";
import type { ModuleFormat } from "../codegen/module.js";
import { isFolder } from "../output-file.js";

export interface Flags {
  output?: string;
  impl?: string;
  outDir?: string;
  classname?: string;
  keepLayout?: boolean;
  dialect: keyof typeof DIALECTS;
  limit?: Partial<Limits>;
  js?: boolean;
  sourceMap?: boolean;
  watch?: boolean;
}

/** One chart to compile. */
export interface Job {
  readonly chart: string;
  readonly output: string;
  readonly format: ModuleFormat;
}

/** What the arguments name at one moment. */
export interface Plan {
  readonly jobs: Job[];
  /** The folders that were searched for charts. */
  readonly folders: string[];
  readonly errors: string[];
}

/** The charts in a folder and below it. It skips packages and what is hidden, and follows no link to a folder. */
function findCharts(folder: string, plan: Plan): string[] {
  try {
    const entries = readdirSync(folder, { withFileTypes: true });
    plan.folders.push(folder);
    return entries
      .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
      .flatMap((entry) => {
        const path = join(folder, entry.name);
        if (entry.isDirectory()) return findCharts(path, plan);
        return /\.(scxml|scjson)$/i.test(path) ? path : [];
      })
      .sort();
  } catch (error) {
    plan.errors.push(`${folder}:0:0: error: cannot read the folder: ${(error as Error).message}`);
    return [];
  }
}

/** Whether the nearest `package.json` says that `.js` files in this folder are CommonJS. */
function isCommonJsFolder(folder: string): boolean {
  const manifest = join(folder, "package.json");
  if (existsSync(manifest)) return /"type"\s*:\s*"commonjs"/.test(readFileSync(manifest, "utf8"));
  return dirname(folder) !== folder && isCommonJsFolder(dirname(folder));
}

/** `stem` is the output's path below `--out-dir` and without its ending, unless a flag gives a name. */
function jobFor(chart: string, stem: string, flags: Flags): Job {
  const given = flags.impl?.replace(/\.(cpp|cxx|cc)$/, "") ?? flags.output;
  const isComplete = given !== undefined && (flags.js ? /\.[cm]?js$/ : /\.m?ts$/).test(given);
  const name = isComplete ? given : `${given ?? stem}.${flags.js ? "js" : "ts"}`;
  const output = flags.outDir && !isAbsolute(name) ? join(flags.outDir, name) : name;
  if (!flags.js) return { chart, output, format: "typescript" };
  const isCommonJs = name.endsWith(".js") ? isCommonJsFolder(dirname(resolve(output))) : name.endsWith(".cjs");
  return { chart, output, format: isCommonJs ? "commonjs" : "javascript" };
}

/** Of two charts that would be written to one file, neither gets a job. */
export function planJobs(inputs: readonly string[], flags: Flags): Plan {
  const plan: Plan = { jobs: [], folders: [], errors: [] };
  const byOutput = new Map<string, Job[]>();
  const add = (chart: string, folder: string): void => {
    const job = jobFor(chart, join(relative(folder, dirname(chart)), parse(chart).name), flags);
    const others = (byOutput.get(job.output) ?? []).filter((other) => resolve(other.chart) !== resolve(chart));
    byOutput.set(job.output, [...others, job]);
  };
  for (const input of inputs) {
    if (!isFolder(input)) {
      add(input, dirname(input));
      continue;
    }
    const charts = findCharts(input, plan);
    if (charts.length === 0) plan.errors.push(`${input}:0:0: error: the folder holds no .scxml or .scjson file`);
    for (const chart of charts) add(chart, input);
  }
  for (const [output, jobs] of byOutput) {
    const charts = jobs.map(({ chart }) => chart).join(" and ");
    if (jobs.length === 1) plan.jobs.push(...jobs);
    else plan.errors.push(`${output}:0:0: error: ${charts} would be written to the same file; compile them apart`);
  }
  return plan;
}
