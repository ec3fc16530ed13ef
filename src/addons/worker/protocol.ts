// The messages between a proxy and its worker. Each has the key `qscxml`, which tells it from the application's own.
import type { EventRecord } from "../../scxml/events/event-record.js";
import type { Limits } from "../../scxml/limits.js";
import type { SandboxOptions } from "../sandbox/options.js";

export type Method =
  | "start"
  | "stop"
  | "resume"
  | "setInitialValues"
  | "submitEvent"
  | "cancelDelayedEvent"
  | "whenStable"
  | "dataValues"
  | "close";

/** A call of a method, numbered from 0. Calls made before the worker listens may be lost, so they are sent again. */
export interface Call {
  readonly qscxml: "call";
  readonly id: number;
  readonly method: Method;
  readonly argument: unknown;
  readonly wantsReply: boolean;
}

/** The options of a load, as plain data. */
export interface LoadSettings {
  readonly dialect?: string;
  readonly limits: Limits;
  readonly timeout?: number;
  readonly sandbox?: SandboxOptions;
}

/** Tells the built-in worker which chart to serve. A later `{ qscxml: "abort" }` cancels its fetching. */
export interface Load extends LoadSettings {
  readonly qscxml: "load";
  readonly from: "file" | "url" | "data";
  readonly name: string;
  readonly data?: string | Uint8Array;
}

export interface Ready {
  readonly qscxml: "ready";
  readonly stateNames: string[];
  readonly leafNames: string[];
  readonly activeNames: string[];
  readonly isRunning: boolean;
  readonly isFinished: boolean;
  /** Says at which limit the machine is stopped, if it is. */
  readonly limitStop: string | undefined;
}

export type Report =
  | Ready
  | { readonly qscxml: "state"; readonly name: string; readonly active: boolean }
  | { readonly qscxml: "event"; readonly fields: EventRecord }
  | { readonly qscxml: "running"; readonly running: boolean; readonly limitStop?: string }
  | { readonly qscxml: "limit"; readonly stateNames: string[] }
  | { readonly qscxml: "log"; readonly label: string; readonly message: string }
  | { readonly qscxml: "stable" | "finished" }
  | { readonly qscxml: "reply"; readonly id: number; readonly value?: unknown; readonly error?: string }
  | { readonly qscxml: "alive"; readonly lock: string }
  | { readonly qscxml: "failed"; readonly message: string };

/** The kind of a message of ours; `undefined` for any other. */
export function kindOf(message: unknown): string | undefined {
  return (message as { qscxml?: string } | null | undefined)?.qscxml;
}
