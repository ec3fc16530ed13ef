import type { ElementNode } from "../document/tree.js";
import type { Rules } from "../scxml/dialect.js";
import { formatPlace } from "../scxml/error.js";
import {
  type AssignmentRow,
  type ContainerId,
  type EvaluatorId,
  type EvaluatorKind,
  type EvaluatorRow,
  type ForeachRow,
  type Instruction,
  type InvokeRow,
  NONE,
  type StateRow,
  type StringId,
  type TextOrEvaluator,
  type TransitionRow,
} from "../scxml/table.js";

export type Writable<Row> = { -readonly [Key in keyof Row]: Row[Key] };

/** The lists of a table while they grow. Each method appends a row and returns its id. */
export class TableBuilder {
  readonly states: Writable<StateRow>[] = [];
  readonly transitions: TransitionRow[] = [];
  readonly strings: string[] = [];
  readonly dataNames: StringId[] = [];
  readonly blocks: Instruction[][] = [];
  readonly evaluators: EvaluatorRow[] = [];
  readonly assignments: AssignmentRow[] = [];
  readonly loops: ForeachRow[] = [];
  readonly invokes: InvokeRow[] = [];
  /** The element that each evaluator comes from. */
  readonly origins: ElementNode[] = [];
  readonly #stringIds = new Map<string, StringId>();
  readonly #fileName: string;
  readonly #rules: Rules;

  constructor(fileName: string, rules: Rules) {
    this.#rules = rules;
    this.#fileName = fileName;
  }

  string(text: string | undefined): StringId {
    if (!text) return NONE;
    let id = this.#stringIds.get(text);
    if (id === undefined) this.#stringIds.set(text, (id = this.strings.push(text) - 1));
    return id;
  }

  context(element: ElementNode): StringId {
    return this.string(`<${element.name}> at ${formatPlace(this.#fileName, element.line, element.column)}`);
  }

  evaluator(kind: EvaluatorKind, source: string, element: ElementNode): EvaluatorId {
    if (this.#rules.allowsSemicolonAfterExpression && (kind === "expression" || kind === "condition")) {
      source = source.trimEnd().replace(/;$/, "");
    }
    this.origins.push(element);
    return this.evaluators.push({ kind, expr: this.string(source), context: this.context(element) }) - 1;
  }

  /** An empty attribute counts as absent, as in Qt. */
  optionalEvaluator(kind: EvaluatorKind, element: ElementNode, attribute: string): EvaluatorId | undefined {
    const source = element.attributes.get(attribute);
    return source ? this.evaluator(kind, source, element) : undefined;
  }

  /** The text of an attribute such as `event`, or the evaluator of its dynamic form, `eventexpr`. */
  textOrEvaluator(element: ElementNode, attribute: string): TextOrEvaluator | undefined {
    const evaluator = this.optionalEvaluator("expression", element, `${attribute}expr`);
    return evaluator ?? (element.attributes.get(attribute) || undefined);
  }

  block(instructions: Instruction[]): ContainerId | undefined {
    return instructions.length > 0 ? this.blocks.push(instructions) - 1 : undefined;
  }
}
