// The C++ of a whole chart. What cannot be translated is an error, except in the elements that Qt ignores.
import { type ElementNode, type Problem, problemAt } from "../../document/tree.js";
import { type ContainerId, type EvaluatorId, type Instruction, NONE, type Table } from "../../scxml/table.js";
import { locateErrors } from "./error-positions.js";
import { helper } from "./helper-calls.js";
import { modelClassPath, scriptWithBody, translateCpp, type Translation } from "./translate.js";

const SKIPPING = scriptWithBody(`{ return ${helper("skip")}; }`);

/** A `<data>`, `<assign>` or `<foreach>`. Qt ignores these under the C++ data model, so they may hold anything. */
interface IgnoredElement {
  /** The evaluator of the element's value, which runs first. */
  readonly value: EvaluatorId;
  /** Every evaluator that it needs. */
  readonly evaluators: readonly EvaluatorId[];
}

function translate(table: Table, id: EvaluatorId): Translation {
  return translateCpp(table.evaluators[id]!.kind, sourceOf(table, id), modelClassPath(table.dataModel)!);
}

function sourceOf(table: Table, id: EvaluatorId): string {
  return table.strings[table.evaluators[id]!.expr] ?? "";
}

/** The evaluators of a block, without those of the elements in it that can be skipped by themselves. */
function evaluatorsIn(table: Table, block: ContainerId | undefined): EvaluatorId[] {
  const partsOf = (row: Instruction): (EvaluatorId | string | undefined)[] => {
    if (row.op === "script") return [row.id];
    if (row.op === "log") return [row.value];
    if (row.op === "cancel") return [row.sendId];
    if (row.op === "if")
      return row.branches.flatMap((branch) => [branch.condition, ...evaluatorsIn(table, branch.block)]);
    if (row.op !== "send") return [];
    return [row.event, row.target, row.type, row.delay, row.content, ...(row.parameters ?? []).map(({ expr }) => expr)];
  };
  const parts = block === undefined ? [] : table.blocks[block]!.flatMap(partsOf);
  return parts.filter((part): part is EvaluatorId => typeof part === "number" && part !== NONE);
}

function ignoredElements(table: Table): IgnoredElement[] {
  return table.blocks.flat().flatMap((row) => {
    if (row.op === "foreach") {
      const { value } = table.loops[row.id]!;
      return { value, evaluators: [value, ...evaluatorsIn(table, row.block)] };
    }
    if (row.op !== "assign" && row.op !== "initialize") return [];
    const { value, location } = table.assignments[row.id]!;
    return { value, evaluators: [value, location] };
  });
}

function isTranslatable(table: Table, { evaluators }: IgnoredElement): boolean {
  return evaluators.every((id) => translate(table, id).errors.length === 0);
}

/** For each `<data>`, `<assign>` and `<foreach>`, by the evaluator of its value: whether it can be translated. */
export function translatableElements(table: Table): Map<EvaluatorId, boolean> {
  return new Map(ignoredElements(table).map((element) => [element.value, isTranslatable(table, element)]));
}

/** Gives the JavaScript function for each evaluator of a `cplusplus` table that has no errors. */
export function cppTranslator(table: Table): (id: EvaluatorId) => string {
  let translatable: Map<EvaluatorId, boolean> | undefined;
  return (id) => {
    const { code, errors } = translate(table, id);
    return errors.length > 0 || (translatable ??= translatableElements(table)).get(id) === false ? SKIPPING : code;
  };
}

/** What is wrong with the C++ of a chart. `origins` holds the element of each evaluator. */
export function cppProblems(table: Table, origins: readonly ElementNode[]): Problem[] {
  if (!modelClassPath(table.dataModel)) return [];
  const skippedFor = new Map<EvaluatorId, ElementNode>();
  for (const { value, evaluators } of ignoredElements(table))
    for (const id of evaluators) skippedFor.set(id, origins[value]!);
  return origins.flatMap((element, id) => {
    const { errors } = translate(table, id);
    const skipped = skippedFor.get(id);
    if (!skipped) return locateErrors(errors, element, sourceOf(table, id));
    // One reason is enough, since a placeholder need not resemble C++ at all.
    return errors.slice(0, 1).map(({ message }): Problem => {
      const reason = element === skipped ? message : `in <${element.name}> on line ${element.line}: ${message}`;
      return { ...problemAt(skipped, `this <${skipped.name}> is skipped, as in Qt: ${reason}`), severity: "warning" };
    });
  });
}
