// What passes between a monitor, which is beside the machine, and a panel, which is in a page. It is all JSON, since
// `qscxml view` has a network between the two.
import type { SvgElement } from "../diagram/svg-tree.js";

export interface LogEntry {
  /** A sequence number, so that a panel can add only the new entries. */
  readonly serial: number;
  readonly kind: "event" | "unhandled" | "error" | "transition" | "log";
  /** The invoked machine that it comes from; `""` for the top one. */
  readonly origin: string;
  readonly text: string;
}

/** The top machine, or a service that it or one of its descendants has invoked. */
export interface FamilyMember {
  /** Absent for a service that is not a machine, and so cannot be shown. */
  readonly key?: number;
  readonly depth: number;
  readonly name: string;
  readonly detail: string;
}

/** The machine that is shown, as it is now. */
export interface Status {
  readonly key: number;
  readonly name: string;
  readonly phase: "not started" | "running" | "stopped" | "finished" | "destroyed";
  readonly activeStates: readonly number[];
  readonly activeNames: readonly string[];
  readonly lastTransitions: readonly number[];
  readonly acceptedEvents: readonly string[];
  readonly data: readonly (readonly [name: string, value: string])[];
  readonly family: readonly FamilyMember[];
  readonly log: readonly LogEntry[];
}

/** A change to what a panel shows. A member that is absent stays as it was. */
export interface Update {
  readonly diagram?: SvgElement | null;
  readonly status?: Status | null;
  /** `""` if all is well. */
  readonly problem?: string;
}

export type Request =
  | { readonly action: "submit"; readonly event: string; readonly data?: unknown }
  | { readonly action: "show"; readonly key: number }
  | { readonly action: "restart" };
