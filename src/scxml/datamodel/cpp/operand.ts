import { copyVariant, isPlainObject, variantContents } from "../../../core/variant/plain-values.js";

/** The C++ types that the data model tells apart. */
export type CppTypeName =
  | "bool"
  | "char"
  | "qint8"
  | "quint8"
  | "short"
  | "ushort"
  | "int"
  | "uint"
  | "qint64"
  | "quint64"
  | "float"
  | "double"
  | "const char*"
  | "QChar"
  | "QString"
  | "QStringList"
  | "QVariant"
  | "QVariantList"
  | "QVariantMap";

/** The result of a C++ expression: a plain value, with its C++ type where that is known. */
export interface Operand {
  readonly value: unknown;
  readonly type?: CppTypeName | undefined;
  /** Present if the expression names a variable. It takes a value of the right type that nothing else shares. */
  readonly store?: ((value: unknown) => void) | undefined;
}

export const bool = (value: boolean): Operand => ({ value, type: "bool" });
export const int = (value: number): Operand => ({ value, type: "int" });
export const string = (value: string): Operand => ({ value, type: "QString" });
export const characters = (value: string): Operand => ({ value, type: "const char*" });
export const VOID: Operand = { value: undefined };

/** A class, since an object literal with a getter is slow to make. */
class Place implements Operand {
  readonly type: Operand["type"];
  readonly store: Operand["store"];
  readonly #read: () => unknown;

  constructor(read: () => unknown, store: Operand["store"], type: Operand["type"]) {
    this.#read = read;
    this.store = store;
    this.type = type;
  }

  get value(): unknown {
    return this.#read();
  }
}

/** An operand that is read when it is used, as a C++ reference is. */
export function place(read: () => unknown, store: Operand["store"], type?: CppTypeName): Operand {
  return new Place(read, store, type);
}

export function variable(value: unknown, type: CppTypeName | undefined): Operand {
  const operand = { value, type, store: (next: unknown): void => void (operand.value = next) };
  return operand;
}

/** Whether a value stands for a `QVariantMap` or a struct. An object literal with methods stands for a pointer. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return isPlainObject(value) && !Object.values(value).some((item) => typeof item === "function");
}

/** How to copy each lambda, with what it has captured by value. */
export const copiers = /* @__PURE__ */ new WeakMap<object, () => unknown>();

/** The arrays that were a `QStringList` when they went into a `QVariant`. Any other counts as a `QVariantList`. */
export const stringLists = /* @__PURE__ */ new WeakSet<object>();

/** Copies containers and lambdas, as assignment does in C++. */
export function copyValue(value: unknown): unknown {
  if (typeof value === "function") return copiers.get(value)?.() ?? value;
  if (typeof value !== "object" || !value) return value;
  if (value instanceof Map) return new Map([...value].map(([key, item]) => [key, copyValue(item)]));
  if (value instanceof Set) return new Set(value);
  if (!Array.isArray(value) && !isRecord(value) && !variantContents.has(value)) return value;
  const copy = copyVariant<object>(value);
  if (stringLists.has(value)) stringLists.add(copy);
  return copy;
}

/** A variable that starts as a copy of an operand, with its type. */
export const copyOperand = ({ value, type }: Operand): Operand => variable(copyValue(value), type);

/** Names a value's kind in messages. */
export function describe(value: unknown): string {
  if (value === undefined) return "an undefined value";
  if (value === null) return "a null pointer";
  if (Array.isArray(value)) return "a list";
  if (isRecord(value)) return "a map";
  return typeof value === "object" ? value.constructor?.name || "an object" : `a ${typeof value}`;
}

export function expected(what: string, value: unknown): never {
  throw new TypeError(`expected ${what} but found ${describe(value)}`);
}

export function notSupported(what: string): never {
  throw new TypeError(`${what} is not supported; move it into a method of the data model`);
}
