import { QObject } from "../objects/object.js";
import { typeNameOf } from "../variant/conversions.js";
import { formatDouble } from "../variant/number-text.js";
import { copyVariant, isPlainObject } from "../variant/plain-values.js";
import { QVariant, VariantMap } from "../variant/variant.js";

const ESCAPES: Record<string, string> = { '"': '"', "\\": "\\", "\b": "b", "\f": "f", "\n": "n", "\r": "r", "\t": "t" };

const hex = (value: number, digits: number): string => value.toString(16).toUpperCase().padStart(digits, "0");

/** A string as `QDebug` prints a `QString`: in quotes, with what is not printable escaped. */
export function quoteForDebug(text: string): string {
  const escape = (character: string): string => {
    const code = character.codePointAt(0)!;
    return `\\${ESCAPES[character] ?? (code > 0xffff ? `U${hex(code, 8)}` : `u${hex(code, 4)}`)}`;
  };
  return `"${text.replace(/["\\\p{C}]/gu, escape)}"`;
}

function quoteBytes(bytes: Uint8Array): string {
  const escape = (match: string, byte: string, next = ""): string =>
    byte in ESCAPES
      ? `\\${ESCAPES[byte]}${next}`
      : // The quotes keep a hexadecimal digit that follows from being read as part of the escape.
        `\\x${hex(match.charCodeAt(0), 2)}${next && `""${next}`}`;
  const text = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return `"${text.replace(/(["\\]|[^ -~])([\da-fA-F])?/g, escape)}"`;
}

const addresses = /* @__PURE__ */ new WeakMap<QObject, number>();
let addressCount = 0;

/** Objects have no address, so each gets a number when it is first printed. */
function describeObject(object: QObject): string {
  if (!addresses.has(object)) addresses.set(object, ++addressCount);
  const name = object.objectName() && `, name = ${quoteForDebug(object.objectName())}`;
  return `${object.constructor.name}(0x${addresses.get(object)!.toString(16)}${name})`;
}

/** `value` as `QDebug` prints a `QVariant` that holds it. */
function variantForDebug(value: unknown, enclosing: readonly unknown[]): string {
  if (value instanceof QVariant || value instanceof VariantMap) return variantForDebug(copyVariant(value), enclosing);
  if (value === undefined) return "QVariant(Invalid)";
  return `QVariant(${typeNameOf(value)}, ${describe(value, enclosing, true)})`;
}

/** A list of strings, of numbers, of booleans or of objects is taken for a typed one, and any other for a `QVariantList`. */
function describeList(list: readonly unknown[], enclosing: readonly unknown[], isInVariant: boolean): string {
  const isTyped =
    !isInVariant &&
    list.every((item) => (typeof item === "object" ? item instanceof QObject : true) && typeof item === typeof list[0]);
  return `QList(${Array.from(list, (item) => (isTyped ? describe : variantForDebug)(item, enclosing)).join(", ")})`;
}

function describeContainer(value: object, enclosing: readonly unknown[], isInVariant: boolean): string | undefined {
  const inner = (item: unknown): string => describe(item, enclosing);
  if (Array.isArray(value)) return describeList(value, enclosing, isInVariant);
  if (value instanceof Set) return `QSet(${Array.from(value, inner).join(", ")})`;
  if (value instanceof Map)
    return `QMap(${Array.from(value, ([key, item]) => `(${inner(key)}, ${inner(item)})`).join("")})`;
  if (!isPlainObject(value)) return undefined;
  const keys = Object.keys(value).sort();
  return `QMap(${keys.map((key) => `(${inner(key)}, ${variantForDebug(value[key], enclosing)})`).join("")})`;
}

/** `enclosing` holds the containers around `value`, so that a cycle ends. */
function describe(value: unknown, enclosing: readonly unknown[], isInVariant = false): string {
  if (typeof value === "string") return quoteForDebug(value);
  if (typeof value === "number") return Number.isSafeInteger(value) ? String(value) : formatDouble(value);
  if (value === undefined) return variantForDebug(value, enclosing);
  if (value === null) return "(nullptr)";
  if (typeof value !== "object") return (value as boolean | bigint | symbol).toString();
  if (value instanceof QVariant) return variantForDebug(value, enclosing);
  if (value instanceof VariantMap) return describe(copyVariant(value), enclosing);
  if (value instanceof QObject) return describeObject(value);
  if (value instanceof Uint8Array) return quoteBytes(value);
  if (value instanceof URL) return `QUrl(${quoteForDebug(value.href)})`;
  if (value instanceof Date) {
    const text = Number.isNaN(value.getTime())
      ? "Invalid"
      : value.toISOString().replace("T", " ").replace("Z", " UTC Qt::UTC");
    return `QDateTime(${text})`;
  }
  if (enclosing.includes(value)) return "...";
  const container = describeContainer(value, [...enclosing, value], isInVariant);
  if (container !== undefined) return container;
  return value.toString === Object.prototype.toString ? `${value.constructor.name}()` : (value as Error).toString();
}

/** One item of a debug stream. A string stands for a C++ literal, which is printed as it is. */
export function itemForDebug(item: unknown): string {
  return typeof item === "string" ? item : describe(item, []);
}
