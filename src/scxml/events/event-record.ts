import type { EventFields } from "./event.js";

/** An event without what belongs to one engine. Snapshots store it, and it crosses to workers. */
export type EventRecord = Omit<EventFields, "cause" | "eventClass">;

export function recordEvent({ cause: _cause, eventClass: _eventClass, ...record }: EventFields): EventRecord {
  return record;
}

export function reviveEvent(record: EventRecord): EventFields {
  return { ...record, cause: undefined };
}
