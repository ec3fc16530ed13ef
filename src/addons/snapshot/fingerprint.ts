import { parse } from "acorn";
import { cached } from "../../core/collections.js";
import { partsOf, type QScxmlTableData } from "../../scxml/table-data.js";
import type {
  EvaluatorId,
  EvaluatorKind,
  Instruction,
  PayloadRow,
  StateRow,
  TextOrEvaluator,
} from "../../scxml/table.js";
import { digest } from "./digest.js";
import type { FormatVersion } from "./format.js";

const fingerprints = { 1: new WeakMap<QScxmlTableData, string>(), 2: new WeakMap<QScxmlTableData, string>() };

/**
 * A digest of a chart's meaning. File names, positions, layout and the numbering of the table's rows are left out, so
 * it is the same for a loaded and a compiled chart, and in later releases. In version 1 of the format it also ignores
 * the spaces inside strings, and the order of `<data>`.
 */
export function fingerprintOf(tableData: QScxmlTableData, version: FormatVersion): string {
  return cached(fingerprints[version], tableData, () => digest(new Outline(tableData, version).chart()));
}

const collapseSpaces = (text: string): string => text.replace(/\s+/g, " ").trim();

/** A script's tokens, with the semicolons that line ends imply. Undefined if the text is not ECMAScript. */
function tokensOf(source: string): string[] | undefined {
  const tokens: string[] = [];
  try {
    parse(source, {
      ecmaVersion: "latest",
      onToken: ({ start, end }) => tokens.push(source.slice(start, end)),
      onInsertedSemicolon: () => tokens.push(";"),
    });
    return tokens;
  } catch {
    return undefined;
  }
}

/** An expression or script without its layout. */
function meaningOf(text: string, kind: EvaluatorKind, dataModel: string): unknown {
  const source = text.replaceAll("\r\n", "\n").trim();
  const isText = dataModel === "null" ? kind !== "condition" : kind === "markup" && source.startsWith("<");
  if (isText) return source;
  const tokens = dataModel === "ecmascript" ? tokensOf(kind === "script" ? source : `(${source}\n)`) : undefined;
  // Inline content that fails as an expression is text.
  if (tokens) return kind === "content" || kind === "markup" ? [tokens, collapseSpaces(source)] : tokens;
  return source.match(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\/\/.*|[^\s"'/]+|\S/g);
}

class Outline {
  readonly #tableData: QScxmlTableData;
  readonly #version: FormatVersion;

  constructor(tableData: QScxmlTableData, version: FormatVersion) {
    this.#tableData = tableData;
    this.#version = version;
  }

  chart(): unknown {
    const { name, dataModel, dataNames, initialSetup, states } = partsOf(this.#tableData).table;
    const names = dataNames.map((id) => this.#text(id)).sort();
    const setup = this.#block(initialSetup).map(digest);
    if (this.#version === 1) setup.sort();
    return [name, dataModel, names, setup, states.map((state) => this.#state(state))];
  }

  #text(id: number | undefined): string {
    const text = this.#tableData.string(id ?? -1);
    return this.#version === 1 ? collapseSpaces(text) : text;
  }

  #evaluator(id: EvaluatorId): unknown {
    const { evaluators, dataModel } = partsOf(this.#tableData).table;
    const row = evaluators[id];
    if (!row || this.#version === 1) return this.#text(row?.expr);
    return meaningOf(this.#text(row.expr), row.kind, dataModel);
  }

  #code(value: TextOrEvaluator | undefined): unknown {
    return typeof value === "number" ? [this.#evaluator(value)] : value;
  }

  #state(row: StateRow): unknown {
    return [
      [row.id, row.parent, row.type],
      [row.initial, ...(row.transitions ?? [])].map((id) => id === undefined || this.#transition(id)),
      [[row.data], row.onEntry ?? [], row.onExit ?? []].map((ids) => ids.map((id) => this.#block(id))),
      (row.invokes ?? []).map((id) => this.#invoke(id)),
      this.#payload(row.doneData ?? {}),
    ];
  }

  #transition(id: number): unknown {
    const { events = [], condition, targets = [], internal, block } = partsOf(this.#tableData).table.transitions[id]!;
    return [events, this.#code(condition), targets, !!internal, this.#block(block)];
  }

  #invoke(id: number): unknown {
    const row = partsOf(this.#tableData).table.invokes[id]!;
    const child =
      row.child === undefined
        ? row.source
        : fingerprintOf(partsOf(this.#tableData).code.invoker!.children[row.child]!, this.#version);
    const attributes = [this.#text(row.id), this.#text(row.location), this.#code(row.type), this.#code(row.expr)];
    return [attributes, child, row.autoforward, this.#payload(row), this.#block(row.finalize)];
  }

  #payload({ parameters = [], names = [], content }: PayloadRow): unknown {
    return [
      parameters.map(({ name, expr, location }) => [this.#text(name), this.#text(location) || this.#code(expr)]),
      names.map((id) => this.#text(id)),
      this.#code(content),
    ];
  }

  #block(id: number | undefined): unknown[] {
    return (partsOf(this.#tableData).table.blocks[id ?? -1] ?? []).map((row) => [row.op, this.#instruction(row)]);
  }

  #instruction(row: Instruction): unknown {
    const { assignments, loops } = partsOf(this.#tableData).table;
    switch (row.op) {
      case "send": {
        const attributes = [row.event, row.target, row.type, row.delay, row.id, row.idLocation];
        const markup = this.#version > 1 && row.writtenContent ? [row.writtenContent] : [];
        return [attributes.map((attribute) => this.#code(attribute)), this.#payload(row), ...markup];
      }
      case "raise":
        return row.event;
      case "cancel":
        return this.#code(row.sendId);
      case "log":
        return [row.label, this.#code(row.value)];
      case "script":
        return this.#code(row.id);
      case "assign":
      case "initialize":
        return [this.#text(assignments[row.id]!.dest), this.#evaluator(assignments[row.id]!.value)];
      case "if":
        return row.branches.map(({ condition, block }) => [this.#code(condition), this.#block(block)]);
      case "foreach": {
        const { value, item, index } = loops[row.id]!;
        return [[this.#evaluator(value), this.#text(item), this.#text(index)], this.#block(row.block)];
      }
    }
  }
}
