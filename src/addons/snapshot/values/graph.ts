import { cached } from "../../../core/collections.js";

// Values as JSON: a list of nodes, one for each object, that refer to each other by index. The host and the sandbox each
// turn their values into such a graph and back. Whether a graph can be saved is decided once for both, in `vet.ts`.

/** A value that JSON can hold as it is, or the index of a node. */
export type Reference = string | number | boolean | null | readonly [index: number];

/** Flags for the ways in which a property differs from a plain one, as an assignment makes it. */
export const READ_ONLY = 1;
export const HIDDEN = 2;
export const PERMANENT = 4;
/** The value is a getter. */
export const ACCESSOR = 8;
/** The property has been deleted. */
export const ABSENT = 16;

export type Property = [key: Reference, value: Reference, flags?: number, setter?: Reference];

export interface GraphNode {
  /**
   * The name of a built-in class, or one of these:
   * - `Known`: a built-in, found by `name`, such as `NaN` or `Math.max`. It lists only properties that a chart set.
   * - `External`: an object of the application's, found by `name` among the `externals`.
   * - `Shared`: in the graph of another machine of the snapshot.
   * - `XmlDocument`, `XmlNode`.
   * - `Opaque`: something whose state cannot be read. Its `name` says what.
   */
  kind: string;
  name?: string;
  /** The constructor's arguments, or a container's items: for an array, those before a hole or unusual property. */
  inner?: Reference[];
  /** Absent if the prototype is the usual one for the `kind`. */
  prototype?: Reference;
  properties?: Property[];
  /** No property can be added. */
  isClosed?: boolean;
  /** For a function, whose `name` and `length` are not among its properties here: these cannot be deleted either. */
  isSealed?: boolean;
  /** A function's text or, once saved, a digest of that. */
  source?: string;
  /** The variable in which the root scripts left this very function. */
  origin?: string;
  /** Where the root scripts put the value, if they have to make it again. */
  path?: Path;
  /** While restoring: the value's index in the graph of what the root scripts have made. */
  existing?: number;
}

/** Node 0 holds the `variables`, the machine's other `state`, and each built-in object that the chart has changed. */
export type Graph = GraphNode[];

/** The steps from node 0 to a node. */
export type Path = readonly string[];

export const PROTOTYPE_STEP = "[[Prototype]]";

export function indexOf(reference: Reference | undefined): number | undefined {
  return typeof reference === "object" ? reference?.[0] : undefined;
}

export function stepOf(graph: Graph, key: Reference): string {
  const index = indexOf(key);
  return index === undefined ? String(key) : `[[${graph[index]!.name}]]`;
}

export function propertyOf(node: GraphNode | undefined, key: string): Property | undefined {
  return node?.properties?.find(([other]) => other === key);
}

export function memberOf(graph: Graph, node: GraphNode | undefined, key: string): GraphNode | undefined {
  return graph[indexOf(propertyOf(node, key)?.[1]) ?? -1];
}

/** The nodes that a node refers to, by step. */
export function edgesOf(graph: Graph, { kind, inner = [], properties = [], prototype }: GraphNode): [string, number][] {
  const edges: [string, number][] = [];
  const add = (step: string | number, reference: Reference | undefined): void => {
    const index = indexOf(reference);
    if (index !== undefined) edges.push([String(step), index]);
  };
  inner.forEach((item, position) => {
    const key = kind === "Map" && position % 2 === 1 ? inner[position - 1] : undefined;
    add(kind === "Array" ? position : typeof key === "string" ? key : `[[item ${position}]]`, item);
  });
  for (const [key, value, , setter] of properties) {
    add("[[key]]", key);
    add(stepOf(graph, key), value);
    if (setter) add(`[[set ${stepOf(graph, key)}]]`, setter);
  }
  add(PROTOTYPE_STEP, prototype);
  return edges;
}

/** The shortest way to each node that can be reached. */
export class Routes {
  readonly #graph: Graph;
  readonly #arrivals = new Map<number, [step: string, from: number]>([[0, ["", 0]]]);
  readonly #edges = new Map<number, Map<string, number>>();

  constructor(graph: Graph) {
    this.#graph = graph;
    for (const from of this.#arrivals.keys()) {
      for (const [step, to] of edgesOf(graph, graph[from]!)) {
        // A function's own name outlives an edit of the chart better than an alias does.
        const known = this.#arrivals.get(to);
        if (!known || (known[1] === from && step === graph[to]!.name)) this.#arrivals.set(to, [step, from]);
      }
    }
  }

  /** The indexes of the reachable nodes, nearest first. */
  indexes(): number[] {
    return [...this.#arrivals.keys()];
  }

  pathTo(index: number): Path {
    const path: string[] = [];
    for (let at = index; at !== 0; at = this.#arrivals.get(at)![1]) path.push(this.#arrivals.get(at)![0]);
    return path.reverse();
  }

  follow(path: Path, start = 0): number | undefined {
    return path.reduce<number | undefined>((at, step) => (at === undefined ? at : this.edges(at).get(step)), start);
  }

  edges(index: number): ReadonlyMap<string, number> {
    return cached(this.#edges, index, () => new Map(edgesOf(this.#graph, this.#graph[index]!)));
  }
}

/** A path as a script would write it. */
export function describePath(path: Path): string {
  const steps = path[0] === "variables" || path[0] === "state" ? path.slice(1) : path;
  const parts = steps.map((step, position) => {
    if (position === 0 || step.startsWith("[[")) return step;
    return /^[A-Za-z_$][\w$]*$/.test(step) ? `.${step}` : `[${/^\d+$/.test(step) ? step : JSON.stringify(step)}]`;
  });
  return parts.join("") || "the data";
}

/** The graph with only some properties of `variables` and of `state`, and nothing else. */
export function select(graph: Graph, keys: { variables?: readonly string[]; state?: readonly string[] }): Graph {
  const copy = graph.slice();
  const properties = Object.entries(keys).flatMap(([root, kept]): Property[] => {
    const index = indexOf(propertyOf(graph[0], root)?.[1]);
    if (index === undefined) return [];
    const wanted = new Set<Reference>(kept);
    copy[index] = { ...graph[index]!, properties: graph[index]!.properties?.filter(([key]) => wanted.has(key)) };
    return [[root, [index]]];
  });
  copy[0] = { kind: "Object", properties };
  return copy;
}
