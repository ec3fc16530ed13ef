// Turns a graph back into values on the host. `sandbox/guest-graph.ts` does the same inside the sandbox.
import { cached } from "../../../core/collections.js";
import { builtInNamed, isObject } from "./built-ins.js";
import {
  ABSENT,
  ACCESSOR,
  type Graph,
  type GraphNode,
  HIDDEN,
  indexOf,
  PERMANENT,
  READ_ONLY,
  type Reference,
} from "./graph.js";
import { xmlChild } from "./xml.js";

export interface RebuildingContext {
  /** The value of a node that exists already. */
  resolve(node: GraphNode): unknown;
  /** Reads XML as the machine's dialect does. */
  readonly read: (text: string) => unknown;
}

/** These kinds are made empty and filled later, since an item may refer back to its container. */
const CONTAINERS = ["Array", "Map", "Set"];
const CONSTRUCTED = /^(Object|Error|Date|Number|String|Boolean|RegExp|URL|URLSearchParams|DataView|Map|Set|\w*Array)$/;

class Rebuilder {
  readonly values = new Map<number, unknown>();
  readonly #graph: Graph;
  readonly #context: RebuildingContext;

  constructor(graph: Graph, context: RebuildingContext) {
    this.#graph = graph;
    this.#context = context;
  }

  build(start: number): void {
    this.#get([start]);
    // The map grows while it is walked, so depth costs no stack.
    for (const [index, value] of this.values) if (isObject(value)) this.#fill(value, this.#graph[index]!);
  }

  #get(reference: Reference | undefined): unknown {
    const index = indexOf(reference);
    if (index === undefined) return reference;
    return cached(this.values, index, () => this.#make(this.#graph[index]!));
  }

  #make(node: GraphNode): unknown {
    const { kind, name = "", inner = [] } = node;
    const existing = this.#context.resolve(node);
    if (existing !== undefined) return existing;
    const parts = CONTAINERS.includes(kind) ? [] : inner.map((item) => this.#get(item));
    if (kind === "Known") return builtInNamed(name);
    if (kind === "BigInt") return BigInt(name);
    if (kind === "Symbol") return Symbol.for(name);
    if (kind === "XmlDocument") return this.#context.read(parts[0] as string);
    if (kind === "XmlNode") return xmlChild(parts[0], parts[1] as number);
    if (kind === "ArrayBuffer") {
      return Uint8Array.from((parts[0] as string).match(/../g) ?? [], (byte) => parseInt(byte, 16)).buffer;
    }
    if (!CONSTRUCTED.test(kind)) throw new TypeError(`a value is of the unknown kind '${kind}'`);
    return Reflect.construct(builtInNamed(kind) as new () => object, parts);
  }

  #fill(target: object, { kind, inner = [], properties = [], prototype, isClosed, isSealed }: GraphNode): void {
    if (kind === "Error") for (const key of Reflect.ownKeys(target)) Reflect.deleteProperty(target, key);
    const items = CONTAINERS.includes(kind) ? inner.map((item) => this.#get(item)) : [];
    items.forEach((item, position) => {
      if (kind === "Array") (target as unknown[])[position] = item;
      else if (kind === "Set") (target as Set<unknown>).add(item);
      else if (position % 2 === 1) (target as Map<unknown, unknown>).set(items[position - 1], item);
    });
    for (const [keyReference, value, flags = 0, setter] of properties) {
      const key = this.#get(keyReference) as PropertyKey;
      const content =
        flags & ACCESSOR
          ? { get: this.#get(value) as () => unknown, set: this.#get(setter) as () => void }
          : { value: this.#get(value), writable: !(flags & READ_ONLY) };
      if (flags & ABSENT) Reflect.deleteProperty(target, key);
      else
        Object.defineProperty(target, key, {
          ...content,
          enumerable: !(flags & HIDDEN),
          configurable: !(flags & PERMANENT),
        });
    }
    if (prototype !== undefined) Object.setPrototypeOf(target, this.#get(prototype) as object | null);
    if (isClosed) Object.preventExtensions(target);
    if (isSealed) Object.seal(target);
  }
}

/** Makes the values that can be reached from a node, and returns them by index. */
export function rebuild(graph: Graph, context: RebuildingContext, start = 0): ReadonlyMap<number, unknown> {
  const rebuilder = new Rebuilder(graph, context);
  rebuilder.build(start);
  return rebuilder.values;
}
