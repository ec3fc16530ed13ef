import { wrongArgument } from "../../core/arguments.js";
import { checkOptionNames } from "../../core/options.js";
import { checkDialect, type Dialect } from "../../scxml/dialect.js";
import type { UrlOptions } from "../../scxml/options.js";
import { type Limits, withDefaultLimits } from "../../scxml/limits.js";
import { refusingLoader } from "../sandbox/options.js";
import { sandboxSettingsOf } from "../sandbox/recognition.js";
import type { Sandbox } from "../sandbox/sandbox.js";
import type { LoadSettings } from "./protocol.js";

/**
 * The options of `QScxmlStateMachine.fromFile` that can cross to another thread. Its other options are a
 * `TypeError`. In Node they may hold a sandbox without a loader; the worker then makes its own, with the same limits.
 */
export interface WorkerLoadOptions extends Partial<Sandbox> {
  /** `w3c` from `qscxml/w3c`, or nothing for Qt's. */
  readonly dialect?: Dialect;
  /** Bounds on the chart and its run. */
  readonly limits?: Partial<Limits>;
}

/** The options of {@link WorkerStateMachine.fromUrl}. */
export interface WorkerUrlOptions extends WorkerLoadOptions, Pick<UrlOptions, "signal" | "timeout"> {}

export const LOAD_OPTIONS = ["dialect", "limits", "createScriptModel", "loader"];
export const URL_OPTIONS = [...LOAD_OPTIONS, "signal", "timeout"];

export const OWN_SCRIPT_ADVICE = "write the worker's script yourself, and call serveStateMachine in it";

function refuse(name: string): never {
  throw new TypeError(`argument 'options.${name}' cannot cross to a worker; ${OWN_SCRIPT_ADVICE}`);
}

/** What a worker needs to honour the options, which must be among `known`. It throws for one that it cannot honour. */
export function settingsOf(options: WorkerUrlOptions & UrlOptions, known: readonly string[]): LoadSettings {
  if (options?.dispatcher !== undefined) refuse("dispatcher");
  checkOptionNames(options, known);
  const { dialect, limits, timeout, signal, createScriptModel, loader } = options;
  if (dialect !== undefined) checkDialect(dialect);
  if (signal !== undefined && !signal?.addEventListener) wrongArgument("options.signal", "an AbortSignal", signal);
  const sandbox = sandboxSettingsOf(options);
  if (createScriptModel !== undefined && !sandbox) refuse("createScriptModel");
  if (loader !== undefined && !(sandbox && loader === refusingLoader)) refuse("loader");
  return {
    dialect: dialect?.name,
    limits: withDefaultLimits(limits),
    timeout,
    sandbox: sandbox && { ...sandbox, loader: undefined },
  };
}
