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

/** Copies as a `QVariant` does: plain objects and arrays deeply, cycles included, and all else by reference. */
export function copyVariant<Value>(value: Value, copies?: Map<unknown, unknown>): Value {
  if (typeof value !== "object") return value;
  const isList = Array.isArray(value);
  if (!isList && !isPlainObject(value)) return value;
  const known = copies?.get(value);
  if (known) return known as Value;

  const copy = (isList ? value.slice() : { ...value }) as QVariantMap;
  copies?.set(value, copy);
  for (const key in copy) {
    const item = copy[key];
    // Flat payloads are the common case and need no map of copies.
    if (typeof item === "object" && item) copy[key] = copyVariant(item, (copies ??= new Map([[value, copy]])));
  }
  return copy as Value;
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
