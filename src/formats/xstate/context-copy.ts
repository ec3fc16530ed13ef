// XState wants a new context for each step, while a chart's scripts expect their objects to stay what they are.
import { isPlainObject, setEntry } from "../../core/variant/plain-values.js";
import type { ChartContext } from "./options.js";

export const isContainer = (value: unknown): value is object => Array.isArray(value) || isPlainObject(value);

/** Whether an array or a plain object is no more than its members, as a spread or JSON would see them. */
export function isOrdinary(container: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(container);
  if (!prototype || !Object.isExtensible(container)) return false;
  // An array's further keys follow its indices and `length`.
  if (Array.isArray(container)) return prototype === Array.prototype && Reflect.ownKeys(container).at(-1) === "length";
  // Symbols and names are asked for apart, which takes half the time of `Reflect.ownKeys`.
  if (Object.getOwnPropertySymbols(container).length > 0) return false;
  return Object.getOwnPropertyNames(container).every((key) => {
    const { writable, enumerable, configurable } = Object.getOwnPropertyDescriptor(container, key)!;
    return writable && enumerable && configurable;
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
  for (const key of Object.keys(copy)) setEntry(original, key, (copy as ChartContext)[key]);
  return original;
}

/** Copies a context, with a twin for each ordinary object and array in it. Any other value is shared. */
export function copyContext(context: ChartContext, twinOf = shallowCopy): ChartContext {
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
  return twins.get(context)!;
}

/**
 * XState gets copies and the scripts keep the originals, since a closure, an instance or a weak map may hold these.
 * Only the first step from a context gets them back. Any other, from an old snapshot, works on copies of its own.
 */
export class ContextCopier {
  /** For each copy: its original, and all copies that were made for the same context. */
  readonly #origins = new WeakMap<object, { original: object; batch: object[] }>();

  /** Makes a context of the scripts' data. */
  publish(data: ChartContext): ChartContext {
    const batch: object[] = [];
    return copyContext(data, (original) => {
      const copy = shallowCopy(original);
      batch.push(copy);
      this.#origins.set(copy, { original, batch });
      return copy;
    });
  }

  /** The data behind a context, for scripts that only read. */
  peek(context: ChartContext): ChartContext {
    const originalOf = (value: unknown): unknown => this.#origins.get(value as object)?.original ?? value;
    return Object.fromEntries(Object.entries(context).map(([name, value]) => [name, originalOf(value)]));
  }

  /** The data behind a context, for scripts that may change them. */
  take(context: ChartContext): ChartContext {
    const taken = new Set<object[]>();
    const data = copyContext(context, (copy) => {
      const origin = this.#origins.get(copy);
      if (!origin) return shallowCopy(copy);
      taken.add(origin.batch);
      return refill(origin.original as ChartContext, copy);
    });
    // Deleting weak entries costs far less than leaving them to the garbage collector.
    for (const batch of taken) for (const copy of batch) this.#origins.delete(copy);
    return data;
  }
}
