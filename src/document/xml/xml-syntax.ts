import { quoted } from "../text.js";

/** Ends the reading of a document. Without an offset it is about the piece of markup that is being read. */
export class XmlError extends Error {
  constructor(
    message: string,
    readonly offset?: number,
  ) {
    super(message);
  }
}

const NAME_START =
  "A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F\\u2C00-\\u2FEF" +
  "\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD";

/** The source of a regular expression for a name without a colon. */
export const NAME = `[${NAME_START}][\\u0300-\\u036F${NAME_START}0-9.\\xB7\\u203F\\u2040-]*`;

const QUALIFIED_NAME = new RegExp(`^(?:${NAME}:)?${NAME}$`);

/** Whether `text` is a name with at most one prefix. */
export function isQualifiedName(text: string): boolean {
  return QUALIFIED_NAME.test(text);
}

// eslint-disable-next-line no-control-regex -- control characters are what it looks for
const SUSPECT_CHARACTER = /[\0-\x08\x0B\x0C\x0E-\x1F\uD800-\uDFFF\uFFFE\uFFFF]/;
const ILLEGAL_CHARACTER = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;

/** The offset of the first character that XML cannot hold, not even as a reference, or -1. */
export function findIllegalCharacter(text: string): number {
  return SUSPECT_CHARACTER.test(text) ? text.search(ILLEGAL_CHARACTER) : -1;
}

/** Names the character at `offset` as `U+0001`. */
export function codePointName(text: string, offset: number): string {
  return `U+${text.codePointAt(offset)!.toString(16).toUpperCase().padStart(4, "0")}`;
}

/** Whether `text` is only XML's white space. */
export function isBlank(text: string): boolean {
  return !/[^ \t\n\r]/.test(text);
}

/** Throws for text that XML has no way to write. */
export function checkCharacters(text: string): void {
  const offset = findIllegalCharacter(text);
  if (offset >= 0)
    throw new RangeError(`XML cannot hold the character ${codePointName(text, offset)} in ${quoted(text)}`);
}

/** Returns `name`, or throws if XML does not allow it. */
export function checkedName(name: string): string {
  if (!isQualifiedName(name)) throw new RangeError(`${quoted(name)} is not a valid XML name`);
  return name;
}
