// Joins a saved graph to the functions that the root scripts have defined again.
import { digest } from "../digest.js";
import { SnapshotError } from "../format.js";
import {
  describePath,
  edgesOf,
  type Graph,
  type GraphNode,
  indexOf,
  type Property,
  type Reference,
  Routes,
  stepOf,
} from "./graph.js";

/**
 * Maps each object that holds definitions, such as the scope or a prototype, to its counterpart: the same object in
 * `defined`, the graph of what the root scripts made.
 */
export function holdersOf(
  graph: Graph,
  routes: Routes,
  defined: Graph,
  definedRoutes: Routes,
): Map<GraphNode, GraphNode> {
  const holders = new Map<GraphNode, GraphNode>();
  const pair = (index: number | undefined, counterpart: number | undefined): void => {
    const [node, other] = [graph[index ?? -1], defined[counterpart ?? -1]];
    if (node && node.kind === other?.kind && !holders.has(node)) holders.set(node, other);
  };
  pair(routes.follow(["variables"]), definedRoutes.follow(["variables"]));
  graph.forEach(({ path }, index) => path && pair(index, definedRoutes.follow(path)));
  graph.forEach(({ path }, index) => {
    if (path && routes.follow(path) === index)
      pair(routes.follow(path.slice(0, -1)), definedRoutes.follow(path.slice(0, -1)));
  });
  return holders;
}

/** The variables that lead to no function, and so can have their values before the root scripts run. */
export function variablesWithoutFunctions(graph: Graph): string[] {
  const referrers = graph.map((): number[] => []);
  graph.forEach((node, index) => edgesOf(graph, node).forEach(([, to]) => referrers[to]!.push(index)));
  const leading = new Set(graph.flatMap(({ kind }, index) => (kind === "Function" ? index : [])));
  for (const index of leading) for (const referrer of referrers[index]!) leading.add(referrer);
  const variables = graph[edgesOf(graph, graph[0]!).find(([step]) => step === "variables")![1]]!.properties ?? [];
  return variables.filter(([, value, flags]) => !flags && !leading.has(indexOf(value)!)).map(([key]) => key as string);
}

/** Gives a saved object the methods that an edit of the chart has added, and takes away those that it has removed. */
function followEdit(graph: Graph, holder: GraphNode, defined: Graph, counterpart: GraphNode): void {
  const isRemoved = ([key, value]: Property): boolean => {
    const node = graph[indexOf(value) ?? -1];
    return node?.existing === undefined && node?.path?.at(-1) === stepOf(graph, key);
  };
  const properties = (holder.properties ?? []).filter((property) => !isRemoved(property));
  holder.properties = properties;
  // Such a holder is the object that the scripts have just made or changed, so it has the new methods already.
  if (holder.existing !== undefined || holder.kind === "Known") return void delete holder.prototype;
  const adopt = (reference: Reference): Reference => {
    const existing = indexOf(reference);
    return existing === undefined
      ? reference
      : [graph.push({ kind: defined[existing]!.kind, name: defined[existing]!.name, existing }) - 1];
  };
  const steps = new Set(properties.map(([key]) => stepOf(graph, key)));
  for (const [key, value, flags, setter = null] of counterpart.properties ?? []) {
    if (steps.has(stepOf(defined, key)) || defined[indexOf(value) ?? -1]?.kind !== "Function") continue;
    properties.push([adopt(key), adopt(value), flags, adopt(setter)]);
  }
}

/** A copy of the graph in which each node with a `path` has its counterpart's index in `defined` as `existing`. */
export function joinDefinitions(saved: Graph, defined: Graph, isEdited: boolean): Graph {
  const graph = saved.map((node) => ({ ...node }));
  const routes = new Routes(defined);
  const digests = defined.map(({ source }) => source && digest(source));
  for (const node of graph) {
    if (!node.path) continue;
    let counterpart = routes.follow(node.path) ?? -1;
    // Which function a script stores at a path may depend on the application, so look for the same text elsewhere. A
    // minified chart matches no text, and goes by the path.
    if (!isEdited && node.source && digests[counterpart] !== node.source && digests.includes(node.source))
      counterpart = digests.indexOf(node.source);
    // Version 1 gave a path to built-in functions too.
    const isBuiltIn = node.kind === "Function" && defined[counterpart]?.kind === "Known";
    if (isBuiltIn || defined[counterpart]?.kind === node.kind) node.existing = counterpart;
  }
  if (isEdited)
    for (const [holder, counterpart] of holdersOf(graph, new Routes(graph), defined, routes))
      followEdit(graph, holder, defined, counterpart);

  const remaining = new Routes(graph);
  for (const index of remaining.indexes()) {
    const { path, existing } = graph[index]!;
    if (!path || existing !== undefined) continue;
    const user = describePath(remaining.pathTo(index));
    throw new SnapshotError(`the root scripts no longer define ${describePath(path)}, which ${user} needs`);
  }
  return graph;
}
