import { resolve } from "node:path";
import { addSegment, GenMapping, setSourceContent, toEncodedMap } from "@jridgewell/gen-mapping";
import { readLocalFile } from "../../compiler/loading/file-loader.js";
import { folderOf, resolveName } from "../../compiler/loading/paths.js";
import type { CompiledChart } from "../../compiler/structure.js";
import { cached } from "../../core/collections.js";
import type { SourcePosition } from "../../document/tree.js";
import { decodeText, decodeXml } from "../../document/xml/decode.js";
import { normalizeLineEnds } from "../../document/xml/lines.js";
import type { EvaluatorId } from "../../scxml/table.js";
import { SourceText } from "../source-text.js";
import { type Code, type Origin, piecesOf } from "./code.js";
import { linesInElement, linesInFile } from "./script-lines.js";

/** A source map whose sources are absolute paths. */
export interface SourceMap {
  version: 3;
  names: string[];
  sources: string[];
  sourcesContent: string[];
  mappings: string;
}

/** Where the lines of one evaluator begin. There is at least one. */
interface ScriptLines {
  readonly file: string;
  readonly lines: readonly SourcePosition[];
}

const JAVASCRIPT_LINE_END = /\r\n?|[\n\u2028\u2029]/;

/** Turns origins into places in files, each of which it reads once. */
class OriginFinder {
  readonly texts = new Map<string, SourceText>();
  readonly #fileOf: (chart: CompiledChart) => string;
  #last: { chart: CompiledChart; id: EvaluatorId; found: ScriptLines } | undefined;

  constructor(fileOf: (chart: CompiledChart) => string) {
    this.#fileOf = fileOf;
  }

  find({ chart, script }: Origin): SourcePosition & { file: string } {
    const chartFile = this.#fileOf(chart);
    const chartText = this.#read(chartFile, decodeXml);
    if (!script) return { file: chartFile, line: chart.root.line, column: chart.root.column };
    const { id, line } = script;
    if (this.#last?.chart !== chart || this.#last.id !== id) {
      this.#last = { chart, id, found: this.#scriptLines(chart, id, chartText) };
    }
    const { file, lines } = this.#last.found;
    return { file, ...(lines[line] ?? lines.at(-1)!) };
  }

  #scriptLines(chart: CompiledChart, id: EvaluatorId, chartText: SourceText): ScriptLines {
    const { kind, expr } = chart.table.evaluators[id]!;
    const source = chart.table.strings[expr] ?? "";
    const element = chart.origins[id]!;
    const chartFile = this.#fileOf(chart);
    const isInFile = ["script", "content", "markup"].includes(kind) && element.attributes.get("src");
    const file = isInFile ? resolveName(element.attributes.get("src")!, folderOf(chartFile)) : chartFile;
    const lines = isInFile
      ? linesInFile(this.#read(file, decodeText), source)
      : linesInElement(chartText, source, element);
    return lines.length > 0 ? { file, lines } : { file: chartFile, lines: [element] };
  }

  #read(file: string, decode: typeof decodeText): SourceText {
    return cached(this.texts, file, () => {
      // The compiler has held the file to the limit already.
      const { text } = decode(readLocalFile(file, Infinity));
      return new SourceText(normalizeLineEnds(text));
    });
  }
}

/** Maps each script in `code` to its lines in the chart, or in the file that the chart names. */
export function sourceMapOf(code: Code, fileOf: (chart: CompiledChart) => string): SourceMap {
  const finder = new OriginFinder(fileOf);
  const mapping = new GenMapping();
  let [line, column] = [0, 0];
  for (const piece of piecesOf(code)) {
    if (typeof piece === "string") {
      const lines = piece.split(JAVASCRIPT_LINE_END);
      line += lines.length - 1;
      column = (lines.length > 1 ? 0 : column) + lines.at(-1)!.length;
    } else {
      const place = finder.find(piece);
      // A node without a position has line 0.
      if (place.line > 0) addSegment(mapping, line, column, resolve(place.file), place.line - 1, place.column - 1);
    }
  }
  for (const [file, { text }] of finder.texts) setSourceContent(mapping, resolve(file), text);
  const { sources, sourcesContent, mappings } = toEncodedMap(mapping);
  return { version: 3, names: [], sources: sources as string[], sourcesContent: sourcesContent as string[], mappings };
}
