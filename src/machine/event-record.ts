import type { EventFields, EventType } from "./event.js";

/**
 * An event without what belongs to one engine.
 *
 * @stableNames Snapshots store it, and it crosses to workers.
 */
export interface EventRecord {
  readonly name: string;
  readonly type: EventType;
  readonly data: unknown;
  readonly sendId: string;
  readonly origin: string;
  readonly originType: string;
  readonly invokeId: string;
  readonly delay: number;
  readonly submittedInStop: number;
  readonly raw: string | undefined;
}

// The two look alike only here: the build shortens the names of `EventFields`, so neither can be a spread.

export function recordEvent(event: EventFields): EventRecord {
  const { name, type, data, sendId, origin, originType, invokeId, delay, submittedInStop, raw } = event;
  return { name, type, data, sendId, origin, originType, invokeId, delay, submittedInStop, raw };
}

export function reviveEvent(record: EventRecord): EventFields {
  const { name, type, data, sendId, origin, originType, invokeId, delay, submittedInStop, raw } = record;
  return { name, type, data, sendId, origin, originType, invokeId, delay, submittedInStop, raw, cause: undefined };
}
