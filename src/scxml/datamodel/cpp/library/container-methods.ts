import { isPlainObject, setEntry } from "../../../../core/variant/plain-values.js";
import { integerOf, textOf } from "../conversions.js";
import { bool, copyValue, type CppTypeName, expected, int, type Operand, place, string, VOID } from "../operand.js";
import { areEqual, isLess } from "../operators.js";
import { characterAt, checkedIndex } from "./string-methods.js";
import type { Methods } from "./variant-methods.js";

const listOf = ({ value }: Operand): unknown[] => value as unknown[];
const sizeOf = (value: number): Operand => ({ value, type: "qint64" });

function itemType({ type }: Operand): CppTypeName | undefined {
  return type === "QStringList"
    ? "QString"
    : type === "QVariantList" || type === "QVariantMap"
      ? "QVariant"
      : undefined;
}

function listItem(self: Operand, index: Operand): Operand {
  const list = listOf(self);
  const position = checkedIndex(index, list.length);
  return place(
    () => list[position],
    (value) => (list[position] = value),
    itemType(self),
  );
}

function listValue(self: Operand, index: Operand, fallback?: Operand): Operand {
  const value = listOf(self)[integerOf(index)] ?? fallback?.value ?? (self.type === "QStringList" ? "" : undefined);
  return { value: copyValue(value), type: itemType(self) };
}

function insert(self: Operand, index: Operand, item: Operand): Operand {
  listOf(self).splice(checkedIndex(index, listOf(self).length + 1), 0, copyValue(item.value));
  return VOID;
}

/** As in Qt, a list is appended item by item. */
function append(self: Operand, item: Operand): Operand {
  const value = copyValue(item.value);
  listOf(self).push(...(Array.isArray(value) && item.type !== "QVariant" ? (value as unknown[]) : [value]));
  return VOID;
}

function takeAt(self: Operand, index: Operand): Operand {
  return { value: listOf(self).splice(checkedIndex(index, listOf(self).length), 1)[0], type: itemType(self) };
}

function removeAll(self: Operand, item: Operand): Operand {
  const unwanted = { value: item.value, type: item.type };
  let count = 0;
  for (let index; (index = indexOf(self, unwanted)) >= 0; count++) listOf(self).splice(index, 1);
  return sizeOf(count);
}

const indexOf = (self: Operand, item: Operand): number => listOf(self).findIndex((value) => areEqual({ value }, item));
const lastIndex = (self: Operand): Operand => int(listOf(self).length - 1);
const listSize = (self: Operand): Operand => sizeOf(listOf(self).length);
const first = (self: Operand): Operand => listItem(self, int(0));
const last = (self: Operand): Operand => listItem(self, lastIndex(self));
const pushBack = (self: Operand, item: Operand): Operand => insert(self, listSize(self), item);
const takeFirst = (self: Operand): Operand => takeAt(self, int(0));
const takeLast = (self: Operand): Operand => takeAt(self, lastIndex(self));

/** The methods of `QList`, `QQueue` and `QStack`, for arrays. */
export const LIST_METHODS: Methods = {
  "isEmpty/0": (self) => bool(listOf(self).length === 0),
  "empty/0": (self) => bool(listOf(self).length === 0),
  "size/0": listSize,
  "length/0": listSize,
  "count/0": listSize,
  "at/1": listItem,
  "value/1": listValue,
  "value/2": listValue,
  "first/0": first,
  "last/0": last,
  "contains/1": (self, item) => bool(indexOf(self, item) >= 0),
  "indexOf/1": (self, item) => sizeOf(indexOf(self, item)),
  "join/1": (self, separator) => string([...itemsOf(self)].map(textOf).join(textOf(separator))),
  "append/1": append,
  "push_back/1": pushBack,
  "prepend/1": (self, item) => insert(self, int(0), item),
  "insert/2": insert,
  "takeAt/1": takeAt,
  "takeFirst/0": takeFirst,
  "takeLast/0": takeLast,
  "removeAt/1": takeAt,
  "removeFirst/0": takeFirst,
  "removeLast/0": takeLast,
  "removeAll/1": removeAll,
  "enqueue/1": pushBack,
  "dequeue/0": takeFirst,
  "head/0": first,
  "push/1": pushBack,
  "pop/0": takeLast,
  "top/0": last,
  "clear/0": (self) => ({ value: void listOf(self).splice(0) }),
};

type MapView = Pick<Map<unknown, unknown>, "has" | "get" | "delete"> & {
  keys(): Iterable<unknown>;
  set(key: unknown, value: unknown): unknown;
};

/** The same interface for a `Map` and a plain object. */
function mapOf({ value }: Operand): MapView {
  if (value instanceof Map) return value;
  const record = value as Record<string, unknown>;
  const has = (key: unknown): boolean => Object.hasOwn(record, String(key));
  return {
    has,
    keys: () => Object.keys(record),
    get: (key) => (has(key) ? record[String(key)] : undefined),
    set: (key, item) => setEntry(record, String(key), item),
    delete: (key) => has(key) && delete record[String(key)],
  };
}

/** In ascending order, as a `QMap` has them. */
export function keysOf(self: Operand): unknown[] {
  return [...mapOf(self).keys()].sort((a, b) => (isLess({ value: a }, { value: b }) ? -1 : 1));
}

/** As in Qt, naming an entry of a map that is not there adds it. */
function mapItem(self: Operand, { value: key }: Operand): Operand {
  const map = mapOf(self);
  if (!map.has(key)) map.set(key, undefined);
  return place(
    () => map.get(key),
    (value) => map.set(key, value),
    itemType(self),
  );
}

function mapValue(self: Operand, key: Operand, fallback = VOID): Operand {
  const map = mapOf(self);
  return { value: copyValue(map.has(key.value) ? map.get(key.value) : fallback.value), type: "QVariant" };
}

function take(self: Operand, key: Operand): Operand {
  const taken = mapValue(self, key);
  mapOf(self).delete(key.value);
  return taken;
}

const mapSize = (self: Operand): Operand => sizeOf([...mapOf(self).keys()].length);

/** The methods of `QMap`, for plain objects and for `Map`. */
export const MAP_METHODS: Methods = {
  "isEmpty/0": (self) => bool(mapSize(self).value === 0),
  "size/0": mapSize,
  "count/0": mapSize,
  "contains/1": (self, key) => bool(mapOf(self).has(key.value)),
  "value/1": mapValue,
  "value/2": mapValue,
  "keys/0": (self) => ({ value: keysOf(self) }),
  "values/0": (self) => ({ value: [...itemsOf(self)].map(({ value }) => copyValue(value)) }),
  "insert/2": (self, key, item) => ({ value: void mapOf(self).set(key.value, copyValue(item.value)) }),
  "remove/1": (self, key) => sizeOf(Number(mapOf(self).delete(key.value))),
  "take/1": take,
  "clear/0": (self) => ({ value: [...mapOf(self).keys()].forEach((key) => mapOf(self).delete(key)) }),
};

const setOf = ({ value }: Operand): Set<unknown> => value as Set<unknown>;

/** The methods of `QSet`, for `Set`. */
export const SET_METHODS: Methods = {
  "isEmpty/0": (self) => bool(setOf(self).size === 0),
  "size/0": (self) => sizeOf(setOf(self).size),
  "count/0": (self) => sizeOf(setOf(self).size),
  "contains/1": (self, item) => bool(setOf(self).has(item.value)),
  "insert/1": (self, item) => ({ value: void setOf(self).add(item.value) }),
  "remove/1": (self, item) => bool(setOf(self).delete(item.value)),
  "clear/0": (self) => ({ value: setOf(self).clear() }),
};

export const isMap = (value: unknown): boolean => value instanceof Map || isPlainObject(value);

/** `container[key]`. */
export function item(container: Operand, key: Operand): Operand {
  const { value } = container;
  if (Array.isArray(value)) return listItem(container, key);
  if (typeof value === "string") return characterAt(container, key);
  return isMap(value) ? mapItem(container, key) : expected("a list, a map or a string before '['", value);
}

/** What a range-based `for` visits. */
export function itemsOf({ value, type }: Operand): Operand[] {
  const container = { value: value instanceof Set ? [...value] : value, type };
  if (isMap(value)) return keysOf(container).map((key) => mapItem(container, { value: key }));
  const sequence = container.value;
  if (!Array.isArray(sequence) && typeof sequence !== "string") return expected("a list, a map or a string", value);
  return Array.from({ length: sequence.length }, (_, index) => item(container, int(index)));
}
