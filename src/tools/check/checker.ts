import { Compilation, type FileProblem } from "../../compiler/compilation.js";
import { folderOf, resolveName } from "../../compiler/loading/paths.js";
import type { CompiledChart } from "../../compiler/structure.js";
import type { Dialect } from "../../scxml/dialect.js";
import { type Limits, withDefaultLimits } from "../../scxml/limits.js";
import { memoize } from "../../core/collections.js";
import { Chart, type Finding } from "./chart.js";
import type { RuleName } from "./rule-names.js";
import { checkCppModel } from "./rules/cpp.js";
import { checkData } from "./rules/data.js";
import { checkDialects } from "./rules/dialects.js";
import { checkInvokes } from "./rules/invokes.js";
import { checkLoops } from "./rules/loops.js";
import { checkMended } from "./rules/mended.js";
import { checkNames } from "./rules/names.js";
import { checkNullModel } from "./rules/null-model.js";
import { checkPayloads } from "./rules/payloads.js";
import { checkReachability } from "./rules/reachability.js";
import { checkScripts } from "./rules/scripts.js";
import { checkSendIds } from "./rules/send-ids.js";
import { checkShadowing } from "./rules/shadowing.js";
import { checkStrictness } from "./rules/strictness.js";
import { checkTransitionOrder } from "./rules/transition-order.js";
import { type Excerpt, SourceFile } from "./source-file.js";

/** One error or warning, as `qscxml check --json` prints it. */
export interface Diagnostic extends Excerpt {
  readonly file: string;
  /** The line number, starting at 1, or 0 for the file as a whole. */
  readonly line: number;
  readonly column: number;
  readonly severity: "error" | "warning";
  readonly rule: RuleName;
  readonly message: string;
}

/** The most states, transitions and evaluators to check. The rules double a chart's memory, which must fit 512 MB. */
const MOST_PARTS = 220_000;

/** These rules run first, since they find the dead states and transitions, which other rules skip. */
const FIRST_RULES = [checkShadowing, checkReachability];
const RULES_BY_MODEL: Record<string, ((chart: Chart) => void)[]> = {
  null: [checkNullModel],
  ecmascript: [checkScripts, checkStrictness, checkNames, checkData],
};
const OTHER_RULES = [
  checkLoops,
  checkMended,
  checkCppModel,
  checkPayloads,
  checkTransitionOrder,
  checkSendIds,
  checkInvokes,
  checkDialects,
];

/** Checks charts and those that they invoke. A file that is met twice is reported once. */
export class Checker {
  readonly #dialect: Dialect;
  readonly #limits: Partial<Limits> | undefined;
  readonly #file = memoize(
    (fileName: string) => new SourceFile(fileName, withDefaultLimits(this.#limits).documentSize),
  );
  readonly #diagnostics = new Map<string, Diagnostic>();

  constructor(dialect: Dialect, limits?: Partial<Limits>) {
    this.#dialect = dialect;
    this.#limits = limits;
  }

  /** `compile` reads the chart, in whichever format it is. */
  check(compile: (compilation: Compilation) => CompiledChart | undefined): void {
    const compilation = new Compilation({ dialect: this.#dialect, limits: this.#limits });
    const chart = compile(compilation);
    for (const problem of compilation.problems) this.#add(problem, "load");
    const charts = new Set(chart && [chart]);
    const counts = new Map<RuleName, number>();
    // A set's iterator also visits what is added on the way.
    for (const each of charts) {
      const { states, transitions, evaluators, fileName } = each.table;
      if (states.length + transitions.length + evaluators.length <= MOST_PARTS) {
        this.#checkChart(new Chart(each, this.#dialect, each !== chart, counts));
      } else {
        const message = `the chart loads, but has too many states, transitions and expressions to be checked (over ${MOST_PARTS})`;
        this.#add({ fileName, line: 0, column: 0, severity: "error", message }, "too-large");
      }
      for (const child of each.children) charts.add(child);
    }
  }

  /** By file, then by position. */
  diagnostics(): Diagnostic[] {
    return [...this.#diagnostics.values()].sort(
      (a, b) => (a.file === b.file ? 0 : a.file.localeCompare(b.file, "en")) || a.line - b.line || a.column - b.column,
    );
  }

  #checkChart(chart: Chart): void {
    const { compiled } = chart;
    for (const rule of [...FIRST_RULES, ...(RULES_BY_MODEL[compiled.table.dataModel] ?? []), ...OTHER_RULES])
      rule(chart);
    // Sorted by offset, so that locating them reads each script only once.
    for (const finding of chart.findings.sort((a, b) => (a.offset ?? 0) - (b.offset ?? 0))) {
      this.#add({ ...finding, ...this.#locate(finding, compiled.table.fileName) }, finding.rule);
    }
  }

  #locate(finding: Finding, fileName: string): Pick<FileProblem, "fileName" | "line" | "column"> {
    const { element, source, offset = 0 } = finding;
    const scriptFile = element.name === "script" && element.attributes.get("src");
    if (!scriptFile || source === undefined) return { fileName, ...this.#file(fileName).locate(finding) };
    const path = resolveName(scriptFile, folderOf(fileName));
    return { fileName: path, ...this.#file(path).positionAt(offset) };
  }

  #add({ fileName: file, line, column, severity, message }: FileProblem, rule: RuleName): void {
    const diagnostic = { file, line, column, severity, rule, message, ...this.#file(file).excerpt(line, column) };
    this.#diagnostics.set(`${resolveName(file, "")}:${line}:${column}:${message}`, diagnostic);
  }
}
