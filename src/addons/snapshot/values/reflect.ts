// Turns the host's values into a graph. `sandbox/guest-graph.ts` does the same inside the sandbox.
import { cached } from "../../../core/collections.js";
import { isNative, sourceOf } from "../../../core/function-source.js";
import { isXmlNode } from "../../../core/variant/dom-node.js";
import { builtInNamed, isObject, nameOfBuiltIn } from "./built-ins.js";
import {
  ACCESSOR,
  type Graph,
  type GraphNode,
  HIDDEN,
  PERMANENT,
  type Property,
  READ_ONLY,
  type Reference,
} from "./graph.js";
import { reduceXml } from "./xml.js";

export interface ReflectionContext {
  /** The node of a value that is not to be looked into. */
  substitute(value: unknown): GraphNode | undefined;
  /** For substituted values: the properties that are to be listed all the same. */
  readonly listedKeys?: ReadonlyMap<unknown, readonly (string | symbol)[]>;
  readonly origins?: WeakMap<object, string>;
  /** Reads XML as the machine's dialect does. */
  readonly read: (text: string) => unknown;
}

export interface Reflection {
  readonly graph: Graph;
  /** The value of each node. */
  readonly values: readonly unknown[];
}

const tagOf = (value: object): string => Object.prototype.toString.call(value).slice(8, -1);

/** Reads through the built-in prototype, whatever a subclass overrides. It throws for a value of another kind. */
function slot(kind: string, key: string, value: object): unknown {
  const member: unknown = Reflect.get(builtInNamed(`${kind}.prototype`) as object, key, value);
  return typeof member === "function" ? Reflect.apply(member, value, []) : member;
}

/** The state that a built-in kind of object keeps outside its properties. It is undefined if that cannot be read. */
function innerOf(kind: string, value: object): unknown[] | undefined {
  const read = (...keys: string[]): unknown[] => keys.map((key) => slot(kind, key, value));
  if (ArrayBuffer.isView(value)) {
    // Node's buffers are cut from a pool that holds other data too.
    if (globalThis.Buffer?.isBuffer(value)) return [new Uint8Array(value).buffer, 0, value.length];
    return read("buffer", "byteOffset", kind === "DataView" ? "byteLength" : "length");
  }
  switch (kind) {
    case "Object":
    case "Array":
    case "Error":
    case "Function":
      return [];
    case "Date":
    case "Number":
    case "String":
    case "Boolean":
      return read("valueOf");
    case "URL":
    case "URLSearchParams":
      return read("toString");
    case "RegExp":
      return read("source", "flags");
    case "Set":
      return [...(slot(kind, "values", value) as Iterable<unknown>)];
    case "Map":
      return [...(slot(kind, "entries", value) as Iterable<unknown[]>)].flat();
    case "ArrayBuffer": {
      const bytes = new Uint8Array(value as ArrayBuffer, 0, slot(kind, "byteLength", value) as number);
      if (slot(kind, "resizable", value)) return undefined;
      return [Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")];
    }
  }
}

function classify(value: object): [kind: string, inner: unknown[] | undefined] {
  const kind = typeof value === "function" ? "Function" : Array.isArray(value) ? "Array" : tagOf(value);
  try {
    return [kind, innerOf(kind, value)];
  } catch {
    // The value only inherits from that kind, as the prototype of a subclass does.
    return ["Object", []];
  }
}

/**
 * A value's prototype, with another realm's built-in prototype replaced by ours. Test runners load a program into
 * another realm than Node's own modules, and plain data passes between the two.
 */
function prototypeOf(value: object, usual: unknown): unknown {
  const prototype = Reflect.getPrototypeOf(value);
  if (prototype === usual || !prototype || nameOfBuiltIn(prototype)) return prototype;
  const type: unknown = Reflect.getOwnPropertyDescriptor(prototype, "constructor")?.value;
  const local = isNative(type) && builtInNamed((type as () => void).name);
  return nameOfBuiltIn(local) ? (local as () => void).prototype : prototype;
}

/** The keys to save. A typed array's indexes are left out, and so are the properties that every function has. */
function keysOf(value: object): (string | symbol)[] {
  const keys = Reflect.ownKeys(value);
  if (ArrayBuffer.isView(value)) return keys.slice((value as Partial<Uint8Array>).length ?? 0);
  if (typeof value !== "function") return keys;
  const natural: unknown[] = [
    "name",
    "length",
    "arguments",
    "caller",
    tagOf(value).includes("Generator") && "prototype",
  ];
  return keys.filter((key) => !natural.includes(key) || Reflect.getOwnPropertyDescriptor(value, key)!.enumerable);
}

class Reflector {
  readonly values: unknown[] = [];
  readonly #indexes = new Map<unknown, number>();
  readonly #context: ReflectionContext;
  /** Only Node can tell a proxy from its target. */
  readonly #isProxy = globalThis.process?.getBuiltinModule?.("node:util").types.isProxy;

  constructor(context: ReflectionContext) {
    this.#context = context;
  }

  graphOf(root: object): Graph {
    const graph: Graph = [];
    this.#refer(root);
    // The list grows while it is walked, so depth costs no stack.
    for (const value of this.values) graph.push(this.#describe(value));
    for (const [index, { kind }] of graph.entries()) {
      const tied = kind === "URL" && this.#indexes.get((this.values[index] as URL).searchParams);
      if (tied) graph[tied] = { kind: "Opaque", name: "the searchParams of a URL" };
    }
    return graph;
  }

  #refer(value: unknown): Reference {
    if (typeof value === "string" || typeof value === "boolean" || value === null) return value;
    if (Number.isFinite(value) && !Object.is(value, -0)) return value as number;
    return [cached(this.#indexes, value, () => this.values.push(value) - 1)];
  }

  #describe(value: unknown): GraphNode {
    if (typeof value === "bigint") return { kind: "BigInt", name: String(value) };
    if (value === undefined || typeof value === "number")
      return { kind: "Known", name: value === 0 ? "-0" : String(value) };
    const name = nameOfBuiltIn(value);
    const node = this.#context.substitute(value) ?? (name === undefined ? undefined : { kind: "Known", name });
    const keys = this.#context.listedKeys?.get(value);
    if (node) return keys ? { ...node, properties: keys.map((key) => this.#property(value as object, key)) } : node;
    if (isObject(value)) return this.#describeObject(value);
    const key = Symbol.keyFor(value as symbol);
    return key === undefined ? { kind: "Opaque", name: "a symbol" } : { kind: "Symbol", name: key };
  }

  #describeObject(value: object): GraphNode {
    if (this.#isProxy?.(value)) return { kind: "Opaque", name: "a proxy" };
    const isXml = isXmlNode(value);
    const [kind, inner] = isXml ? (reduceXml(value, this.#context.read) ?? []) : classify(value);
    if (!kind || !inner)
      return { kind: "Opaque", name: kind ? `an instance of ${kind}` : "XML that its text does not tell all of" };
    const items = inner.map((item) => this.#refer(item));
    if (isXml) return { kind, inner: items };

    const properties: Property[] = [];
    for (const key of keysOf(value)) {
      const property = this.#property(value, key);
      if (kind === "Array" && key === String(items.length) && !property[2]) items.push(property[1]);
      else if (kind !== "Array" || key !== "length" || property[1] !== items.length || property[2]! & READ_ONLY) {
        properties.push(property);
      }
    }
    const node: GraphNode = { kind };
    if (items.length > 0) node.inner = items;
    if (properties.length > 0) node.properties = properties;
    if (!Object.isExtensible(value)) node.isClosed = true;
    const usual = builtInNamed(`${kind}.prototype`);
    const prototype = prototypeOf(value, usual);
    const isSpecialFunction = kind === "Function" && /^(Async|Generator)/.test(tagOf(value));
    if (prototype !== usual && !isSpecialFunction) node.prototype = this.#refer(prototype);
    if (kind !== "Function") return node;
    const name: unknown = Reflect.getOwnPropertyDescriptor(value, "name")?.value;
    const origin = this.#context.origins?.get(value);
    return {
      ...node,
      name: typeof name === "string" ? name : "",
      source: sourceOf(value),
      origin,
      isSealed: Object.isSealed(value) || undefined,
    };
  }

  #property(holder: object, key: string | symbol): Property {
    const descriptor: Omit<TypedPropertyDescriptor<unknown>, "get" | "set"> & { get?: unknown; set?: unknown } =
      Reflect.getOwnPropertyDescriptor(holder, key)!;
    const { value, get, set, writable, enumerable, configurable } = descriptor;
    const flags = (writable === false ? READ_ONLY : 0) | (enumerable ? 0 : HIDDEN) | (configurable ? 0 : PERMANENT);
    // Some engines give an error its stack through a getter of their own.
    if (key === "stack" && isNative(get)) return [key, this.#refer(Reflect.get(holder, key)), flags];
    if (writable === undefined) return [this.#refer(key), this.#refer(get), flags | ACCESSOR, this.#refer(set)];
    return flags ? [this.#refer(key), this.#refer(value), flags] : [this.#refer(key), this.#refer(value)];
  }
}

/** Describes all that can be reached from `root`. It calls no getter or method of the values. */
export function reflect(root: object, context: ReflectionContext): Reflection {
  const reflector = new Reflector(context);
  return { graph: reflector.graphOf(root), values: reflector.values };
}
