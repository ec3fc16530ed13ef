// What XState's timers lack: delays of any length, and a place in persisted snapshots.
import type { AnyActorScope, AnyEventObject } from "xstate";
import { LONGEST_TIMEOUT } from "../../core/event-loop/host.js";

/** Ends one stretch of a longer delay. The chart never sees it. */
const STILL_WAITING = "xstate.qscxml.waiting";

/** An event that a chart has sent to itself with a delay. */
export interface Timer {
  readonly event: AnyEventObject;
  readonly delay: number;
  readonly id: string | undefined;
}

/** The timer itself or, if it is too long, one whose event holds the rest. */
export function firstStretch(timer: Timer): Timer {
  if (timer.delay <= LONGEST_TIMEOUT) return timer;
  const rest = { ...timer, delay: timer.delay - LONGEST_TIMEOUT };
  return { event: { type: STILL_WAITING, rest }, delay: LONGEST_TIMEOUT, id: timer.id };
}

/** What is left of the timer whose stretch this event ends, if it is such an event. */
export function restOf(event: AnyEventObject): Timer | undefined {
  return event.type === STILL_WAITING ? (event.rest as Timer) : undefined;
}

export function startTimer({ self, system }: AnyActorScope, timer: Timer): void {
  const { event, delay, id } = firstStretch(timer);
  system.scheduler.schedule(self, self, event, delay, id);
}

/** An actor's timers, each with the time that it has left. */
export function pendingTimers({ self, system }: AnyActorScope): Timer[] {
  const now = Date.now();
  return Object.values(system.getSnapshot()._scheduledEvents)
    .filter(({ source, target }) => source === self && target === self)
    .map(({ event, delay, id, startedAt }) => ({
      event,
      id,
      delay: Math.min(delay, Math.max(0, startedAt + delay - now)),
    }));
}
