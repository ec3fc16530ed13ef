// What the layers above may know of a machine's engine. They import this and `engine/saved-state.ts`, never the engine.
import type { QScxmlDataModel } from "./datamodel/data-model.js";
import type { Rules } from "./dialect.js";
import { engineOf } from "./engine-of.js";
import type { MachineOptions } from "./options.js";
import type { Cause } from "./engine/step-limit.js";
import type { QScxmlError } from "./error.js";
import type { Limits } from "./limits.js";
import { QScxmlStateMachine } from "./state-machine.js";
import type { StringId, Table } from "./table.js";

export type { Cause };

/** A machine as an add-on sees it: it can ask, raise an error and stop, but change nothing else. */
export interface Session {
  readonly machine: QScxmlStateMachine;
  /** The session that invoked this one. */
  readonly parent: Session | undefined;
  readonly plan: { readonly table: Table; readonly rules: Rules };
  readonly family: {
    readonly limits: Required<Limits>;
    readonly sendTypes?: ReadonlyMap<string, unknown>;
    readonly limitReason?: string;
    readonly meter: unknown;
  };
  /** Whether a run is under way. */
  readonly isProcessing: boolean;
  /** Whether that run has taken its last step, as it has when it emits `reachedStableState`. */
  readonly isSettled: boolean;
  /** How many runs have begun. */
  readonly runs: number;
  /** Whether the initial states have been entered since the last start. */
  readonly hasEntered: boolean;
  /** Names the chart in messages. */
  describe(): string;
  wasStarted(): boolean;
  currentCause(): Cause;
  /** Raises `error.execution` and returns false. */
  fail(error: unknown, context: StringId | string): false;
  /** Stops the whole family, warns "stopped `reason`", and emits `stepLimitReached` here and in the ancestors. */
  stopAtLimit(reason: string): void;
}

/**
 * Hears of the engine's own work in any machine of a family: of each step that a chart takes by itself, and of each
 * event, log message and invoked machine that it adds. `addition` is the payload, the text or the machine.
 */
export type Meter = (session: Session, addition: unknown, isLog?: boolean) => void;

export const sessionOf: (machine: QScxmlStateMachine) => Session = engineOf;

/** Makes a machine, and all that it invokes, take script models from `createScriptModel` and report to `meter`. */
export function confine(machine: QScxmlStateMachine, createScriptModel: () => QScxmlDataModel, meter: Meter): void {
  const { family } = engineOf(machine);
  family.createScriptModel = createScriptModel;
  family.meter = meter;
}

/** The ids of the states in which the machine last came to rest, in document order, compound ones too. */
export function stableStateIds(machine: QScxmlStateMachine): string[] {
  const { configuration, plan } = engineOf(machine);
  return configuration.atRest(plan.root).map(({ id }) => id);
}

/** A machine without a chart, whose `parseErrors()` say why. */
export function machineWithErrors(errors: readonly QScxmlError[], options: MachineOptions): QScxmlStateMachine {
  const machine = new QScxmlStateMachine(null, null, options);
  engineOf(machine).parseErrors = errors;
  return machine;
}

/** Calls `listener` whenever the machine's states have come to rest, before any slot hears of that. */
export function setStableListener(machine: QScxmlStateMachine, listener: () => void): void {
  engineOf(machine).onStable = listener;
}
