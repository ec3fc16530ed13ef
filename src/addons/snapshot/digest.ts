import { isPlainObject } from "../../core/variant/plain-values.js";

/** Databases reorder keys, which must not change the digest. */
function sortKeys(_key: string, value: unknown): unknown {
  return isPlainObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
}

/** Sixteen hex digits that stand for JSON data. They reveal accidents, not forgery. */
export function digest(data: unknown): string {
  const text = JSON.stringify(data, sortKeys);
  let [low, high] = [1, 2];
  for (let i = 0; i < text.length; i++) {
    low = Math.imul(low ^ text.charCodeAt(i), 0x01000193);
    low ^= low >>> 15;
    high = Math.imul(high ^ (high >>> 13), 0x9e3779b1) + low;
  }
  return [high, low].map((half) => (half >>> 0).toString(16).padStart(8, "0")).join("");
}
