// Version 2 of the format. Later releases must open it and version 1: `fixtures/version-*.json` hold them to that.
import { wrongArgument } from "../../core/arguments.js";
import { checkOptionNames } from "../../core/options.js";
import { isPlainObject, type QVariantMap } from "../../core/variant/plain-values.js";
import type { EventRecord } from "../../scxml/events/event-record.js";
import type { InvokePlace, SavedEvents, SavedState } from "../../scxml/engine/saved-state.js";
import type { InvokeRequest } from "../../scxml/invoke/saved-services.js";
import type { ChartSource } from "../../scxml/invoke/scxml-service.js";
import { digest } from "./digest.js";

const FORMAT = "qscxml-snapshot";
export const VERSION = 2;

export type FormatVersion = 1 | typeof VERSION;

/** A saved machine. It is JSON data: store it whole, and do not change it. */
export interface Snapshot {
  /** Says what this is. */
  readonly format: "qscxml-snapshot";
  /** The version of the format. A release opens every version up to its own. */
  readonly version: number;
  /** Reveals damage. It is no signature: whoever can write a snapshot can make it match. */
  readonly checksum: string;
  /** The saved state, whose layout is not public. */
  readonly content: object;
}

/** The options of {@link saveSnapshot} and {@link restoreSnapshot}. */
export interface SnapshotOptions {
  /**
   * The application's own objects and functions that the chart holds, by names of your choice. Each is saved as its
   * name, wherever it is held, and restored as whatever has that name then.
   */
  externals?: Readonly<Record<string, unknown>>;
}

/** The options of {@link restoreSnapshot}. */
export interface RestoreOptions extends SnapshotOptions {
  /**
   * Lets the snapshot continue in an edited chart, where its states are found by their ids. `states` maps the id of a
   * renamed or removed state to the id that takes its place, or to several with spaces between them:
   * `{ states: { heating: "warming" } }`.
   */
  migrate?:
    | boolean
    | {
        /** New ids by old ones. */
        states?: Readonly<Record<string, string>>;
      };
}

/** Says why a machine cannot be saved, or a snapshot cannot be restored. The machine has not been started or moved. */
export class SnapshotError extends Error {
  /** `"SnapshotError"`. */
  override readonly name = "SnapshotError";
}

export interface Content<Machine = MachineRecord> {
  /** The counters behind generated ids. */
  readonly lastIds: { readonly session: number; readonly send: number };
  readonly machine: Machine;
}

/** Who holds the data: nobody, the built-in ECMAScript model, the sandbox, or a model with its own `saveData`. */
export type ModelKind = "none" | "script" | "sandbox" | "own";

export interface MachineRecord extends SavedState {
  readonly chart: { readonly name: string; readonly dialect: string; readonly fingerprint: string };
  /** For an edited chart: the key of each saved state by its number. See `migration.ts`. */
  readonly stateKeys: Readonly<Record<number, string>>;
  /** For an edited chart: the states that have active children. */
  readonly outerStates: readonly number[];
  /** For an edited chart: the ids of the `<data>` that have been given their values. */
  readonly boundData: readonly string[];
  readonly model: ModelKind;
  /** Also true for a machine without scripts that runs under a sandbox's limits. */
  readonly isSandboxed: boolean;
  /** Present if the root scripts must run again to define functions: the variables to restore before they run. */
  readonly givenToScripts?: readonly string[];
  /** The JSON of a graph. Variables and events are in one, so that what they share stays shared. */
  readonly values: string;
  /** The JSON of the graph inside the sandbox. */
  readonly guestValues?: string;
  /** The registered send types that the machine's delayed events use. */
  readonly sendTypes: readonly string[];
  readonly calls: readonly CallRecord[];
  readonly children: readonly ChildRecord[];
}

export interface ServiceRecord extends InvokePlace {
  /** For an edited chart: what tells the `<invoke>` from others, as `migration.ts` writes it. */
  readonly key: string;
}

export interface ChildRecord<Machine = MachineRecord> extends ServiceRecord {
  readonly machine: Machine;
  readonly source: ChartSource | undefined;
}

/** An `<invoke>` of a type that the application has registered. Its request is in `HeldValues.requests`. */
export interface CallRecord extends ServiceRecord {
  readonly type: string;
  readonly hasEnded: boolean;
}

/** What a machine holds outside its variables. It is the `state` in the machine's graph. */
export interface HeldValues extends SavedEvents {
  readonly initialValues: QVariantMap;
  /** The request of each of the record's `calls`. */
  readonly requests: readonly InvokeRequest[];
  /** What a model's own `saveData` gave. */
  readonly data?: unknown;
  /** The built-in model's current event, whose payload is in `_event`. */
  readonly event?: EventRecord;
  /** `_event` as scripts see it. They may have changed it, or kept a part of it in a variable. */
  readonly _event?: unknown;
}

export function seal(content: Content): Snapshot {
  return {
    format: FORMAT,
    version: VERSION,
    checksum: digest(content),
    content: JSON.parse(JSON.stringify(content)) as object,
  };
}

/** Checks a snapshot and returns its content. The layout of `machine` depends on the version. */
export function unseal(snapshot: Snapshot): Content<unknown> & { version: FormatVersion } {
  const { format, version, checksum, content } = snapshot;
  if (format !== FORMAT) throw new SnapshotError("this is not a snapshot of a machine");
  if (version !== 1 && version !== VERSION) {
    throw new SnapshotError(`the snapshot has version ${version}, and this release of qscxml opens up to ${VERSION}`);
  }
  if (!isPlainObject(content) || digest(content) !== checksum) {
    throw new SnapshotError("the snapshot is damaged: its checksum does not match");
  }
  return { ...(content as unknown as Content<unknown>), version };
}

export function externalsOf(options: SnapshotOptions): Map<string, unknown> {
  // Saving accepts `migrate` too, so that one object of options can serve both calls.
  checkOptionNames(options, ["externals", "migrate"]);
  const { externals = {} } = options;
  if (!isPlainObject(externals)) wrongArgument("options.externals", "a plain object", externals);
  for (const [name, value] of Object.entries(externals)) {
    if (Object(value) !== value) wrongArgument(`options.externals.${name}`, "an object or a function", value);
  }
  return new Map(Object.entries(externals));
}
