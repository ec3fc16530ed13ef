/** Throws the `TypeError` for an argument of the wrong type. */
export function wrongArgument(name: string, expected: string, value: unknown): never {
  throw new TypeError(`argument '${name}' must be ${expected}, not ${value === null ? "null" : typeof value}`);
}

/** Guards callers that have no type checker, and returns the value. */
export function checkArgument<Value>(
  name: string,
  type: "string" | "number" | "boolean" | "function",
  value: Value,
): Value {
  return typeof value === type ? value : wrongArgument(name, `a ${type}`, value);
}
