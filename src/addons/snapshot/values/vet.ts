// Decides whether a graph can be restored exactly. Each of its functions needs a counterpart: the same function among
// those that a dry run of the root scripts defines.
import { digest } from "../digest.js";
import { SnapshotError } from "../format.js";
import { type Closures, UNDEFINED_FUNCTION } from "../functions/closures.js";
import { holdersOf } from "./definitions.js";
import {
  ABSENT,
  describePath,
  type Graph,
  type GraphNode,
  HIDDEN,
  indexOf,
  memberOf,
  PERMANENT,
  propertyOf,
  PROTOTYPE_STEP,
  READ_ONLY,
  Routes,
  stepOf,
} from "./graph.js";

export interface RootScripts {
  closures(): Closures;
  /** The graph of a spare machine, right after the root scripts have run. */
  dryRun(): Graph;
}

const EXTERNALS_HINT = "; if it is the application's, name it in 'externals'";

class Vetting {
  readonly #graph: Graph;
  readonly #routes: Routes;
  readonly functions: number[];
  readonly changedBuiltIns: [name: string, index: number][];

  constructor(graph: Graph) {
    this.#graph = graph;
    this.#routes = new Routes(graph);
    const indexes = this.#routes.indexes();
    this.functions = indexes.filter((index) => graph[index]!.kind === "Function");
    this.changedBuiltIns = [...this.#routes.edges(0)].filter(([name]) => name !== "variables" && name !== "state");
  }

  refuse(index: number, what: string): never {
    const path = this.#routes.pathTo(index);
    const isForeign = what === UNDEFINED_FUNCTION || what.startsWith("an instance");
    const classStep = isForeign ? path.indexOf(PROTOTYPE_STEP) : -1;
    if (classStep >= 0) this.#refuseInstance(this.#routes.follow(path.slice(0, classStep))!, EXTERNALS_HINT);
    if (path.at(-1) === "[[key]]") throw new SnapshotError(`${describePath(path.slice(0, -1))} has ${what} as a key`);
    throw new SnapshotError(`${describePath(path)} is ${what}${isForeign ? EXTERNALS_HINT : ""}`);
  }

  /** Refuses opaque values and instances of the application's classes, naming the instance and not a member. */
  checkObjects(isForeign: (source: string) => boolean): void {
    const graph = this.#graph;
    for (const index of this.#routes.indexes()) {
      const { kind, name, prototype } = graph[index]!;
      if (kind === "Opaque") this.refuse(index, name!);
      const source = memberOf(graph, graph[indexOf(prototype) ?? -1], "constructor")?.source;
      if (source !== undefined && isForeign(source)) this.#refuseInstance(index, EXTERNALS_HINT);
    }
  }

  checkClosures(closures: Closures): void {
    const graph = this.#graph;
    const sources = new Set(this.functions.map((index) => graph[index]!.source));
    const withPrivateMembers = new Set<GraphNode | undefined>();
    for (const index of this.functions) {
      const node = graph[index]!;
      const { refusal, capturesArguments, companions = [], hasPrivateMembers } = closures.judge(node.source!);
      if (refusal) this.refuse(index, refusal);
      if (capturesArguments && node.origin === undefined) {
        this.refuse(index, "a function that captures arguments, and that the root scripts did not leave in a variable");
      }
      if (!companions.every((source) => sources.has(source))) {
        this.refuse(index, "a function that uses the properties of another, which no variable leads to");
      }
      if (!capturesArguments) delete node.origin;
      if (hasPrivateMembers) withPrivateMembers.add(memberOf(graph, node, "prototype"));
    }
    if (withPrivateMembers.size > 0) this.#checkInstances(withPrivateMembers);
  }

  /** Gives each function, and its prototype and frozen members, the path at which the root scripts make it. */
  locate(defined: Graph): void {
    const graph = this.#graph;
    const routes = new Routes(defined);
    const counterparts = new Map<number, number>();
    const taken = new Set<number>();
    const claim = (index: number, counterpart: number | undefined): boolean => {
      const [node, other] = [graph[index]!, defined[counterpart ?? -1]];
      if (
        counterparts.has(index) ||
        taken.has(counterpart!) ||
        other?.kind !== node.kind ||
        other.source !== node.source
      )
        return false;
      counterparts.set(index, counterpart!);
      taken.add(counterpart!);
      node.path = routes.pathTo(counterpart!);
      // Restoring reuses the counterpart, so where its name or prototype differs, even a default must be recorded.
      if (other.name !== node.name && !propertyOf(node, "name"))
        (node.properties ??= []).push(["name", node.name!, READ_ONLY | HIDDEN]);
      if (other.prototype !== undefined && node.prototype === undefined) {
        node.prototype = [graph.push({ kind: "Known", name: `${node.kind}.prototype` }) - 1];
      }
      return true;
    };
    for (const index of this.functions) {
      const { origin } = graph[index]!;
      if (origin !== undefined && !claim(index, routes.follow(["variables", origin])))
        this.refuse(index, UNDEFINED_FUNCTION);
    }
    // Any other function may take any counterpart with the same text, but a counterpart at the same path is preferred.
    for (const index of this.functions) claim(index, routes.follow(this.#routes.pathTo(index)));
    for (const index of this.functions) {
      if (!counterparts.has(index) && !routes.indexes().some((counterpart) => claim(index, counterpart)))
        this.refuse(index, UNDEFINED_FUNCTION);
    }
    // The map grows while it is walked.
    for (const [index, counterpart] of counterparts) {
      for (const [key, value, flags = 0] of graph[index]!.properties ?? []) {
        const member = indexOf(value) ?? -1;
        const isFixed = flags & READ_ONLY && flags & PERMANENT;
        if (!graph[member] || counterparts.has(member) || !(isFixed || key === "prototype")) continue;
        const { kind } = graph[member];
        const isFillable = kind === "Object" || kind === "Array";
        if (isFillable) claim(member, routes.follow([stepOf(graph, key)], counterpart));
        else if (!["Known", "External", "Symbol", "BigInt"].includes(kind))
          this.refuse(member, "a frozen property of a function");
      }
    }
    this.#checkBuiltIns(defined, routes);
    for (const [node, counterpart] of holdersOf(graph, this.#routes, defined, routes)) {
      const keys = new Set(node.properties?.map(([key]) => key));
      const deleted = (counterpart.properties ?? []).filter(([key]) => typeof key === "string" && !keys.has(key));
      for (const [key] of node.kind === "Array" ? [] : deleted) (node.properties ??= []).unshift([key, null, ABSENT]);
    }
    for (const node of this.functions.map((index) => graph[index]!)) {
      node.source = digest(node.source);
      delete node.origin;
    }
  }

  /** Outside a sandbox all machines share the built-in objects, so these can hold definitions but no machine's state. */
  #checkBuiltIns(defined: Graph, routes: Routes): void {
    for (const [name, index] of this.changedBuiltIns) {
      const counterpart = defined[routes.follow([name]) ?? -1];
      for (const [key, value] of this.#graph[index]!.properties!) {
        const member = this.#graph[indexOf(value) ?? -1];
        // Another name for a built-in method is a definition too.
        if (member?.kind === "Function" || (member?.kind === "Known" && member.name!.includes("."))) continue;
        const step = stepOf(this.#graph, key);
        if (indexOf(value) === undefined && propertyOf(counterpart, step)?.[1] === value) continue;
        throw new SnapshotError(`${describePath([name, step])} is data on a built-in object; keep it in a variable`);
      }
    }
  }

  #checkInstances(prototypes: Set<GraphNode | undefined>): void {
    const graph = this.#graph;
    const parentOf = (node: GraphNode): GraphNode | undefined => graph[indexOf(node.prototype) ?? -1];
    // The prototypes of subclasses inherit from these prototypes too, but are not instances.
    const ofClasses = this.functions.flatMap((index) => memberOf(graph, graph[index], "prototype") ?? []);
    for (const prototype of prototypes)
      for (const other of ofClasses) if (parentOf(other) === prototype) prototypes.add(other);
    for (const index of this.#routes.indexes()) {
      const node = graph[index]!;
      if (prototypes.has(parentOf(node)) && !prototypes.has(node))
        this.#refuseInstance(index, ", which has private members");
    }
  }

  #refuseInstance(index: number, remark: string): never {
    const graph = this.#graph;
    const type = memberOf(graph, graph[indexOf(graph[index]!.prototype)!], "constructor")?.name || "a class";
    throw new SnapshotError(`${describePath(this.#routes.pathTo(index))} is an instance of ${type}${remark}`);
  }
}

/**
 * Throws a `SnapshotError` with the path of the first value that would not come back as it is. Otherwise it notes in the
 * graph where its functions are defined.
 */
export function vet(graph: Graph, scripts?: RootScripts): void {
  const vetting = new Vetting(graph);
  let closures: Closures | undefined;
  vetting.checkObjects(
    (source) => !scripts || (closures ??= scripts.closures()).judge(source).refusal === UNDEFINED_FUNCTION,
  );
  const [first] = vetting.functions;
  if (!scripts && first !== undefined) vetting.refuse(first, UNDEFINED_FUNCTION);
  if (!scripts || (first === undefined && vetting.changedBuiltIns.length === 0)) return;
  vetting.checkClosures(scripts.closures());
  vetting.locate(scripts.dryRun());
}
