// XState wants a new context for each step, while a chart's scripts expect their objects to stay what they are.
import { isPlainObject, setEntry } from "../../core/variant/plain-values.js";
import type { ChartContext } from "./options.js";

export const isContainer = (value: unknown): value is object => Array.isArray(value) || isPlainObject(value);

/** Whether an array or a plain object is no more than its members, as a spread or JSON would see them. */
export function isOrdinary(container: object): boolean {
  const isList = Array.isArray(container);
  if (!Object.isExtensible(container) || !Object.getPrototypeOf(container)) return false;
  const keys = Reflect.ownKeys(container);
  // An array's further keys follow its indices and `length`.
  if (isList) return Object.getPrototypeOf(container) === Array.prototype && keys.at(-1) === "length";
  return keys.every((key) => {
    const { writable, enumerable, configurable } = Object.getOwnPropertyDescriptor(container, key)!;
    return typeof key === "string" && writable && enumerable && configurable;
  });
}

/** The own values of an object, or the contents of a map or a set. No getter is called. */
export function membersOf(value: object): Iterable<unknown> {
  if (value instanceof Map) return [...(value as Map<unknown, unknown>)].flat();
  if (value instanceof Set) return value;
  if (ArrayBuffer.isView(value)) return [];
  return Reflect.ownKeys(value).map((key) => Object.getOwnPropertyDescriptor(value, key)!.value as unknown);
}

const shallowCopy = (container: object): object => (Array.isArray(container) ? container.slice() : { ...container });

/** Gives `original` the members of its copy, which the application's code may have changed in place. */
function refill(original: ChartContext, copy: object): object {
  if (Array.isArray(original)) original.length = (copy as unknown[]).length;
  for (const key of Object.keys(original)) if (!Object.hasOwn(copy, key)) delete original[key];
  for (const [key, member] of Object.entries(copy)) setEntry(original, key, member);
  return original;
}

/** Gives the context and each ordinary object and array in it a twin. Any other value is shared. */
function makeTwins(context: ChartContext, twinOf: (container: object) => object): Map<object, ChartContext> {
  const twins = new Map<object, ChartContext>([[context, { ...context }]]);
  const shared = new Set<unknown>();
  const links: [holder: ChartContext, key: string, member: object][] = [];
  for (const twin of twins.values()) {
    for (const key of Object.keys(twin)) {
      const member = twin[key];
      if (typeof member !== "object" || !member) continue;
      links.push([twin, key, member]);
      if (twins.has(member)) continue;
      if (!isContainer(member) || !isOrdinary(member)) shared.add(member);
      else twins.set(member, twinOf(member) as ChartContext);
    }
  }
  // So is what it holds, such as a map's keys. An instance may be the application's, and lead anywhere.
  for (const holder of shared) {
    if (!isContainer(holder) && !(holder instanceof Map || holder instanceof Set)) continue;
    for (const member of membersOf(holder)) if (Object(member) === member) shared.add(member);
  }
  for (const [holder, key, member] of links) if (!shared.has(member)) holder[key] = twins.get(member);
  return twins;
}

export const copyContext = (context: ChartContext): ChartContext => makeTwins(context, shallowCopy).get(context)!;

/**
 * XState gets copies and the scripts keep the originals, since a closure, an instance or a weak map may hold these.
 * Only the first step from a context gets them back. Any other, from an old snapshot, works on copies of its own.
 */
export class ContextCopier {
  /** For each copy: the originals of its context, by their copies. */
  readonly #originals = new WeakMap<object, Map<object, ChartContext>>();

  /** Makes a context of the scripts' data. */
  publish(data: ChartContext): ChartContext {
    const copies = makeTwins(data, shallowCopy);
    const originals = new Map<object, ChartContext>();
    for (const [original, copy] of copies) this.#originals.set(copy, originals.set(copy, original as ChartContext));
    return copies.get(data)!;
  }

  /** The data behind a context, for scripts that only read. */
  peek(context: ChartContext): ChartContext {
    const originalOf = (value: object): unknown => this.#originals.get(value)?.get(value) ?? value;
    return Object.fromEntries(Object.entries(context).map(([name, value]) => [name, originalOf(value as object)]));
  }

  /** The data behind a context, for scripts that may change them. */
  take(context: ChartContext): ChartContext {
    const taken = new Set<Map<object, ChartContext> | undefined>();
    const twins = makeTwins(context, (copy) => {
      const originals = this.#originals.get(copy);
      const original = originals?.get(copy);
      taken.add(originals);
      return original ? refill(original, copy) : shallowCopy(copy);
    });
    for (const originals of taken) originals?.clear();
    return twins.get(context)!;
  }
}
