import type { EventFields } from "../events/event.js";
import type { Engine } from "./engine.js";

/** In a top-level machine's external queue, the application's own events are not counted. */
const isFromChart = (event: EventFields): boolean => event.cause !== undefined || event.originType !== "";

function backlogOf({ parent, internalQueue, externalQueue, delayedEvents }: Engine): number {
  const external = parent ? externalQueue.size : externalQueue.toArray().filter(isFromChart).length;
  return internalQueue.size + external + (delayedEvents?.size ?? 0);
}

/**
 * Notes an event that a chart has queued or delayed, and stops the family if too many are waiting. The queues are added
 * up only when the limit could have been reached, so taking an event from a queue needs no bookkeeping.
 */
export function countEvent(engine: Engine, payload: unknown): void {
  const { family } = engine;
  family.meter?.(engine, payload);
  if (--family.eventsUntilCount >= 0) return;
  const limit = family.limits.queuedEvents;
  const members = family.relatives?.members(engine) ?? [engine];
  const backlog = members.reduce((sum, member) => sum + backlogOf(member), 0);
  // A backlog that stays just below the limit must not be counted again for each event.
  family.eventsUntilCount = Math.max(limit - backlog, limit / 16);
  // The microstep in which the family was stopped is still completed, and may make more events.
  if (backlog <= limit || !members.some(({ machine }) => machine.isRunning())) return;
  engine.stopAtLimit(`with more than ${limit} events waiting (limits.queuedEvents)`);
}

/** Counts a `<log>`. Its signal is queued, so one loop could otherwise fill the memory with them. */
export function countLog(engine: Engine, message: string): void {
  const cause = engine.currentCause();
  const limit = engine.family.limits.queuedEvents;
  engine.family.meter?.(engine, message, true);
  cause.logs = (cause.logs ?? 0) + 1;
  if (cause.logs <= limit || !engine.machine.isRunning()) return;
  cause.logs = 0;
  engine.stopAtLimit(`with more than ${limit} log messages waiting (limits.queuedEvents)`);
}
