import { LineCounter, normalizeLineEnds } from "./lines.js";
import type { Problem } from "../tree.js";

/** The characters of a file. With a problem, `text` is empty: garbled text is never handed on. */
export interface DecodedText {
  /** The characters, without a byte-order mark. */
  text: string;
  /** Why the bytes could not be read. */
  problem?: Problem;
}

/** Bytes 0x80 to 0x9F in Windows-1252, which Node 20's `TextDecoder` reads as Latin-1. U+FFFD marks the unassigned. */
const WINDOWS_1252 = "€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
/** A lone surrogate, which no valid text has, marks bytes that do not fit. */
const FAULT = "\uD800";
const LATIN_1_NAME = /^(iso[-_]?8859-1|latin-?1|l1)$/i;
const DECLARED_ENCODING = /^<\?xml\s[^>]*?\bencoding\s*=\s*["']([^"'>]*)["']/;

/** Reads XML in the encoding that its byte-order mark or its declaration names, or else in UTF-8. */
export function decodeXml(source: string | Uint8Array): DecodedText {
  if (typeof source === "string") return decodeText(source);
  const encoding = markedEncoding(source) ?? declaredEncoding(source) ?? "UTF-8";
  return decode(source, encoding, "save the file as UTF-8, or name its real encoding in the XML declaration");
}

/** Reads a script, data or JSON file: UTF-8, or UTF-16 in either byte order. */
export function decodeText(source: string | Uint8Array): DecodedText {
  if (typeof source === "string") return { text: source.charCodeAt(0) === 0xfeff ? source.slice(1) : source };
  return decode(source, markedEncoding(source) ?? "UTF-8", "save the file as UTF-8");
}

/** The encoding shown by a byte-order mark, or by the zero bytes of a first character that is ASCII. */
function markedEncoding(bytes: Uint8Array): string | undefined {
  const [first, second, third, fourth] = [bytes[0], bytes[1], bytes[2], bytes[3]];
  if (first === 0xef && second === 0xbb && third === 0xbf) return "UTF-8";
  if (first === 0 && second === 0 && fourth) return "UTF-32BE";
  if (first && third === 0 && fourth === 0) return "UTF-32LE";
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "UTF-16LE";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "UTF-16BE";
  return undefined;
}

function declaredEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[1] !== "?".charCodeAt(0)) return undefined;
  const name = DECLARED_ENCODING.exec(fromCodeUnits(bytes.subarray(0, 256)))?.[1];
  // A declaration that can be read byte by byte is not in UTF-16, whatever it says: an editor saved the file anew.
  return name && /^(utf-?(8|16)|(us-)?ascii)/i.test(name) ? undefined : name;
}

function decode(bytes: Uint8Array, encoding: string, advice: string): DecodedText {
  if (LATIN_1_NAME.test(encoding)) return { text: fromCodeUnits(bytes) };
  const misfit = `the bytes here are not valid ${encoding}; ${advice}`;
  const decoder = decoderFor(encoding);
  if (!decoder && /^UTF-(8|16)/.test(encoding)) {
    const text = (encoding === "UTF-8" ? decodeUtf8(bytes) : decodeUtf16(bytes, encoding === "UTF-16LE")).replace(
      /^\uFEFF/,
      "",
    );
    const fault = text.search(/\p{Surrogate}/u);
    return fault < 0 ? { text } : failure(text, misfit, fault);
  }
  if (!decoder) return failure("", `the encoding '${encoding}' is not supported; save the file as UTF-8`);
  if (decoder.encoding === "windows-1252") {
    const text = fromCodeUnits(bytes).replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]!);
    return text.includes("\uFFFD") ? failure(text, misfit) : { text };
  }
  try {
    return { text: decoder.decode(bytes) };
  } catch {
    return failure(new TextDecoder(encoding).decode(bytes), misfit);
  }
}

/** The platform's decoder, if it knows the encoding. Some hosts, such as Jest's jsdom, have no decoder at all. */
function decoderFor(encoding: string): TextDecoder | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    return undefined;
  }
}

/** The text with one character for each item, which for bytes is Latin-1. */
function fromCodeUnits(units: Uint8Array | Uint16Array): string {
  let text = "";
  for (let start = 0; start < units.length; start += 8192) {
    text += Reflect.apply(String.fromCharCode, undefined, units.subarray(start, start + 8192));
  }
  return text;
}

function decodeUtf8(bytes: Uint8Array): string {
  return fromCodeUnits(bytes).replace(/[\xC0-\xDF].|[\xE0-\xEF]..|[\xF0-\xF7]...|[\x80-\xFF]/g, (sequence) => {
    try {
      return decodeURIComponent(sequence.replace(/./g, (byte) => `%${byte.charCodeAt(0).toString(16)}`));
    } catch {
      return FAULT;
    }
  });
}

function decodeUtf16(bytes: Uint8Array, isLittleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const units = new Uint16Array(bytes.length >> 1).map((_, index) => view.getUint16(2 * index, isLittleEndian));
  return fromCodeUnits(units) + (bytes.length % 2 === 0 ? "" : FAULT);
}

/** A problem at the first fault in `garbled`, which is by default its first replacement character. */
function failure(garbled: string, message: string, offset = garbled.indexOf("\uFFFD")): DecodedText {
  const before = garbled.slice(0, Math.max(0, offset));
  const position = new LineCounter(normalizeLineEnds(before)).moveTo(Infinity);
  return { text: "", problem: { severity: "error", message, line: position.line, column: position.column } };
}
