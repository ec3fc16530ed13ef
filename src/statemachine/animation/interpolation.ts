import { isPlainObject } from "../../core/variant/plain-values.js";

/** A value that an animation has at a step from 0, its beginning, to 1, its end. */
export type KeyValue = readonly [step: number, value: unknown];

/** Blends numbers, and plain objects and arrays member by member. Anything else stays `from` until the end. */
export function interpolate(from: unknown, to: unknown, progress: number): unknown {
  // The sum may miss the end by a rounding error.
  if (progress === 1) return to;
  if (typeof from === "number" && typeof to === "number") return from + (to - from) * progress;
  if (Array.isArray(from) && Array.isArray(to)) return to.map((end, index) => interpolate(from[index], end, progress));
  if (!isPlainObject(from) || !isPlainObject(to)) return from ?? to;
  return Object.fromEntries(Object.entries(to).map(([key, end]) => [key, interpolate(from[key], end, progress)]));
}

/**
 * The two key values around `progress`, or the first or last two where a curve overshoots. `fallback` is the value at
 * an end that has no key value.
 */
export function surroundingKeys(keys: KeyValue[], fallback: unknown, progress: number): [KeyValue, KeyValue] {
  const all = [...keys];
  if (all[0]?.[0] !== 0) all.unshift([0, fallback]);
  if (all.at(-1)?.[0] !== 1) all.push([1, fallback]);
  const next = all.findIndex(([step], index) => index > 0 && (step >= progress || step === 1));
  return [all[next - 1]!, all[next]!];
}
