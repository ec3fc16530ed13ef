// Each of the three classes makes instances of the others, so they share a file.
import { checkArgument } from "../arguments.js";
import { copyVariant, type QVariantMap, setEntry, variantContents } from "./plain-values.js";
import { toBool, toDouble, toInteger, toList, toMap, toStringList, toText, typeNameOf } from "./conversions.js";

/**
 * Reads a plain value as Qt reads a `QVariant`: each conversion gives its type, or that type's default, and never
 * throws. It holds a copy of the value and does not change. `submitEvent`, `setData` and `setInitialValues` take a
 * `QVariant`, its map or its list for the plain value.
 *
 * @example
 * ```ts
 * const data = new QVariant({ n: "42" }).toMap();
 * console.log(data.value("n").toInt(), data.value("missing").toInt()); // 42 0
 * ```
 */
export class QVariant {
  readonly #value: unknown;

  /** Holds a copy of `value`. Without one, or for `undefined`, the variant is invalid. */
  constructor(value?: unknown) {
    this.#value = copyVariant(value);
    variantContents.set(this, this.#value);
  }

  /** The same as the constructor. */
  static fromValue(value: unknown): QVariant {
    return new QVariant(value);
  }

  /** A copy of the plain value. It stands for `value<T>()`, but converts nothing. */
  value(): unknown {
    return copyVariant(this.#value);
  }

  /** Whether there is a value: anything but `undefined`. */
  isValid(): boolean {
    return this.#value !== undefined;
  }

  /** Whether the value is `undefined` or `null`. As in Qt 6, an empty string is not null. */
  isNull(): boolean {
    return this.#value === undefined || this.#value === null;
  }

  /** The C++ type, such as `"int"`, `"double"`, `"QString"` or `"QVariantMap"`; `""` if the variant is invalid. */
  typeName(): string {
    return typeNameOf(this.#value);
  }

  /** True for a number that does not round to 0, and for any string but `""`, `"0"` and `"false"` in any case. */
  toBool(): boolean {
    return toBool(this.#value);
  }

  /** Rounds a number and wraps it to 32 bits. A string must be a decimal integer, so `"2.5"` gives 0. */
  toInt(): number {
    return toInteger(this.#value, 32, true);
  }

  /** As {@link toInt}, but unsigned: -1 gives 4294967295, and `"-1"` gives 0. */
  toUInt(): number {
    return toInteger(this.#value, 32, false);
  }

  /** As {@link toInt}, with 64 bits. Beyond 2^53 the result is the nearest number. */
  toLongLong(): number {
    return toInteger(this.#value, 64, true);
  }

  /** As {@link toUInt}, with 64 bits. Beyond 2^53 the result is the nearest number. */
  toULongLong(): number {
    return toInteger(this.#value, 64, false);
  }

  /** The value of a number, a boolean, or a string that spells a number; otherwise 0. */
  toDouble(): number {
    return toDouble(this.#value);
  }

  /** The same as {@link toDouble}. */
  toReal(): number {
    return this.toDouble();
  }

  /** As {@link toDouble}, in single precision. */
  toFloat(): number {
    return Math.fround(this.toDouble());
  }

  /** The text of a string, a number, a boolean, UTF-8 bytes, a `URL` or a `Date` (in UTC); otherwise `""`. */
  toString(): string {
    return toText(this.#value);
  }

  /** The text of each item of a list, or a list of the one string; otherwise an empty list. */
  toStringList(): string[] {
    return toStringList(this.#value);
  }

  /** The items of a list, or the characters of a string; otherwise an empty list. */
  toList(): VariantList {
    return new VariantList(toList(this.#value));
  }

  /** The entries of a plain object; otherwise an empty map. */
  toMap(): VariantMap {
    return new VariantMap(toMap(this.#value));
  }

  /** The same as {@link toMap}. */
  toHash(): VariantMap {
    return this.toMap();
  }

  /** Lets `JSON.stringify` write the plain value. */
  toJSON(): unknown {
    return this.value();
  }
}

/**
 * What {@link QVariant.toMap} gives: a copy of a plain object, with the methods of `QMap`. Write `map.value(key)` and
 * `map.insert(key, value)` for `map[key]`. Keys are in ascending order, and iterating gives the values, as in C++.
 */
export class VariantMap implements Iterable<QVariant> {
  readonly #entries: QVariantMap;

  /** @hidden */
  constructor(entries: QVariantMap) {
    this.#entries = copyVariant(entries);
    variantContents.set(this, this.#entries);
  }

  /** The value for `key`. If there is none, it is `defaultValue`, or else invalid. */
  value(key: string, defaultValue?: unknown): QVariant {
    return new QVariant(this.contains(key) ? this.#entries[key] : defaultValue);
  }

  /** Whether there is an entry for `key`. */
  contains(key: string): boolean {
    return Object.hasOwn(this.#entries, checkArgument("key", "string", key));
  }

  /** The keys, in ascending order. */
  keys(): string[] {
    return Object.keys(this.#entries).sort();
  }

  /** The values, in the order of their keys. */
  values(): VariantList {
    return new VariantList(this.keys().map((key) => this.#entries[key]));
  }

  /** The number of entries. */
  size(): number {
    return Object.keys(this.#entries).length;
  }

  /** The same as {@link size}. */
  count(): number {
    return this.size();
  }

  /** Whether there are no entries. */
  isEmpty(): boolean {
    return this.size() === 0;
  }

  /** Adds or replaces an entry, with a copy of `value`. */
  insert(key: string, value: unknown): void {
    setEntry(this.#entries, checkArgument("key", "string", key), copyVariant(value));
  }

  /** Removes an entry, and returns how many there were: 1 or 0. */
  remove(key: string): number {
    return Number(this.contains(key) && delete this.#entries[key]);
  }

  /** Removes an entry and returns its value. */
  take(key: string): QVariant {
    const value = this.value(key);
    this.remove(key);
    return value;
  }

  /** Removes all entries. */
  clear(): void {
    for (const key of this.keys()) this.remove(key);
  }

  /** Iterates over {@link values}. */
  [Symbol.iterator](): Iterator<QVariant> {
    return this.values()[Symbol.iterator]();
  }

  /** A copy of the plain object, which `JSON.stringify` writes. */
  toJSON(): QVariantMap {
    return copyVariant(this.#entries);
  }
}

/** What {@link QVariant.toList} gives: an array of variants that has the common methods of `QList` too. */
export class VariantList extends Array<QVariant> {
  /** @hidden `map`, `filter` and their kin give ordinary arrays. */
  static override get [Symbol.species](): ArrayConstructor {
    return Array;
  }

  /** @hidden */
  constructor(items: readonly unknown[]) {
    super();
    for (const item of items) this.append(item);
    variantContents.set(this, this);
  }

  /** The item at `index`. It throws a `RangeError` if there is none, also for a negative index. */
  override at(index: number): QVariant {
    const item = this[index];
    if (item) return item;
    throw new RangeError(`index ${index} is out of range for a size of ${this.length}`);
  }

  /** The item at `index`. If there is none, it is `defaultValue`, or else invalid. */
  value(index: number, defaultValue?: unknown): QVariant {
    return this[index] ?? new QVariant(defaultValue);
  }

  /** The first item. The list must not be empty. */
  first(): QVariant {
    return this.at(0);
  }

  /** The last item. The list must not be empty. */
  last(): QVariant {
    return this.at(this.length - 1);
  }

  /** The number of items. */
  size(): number {
    return this.length;
  }

  /** The same as {@link size}. */
  count(): number {
    return this.length;
  }

  /** Whether there are no items. */
  isEmpty(): boolean {
    return this.length === 0;
  }

  /** Adds a copy of `value` as one item at the end. */
  append(value: unknown): void {
    this.push(new QVariant(value));
  }
}
