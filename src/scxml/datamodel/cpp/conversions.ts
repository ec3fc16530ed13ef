import { isPlainObject } from "../../../core/variant/plain-values.js";
import { copyValue, type CppTypeName, expected, type Operand, stringLists } from "./operand.js";

/** Every integer is exact up to here. */
function exact(value: number): number {
  if (Number.isSafeInteger(value)) return value + 0;
  throw new RangeError(`${value} is beyond the integers that JavaScript holds exactly`);
}

export function nonNegative(value: number): number {
  if (value >= 0) return value;
  throw new RangeError(`${value} is negative where an unsigned type of unknown or 64-bit width would wrap around`);
}

/** What each arithmetic type makes of a number. */
export const NARROWINGS: Partial<Record<CppTypeName, (value: number) => number>> = {
  qint8: (value) => (value << 24) >> 24,
  quint8: (value) => value & 0xff,
  short: (value) => (value << 16) >> 16,
  ushort: (value) => value & 0xffff,
  int: (value) => value | 0,
  uint: (value) => value >>> 0,
  qint64: (value) => exact(Math.trunc(value)),
  quint64: (value) => nonNegative(exact(Math.trunc(value))),
  float: (value) => Math.fround(value),
  double: (value) => value,
};

export const isTypeName = (name: unknown): name is CppTypeName =>
  Object.hasOwn(NARROWINGS, String(name)) ||
  /^(bool|char|const char\*|QChar|QString(List)?|QVariant(List|Map)?)$/.test(String(name));

export const isFloating = (type: CppTypeName | undefined): boolean => type === "double" || type === "float";

/** A character is a string of length 1, and counts as its code. */
export function numberOf({ value, type }: Operand): number {
  if (typeof value === "number") return value;
  if (typeof value === "boolean") return Number(value);
  if (typeof value === "bigint") return exact(Number(value));
  const isString = type === "QString" || type === "const char*";
  if (typeof value !== "string" || value.length !== 1 || isString) return expected("a number", value);
  return type === "char" ? NARROWINGS.qint8!(value.charCodeAt(0)) : value.charCodeAt(0);
}

export const integerOf = (operand: Operand): number => Math.trunc(numberOf(operand));

export function textOf({ value }: Operand): string {
  return typeof value === "string" ? value : expected("a string", value);
}

export function truthOf(operand: Operand): boolean {
  const { value, type } = operand;
  if (typeof value === "boolean") return value;
  if (typeof value === "number" || type === "char") return numberOf(operand) !== 0;
  if (type === "const char*") return value !== null;
  const isWrong = typeof value === "string" || Array.isArray(value) || value instanceof Promise;
  return isWrong ? expected("a boolean, a number or a pointer", value) : !!value;
}

/** The implicit conversion to `type`, as a copy. */
export function convert(operand: Operand, type: CppTypeName | undefined): unknown {
  const narrow = type && NARROWINGS[type];
  if (narrow) return narrow(numberOf(operand));
  const { value } = operand;
  switch (type) {
    case "bool":
      return truthOf(operand);
    case "char":
      return String.fromCharCode(numberOf(operand) & 0xff);
    case "QChar":
      return String.fromCharCode(numberOf(operand));
    case "QString":
      return textOf(operand);
    case "QStringList":
    case "QVariantList":
      return Array.isArray(value) ? copyValue(value) : expected("a list", value);
    case "QVariantMap":
      return isPlainObject(value) ? copyValue(value) : expected("a map", value);
    default:
      return toVariant(value, operand.type);
  }
}

function toVariant(value: unknown, type: CppTypeName | undefined): unknown {
  const copy = copyValue(value);
  if (type === "QStringList" && Array.isArray(copy)) stringLists.add(copy);
  if (type === "QVariantList") stringLists.delete(copy as object);
  return copy;
}

/** What a default constructor gives. */
export function defaultValue(type: CppTypeName): unknown {
  if (type === "QString") return "";
  if (type === "QStringList" || type === "QVariantList") return [];
  if (type === "QVariantMap") return {};
  return type === "QVariant" ? undefined : convert({ value: 0 }, type);
}
