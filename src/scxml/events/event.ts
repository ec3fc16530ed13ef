import { checkArgument, markAsOwn, wrongArgument } from "../../core/arguments.js";
import { copyVariant } from "../../core/variant/plain-values.js";
import type { EventClass } from "../engine/events/descriptor-index.js";
import type { Cause } from "../engine/step-limit.js";

// The types of events, with Qt's values.
export const PLATFORM_EVENT = 0;
export const INTERNAL_EVENT = 1;
export const EXTERNAL_EVENT = 2;

/** One of {@link QScxmlEvent.PlatformEvent}, {@link QScxmlEvent.InternalEvent} and {@link QScxmlEvent.ExternalEvent}. */
export type EventType = 0 | 1 | 2;

/** The inside of an event. It is not a member, since a subclass may want any name. */
export let fieldsOf: (event: QScxmlEvent) => EventFields;

/**
 * An event: a name, data, and the fields that a chart reads from `_event`.
 *
 * Slots of {@link QScxmlStateMachine.connectToEvent} get one. Make one yourself when a name and data are not enough: to
 * delay an event, to cancel it later by its send id, or to address an invoked machine through its origin. A machine
 * keeps a copy of its own, so one object can be submitted many times.
 *
 * @example
 * ```ts
 * const event = new QScxmlEvent();
 * event.setName("unlock");
 * event.setData({ code: 1234 });
 * machine.connectToEvent("unlock", (heard) => console.log(heard.name(), heard.data()));
 * machine.submitEvent(event); // prints unlock { code: 1234 }
 * ```
 */
export class QScxmlEvent {
  /** The type of events that the machine itself raises, such as errors. */
  static readonly PlatformEvent: EventType = PLATFORM_EVENT;
  /** The type of events from `<raise>`. They go to the internal queue. */
  static readonly InternalEvent: EventType = INTERNAL_EVENT;
  /** The type of all other events, and the default. */
  static readonly ExternalEvent: EventType = EXTERNAL_EVENT;
  /** The three types, as PySide spells them. */
  static readonly EventType: Readonly<Record<"PlatformEvent" | "InternalEvent" | "ExternalEvent", EventType>> = {
    PlatformEvent: PLATFORM_EVENT,
    InternalEvent: INTERNAL_EVENT,
    ExternalEvent: EXTERNAL_EVENT,
  };

  /** Shared between copies and never changed once shared, which makes copying an event cheap. */
  #fields: EventFields;

  static {
    fieldsOf = (event) => event.#fields;
    markAsOwn(this);
  }

  /** Makes an empty external event, or a copy of `other`. */
  constructor(other?: QScxmlEvent);
  /** @internal */
  constructor(other: undefined, fields: EventFields);
  constructor(other?: QScxmlEvent, fields?: EventFields) {
    if (other !== undefined && !(other instanceof QScxmlEvent)) wrongArgument("other", "a QScxmlEvent", other);
    this.#fields = fields ?? (other ? other.#fields : eventFields("", EXTERNAL_EVENT));
  }

  /** The name that transitions match. */
  name(): string {
    return this.#fields.name;
  }

  /** Sets {@link QScxmlEvent.name}. */
  setName(name: string): void {
    this.#change({ name: checkArgument("name", "string", name) });
  }

  /** The type, which chooses the queue. */
  eventType(): EventType {
    return this.#fields.type;
  }

  /** Sets {@link QScxmlEvent.eventType}. */
  setEventType(type: EventType): void {
    if (![0, 1, 2].includes(type)) wrongArgument("type", "a QScxmlEvent.EventType", type);
    this.#change({ type });
  }

  /** The type as a chart sees it: `"platform"`, `"internal"` or `"external"`. */
  scxmlType(): string {
    return ["platform", "internal", "external"][this.#fields.type]!;
  }

  /** The id by which a delayed event is cancelled. On an error, the id of the `<send>` that failed. */
  sendId(): string {
    return this.#fields.sendId;
  }

  /** Sets {@link QScxmlEvent.sendId}. */
  setSendId(sendId: string): void {
    this.#change({ sendId: checkArgument("sendId", "string", sendId) });
  }

  /** As in Qt, the target to which the event was sent. `submitEvent` routes by it: `#_parent`, or `#_` and a child's id. */
  origin(): string {
    return this.#fields.origin;
  }

  /** Sets {@link QScxmlEvent.origin}. */
  setOrigin(origin: string): void {
    this.#change({ origin: checkArgument("origin", "string", origin) });
  }

  /** The type of the processor that carried the event. */
  originType(): string {
    return this.#fields.originType;
  }

  /** Sets {@link QScxmlEvent.originType}. */
  setOriginType(originType: string): void {
    this.#change({ originType: checkArgument("originType", "string", originType) });
  }

  /** The id of the invoked service that sent the event, or `""`. */
  invokeId(): string {
    return this.#fields.invokeId;
  }

  /** Sets {@link QScxmlEvent.invokeId}. */
  setInvokeId(invokeId: string): void {
    this.#change({ invokeId: checkArgument("invokeId", "string", invokeId) });
  }

  /** The milliseconds between submitting the event and queueing it. */
  delay(): number {
    return this.#fields.delay;
  }

  /** Sets {@link QScxmlEvent.delay}. Unlike in Qt, it may exceed 24.8 days. */
  setDelay(delayInMilliseconds: number): void {
    this.#change({ delay: checkArgument("delayInMilliseconds", "number", delayInMilliseconds) });
  }

  /**
   * A copy of the payload. It is `undefined` for Qt's invalid `QVariant`, and for an error event. Wrap it in a
   * {@link QVariant} to read it as a C++ program does.
   *
   * @example
   * ```ts
   * const event = new QScxmlEvent();
   * event.setData({ volume: "7" });
   * console.log(new QVariant(event.data()).toMap().value("volume").toInt()); // 7
   * ```
   */
  data(): unknown {
    return this.isErrorEvent() ? undefined : copyVariant(this.#fields.data);
  }

  /** Sets the payload to a copy of `data`. It does nothing on an error event. */
  setData(data: unknown): void {
    if (!this.isErrorEvent()) this.#change({ data: copyVariant(data) });
  }

  /** Whether this is a platform event whose name begins with `error.`. */
  isErrorEvent(): boolean {
    return isError(this.#fields);
  }

  /** What went wrong, and where. It is `""` unless this is an error event. */
  errorMessage(): string {
    return this.isErrorEvent() ? String((this.#fields.data as string | undefined) ?? "") : "";
  }

  /** Sets {@link QScxmlEvent.errorMessage}. It does nothing unless this is an error event. */
  setErrorMessage(message: string): void {
    if (this.isErrorEvent()) this.#change({ data: checkArgument("message", "string", message) });
  }

  /** Makes this an empty external event again. */
  clear(): void {
    this.#fields = eventFields("", EXTERNAL_EVENT);
  }

  #change(changes: Partial<EventFields>): void {
    this.#fields = { ...this.#fields, ...changes };
  }
}

/** An event as the engine queues it. A `QScxmlEvent` is made only when a slot or a data model needs one. */
export interface EventFields {
  name: string;
  type: EventType;
  /** The payload, or the message of an error. */
  data: unknown;
  sendId: string;
  origin: string;
  originType: string;
  invokeId: string;
  delay: number;
  /** Absent if the event comes from the application or a timer. */
  cause: Cause | undefined;
  /** If the application submitted it to a stopped machine, how often that had stopped. A restart keeps such events. */
  submittedInStop: number;
  /** Set if it is known already for the chart in whose queue the event is. */
  eventClass?: EventClass;
  /** The message as it arrived, where a processor received it from outside. */
  raw?: string;
  /** On its way to a registered `<send>` type, and only if a name is repeated: all its parameters. */
  parameters?: readonly Parameter[];
}

export type Parameter = readonly [name: string, value: unknown];

export function eventFields(name: string, type: EventType, data?: unknown, cause?: Cause): EventFields {
  return {
    name,
    type,
    data,
    sendId: "",
    origin: "",
    originType: "",
    invokeId: "",
    delay: 0,
    cause,
    submittedInStop: 0,
    eventClass: undefined,
  };
}

export function isError(event: EventFields): boolean {
  return event.type === PLATFORM_EVENT && event.name.startsWith("error.");
}

// eslint-disable-next-line @typescript-eslint/no-namespace -- lets `QScxmlEvent.EventType` be a type too, as in C++
export declare namespace QScxmlEvent {
  /** The type of an event. */
  type EventType = 0 | 1 | 2;
}
