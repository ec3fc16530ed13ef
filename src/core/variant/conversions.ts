// The conversions of Qt 6's QVariant, on plain values. `QVariant` and the C++ data model both use them.
import { QObject } from "../objects/object.js";
import { isPlainObject, type QVariantMap } from "./plain-values.js";
import { formatShortest, parseDouble, parseInteger, round, wrapAround } from "./number-text.js";

/** JavaScript has one type of number, so a whole one counts as an integer. */
export const isWhole = (value: unknown): boolean => typeof value === "bigint" || Number.isSafeInteger(value);

/** The text of a `QString` or a `QByteArray`, which convert alike. */
function textOf(value: unknown): string | undefined {
  return typeof value === "string" ? value : value instanceof Uint8Array ? new TextDecoder().decode(value) : undefined;
}

export function toDouble(value: unknown): number {
  const text = textOf(value);
  if (text !== undefined) return parseDouble(text) ?? 0;
  return typeof value === "number" || typeof value === "boolean" || typeof value === "bigint" ? Number(value) : 0;
}

/** Qt converts through 64 bits, and then cuts the result down to the type. */
export function toInteger(value: unknown, bits: number, isSigned: boolean): number {
  return Number(wrapAround(toInt64(value, isSigned), bits, isSigned));
}

function toInt64(value: unknown, isSigned: boolean): bigint {
  if (typeof value === "bigint") return value;
  const text = textOf(value);
  if (text !== undefined) return parseInteger(text, 64, isSigned) ?? 0n;
  const rounded = round(toDouble(value));
  // C++ leaves a double that is out of range undefined. This is what Qt gives on x86.
  return Math.abs(rounded) < 2 ** 63 ? BigInt(rounded) : -(2n ** 63n);
}

/** A `double` is rounded first, so 0.1 is false. */
export function toBool(value: unknown): boolean {
  const text = textOf(value);
  return text === undefined ? round(toDouble(value)) !== 0 : !/^(0|false|)$/i.test(text);
}

export function toText(value: unknown): string {
  if (typeof value === "boolean" || isWhole(value)) return String(value);
  if (typeof value === "number") return formatShortest(value);
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? "" : value.toISOString();
  return value instanceof URL ? value.href : (textOf(value) ?? "");
}

export function toStringList(value: unknown): string[] {
  return Array.isArray(value) ? Array.from(value, toText) : typeof value === "string" ? [value] : [];
}

/** A list is not copied. A string is a list of its characters. */
export function toList(value: unknown): unknown[] {
  return Array.isArray(value) ? value : typeof value === "string" ? value.split("") : [];
}

/** A map is not copied. */
export function toMap(value: unknown): QVariantMap {
  return isPlainObject(value) ? value : {};
}

/** The name of the C++ type that a `QVariant` would hold the value in; `""` if it is invalid. */
export function typeNameOf(value: unknown): string {
  if (value === undefined) return "";
  if (value === null) return "std::nullptr_t";
  if (typeof value === "boolean") return "bool";
  if (typeof value === "string") return "QString";
  if (isWhole(value)) return typeof value === "number" && (value | 0) === value ? "int" : "qlonglong";
  if (typeof value === "number") return "double";
  if (Array.isArray(value)) return "QVariantList";
  if (isPlainObject(value)) return "QVariantMap";
  if (value instanceof Uint8Array) return "QByteArray";
  if (value instanceof Date) return "QDateTime";
  if (value instanceof URL) return "QUrl";
  return value instanceof QObject ? "QObject*" : "QJSValue";
}
