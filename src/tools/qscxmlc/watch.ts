import { existsSync, type FSWatcher, realpathSync, statSync, watch } from "node:fs";
import { dirname, resolve } from "node:path";
import { isFolder } from "../output-file.js";
import { printError, printLine } from "../terminal.js";
import { compile } from "./compile.js";
import { type Flags, type Job, planJobs } from "./jobs.js";

/** The milliseconds in which an editor is expected to finish saving. */
const SETTLING_TIME = 50;

/** Changes whenever the file is written, replaced, made or removed. */
function stampOf(file: string): string {
  const stats = existsSync(file) && statSync(file, { bigint: true, throwIfNoEntry: false });
  return stats ? `${stats.ino}:${stats.ctimeNs}:${stats.size}` : "";
}

/** The folders in which a change of `path` shows. Editors save by renaming, which ends a watch on the file itself. */
function foldersAround(path: string): string[] {
  let folder = dirname(resolve(path));
  while (!isFolder(folder) && dirname(folder) !== folder) folder = dirname(folder);
  return existsSync(path) ? [folder, dirname(realpathSync(path))] : [folder];
}

/** Compiles the charts, and then each again when it or a file that it names changes. It never ends by itself. */
export class ChartWatcher {
  readonly #inputs: readonly string[];
  readonly #flags: Flags;
  /** For each chart, the stamps that its files had when it was compiled. */
  #stamps = new Map<string, Map<string, string>>();
  #errors: readonly string[] = [];
  #watchers: FSWatcher[] = [];
  #isScheduled = false;

  constructor(inputs: readonly string[], flags: Flags) {
    this.#inputs = inputs;
    this.#flags = flags;
  }

  update(): void {
    const { jobs, folders, errors } = planJobs(this.#inputs, this.#flags);
    for (const error of errors) if (!this.#errors.includes(error)) printError(error);
    this.#errors = errors;
    const old = this.#stamps;
    this.#stamps = new Map(jobs.map((job) => [job.chart, this.#refresh(job, old.get(job.chart))]));

    const files = [...this.#stamps.values()].flatMap((stamps) => [...stamps.keys()]);
    this.#watch(new Set([...folders, ...[...this.#inputs, ...files].flatMap(foldersAround)]));
    // A file that changed during compilation did so before its watch began, so look once more.
    if (jobs.some(({ chart }) => this.#stamps.get(chart) !== old.get(chart))) this.#schedule();
  }

  /** Compiles the chart unless its stamps still hold, and returns those that hold now. */
  #refresh(job: Job, known: Map<string, string> | undefined): Map<string, string> {
    const before = new Map([...(known?.keys() ?? [resolve(job.chart)])].map((file) => [file, stampOf(file)]));
    if (known && [...before].every(([file, stamp]) => known.get(file) === stamp)) return known;
    const { files, hasSucceeded } = compile(job, this.#flags);
    if (hasSucceeded) printLine(`${job.chart} -> ${job.output}`);
    return new Map(files.map((file) => [file, before.get(file) ?? stampOf(file)]));
  }

  /** A folder may have been replaced by another of its name, so all watches are made anew. */
  #watch(folders: ReadonlySet<string>): void {
    const old = this.#watchers;
    this.#watchers = [...folders].flatMap((folder) => {
      try {
        return watch(folder, () => this.#schedule()).on("error", () => this.#schedule());
      } catch (error) {
        if (existsSync(folder))
          printError(`${folder}:0:0: error: cannot watch the folder: ${(error as Error).message}`);
        else this.#schedule();
        return [];
      }
    });
    for (const watcher of old) watcher.close();
  }

  #schedule(): void {
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    setTimeout(() => {
      this.#isScheduled = false;
      this.update();
    }, SETTLING_TIME);
  }
}
