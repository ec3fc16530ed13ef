import type { TimerHandle } from "../../../core/event-loop/timer-heap.js";
import type { Engine } from "../engine.js";
import type { EventFields } from "../../events/event.js";
import { deliver, type Envelope } from "./send.js";

export interface DelayedEvent {
  readonly envelope: Envelope;
  readonly timer: TimerHandle;
}

/** One machine's events that wait for their delay, by send id so that cancelling needs no search. */
export class DelayedEvents {
  size = 0;
  readonly #engine: Engine;
  /** Events that share a send id are in the order in which they were sent. */
  readonly #bySendId = new Map<string, Set<DelayedEvent>>();
  #removals = 0;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  all(): DelayedEvent[] {
    return [...this.#bySendId.values()].flatMap((sameId) => [...sameId]);
  }

  add(envelope: Envelope, delay: number): void {
    const { event } = envelope;
    // Time has passed, so the steps that it causes count afresh.
    event.cause = undefined;
    const timer = this.#engine.dispatcher.registerTimer(delay, () => {
      this.#remove(delayed);
      deliver(this.#engine, envelope);
    });
    const delayed: DelayedEvent = { envelope, timer };
    const sameId = this.#bySendId.get(event.sendId);
    if (sameId) sameId.add(delayed);
    else this.#bySendId.set(event.sendId, new Set([delayed]));
    this.size++;
  }

  cancel(sendId: string): void {
    for (const delayed of this.#bySendId.get(sendId) ?? []) {
      this.#remove(delayed);
      if (!this.#engine.plan.rules.cancelsAllWithSendId) break;
    }
  }

  #remove(delayed: DelayedEvent): void {
    const bySendId = this.#bySendId;
    this.size--;
    bySendId.get(delayed.envelope.event.sendId)!.delete(delayed);
    this.#engine.dispatcher.unregisterTimer(delayed.timer);
    // Ids are forgotten in sweeps: deleting and adding the same key again and again makes a large Map slow.
    if (++this.#removals <= bySendId.size / 2 + 8) return;
    this.#removals = 0;
    for (const [sendId, sameId] of bySendId) if (sameId.size === 0) bySendId.delete(sendId);
  }

  drop(keep?: (event: EventFields) => boolean): void {
    for (const delayed of this.all()) if (!keep?.(delayed.envelope.event)) this.#remove(delayed);
  }
}
