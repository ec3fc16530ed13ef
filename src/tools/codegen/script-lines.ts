// Finds where in its file each line of an evaluator's text is written. The file's line ends must be LF.
import type { ElementNode, SourcePosition } from "../../document/tree.js";
import { normalizeLineEnds } from "../../document/xml/lines.js";
import type { SourceText } from "../source-text.js";

/** How a line feed can be written in each kind of text. In an attribute, a literal line feed reads as a space. */
const LINE_FEEDS = { attribute: /&#(?:0*10|x0*a);/gi, text: /\n|&#(?:0*10|x0*a);/gi, cdata: /\n/g };

/** Text as the compiler got it, with the offset in the file at which it is written. */
interface Passage {
  readonly kind: keyof typeof LINE_FEEDS;
  readonly text: string;
  readonly offset: number;
}

const countLineFeeds = (text: string): number => text.split("\n").length - 1;

/** Where each line of `source` begins, if `source` is the whole of `file`, perhaps trimmed. */
export function linesInFile(file: SourceText, source: string): SourcePosition[] {
  return linesIn(file, normalizeLineEnds(source), [{ kind: "cdata", text: file.text, offset: 0 }]);
}

/** Where each line of `source` begins, if `source` is an attribute or the content of `element`. Otherwise empty. */
export function linesInElement(file: SourceText, source: string, element: ElementNode): SourcePosition[] {
  if (!file.attributesOf(element)) return [];
  const attribute = file.attributeWithCode(element, source);
  if (attribute) return linesIn(file, source, [{ kind: "attribute", text: source, offset: attribute.valueOffset }]);
  const content = element.children.flatMap((child): Passage[] => {
    if (child.kind !== "text" && child.kind !== "cdata") return [];
    const opening = child.kind === "cdata" ? "<![CDATA[" : "";
    return [{ kind: child.kind, text: child.text, offset: file.offsetOf(child) + opening.length }];
  });
  return linesIn(file, source, content);
}

function linesIn(file: SourceText, source: string, passages: readonly Passage[]): SourcePosition[] {
  const whole = passages.map(({ text }) => text).join("");
  const start = whole.indexOf(source);
  if (start < 0 || passages.length === 0) return [];
  const offsets = [passages[0]!.offset];
  for (const { kind, text, offset } of passages) {
    const pattern = LINE_FEEDS[kind];
    pattern.lastIndex = offset;
    for (let left = countLineFeeds(text); left > 0 && pattern.test(file.text); left--) offsets.push(pattern.lastIndex);
  }
  return offsets.slice(countLineFeeds(whole.slice(0, start))).map((offset) => {
    while (file.text[offset] === " " || file.text[offset] === "\t") offset++;
    return file.positionAt(offset);
  });
}
