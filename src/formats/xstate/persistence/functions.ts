// JSON drops functions, so a persisted snapshot names each one, and the chart supplies it again.
import { isNative, sourceOf } from "../../../core/function-source.js";
import { cached, memoize } from "../../../core/collections.js";
import { ecmaScriptTranslator } from "../../../compiler/ecmascript/translator.js";
import { setEntry } from "../../../core/variant/plain-values.js";
import { hostFunction } from "../../../scxml/datamodel/dynamic-code.js";
import type { Chart } from "../chart.js";
import { type Captures, Closures } from "./closures.js";
import { isContainer } from "../context-copy.js";
import type { ChartData } from "../data.js";
import type { ChartContext } from "../options.js";

export type Callable = (...values: unknown[]) => unknown;

/** The keys that lead to where the root scripts put a function, or else its source. */
export type FunctionName = string[] | string;

/** Each function in the data, with the shortest way there. */
function listFunctions(context: ChartContext): Map<Callable, string[]> {
  const steps = new Map<unknown, [holder: unknown, key: string] | undefined>([[context, undefined]]);
  for (const holder of steps.keys()) {
    if (!isContainer(holder)) continue;
    for (const [key, value] of Object.entries(holder)) {
      if (Object(value) === value && !steps.has(value)) steps.set(value, [holder, key]);
    }
  }
  const pathTo = (value: unknown): string[] => {
    const path: string[] = [];
    for (let step = steps.get(value); step; step = steps.get(step[0])) path.push(step[1]);
    return path.reverse();
  };
  const functions = [...steps.keys()].filter((value): value is Callable => typeof value === "function");
  return new Map(functions.map((definition) => [definition, pathTo(definition)]));
}

const byPath = (paths: Map<Callable, string[]>): Map<string, Callable> =>
  new Map([...paths].map(([definition, path]) => [JSON.stringify(path), definition]));

/** Whether it is a built-in function or prototype. Those of generators have no function for a constructor. */
function isBuiltIn(value: object): boolean {
  const own = (key: PropertyKey): unknown => Object.getOwnPropertyDescriptor(value, key)?.value;
  return isNative(value) || isNative(own("constructor")) || /Generator$/.test(String(own(Symbol.toStringTag)));
}

/** What a function has by nature, and cannot change. */
const NATURAL_KEYS: readonly PropertyKey[] = ["name", "length", "arguments", "caller"];

/** Names the functions of a chart. One without state of its own is as good as any other of its source. */
export class ChartFunctions {
  readonly #chart: Chart;
  readonly #data: ChartData;
  readonly #initial: ChartContext;
  readonly #define: () => ChartContext;
  readonly #paths: Map<Callable, string[]>;
  readonly #byPath: Map<string, Callable>;
  /** The functions of `#initial` by their shape, where no two have the same. */
  #byShape: Map<string | undefined, Callable | undefined> | undefined;
  #closures: Closures | undefined;

  /** `initial` is a context that the root scripts have just made, and `define` makes another. */
  constructor(chart: Chart, data: ChartData, initial: ChartContext, define: () => ChartContext) {
    this.#chart = chart;
    this.#data = data;
    this.#initial = initial;
    this.#define = define;
    this.#paths = listFunctions(initial);
    this.#byPath = byPath(this.#paths);
  }

  /** Gives the name of a function in `context`, or none if it has state of its own or does not come from the chart. */
  namer(context: ChartContext): (definition: Callable) => FunctionName | undefined {
    const paths = listFunctions(context);
    return memoize((definition: Callable): FunctionName | undefined => {
      const own = this.#paths.get(definition);
      // The host's own, such as Math.max.
      if (own && isNative(definition) && !definition.name.startsWith("bound ")) return own;
      const shape = this.#shapeOf(definition);
      if (shape === undefined) return undefined;
      const path = paths.get(definition);
      const inPlace = this.#byPath.get(JSON.stringify(path));
      if (inPlace && this.#shapeOf(inPlace) === shape) return path;
      const twin = this.#onlyOneOf(shape);
      if (twin) return this.#paths.get(twin);
      const source = sourceOf(definition);
      // What a class extends is a variable, which has no value yet while a snapshot is read.
      const rebuilt = /^class\b[^{]*\bextends\b/.test(source) ? undefined : this.#rebuild(source);
      return rebuilt && this.#shapeOf(rebuilt) === shape ? source : undefined;
    });
  }

  /**
   * Gives the function of each name. They are one actor's own, which may change them. It throws for a name that the
   * chart does not have, so a snapshot cannot bring code of its own.
   */
  finder(): (name: FunctionName) => Callable {
    let defined: Map<string, Callable> | undefined;
    return (name) => {
      const isSource = typeof name === "string";
      const found = isSource
        ? this.#rebuild(name)
        : (defined ??= byPath(listFunctions(this.#define()))).get(JSON.stringify(name));
      if (found) return found;
      throw new Error(`the chart no longer has the function ${isSource ? name : name.join(".")}`);
    };
  }

  /** Puts back what the root scripts define, in a context that went through JSON without our help. */
  complete(context: ChartContext): void {
    for (const name of Object.keys(this.#initial))
      if (!Object.hasOwn(context, name)) setEntry(context, name, undefined);
    const [nameOf, find] = [this.namer(this.#initial), this.finder()];
    for (const [definition, path] of this.#paths) {
      const holder = path.slice(0, -1).reduce<unknown>((outer, key) => (outer as ChartContext | null)?.[key], context);
      const key = path.at(-1)!;
      if (Object(holder) !== holder || (Object.hasOwn(holder as object, key) && (holder as ChartContext)[key] != null))
        continue;
      if (!nameOf(definition)) throw new Error(`the snapshot has lost the state of the function ${path.join(".")}`);
      setEntry(holder as ChartContext, key, find(path));
    }
  }

  #onlyOneOf(shape: string): Callable | undefined {
    if (!this.#byShape) {
      this.#byShape = new Map();
      for (const definition of this.#paths.keys()) {
        const its = this.#shapeOf(definition);
        this.#byShape.set(its, this.#byShape.has(its) ? undefined : definition);
      }
    }
    return this.#byShape.get(shape);
  }

  /** A text of a function with its members, its prototype's and all they inherit. There is none if any is state. */
  #shapeOf(definition: Callable): string | undefined {
    const parts = new Map<object, number>([[definition, 0]]);
    const refer = (part: object): number => cached(parts, part, () => parts.size);
    const shape: unknown[] = [];
    for (const part of parts.keys()) {
      if (part !== definition && isBuiltIn(part)) {
        shape.push((typeof part === "function" ? part : part.constructor).name);
        continue;
      }
      if (typeof part === "function") {
        const source = sourceOf(part);
        if (this.#capturesOf(source) === "state") return undefined;
        shape.push(source);
      }
      shape.push([Object.isExtensible(part), refer(Reflect.getPrototypeOf(part) ?? Object.prototype)]);
      for (const key of Reflect.ownKeys(part)) {
        const { value, get, set, ...flags } = Reflect.getOwnPropertyDescriptor(part, key) as Record<string, unknown>;
        if (typeof part === "function" && NATURAL_KEYS.includes(key) && !flags.enumerable) continue;
        const members = flags.writable === undefined ? [get, set].filter(Boolean) : [value];
        if (members.some((member) => (key === "prototype" ? !member : typeof member !== "function"))) return undefined;
        shape.push(String(key), flags, (members as object[]).map(refer));
      }
    }
    return JSON.stringify(shape);
  }

  #capturesOf(source: string): Captures {
    if (!this.#closures) {
      const { table, rules } = this.#chart.plan;
      const translate = ecmaScriptTranslator(table, rules);
      this.#closures = new Closures(table.evaluators.map((_, id) => translate(id)));
    }
    return this.#closures.capturesOf(source);
  }

  #rebuild(source: string): Callable | undefined {
    if (this.#capturesOf(source) !== "nothing") return undefined;
    const build = (code: string): Callable =>
      hostFunction<(...values: unknown[]) => Callable>("$$scope, $$helpers", `"use strict"; return ${code};`)(
        this.#data.scope,
        this.#data.helpers,
      );
    try {
      return build(`(${source})`);
    } catch {
      // The source of a method or an accessor is no expression.
      const descriptor = `Object.values(Object.getOwnPropertyDescriptors({ ${source} }))[0]`;
      return build(`(({ value, get, set }) => value ?? get ?? set)(${descriptor})`);
    }
  }
}
