import { ecmaScriptTranslator } from "../../compiler/ecmascript/translator.js";
import { type Rules, valueRules } from "../../scxml/dialect.js";
import type { Session } from "../../scxml/session.js";
import type { EvaluatorId, Table } from "../../scxml/table.js";
import { toGuest } from "./transfer.js";

/** Reads a payload as the dialect does, but XML stays text: there is no DOM in the sandbox. */
export function readPayload(rules: Rules, payload: unknown): unknown {
  const value = valueRules(rules).readPayload(payload);
  return typeof payload === "string" && payload.trimStart().startsWith("<") && typeof value === "object"
    ? payload
    : value;
}

const byTable = new WeakMap<Table, GuestScripts>();

/** A chart's evaluators as source for QuickJS. */
export class GuestScripts {
  readonly #plan: Session["plan"];
  readonly #valueLimit: number;
  readonly #translate: (id: EvaluatorId) => string;
  readonly #sources: string[] = [];

  /** The scripts of a chart, which are translated once for all of its machines. */
  static of(plan: Session["plan"], valueLimit: number): GuestScripts {
    const known = byTable.get(plan.table);
    if (known && known.#valueLimit === valueLimit) return known;
    return byTable.set(plan.table, new GuestScripts(plan, valueLimit)).get(plan.table)!;
  }

  constructor(plan: Session["plan"], valueLimit: number) {
    this.#plan = plan;
    this.#valueLimit = valueLimit;
    // Oversized scripts are blanked: the host parses outside the limits, and translating one may parse them all.
    const strings = plan.table.strings.map((text) => (text.length > valueLimit ? "" : text));
    this.#translate = ecmaScriptTranslator({ ...plan.table, strings }, plan.rules);
  }

  translate(id: EvaluatorId): string {
    const { table, rules } = this.#plan;
    const { kind, expr } = table.evaluators[id]!;
    const source = table.strings[expr] ?? "";
    if (source.length > this.#valueLimit) {
      throw new RangeError(`the script has more than ${this.#valueLimit} characters (valueLimit)`);
    }
    if (kind !== "markup") return (this.#sources[id] ??= this.#translate(id));
    return `(_, helpers) => helpers.decode(${JSON.stringify(toGuest(readPayload(rules, source)))})`;
  }

  /** The translated source of each evaluator, or `""` for an evaluator that no machine has run. */
  all(): string[] {
    return this.#plan.table.evaluators.map((_row, id) => this.#sources[id] ?? "");
  }
}
