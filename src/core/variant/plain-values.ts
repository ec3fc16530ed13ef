/** Stands for Qt's `QVariantMap`: a plain object. */
export type QVariantMap = Record<string, unknown>;

/** Whether `value` is an object literal and not an instance of a class. */
export function isPlainObject(value: unknown): value is QVariantMap {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/** Sets a key, also one named `__proto__`. */
export function setEntry(map: QVariantMap, key: string, value: unknown): void {
  if (key !== "__proto__") map[key] = value;
  else Object.defineProperty(map, key, { value, writable: true, enumerable: true, configurable: true });
}

/** What each `QVariant`, and each map or list that one has made, holds. */
export const variantContents = /* @__PURE__ */ new WeakMap<object, unknown>();

/**
 * Copies as a `QVariant` does: plain objects and arrays deeply, cycles included, and all else by reference. A
 * `QVariant` becomes the plain value that it holds.
 */
export function copyVariant<Value>(value: Value): Value {
  return copy(value, false);
}

/** Copies as {@link copyVariant} does, but a `QVariant` stays one, since the receiver has declared that type. */
export function copyArgument<Value>(value: Value): Value {
  return copy(value, true);
}

function copy<Value>(value: Value, keepsVariants: boolean, copies?: Map<unknown, unknown>): Value {
  if (typeof value !== "object" || value === null) return value;
  if (keepsVariants && variantContents.has(value)) return value;
  const isList = Array.isArray(value);
  if (!isList && !isPlainObject(value)) {
    return variantContents.has(value) ? copy(variantContents.get(value) as Value, false, copies) : value;
  }
  const known = copies?.get(value);
  if (known) return known as Value;

  const result = (isList ? value.slice() : { ...value }) as QVariantMap;
  copies?.set(value, result);
  for (const key in result) {
    const item = result[key];
    if (typeof item !== "object" || item === null) continue;
    // Flat payloads are the common case and need no map of copies.
    copies ??= new Map([[value, result]]);
    result[key] = copy(item, keepsVariants, copies);
  }
  return result as Value;
}

/** Compares as a `QVariant` does. Data that is nested deeper than `depth`, as a cycle is, counts as different. */
export function isSameVariant(a: unknown, b: unknown, depth = 16): boolean {
  if (Object.is(a, b)) return true;
  if (depth === 0 || !(Array.isArray(a) ? Array.isArray(b) : isPlainObject(a) && isPlainObject(b))) return false;
  const [first, second] = [a as QVariantMap, b as QVariantMap];
  return Object.keys({ ...first, ...second }).every(
    (key) => key in first && key in second && isSameVariant(first[key], second[key], depth - 1),
  );
}
