import { matchAt } from "../document/text.js";
import type { ElementNode, SourcePosition } from "../document/tree.js";

/** An attribute as it stands in the text. */
interface WrittenAttribute {
  readonly name: string;
  readonly nameOffset: number;
  readonly valueOffset: number;
}

export const LINE_END = /\r\n?|\n/g;
const TAG_NAME = /<[^\s/>]+/y;
const ATTRIBUTE = /(\s+)([^\s=/>]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/y;
/** The attributes that hold code. Others may have the same text, as in `<param name="count" expr="count"/>`. */
const CODE_ATTRIBUTE = /expr$|location$|^(cond|array|namelist)$/;

/** The text of a chart or a script. It finds the places that the tree does not keep, such as those of attributes. */
export class SourceText {
  readonly text: string;
  /** The offset of each line, in a typed array since a file can have millions of lines. */
  readonly #lineStarts: Int32Array;

  constructor(text: string) {
    this.text = text;
    let count = 1;
    while (LINE_END.test(text)) count++;
    this.#lineStarts = new Int32Array(count);
    for (let index = 1; LINE_END.test(text); index++) this.#lineStarts[index] = LINE_END.lastIndex;
  }

  /** A line that the text does not have begins at its end. */
  offsetOf({ line, column }: SourcePosition): number {
    return (this.#lineStarts[line - 1] ?? this.text.length) + column - 1;
  }

  positionAt(offset: number): SourcePosition {
    let [low, high] = [0, this.#lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.#lineStarts[middle]! <= offset) low = middle;
      else high = middle;
    }
    return { line: low + 1, column: offset - this.#lineStarts[low]! + 1 };
  }

  /** An element's attributes with their offsets. Undefined if it has no tag here, as from JSON or an entity. */
  attributesOf(element: ElementNode): WrittenAttribute[] | undefined {
    if (!matchAt(TAG_NAME, this.text, this.offsetOf(element))) return undefined;
    const attributes: WrittenAttribute[] = [];
    for (let found, offset = TAG_NAME.lastIndex; (found = matchAt(ATTRIBUTE, this.text, offset));) {
      const [, spaces = "", name = "", doubleQuoted, singleQuoted = ""] = found;
      const valueOffset = ATTRIBUTE.lastIndex - 1 - (doubleQuoted ?? singleQuoted).length;
      attributes.push({ name, nameOffset: offset + spaces.length, valueOffset });
      offset = ATTRIBUTE.lastIndex;
    }
    return attributes;
  }

  /** The attribute that holds an evaluator's text. The w3c dialect has taken a semicolon and spaces off its end. */
  attributeWithCode(element: ElementNode, source: string): WrittenAttribute | undefined {
    const candidates = this.attributesOf(element)?.filter(({ name }) => CODE_ATTRIBUTE.test(name));
    const valueOf = ({ name }: WrittenAttribute): string | undefined => element.attributes.get(name);
    return (
      candidates?.find((each) => valueOf(each) === source) ??
      candidates?.find((each) => valueOf(each)?.trimEnd().replace(/;$/, "") === source)
    );
  }
}
