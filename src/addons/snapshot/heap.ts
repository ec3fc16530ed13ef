import { sourceOf } from "../../core/function-source.js";
import { scriptStateOf } from "../../scxml/datamodel/ecmascript-model.js";
import { BUILT_IN_NAMES, type Scope, SYSTEM_NAMES } from "../../scxml/datamodel/scope.js";
import { valueRules } from "../../scxml/dialect.js";
import { sessionOf } from "../../scxml/session.js";
import type { QScxmlStateMachine } from "../../scxml/state-machine.js";
import { partsOf } from "../../scxml/table-data.js";
import { type Heap, isSavable } from "./models.js";
import { findChangedBuiltIns, isObject } from "./values/built-ins.js";
import type { Graph, GraphNode } from "./values/graph.js";
import { rebuild } from "./values/rebuild.js";
import { reflect } from "./values/reflect.js";

/** What the machines of one snapshot have in common. Invoked machines come before their parent. */
export interface Surroundings {
  readonly externals: ReadonlyMap<string, unknown>;
  /** The host's graph of each machine so far. */
  readonly graphs: Graph[];
  /** While saving: where in those graphs each object is. */
  readonly owners?: Map<unknown, GraphNode>;
  /** While restoring: the values rebuilt from those graphs. If absent, an object that machines share is copied. */
  readonly rebuilt?: ReadonlyMap<number, unknown>[];
}

function isVariable(scope: Scope, name: string): boolean {
  const isProvided = SYSTEM_NAMES.includes(name) || BUILT_IN_NAMES.includes(name);
  return !isProvided || Object.getOwnPropertyDescriptor(scope, name)!.enumerable!;
}

/** The values that a machine holds on the host: its events and, unless it is sandboxed, its variables. */
export class HostHeap implements Heap {
  readonly #machine: QScxmlStateMachine;
  readonly #surroundings: Surroundings;
  readonly #read: (text: string) => unknown;
  #reflected: readonly unknown[] = [];

  constructor(machine: QScxmlStateMachine, surroundings: Surroundings) {
    this.#machine = machine;
    this.#surroundings = surroundings;
    this.#read = valueRules(sessionOf(machine).plan.rules).readPayload;
  }

  /** The source of each evaluator. A loaded chart's script is not compiled, and makes no function, until it runs. */
  sources(): readonly string[] {
    return partsOf(this.#machine.tableData()!).code.scripts?.map(sourceOf) ?? [];
  }

  /** Describes the machine's values as a graph. `state` is all that the machine holds outside its variables. */
  reflect(state: object = {}, hasVariables = true): Graph {
    const { externals, owners } = this.#surroundings;
    const scope = hasVariables ? this.#scope() : undefined;
    const substitutes = new Map<unknown, GraphNode>();
    for (const [name, value] of externals) {
      const prototype: unknown =
        typeof value === "function" && Reflect.getOwnPropertyDescriptor(value, "prototype")?.value;
      if (isObject(prototype)) substitutes.set(prototype, { kind: "Opaque", name: "an instance of an external class" });
      substitutes.set(value, { kind: "External", name });
    }
    const root: Record<string, unknown> = scope ? { variables: scope, state } : { state };
    const listedKeys = new Map<unknown, readonly (string | symbol)[]>();
    if (scope) {
      for (const [name, value] of this.#provided()) substitutes.set(value, { kind: "Known", name });
      listedKeys.set(
        scope,
        Object.getOwnPropertyNames(scope).filter((name) => isVariable(scope, name)),
      );
      for (const { name, holder, keys } of findChangedBuiltIns(this.sources().join("\n")))
        listedKeys.set((root[name] = holder), keys);
    }
    const { graph, values } = reflect(root, {
      substitute: (value) => substitutes.get(value) ?? owners?.get(value),
      listedKeys,
      origins: scriptStateOf(this.#machine.dataModel()!)?.origins,
      read: this.#read,
    });
    this.#reflected = values;
    return graph;
  }

  /** Lets the machines that are saved later refer to the objects of the graph that `reflect` last gave. */
  share(graph: Graph): void {
    const { graphs, owners } = this.#surroundings;
    const owner = graphs.push(graph) - 1;
    graph.forEach(({ kind }, index) => {
      const value = this.#reflected[index];
      if (isObject(value) && !["Known", "External", "Shared"].includes(kind))
        owners!.set(value, { kind: "Shared", inner: [owner, index] });
    });
  }

  /** Makes a graph's values, by index. With `isCopy`, objects shared with other machines are copied. */
  rebuild(graph: Graph, isCopy = true, start = 0): ReadonlyMap<number, unknown> {
    const { externals, graphs, rebuilt } = this.#surroundings;
    const provided = this.#provided();
    const resolve = ({ kind, name, inner, existing }: GraphNode): unknown => {
      if (existing !== undefined) return this.#reflected[existing];
      if (kind === "External") return externals.get(name!);
      if (kind === "Known") return provided.get(name!);
      // Reached only in a copy of another machine's values, where an empty function will do.
      if (kind === "Function") return () => undefined;
      if (kind !== "Shared") return undefined;
      const [owner, index] = inner as [number, number];
      return ((isCopy ? undefined : rebuilt?.[owner]) ?? this.rebuild(graphs[owner]!, true, index)).get(index);
    };
    return rebuild(graph, { resolve, read: this.#read }, start);
  }

  #scope(): Scope | undefined {
    const model = this.#machine.dataModel()!;
    return isSavable(model) ? undefined : scriptStateOf(model)?.scope;
  }

  /** What a machine gives its scripts, by the name that it has in a graph. */
  #provided(): Map<string, unknown> {
    const scope = this.#scope();
    const provided = new Map<string, unknown>(scope && [["this", scope]]);
    const inState = (scope?._x as { inState?: unknown } | undefined)?.inState;
    // Scripts can replace either.
    return inState && inState === scope?.In ? provided.set("In", inState) : provided;
  }
}
