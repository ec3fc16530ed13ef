import { checkArgument } from "../../core/arguments.js";
import { cached } from "../../core/collections.js";
import { copyVariant } from "../../core/variant/plain-values.js";
import { IDLE } from "../engine/status.js";
import { engineOf } from "../engine-of.js";
import type { Engine } from "../engine/engine.js";
import { eventFields, EXTERNAL_EVENT } from "../events/event.js";
import type { Envelope } from "../engine/events/send.js";
import type { QScxmlStateMachine } from "../state-machine.js";
import { checkTypeName, settle } from "./registration.js";

/** What a `<send>` of a registered type evaluated to. */
export interface OutgoingEvent {
  /** Its `event`, or `""`. */
  readonly name: string;
  /** Its `target`, or `""`. The machine does not check it. */
  readonly target: string;
  /** A copy of its `<param>`s and `namelist` as an object, or of its `<content>`. `undefined` if it has none. */
  readonly data: unknown;
  /** Only if a name is repeated, which `data` cannot hold: the name and value of each `<param>` and `namelist` item. */
  readonly parameters?: readonly (readonly [name: string, value: unknown])[];
  /** Its `id`, or `""`. */
  readonly sendId: string;
}

/** An event that arrives through a registered type. */
export interface IncomingEvent {
  /** The name that transitions match. */
  readonly name: string;
  /** The payload, which is copied. */
  readonly data?: unknown;
  /** `_event.origin`: the target at which a reply would reach the sender. */
  readonly origin?: string;
  /** `_event.raw`: the message as it arrived. */
  readonly raw?: string;
}

/** One machine as a registered `<send>` type sees it. It is the same object at each call for that machine. */
export interface SendSession {
  /** The machine: the one that the type was registered on, or one that it has invoked. */
  readonly machine: QScxmlStateMachine;
  /** Queues an external event in the machine, with the registered type as its `origintype`. */
  receive(event: IncomingEvent): void;
}

/** Carries an event to its target. If it throws or its promise is rejected, the sender gets `error.communication`. */
export type SendFunction = (event: OutgoingEvent, session: SendSession) => unknown;

/** The options of {@link registerSendType}. */
export interface SendTypeOptions {
  /** Gives a machine's own address, which its chart reads as `_ioprocessors[type].location`. */
  location?: (session: SendSession) => string | undefined;
}

function openSession(engine: Engine, type: string): SendSession {
  return {
    machine: engine.machine,
    receive({ name, data, origin = "", raw }) {
      checkArgument("event.name", "string", name);
      checkArgument("event.origin", "string", origin);
      // An answer that comes at once is the chart's own doing, and counts towards the step limit.
      const cause = engine.isProcessing ? engine.currentCause() : undefined;
      const event = eventFields(name, EXTERNAL_EVENT, copyVariant(data), cause);
      engine.post({ ...event, origin, originType: type, raw });
    },
  };
}

function outgoing({ plan }: Engine, { event, target }: Envelope): OutgoingEvent {
  const { parameters } = event;
  const data = event.data === plan.rules.emptyPayload ? undefined : event.data;
  return { name: event.name, target, data, sendId: event.sendId, ...(parameters && { parameters }) };
}

/**
 * Makes `<send type="…">` call `send`, in `machine` and in all that it invokes. The machine keeps delayed events until
 * they are due, so `<cancel>` works. Register before `start()`; a second call for a type replaces the first. Qt has no
 * such function.
 *
 * @returns The session of `machine`, through which events can come in before it has sent any.
 */
export function registerSendType(
  machine: QScxmlStateMachine,
  type: string,
  send: SendFunction,
  options: SendTypeOptions = {},
): SendSession {
  const { family, plan } = engineOf(machine);
  const { location } = options;
  checkTypeName(type, (name) => name === "scxml" || plan.rules.scxmlSendTypes.includes(name));
  checkArgument("send", "function", send);
  if (location !== undefined) checkArgument("options.location", "function", location);

  const sessions = new WeakMap<Engine, SendSession>();
  const sessionOf = (engine: Engine): SendSession => cached(sessions, engine, () => openSession(engine, type));
  family.sendTypes ??= new Map();
  family.sendTypes.set(type, {
    location: (engine: Engine) => location?.(sessionOf(engine)),
    complete(event, { writtenContent }, parameters) {
      if (writtenContent) event.data = writtenContent;
      if (parameters.length > new Set(parameters.map(([name]) => name)).size) event.parameters = parameters;
    },
    deliver(engine: Engine, envelope: Envelope) {
      const fail = (error: unknown): void => {
        engine.fail(error, envelope.context, envelope.event.sendId, "error.communication");
        // A machine that has finished takes no more events, and the failure must not go unseen.
        if (engine.status === IDLE) engine.warnOfError(engine.internalQueue.toArray().at(-1));
      };
      const call = (): unknown => send(outgoing(engine, envelope), sessionOf(engine));
      settle(call, () => {}, fail);
    },
  });
  return sessionOf(engineOf(machine));
}
