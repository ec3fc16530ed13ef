// Estimates, in bytes, of what a chart makes the host keep.
import { isPlainObject } from "../../core/variant/plain-values.js";
import type { EventRecord } from "../../scxml/events/event-record.js";
import { readEvents } from "../../scxml/engine/saved-state.js";
import { QScxmlScxmlService } from "../../scxml/invoke/scxml-service.js";
import { sessionOf } from "../../scxml/session.js";
import { QScxmlStateMachine } from "../../scxml/state-machine.js";
import { partsOf as chartPartsOf } from "../../scxml/table-data.js";
import type { Table } from "../../scxml/table.js";

/** A waiting event without its payload. This covers its timer too. */
const EVENT_WEIGHT = 400;
export const LOG_WEIGHT = 200;
const OBJECT_WEIGHT = 64;
const MEMBER_WEIGHT = 16;
const MACHINE_WEIGHT = 4096;
/** The plan that the engine makes of a table weighs about as much as the table. */
const COPIES_OF_A_TABLE = 2;

const weights = new WeakMap<object, number>();

function partsOf(value: object): Iterable<unknown> {
  if (Array.isArray(value) || value instanceof Set) return value as Iterable<unknown>;
  if (value instanceof Map) return [...(value as Map<unknown, unknown>)].flat();
  if (value instanceof Error) return [value.name, value.message];
  if (value instanceof RegExp) return [value.source];
  return isPlainObject(value) ? Object.entries(value).flat() : [];
}

function weighValue(root: unknown): number {
  if (typeof root !== "object" || !root) return typeof root === "string" ? root.length : 0;
  let weight = weights.get(root) ?? 0;
  // The set grows while it is walked.
  const objects = new Set(weight ? [] : [root]);
  for (const object of objects) {
    weight += OBJECT_WEIGHT + (ArrayBuffer.isView(object) ? object.byteLength : 0);
    for (const part of partsOf(object)) {
      weight += MEMBER_WEIGHT;
      if (typeof part === "object" && part) objects.add(part);
      else weight += weighValue(part);
    }
  }
  weights.set(root, weight);
  return weight;
}

function weighEvent({ name, data, origin, sendId }: EventRecord): number {
  return EVENT_WEIGHT + name.length + origin.length + sendId.length + weighValue(data);
}

/** A machine's size. Machines share tables, so `counted` collects the tables that have been counted already. */
function weighMachine(machine: QScxmlStateMachine, counted = new Set<Table>()): number {
  const { table } = sessionOf(machine).plan;
  const layout = chartPartsOf(machine.tableData())?.code.layout;
  const ofTable = counted.has(table) ? 0 : COPIES_OF_A_TABLE * weighValue(table) + weighValue(layout);
  counted.add(table);
  return MACHINE_WEIGHT + MEMBER_WEIGHT * table.states.length + ofTable + weighValue(machine.initialValues());
}

/** An upper bound on the bytes that an event with this payload, or this invoked machine, adds. */
export function weighAddition(addition: unknown): number {
  return addition instanceof QScxmlStateMachine ? weighMachine(addition) : EVENT_WEIGHT + weighValue(addition);
}

/** The size of the events that wait in a machine and in all machines that it has invoked, and of those machines. */
export function weighFamily(root: QScxmlStateMachine): number {
  const machines = [root];
  const counted = new Set([sessionOf(root).plan.table]);
  let weight = 0;
  for (const machine of machines) {
    const { internalQueue, externalQueue, timers } = readEvents(machine);
    // Events that the application submitted have no origin type, and are not charged to the chart.
    const external = externalQueue.filter(({ originType }) => originType || machine !== root);
    const delayed = timers.filter(({ event, type }) => event.originType || type);
    for (const event of [...internalQueue, ...external]) weight += weighEvent(event);
    for (const { event, target } of delayed) weight += weighEvent(event) + target.length;
    if (machine !== root) weight += weighMachine(machine, counted);
    for (const service of machine.invokedServices())
      if (service instanceof QScxmlScxmlService) machines.push(service.stateMachine());
  }
  return weight;
}
