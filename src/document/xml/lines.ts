import type { SourcePosition } from "../tree.js";

/** Turns CR LF and lone CR into LF, as XML does before it reads anything. */
export function normalizeLineEnds(text: string): string {
  if (!text.includes("\r")) return text;
  // In slices, because one replacement keeps a record of every match, which for a huge file exhausts the heap.
  let result = "";
  for (let start = 0, end; start < text.length; start = end) {
    end = start + 65536;
    if (text[end] === "\n") end++;
    result += text.slice(start, end).split(/\r\n?/).join("\n");
  }
  return result;
}

/** The line and column of offsets that only ever move forward through a text. */
export class LineCounter implements SourcePosition {
  line = 1;
  column = 1;
  #lineStart = 0;
  #lineEnd: number;
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
    this.#lineEnd = text.indexOf("\n");
  }

  moveTo(offset: number): this {
    while (this.#lineEnd >= 0 && this.#lineEnd < offset) {
      this.line++;
      this.#lineStart = this.#lineEnd + 1;
      this.#lineEnd = this.#text.indexOf("\n", this.#lineStart);
    }
    this.column = Math.max(1, Math.min(offset, this.#text.length) - this.#lineStart + 1);
    return this;
  }
}
