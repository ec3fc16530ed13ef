import { readLocalFile } from "../../compiler/loading/file-loader.js";
import { matchAt } from "../../document/text.js";
import { decodeXml } from "../../document/xml/decode.js";
import type { ElementNode, SourcePosition } from "../../document/tree.js";
import { LINE_END, SourceText } from "../source-text.js";

/** An element, one of its attributes, or a character of the code in an attribute or between its tags. */
export interface Place {
  readonly element: ElementNode;
  readonly attribute?: string;
  readonly source?: string;
  /** An offset into `source`. */
  readonly offset?: number;
}

/** The line that a diagnostic is about. */
export interface Excerpt {
  readonly source: string;
  /** The column at which `source` begins, if the line is so long that only the part around the diagnostic is given. */
  readonly sourceColumn?: number;
}

/** How far the code in an element has been read: in the file, and in characters as the XML reader gives them. */
interface Cursor {
  position: number;
  count: number;
  isInCdata: boolean;
}

const LONGEST_EXCERPT = 500;
const INVISIBLE = /<!\[CDATA\[|<!--[^]*?-->|<\?[^]*?\?>/y;
const CDATA_END = /\]\]>/y;
/** What the reader makes one character of. */
const CHARACTER = /&[^;]+;|\r\n|[^]/y;
const CHARACTER_IN_CDATA = /\r\n|[^]/y;

/** A file that cannot be read has no lines. The compiler says why. */
function readText(fileName: string, sizeLimit: number): string {
  try {
    return decodeXml(readLocalFile(fileName, sizeLimit)).text;
  } catch {
    return "";
  }
}

/** A file that is checked. It gives the position of a finding, and the line to show with it. */
export class SourceFile extends SourceText {
  /** By the offset at which the code begins. */
  readonly #cursors = new Map<number, Cursor>();

  constructor(fileName: string, sizeLimit: number) {
    super(readText(fileName, sizeLimit));
  }

  excerpt(line: number, column: number): Excerpt {
    const start = this.offsetOf({ line, column: 1 });
    const end = this.offsetOf({ line: line + 1, column: 1 });
    const skipped = end - start > LONGEST_EXCERPT ? Math.max(0, column - LONGEST_EXCERPT / 2) : 0;
    const source = this.text
      .slice(start + skipped, Math.min(end, start + skipped + LONGEST_EXCERPT))
      .replace(LINE_END, "");
    return skipped > 0 ? { source, sourceColumn: skipped + 1 } : { source };
  }

  /** The position of a place. It falls back on the element's own position, as for a chart in JSON. */
  locate(place: Place): SourcePosition {
    const { line, column } = place.element;
    const offset = this.#find(place);
    return offset === undefined ? { line, column } : this.positionAt(offset);
  }

  #find({ element, source, offset = 0, attribute }: Place): number | undefined {
    if (source === undefined) return this.attributesOf(element)?.find(({ name }) => name === attribute)?.nameOffset;
    const holder = this.attributeWithCode(element, source);
    if (holder) return this.#skipCharacters(holder.valueOffset, offset);
    const [content] = element.name === "script" && this.attributesOf(element) ? element.children : [];
    return content && this.#skipCharacters(this.offsetOf(content), offset);
  }

  /** The offset `count` characters after `start`, as the XML reader counts. Resumes from the last call if it can. */
  #skipCharacters(start: number, count: number): number {
    const { text } = this;
    const last = this.#cursors.get(start);
    const cursor = last && last.count <= count ? last : { position: start, count: 0, isInCdata: false };
    this.#cursors.set(start, cursor);
    while (cursor.position < text.length) {
      const markup = matchAt(cursor.isInCdata ? CDATA_END : INVISIBLE, text, cursor.position)?.[0];
      if (markup) {
        cursor.isInCdata = markup === "<![CDATA[";
        cursor.position += markup.length;
      } else if (cursor.count < count) {
        cursor.count++;
        cursor.position += matchAt(cursor.isInCdata ? CHARACTER_IN_CDATA : CHARACTER, text, cursor.position)![0].length;
      } else {
        break;
      }
    }
    return cursor.position;
  }
}
