// The part of `engine/saved-state.ts` that concerns `<invoke>`.
import { engineOf } from "../engine-of.js";
import type { InvokePlace } from "../engine/saved-state.js";
import { FunctionService, FunctionServiceFactory, type InvokeRequest } from "../extensions/function-service.js";
import type { QScxmlStateMachine } from "../state-machine.js";
import { partsOf } from "../table-data.js";
import type { QScxmlInvokableService } from "./invokable-service.js";
import { endedServices } from "./running-services.js";
import {
  type ChartSource,
  chartSources,
  checkLimits,
  invokeChart,
  QScxmlScxmlService,
  readInvokedChart,
} from "./scxml-service.js";

export type { InvokeRequest };

export interface SavedChild extends InvokePlace {
  readonly machine: QScxmlStateMachine;
  readonly source: ChartSource | undefined;
}

export interface SavedCall extends InvokePlace {
  readonly type: string;
  readonly hasEnded: boolean;
  readonly request: InvokeRequest;
}

function invokeAt(machine: QScxmlStateMachine, { state, position }: InvokePlace): number {
  return engineOf(machine).plan.states[state]!.row.invokes![position]!;
}

function readCall(service: FunctionService, place: InvokePlace): SavedCall {
  const { request } = service;
  const { type, restartable } = service.definition;
  const hasEnded = endedServices.has(service);
  if (hasEnded) return { ...place, type, hasEnded, request: { ...request, content: undefined, params: {} } };
  if (restartable) return { ...place, type, hasEnded, request };
  throw new Error(`the service '${request.id}' is running, and its type '${type}' is not 'restartable'`);
}

/** It throws for a service that could not be made again. */
export function readServices(machine: QScxmlStateMachine): { children: SavedChild[]; calls: SavedCall[] } {
  const { configuration, plan, invocations } = engineOf(machine);
  const places = new Map<number, InvokePlace>();
  for (const { index, row } of configuration.descendants(plan.root)) {
    row.invokes?.forEach((invoke, position) => places.set(invoke, { state: index, position }));
  }
  const children: SavedChild[] = [];
  const calls: SavedCall[] = [];
  for (const { invoke, service } of invocations?.running ?? []) {
    const place = places.get(invoke)!;
    if (service instanceof FunctionService) {
      calls.push(readCall(service, place));
    } else if (service instanceof QScxmlScxmlService) {
      children.push({ ...place, machine: service.stateMachine(), source: chartSources.get(service) });
    } else {
      throw new Error(`the service '${service.id()}' is neither a machine nor of a registered type`);
    }
  }
  return { children, calls };
}

/** Makes an invoked machine within the family's limits. Its parent does not know of it until {@link adopt}. */
export function makeChild(
  parent: QScxmlStateMachine,
  place: InvokePlace,
  id: string,
  source: ChartSource | undefined,
): QScxmlScxmlService {
  const engine = engineOf(parent);
  const parentData = parent.tableData()!;
  const invoke = invokeAt(parent, place);
  const { child } = engine.plan.table.invokes[invoke]!;
  checkLimits(engine);
  const { tableData, errors } =
    child === undefined && source
      ? readInvokedChart(engine, source)
      : {
          tableData: partsOf(parentData).code.invoker!.children[child ?? -1],
          errors: [`the <invoke> of '${id}' no longer names one`],
        };
  if (!tableData) throw new Error(`an invoked chart cannot be read: ${errors.join("; ")}`);
  const service = invokeChart(tableData, parent, parentData.serviceFactory(invoke));
  if (child === undefined) chartSources.set(service, source!);
  engineOf(service.stateMachine()).invokeId = id;
  return service;
}

/** Returns what makes the service of a registered type. It throws if the type is not registered. */
export function prepareCall(
  machine: QScxmlStateMachine,
  call: Omit<SavedCall, "request">,
): (request: InvokeRequest) => QScxmlInvokableService {
  const engine = engineOf(machine);
  const factory = engine.family.invokeTypes?.get(call.type)?.(engine, invokeAt(machine, call));
  if (!(factory instanceof FunctionServiceFactory)) {
    throw new Error(`the snapshot needs the invoke type '${call.type}'; register it first`);
  }
  return (request) => {
    const service = new FunctionService(machine, factory, request);
    if (call.hasEnded) endedServices.add(service);
    return service;
  };
}

/** Gives a machine a service without starting it. */
export function adopt(machine: QScxmlStateMachine, place: InvokePlace, service: QScxmlInvokableService): void {
  engineOf(machine).invocations!.adopt(invokeAt(machine, place), service);
}
