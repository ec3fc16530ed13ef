// Which event names a descriptor in `<transition event>` matches. The engine, the checker and the converters ask here.
import { qtDialect, rulesOf } from "../dialect.js";

/** The name that a descriptor matches, along with every name that goes on from it after a dot; `""` for all events. */
export function descriptorPrefix(descriptor: string): string {
  return descriptor === "*" ? "" : descriptor.replace(/\.\*?$/, "");
}

/** The beginnings of `name` that match it as descriptors, shortest first. The last is the name itself. */
export function matchingPrefixes(name: string, boundaries: string): string[] {
  const prefixes: string[] = [];
  for (let end = 1; end <= name.length; end++) {
    if (end === name.length || boundaries.includes(name[end]!)) prefixes.push(name.slice(0, end));
  }
  return prefixes;
}

/** Whether a descriptor matches an event's name. By default as in Qt, where `foo` also matches `foo(1)`. */
export function matchesEvent(
  descriptor: string,
  name: string,
  boundaries = rulesOf(qtDialect).descriptorBoundaries,
): boolean {
  const prefix = descriptorPrefix(descriptor);
  return !prefix || matchingPrefixes(name, boundaries).includes(prefix);
}
