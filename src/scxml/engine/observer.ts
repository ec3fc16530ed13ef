import type { EventFields } from "../events/event.js";
import type { State, Transition } from "./plan.js";

/** Watches an engine step. A machine has none until it is inspected. */
export interface Observer {
  /** An event has been taken from a queue and its conditions tested. The microstep follows if it is handled. */
  eventTaken(event: EventFields, isHandled: boolean): void;
  stateExited(state: State): void;
  /** All states of a microstep have been left, or all of a machine that restarts. */
  statesExited(): void;
  /** The content of these transitions has run. */
  transitionsTriggered(transitions: readonly Transition[]): void;
  /** A microstep, or the entry of the initial states, is complete. */
  statesEntered(states: readonly State[]): void;
  /** A `<log>` is running. The machine's own signal comes only after the run. */
  logged(label: string, message: string): void;
}
