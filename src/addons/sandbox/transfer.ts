import { defaultStringifyOperations, DevalueError, parse, stringify } from "devalue";
import { type QVariantMap, setEntry } from "../../core/variant/plain-values.js";
import { escapeKey, unescapeKey } from "./keys.js";

/** The engine and the application walk values recursively, so a deeper one could overflow their stack. */
const DEEPEST_VALUE = 200;
const TAGS = ["Array", "Date", "Map", "RegExp", "Set"];
const NUMBER_ARRAYS: (new (items: never[]) => object)[] = [
  ...[Int8Array, Int16Array, Int32Array, Uint8Array, Uint8ClampedArray, Uint16Array, Uint32Array],
  ...[Float32Array, Float64Array, BigInt64Array, BigUint64Array],
];

const reducers = {
  Numbers(value: unknown) {
    const type = NUMBER_ARRAYS.find((candidate) => value instanceof candidate);
    return type && [type.name, [...(value as Uint8Array)]];
  },
  Failure: (value: unknown) => value instanceof Error && [value.name, value.message],
};

const writing: Partial<typeof defaultStringifyOperations> = {
  isThenable: () => false,
  hasOwn: () => true,
  tagOf: (value: object) => TAGS.find((tag) => tag === defaultStringifyOperations.tagOf(value)) ?? "Object",
  shapeOf(value: object) {
    const shape = defaultStringifyOperations.shapeOf(value);
    return "keys" in shape ? { kind: "plain", keys: shape.keys.map(escapeKey) } : shape;
  },
  get: (value: QVariantMap, key: string | number) => value[unescapeKey(String(key))],
};

/** Writes a copy of a value for the sandbox. It throws for a function or an instance, which would be a way out. */
export function toGuest(value: unknown): string {
  try {
    return stringify(value, reducers, { operations: writing });
  } catch (error) {
    if (!(error instanceof DevalueError)) throw error;
    const value: unknown = error.value;
    const what = typeof value === "object" ? `an instance of ${value?.constructor?.name}` : `a ${typeof value}`;
    throw new TypeError(`${what} cannot enter the sandbox${error.path && ` (${error.path})`}`, { cause: error });
  }
}

function malformed(): never {
  throw new TypeError("the sandbox gave a malformed value");
}

export function reviveNumbers([name, items]: [string, never[]]): object {
  const type = NUMBER_ARRAYS.find((candidate) => candidate.name === name);
  return type && Array.isArray(items) ? new type(items) : malformed();
}

const revivers = {
  Numbers: reviveNumbers,
  Failure: ([name, message]: unknown[]) =>
    Object.defineProperty(new Error(String(message)), "name", { value: String(name), writable: true }),
};

const reading = {
  createSparseArray: malformed,
  fromViewInfo: malformed,
  set(target: QVariantMap, key: string | number, value: unknown): void {
    setEntry(target, unescapeKey(String(key)), value);
  },
};

/** Counts a shared part each time it occurs: a small graph can become gigabytes when it is written as JSON. */
function checkExpandedSize(root: unknown, limit: number): void {
  const ancestors = new Set<unknown>();
  let size = 0;
  const visit = (value: unknown): void => {
    size += typeof value === "string" || ArrayBuffer.isView(value) ? (value as string).length + 1 : 1;
    if (size > limit) throw new RangeError(`the value has more than ${limit} characters (valueLimit)`);
    if (typeof value !== "object" || !value || ArrayBuffer.isView(value) || ancestors.has(value)) return;
    if (ancestors.add(value).size > DEEPEST_VALUE)
      throw new RangeError(`the value is nested more than ${DEEPEST_VALUE} deep`);
    const isList = Array.isArray(value) || value instanceof Set;
    const parts = isList ? value : (value instanceof Map ? [...value] : Object.entries(value)).flat();
    for (const part of parts) visit(part);
    ancestors.delete(value);
  };
  visit(root);
}

/** Reads a value from the sandbox, as inert data of a bounded size. */
export function fromGuest(text: string, limit: number): unknown {
  const value: unknown = parse(text, revivers, { operations: reading });
  checkExpandedSize(value, limit);
  return value;
}
