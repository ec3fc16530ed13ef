import { isNative, sourceOf } from "../../../core/function-source.js";
import { BUILT_IN_NAMES } from "../../../scxml/datamodel/scope.js";

export const isObject = (value: unknown): value is object => Object(value) === value;

/** What a name such as `Array.prototype.slice` stands for. */
export function builtInNamed(name: string): unknown {
  if (name === "-0") return -0;
  if (name === "-Infinity") return -Infinity;
  return name.split(".").reduce<unknown>((holder, key) => (holder as Record<string, unknown>)[key], globalThis);
}

/** The built-in objects and their prototypes, by name. */
export function builtInHolders(): [string, object][] {
  return [...BUILT_IN_NAMES, "Buffer"]
    .filter((name) => name !== "globalThis")
    .flatMap((name) => (isObject(builtInNamed(name)) ? [name, `${name}.prototype`] : []))
    .map((name): [string, unknown] => [name, builtInNamed(name)])
    .filter((entry): entry is [string, object] => isObject(entry[1]));
}

let names: Map<unknown, string> | undefined;

/** The name of a built-in object, function or symbol. */
export function nameOfBuiltIn(value: unknown): string | undefined {
  if (!names) {
    const holders = builtInHolders();
    names = new Map(holders.map(([name, holder]) => [holder, name]));
    for (const [name, holder] of holders) {
      for (const [key, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
        const member: unknown = descriptor.value;
        if (descriptor.enumerable || names.has(member)) continue;
        if (isNative(member) || typeof member === "symbol") names.set(member, `${name}.${key}`);
      }
    }
  }
  return names.get(value);
}

export interface ChangedBuiltIn {
  readonly name: string;
  readonly holder: object;
  readonly keys: readonly (string | symbol)[];
}

/** The data properties that built-in objects have before any script runs. */
export const NATURAL_KEY =
  /^(length|prototype|stackTraceLimit|BYTES_PER_ELEMENT|E|PI|LN(2|10)|LOG(2|10)E|SQRT(1_)?2|EPSILON|NaN|(MAX|MIN)_(VALUE|SAFE_INTEGER)|(POSI|NEGA)TIVE_INFINITY)$/;

function isNatural(holderName: string, key: string, value: unknown): boolean {
  if (key === "name")
    return value === "" || holderName.split(".").includes(value as string) || !holderName.endsWith("prototype");
  return key === "message"
    ? value === ""
    : NATURAL_KEY.test(key) || (holderName === "Symbol" && typeof value === "symbol");
}

/**
 * The properties that scripts have given to built-in objects and functions. The application shares those, so a property
 * counts only if `code`, the text of the scripts, holds its function or mentions it.
 */
export function findChangedBuiltIns(code: string): ChangedBuiltIn[] {
  const mentioned = new Set(code.match(/[\w$]+/g));
  const isFromScripts = (name: string, holder: object, key: string | symbol): boolean => {
    const descriptor: { value?: unknown; get?: unknown; set?: unknown; enumerable?: boolean } =
      Reflect.getOwnPropertyDescriptor(holder, key)!;
    const member = descriptor.value ?? descriptor.get ?? descriptor.set;
    const word = typeof key === "string" ? key : (key.description ?? "");
    if (typeof member !== "function") return mentioned.has(word) && !isNatural(name, word, descriptor.value);
    if (nameOfBuiltIn(member)) return !!descriptor.enumerable && mentioned.has(word);
    return isNative(member) ? member.name.startsWith("bound ") && mentioned.has(word) : code.includes(sourceOf(member));
  };
  const holders = new Map(builtInHolders().map(([name, holder]) => [holder, name]));
  for (const [holder, name] of [...holders]) {
    for (const key of Object.getOwnPropertyNames(holder).filter((key) => mentioned.has(key))) {
      const member: unknown = Reflect.getOwnPropertyDescriptor(holder, key)!.value;
      if (isObject(member) && nameOfBuiltIn(member) === `${name}.${key}`) holders.set(member, `${name}.${key}`);
    }
  }
  return [...holders]
    .filter(([, name]) => name !== "Buffer")
    .map(([holder, name]) => ({
      name,
      holder,
      keys: Reflect.ownKeys(holder).filter((key) => isFromScripts(name, holder, key)),
    }))
    .filter(({ keys }) => keys.length > 0);
}

/** Runs `work` without the values that scripts have given to built-in objects, and then undoes what it did to them. */
export function keepingBuiltIns<Result>(code: string, work: () => Result): Result {
  const kept = findChangedBuiltIns(code).flatMap(({ holder, keys }) =>
    keys.map((key) => ({ holder, key, descriptor: Reflect.getOwnPropertyDescriptor(holder, key)! })),
  );
  // A function may have replaced one that `work` needs.
  for (const { holder, key, descriptor } of kept)
    if (typeof descriptor.value !== "function") Reflect.deleteProperty(holder, key);
  try {
    return work();
  } finally {
    for (const { holder, key, descriptor } of kept) Reflect.defineProperty(holder, key, descriptor);
  }
}
