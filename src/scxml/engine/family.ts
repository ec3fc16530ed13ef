import type { QAbstractEventDispatcher } from "../../core/event-loop/dispatcher.js";
import type { QScxmlDataModel } from "../datamodel/data-model.js";
import type { Dialect } from "../dialect.js";
import type { EventFields, Parameter } from "../events/event.js";
import type { SendRow } from "../table.js";
import type { Engine } from "./engine.js";
import type { QScxmlInvokableServiceFactory } from "../invoke/invokable-service.js";
import type { Limits } from "../limits.js";
import type { Loader } from "../loader.js";
import type { Relatives } from "../invoke/relatives.js";
import type { Envelope } from "./events/send.js";

/** What can be chosen when a machine is made. Qt has no such options. Invoked machines inherit them. */
export interface MachineOptions {
  /** Replaces some of the default limits. */
  limits?: Partial<Limits>;
  /** Reads the files that a chart names with `src` or `srcexpr`. The default reads the file system and resources. */
  loader?: Loader;
  /** The event loop to live on, in place of the application's. */
  dispatcher?: QAbstractEventDispatcher;
  /** Makes the data model for each chart that asks for `ecmascript`, in place of the built-in one. */
  createScriptModel?: () => QScxmlDataModel;
}

/** The options for reading a chart. */
export interface LoadOptions extends MachineOptions {
  /** How the chart is read. The default is Qt's way. */
  dialect?: Dialect;
}

/** The options for fetching a chart. */
export interface UrlOptions extends LoadOptions {
  /** Cancels the fetching, which then ends with a parse error. */
  signal?: AbortSignal;
  /** The milliseconds that the chart and its files may take in all. The default is 30,000; `Infinity` means no limit. */
  timeout?: number;
}

/** A `<send>` type that the application registered. */
export interface SendType {
  /** Adds what SCXML's own processor would leave out of the event. */
  complete?(event: EventFields, row: SendRow, parameters: Parameter[]): void;
  deliver(sender: Engine, envelope: Envelope): void;
  /** What `_ioprocessors` says of it. */
  location(engine: Engine): string | undefined;
}

/** Under this key, `createScriptModel` can bring a meter, which charts without scripts need too. */
export const meterKey: unique symbol = Symbol("meter");

export function meterOf({ createScriptModel }: MachineOptions): Family["meter"] {
  return (createScriptModel as { [meterKey]?: Family["meter"] } | undefined)?.[meterKey];
}

/** What a top-level machine shares with all that it invokes. */
export interface Family {
  readonly limits: Required<Limits>;
  createScriptModel: (() => QScxmlDataModel) | undefined;
  sendTypes?: Map<string, SendType>;
  /** For each `<invoke>` type that the application registered, what makes the factory for an element of that type. */
  invokeTypes?: Map<string, (engine: Engine, invoke: number) => QScxmlInvokableServiceFactory>;
  relatives?: Relatives;
  meter: ((engine: Engine, payload: unknown, isLog?: boolean) => void) | undefined;
  /** Why the family was stopped at a limit, until the top-level machine runs again. */
  limitReason?: string;
  invokedMachines: number;
  /** How many more events the charts may make before their backlog has to be counted. */
  eventsUntilCount: number;
}
