import type { QAbstractEventDispatcher } from "../core/event-loop/dispatcher.js";
import type { QScxmlDataModel } from "./datamodel/data-model.js";
import type { Dialect } from "./dialect.js";
import type { Limits } from "./limits.js";
import type { Loader } from "./loader.js";
import type { Meter } from "./session.js";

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

/** The sandbox puts its {@link Meter} on `createScriptModel` under this key, so that it also limits charts without scripts. */
export const meterKey: unique symbol = Symbol("meter");

export function meterOf({ createScriptModel }: MachineOptions): Meter | undefined {
  return (createScriptModel as { [meterKey]?: Meter } | undefined)?.[meterKey];
}
