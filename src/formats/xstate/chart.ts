import { Compilation } from "../../compiler/compilation.js";
import { linkChart } from "../../compiler/link.js";
import type { CompiledChart } from "../../compiler/structure.js";
import { cloneDocument, walkChart } from "../../document/nodes.js";
import { childrenNamed, type ElementNode, type Problem, problemAt, type ScxmlDocument } from "../../document/tree.js";
import { DocumentError, isError, withPaths } from "../../document/verify/validate.js";
import { dataNamesOf } from "../../scxml/datamodel/script-rules.js";
import { descriptorPrefix } from "../../scxml/events/descriptors.js";
import type { Plan, State, Transition } from "../../scxml/engine/plan.js";
import { partsOf, type Script } from "../../scxml/table-data.js";
import type { EvaluatorId } from "../../scxml/table.js";
import { EXECUTION_ERROR, prefixesOf } from "./events.js";
import { calledName, declaredNames, examineNullCondition, examineScript, type ScriptFacts } from "./expressions.js";
import type { XStateConverterOptions } from "./options.js";
import { checkCancels, checkElement } from "./refusals/refuse-elements.js";

/** A chart on its way to XState: compiled as for a machine, with the element behind each part. */
export class Chart {
  readonly root: ElementNode;
  readonly plan: Plan;
  readonly scripts: readonly Script[];
  /** The element that each evaluator comes from. */
  readonly origins: readonly ElementNode[];
  /** The transitions that events or conditions enable, in the document order of their sources. */
  readonly triggered: readonly Transition[];
  /** The ids that a `<cancel>` names. */
  readonly cancelledIds: ReadonlySet<string>;
  readonly hearsErrors: boolean;
  readonly #problems: Problem[] = [];
  /** What each element has been refused for, so that no reason is given twice. */
  readonly #reasons = new Map<ElementNode, Set<string>>();
  readonly #compiled: CompiledChart;
  readonly #descriptorPrefixes: ReadonlySet<string>;
  readonly #dataNames: ReadonlySet<string>;
  readonly #rootScripts: ReadonlySet<ElementNode>;
  readonly #rootNames: ReadonlySet<string>;

  constructor(
    source: ScxmlDocument,
    fileName: string,
    readonly options: Required<XStateConverterOptions>,
  ) {
    const document = cloneDocument(source);
    this.root = document.root;
    walkChart(this.root, (element, parent) => {
      checkElement(element, parent, this.root, options, (reason) => this.refuse(element, reason));
    });
    this.cancelledIds = checkCancels(this.root, (element, reason) => this.refuse(element, reason));
    const compilation = new Compilation({ isStrict: true });
    const compiled = compilation.compileDocument(document, fileName);
    if (!compiled) {
      for (const problem of compilation.problems.filter(isError)) this.#problems.push(problem);
      throw this.#error();
    }
    const tableData = linkChart(compiled, compilation.dialect);
    this.plan = partsOf(tableData).plan();
    this.scripts = partsOf(tableData).code.scripts ?? [];
    this.origins = compiled.origins;
    this.#compiled = compiled;
    const { states, transitions, table } = this.plan;
    this.triggered = states.flatMap(({ row }) => row.transitions ?? []).map((index) => transitions[index]!);
    this.#descriptorPrefixes = new Set(this.triggered.flatMap(({ row }) => row.events ?? []).map(descriptorPrefix));
    this.#dataNames = dataNamesOf(table);
    this.#rootScripts = new Set(childrenNamed(this.root, "script"));
    this.#rootNames = new Set(
      this.origins.flatMap((origin, id) => (this.#rootScripts.has(origin) ? declaredNames(this.text(id)) : [])),
    );
    this.hearsErrors = this.hears(EXECUTION_ERROR);
  }

  /** Whether any transition's `event` matches that name. */
  hears(name: string): boolean {
    return prefixesOf(name).some((prefix) => this.#descriptorPrefixes.has(prefix));
  }

  refuse(element: ElementNode, reason: string): void {
    const reasons = this.#reasons.get(element) ?? new Set();
    if (!reasons.has(reason)) this.#problems.push(problemAt(element, `<${element.name}> ${reason}`));
    this.#reasons.set(element, reasons.add(reason));
  }

  /** Throws if anything was refused. */
  conclude(): void {
    if (this.#problems.length > 0) throw this.#error();
  }

  elementOf(state: State): ElementNode {
    return this.#compiled.stateElements[state.index]!;
  }

  elementOfTransition({ index }: Transition): ElementNode {
    return this.#compiled.transitionElements[index]!;
  }

  text(id: EvaluatorId): string {
    const { strings, evaluators } = this.plan.table;
    return strings[evaluators[id]!.expr] ?? "";
  }

  /** The name of the custom guard or action that a transition's condition or a script stands for. */
  customName(id: EvaluatorId): string | undefined {
    const name = calledName(this.text(id));
    const element = this.origins[id]!.name;
    const { customGuards, customActions } = this.options;
    const custom = element === "transition" ? customGuards : element === "script" ? customActions : {};
    return Object.hasOwn(custom, name) ? name : undefined;
  }

  /** `hasEvent` says that `_event` is sure to be set. */
  examine(id: EvaluatorId, hasEvent = false): ScriptFacts {
    const { dataModel, evaluators } = this.plan.table;
    if (dataModel === "null") return examineNullCondition(this.text(id));
    const [isExpression, isRootScript] = [evaluators[id]!.kind !== "script", this.#rootScripts.has(this.origins[id]!)];
    return examineScript(this.text(id), {
      isExpression,
      isRootScript,
      hasEvent,
      dataNames: this.#dataNames,
      rootNames: this.#rootNames,
    });
  }

  #error(): DocumentError {
    const problems = this.#problems.toSorted((a, b) => a.line - b.line);
    return new DocumentError("cannot convert to XState", withPaths(problems, this.root));
  }
}
