import type { CppTypeName } from "../../scxml/datamodel/cpp/operand.js";
import type { Cursor } from "./cursor.js";
import { literal, quote } from "./helper-calls.js";
import { CppError, type Token, unsupported } from "./tokenizer.js";

const ESCAPES = new Map(Object.entries({ a: 7, b: 8, f: 12, n: 10, r: 13, t: 9, v: 11 }));
const STRING_SUFFIXES = ["", "_s", "_qs", "_L1", "s"];
const MILLISECONDS = new Map(Object.entries({ ms: 1, s: 1000, min: 60_000, h: 3_600_000 }));

function integerType(value: number, suffix: string, isDecimal: boolean): CppTypeName {
  const isLong = suffix.includes("l");
  if (suffix.includes("u")) return isLong || value > 0xffffffff ? "quint64" : "uint";
  if (!isLong && value <= 0x7fffffff) return "int";
  return !isLong && !isDecimal && value <= 0xffffffff ? "uint" : "qint64";
}

/** A number's value and type. A duration such as `2s` gives its milliseconds. */
function readNumber({ text, offset }: Token): [value: number, type: CppTypeName] {
  const plain = text.replaceAll("'", "").toLowerCase();
  const [, digits, suffix = ""] = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?l{0,2}|l{1,2}u)$/.exec(plain) ?? [];
  if (digits) {
    const value = /^0\d/.test(digits) ? parseInt(digits, 8) : Number(digits);
    if (!Number.isSafeInteger(value)) unsupported(`${text}, which JavaScript cannot hold exactly`, offset);
    return [value, integerType(value, suffix, !digits.startsWith("0"))];
  }
  const [, count, unit = ""] = /^(0|[1-9]\d*)(ms|s|min|h)$/.exec(plain) ?? [];
  if (count) return [Number(count) * MILLISECONDS.get(unit)!, "qint64"];
  const [, decimal, size] = /^((?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?|\d+e[+-]?\d+)(f?)$/.exec(plain) ?? [];
  if (!decimal) return unsupported(`the number ${text}`, offset);
  return size ? [Math.fround(Number(decimal)), "float"] : [Number(decimal), "double"];
}

function unescape(body: string, offset: number): string {
  return body.replace(/\\(x[\da-fA-F]+|[0-7]{1,3}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[^])/g, (whole, escape: string) => {
    if (escape === "\n") return "";
    if (`\\'"?`.includes(escape)) return escape;
    const code = ESCAPES.get(escape) ?? (/^\d/.test(escape) ? parseInt(escape, 8) : parseInt(escape.slice(1), 16));
    if (!(code <= 0x10ffff)) throw new CppError(`unknown escape sequence ${whole}`, offset);
    // What a byte above 127 means depends on the function that receives it.
    if (code > 127 && !/^u/i.test(escape)) unsupported(`the byte ${whole}`, offset);
    return String.fromCodePoint(code);
  });
}

function readString({ text, offset }: Token): string {
  const [start, end] = [text.indexOf('"'), text.lastIndexOf('"')];
  const body = text.slice(start + 1, end);
  if (!STRING_SUFFIXES.includes(text.slice(end + 1))) unsupported(`the suffix ${text.slice(end + 1)}`, offset);
  if (text[start - 1] === "R") return body.slice(body.indexOf("(") + 1, body.lastIndexOf(")"));
  const value = unescape(body, offset);
  return value.includes("\0") ? unsupported("a string with a null character", offset) : value;
}

function readCharacter({ text, offset }: Token): [value: string, type: CppTypeName] {
  const [start, end] = [text.indexOf("'"), text.lastIndexOf("'")];
  const value = unescape(text.slice(start + 1, end), offset);
  if (!["", "_L1"].includes(text.slice(end + 1))) unsupported(`the suffix ${text.slice(end + 1)}`, offset);
  if (value.length === 1 && (start > 0 || value < "\x80")) return [value, start > 0 ? "QChar" : "char"];
  throw new CppError(`${text.slice(0, 40)} is not one character; a C++ string is in double quotes`, offset);
}

/** Takes a number, a character or adjacent strings, if that is next. */
export function readLiteral(cursor: Cursor): { code: string; form: "number" | "text" } | undefined {
  const { kind } = cursor.peek();
  if (kind === "number") {
    const [value, type] = readNumber(cursor.next());
    return { code: literal(String(value), type), form: "number" };
  }
  if (kind === "character") {
    const [value, type] = readCharacter(cursor.next());
    return { code: literal(quote(value), type), form: "text" };
  }
  if (kind !== "string") return undefined;
  let value = "";
  while (cursor.peek().kind === "string") value += readString(cursor.next());
  const hasSuffix = !cursor.peek(-1).text.endsWith('"');
  return { code: literal(quote(value), hasSuffix ? "QString" : "const char*"), form: "text" };
}
