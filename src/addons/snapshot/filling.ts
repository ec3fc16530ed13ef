// Gives a data model its saved values.
import { scriptStateOf } from "../../scxml/datamodel/ecmascript-model.js";
import { dataNamesOf } from "../../scxml/datamodel/script-rules.js";
import { reviveEvent } from "../../scxml/events/event-record.js";
import { QScxmlEvent } from "../../scxml/events/event.js";
import { sessionOf } from "../../scxml/session.js";
import type { QScxmlStateMachine } from "../../scxml/state-machine.js";
import type { Table } from "../../scxml/table.js";
import type { HeldValues, MachineRecord } from "./format.js";
import type { HostHeap } from "./heap.js";
import { dataIn, guestHeaps, hasScripts, isSavable, isSetUp } from "./models.js";
import { initializeNewData, runRootScripts, type SavedValues, setUpModel, stateIn } from "./root-scripts.js";
import { joinDefinitions } from "./values/definitions.js";
import { type Graph, indexOf, memberOf, type Property } from "./values/graph.js";

export interface Filling {
  readonly record: MachineRecord;
  readonly values: SavedValues;
  readonly isEdited: boolean;
}

const isUndefined = (graph: Graph, [, value]: Property): boolean => {
  const node = graph[indexOf(value) ?? -1];
  return node?.kind === "Known" && node.name === "undefined";
};

/** The `<data>` of an edited chart that the saved machine has no value for. */
function findNewData(table: Table, { record, values }: Filling): Set<string> {
  const graph = values.guest ?? values.host;
  const variables = memberOf(graph, graph[0], "variables")?.properties ?? [];
  const known = new Set([
    ...record.boundData,
    ...variables.filter((each) => !isUndefined(graph, each)).map(([key]) => key),
  ]);
  return new Set([...dataNamesOf(table)].filter((name) => !known.has(name)));
}

/** Runs the root scripts if they are needed, and returns the graph of the variables with their functions in place. */
function define(machine: QScxmlStateMachine, host: HostHeap, filling: Filling, newData: ReadonlySet<string>): Graph {
  const { record, values, isEdited } = filling;
  const saved = values.guest ?? values.host;
  if (!record.givenToScripts && !isEdited) return saved;
  const defined = runRootScripts(machine, host, values, record.givenToScripts ?? [], newData);
  const graph = joinDefinitions(saved, defined, isEdited);
  const variables = memberOf(graph, graph[0], "variables");
  if (variables) variables.properties = variables.properties?.filter(([key]) => !newData.has(key as string));
  return graph;
}

/** Sets the model up and fills it. It returns the values of the host's graph by index, and the `state` among them. */
export function fillModel(
  machine: QScxmlStateMachine,
  host: HostHeap,
  filling: Filling,
): [ReadonlyMap<number, unknown>, HeldValues] {
  const { record, values, isEdited } = filling;
  const { table } = sessionOf(machine).plan;
  const model = machine.dataModel()!;
  const hasData = isSetUp(record);
  const newData = hasData && isEdited ? findNewData(table, filling) : new Set<string>();
  let hostGraph = values.host;
  if (hasData) setUpModel(machine, host, values);
  if (hasData && hasScripts(model)) {
    const graph = define(machine, host, filling, newData);
    if (values.guest) guestHeaps.get(model)!.rebuild(graph);
    else hostGraph = graph;
  }
  const rebuilt = host.rebuild(hostGraph, false);
  const held = stateIn<HeldValues>(hostGraph, rebuilt);
  if (hasData && record.model === "own" && isSavable(model)) model.restoreData(held.data);
  if (held.event) {
    model.setScxmlEvent(new QScxmlEvent(undefined, reviveEvent(held.event)));
    Object.assign(scriptStateOf(model)!.scope._event as object, held._event);
  }

  // Late-bound data of a state that has been entered would otherwise never get its value.
  const blocks = [
    ...(hasScripts(model) ? [] : [table.initialSetup]),
    ...record.bound.map((state) => table.states[state]!.data),
  ];
  for (const [name, id] of blocks.flatMap((block) => dataIn(table, block)))
    if (newData.has(name)) initializeNewData(machine, name, id);
  return [rebuilt, held];
}
