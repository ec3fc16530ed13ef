import { DEBUG_MESSAGE, type QtMsgType } from "./qt.js";

/** Says whether a category's messages of one type get through. */
export type Filter = (category: string, type: QtMsgType) => boolean;

export const withoutRules: Filter = (category, type) => type !== DEBUG_MESSAGE || !category.startsWith("qt.");

const TYPE_BITS: Record<string, number> = { debug: 1, warning: 2, critical: 4, info: 16 };

/** The message types that the rules enable for a category, one bit each. Later rules win. */
export function enabledTypes(name: string, rules: string): number {
  let enabled = withoutRules(name, DEBUG_MESSAGE) ? ~0 : ~1;
  for (const rule of `${rules};${globalThis.process?.env?.QT_LOGGING_RULES}`.split(/[;\n]/)) {
    const parts = /^\s*(\*?)(.*?)(\*?)(?:\.(debug|info|warning|critical))?\s*=\s*(true|false)\s*$/.exec(rule);
    if (!parts) continue;
    const [, anyStart, text = "", anyEnd, type, value] = parts;
    const matches = anyStart
      ? name[anyEnd ? "includes" : "endsWith"](text)
      : anyEnd
        ? name.startsWith(text)
        : name === text;
    const bits = type ? TYPE_BITS[type]! : ~0;
    if (matches) enabled = value === "true" ? enabled | bits : enabled & ~bits;
  }
  return enabled;
}

/** Applies `rules` and then those of the environment. It remembers each category, so it is for a fixed few. */
export function withRules(rules: string): Filter {
  const byCategory = new Map<string, number>();
  // Each run of a machine asks about the same category, which this answers without a look-up.
  let latest: string | undefined;
  let enabled = 0;
  return (category, type) => {
    if (category !== latest) {
      latest = category;
      enabled = byCategory.get(category) ?? enabledTypes(category, rules);
      byCategory.set(category, enabled);
    }
    return (enabled & (1 << type)) !== 0;
  };
}
