import type { QScxmlDataModel } from "../datamodel/data-model.js";
import type { EventFields, Parameter } from "../events/event.js";
import type { SendRow } from "../table.js";
import type { Engine } from "./engine.js";
import type { QScxmlInvokableServiceFactory } from "../invoke/invokable-service.js";
import type { Limits } from "../limits.js";
import type { Meter } from "../session.js";
import type { Relatives } from "../invoke/relatives.js";
import type { Envelope } from "./events/send.js";

/** A `<send>` type that the application registered. */
export interface SendType {
  /** Adds what SCXML's own processor would leave out of the event. */
  complete?(event: EventFields, row: SendRow, parameters: Parameter[]): void;
  deliver(sender: Engine, envelope: Envelope): void;
  /** What `_ioprocessors` says of it. */
  location(engine: Engine): string | undefined;
}

/** What a top-level machine shares with all that it invokes. */
export interface Family {
  readonly limits: Required<Limits>;
  createScriptModel: (() => QScxmlDataModel) | undefined;
  sendTypes?: Map<string, SendType>;
  /** For each `<invoke>` type that the application registered, what makes the factory for an element of that type. */
  invokeTypes?: Map<string, (engine: Engine, invoke: number) => QScxmlInvokableServiceFactory>;
  relatives?: Relatives;
  meter: Meter | undefined;
  /** Why the family was stopped at a limit, until the top-level machine runs again. */
  limitReason?: string;
  invokedMachines: number;
  /** How many more events the charts may make before their backlog has to be counted. */
  eventsUntilCount: number;
}
