import { Signal } from "../../core/objects/signal.js";
import { engineOf } from "../engine-of.js";
import { reservedNames } from "./reserved-names.js";
import type { QScxmlStateMachine } from "../state-machine.js";
import { partsOf, type QScxmlTableData } from "../table-data.js";

/** An object that inherits nothing, so that any name can be its key. */
export const emptyRecord = <Value>(): Record<string, Value> => Object.create(null) as Record<string, Value>;

/** A function for each event that the chart's transitions name. */
export function eventMethods(machine: QScxmlStateMachine): QScxmlStateMachine["events"] {
  const methods = emptyRecord<(data?: unknown) => void>();
  for (const name of engineOf(machine).plan.descriptors.transitions.keys()) {
    if (name !== "*") methods[name] = (data) => machine.submitEvent(name, data);
  }
  return methods;
}

/** An object with a read-only entry for each name, which is worked out at each reading. */
export function liveRecord<Value>(names: Iterable<string>, read: (name: string) => Value): Record<string, Value> {
  const record = emptyRecord<Value>();
  for (const name of names) Object.defineProperty(record, name, { get: () => read(name), enumerable: true });
  return record;
}

/** The signal of a state, made on first use. As in Qt, no name means the last state that has none. */
export function stateSignal(machine: QScxmlStateMachine, id: string): Signal<[boolean]> | undefined {
  const engine = engineOf(machine);
  const { states, statesById } = engine.plan;
  const state = id ? statesById.get(id) : states.findLast((each) => each.parent && !each.id);
  if (!state) return undefined;
  engine.stateSignals ??= states.map(() => undefined);
  return (engine.stateSignals[state.index] ??= new Signal(machine));
}

type Read = (machine: QScxmlStateMachine, name: string) => unknown;

/** The getter closes over no machine: V8 allocates accessors in its old generation, which would keep the machine alive longer. */
const accessor = (read: Read, name: string): PropertyDescriptor => ({
  get(this: QScxmlStateMachine) {
    return read(this, name);
  },
  configurable: true,
});

/** A name that is taken stays as it is. */
export function defineMembers(target: object, names: Iterable<string>, suffix: string, read: Read): void {
  const reserved = reservedNames(Object.getPrototypeOf(target) as object);
  for (const name of names) {
    const member = name + suffix;
    if (reserved.has(member) || Object.hasOwn(target, member)) continue;
    Object.defineProperty(target, member, accessor(read, name));
  }
}

/** Gives a machine, or the prototype of a compiled class, the members that Qt generates for a chart. */
export function defineChartMembers(target: object, tableData: QScxmlTableData): void {
  const parts = partsOf(tableData);
  const { statesById, table, features } = parts.plan();
  defineMembers(target, statesById.keys(), "", (machine, id) => machine.isActive(id));
  defineMembers(target, statesById.keys(), "Changed", stateSignal);
  features.signals?.defineMembers(target, table);
  parts.code.invoker?.defineMembers(target);
}
