import { clone, watchWorker, whenLifeLockIsFree, type WorkerLike } from "./host.js";
import { type Call, kindOf, type Method, type Report } from "./protocol.js";

interface Waiter {
  resolve(value: unknown): void;
  reject(error: Error): void;
}

/** The proxy's connection to a worker: it numbers calls, matches replies, and notices the worker's death. */
export class Channel {
  /** Why no call can be made any more. */
  ending: Error | undefined;
  readonly #worker: WorkerLike;
  readonly #onReport: (report: Report) => void;
  readonly #onDeath: (error: Error, wasHeard: boolean) => void;
  readonly #waiters = new Map<number, Waiter>();
  /** The calls made before the worker was ready. */
  #early: Call[] | undefined = [];
  #nextId = 0;
  #termination: unknown;

  constructor(
    worker: WorkerLike,
    onReport: (report: Report) => void,
    onDeath: (error: Error, wasHeard: boolean) => void,
  ) {
    this.#worker = worker;
    this.#onReport = onReport;
    this.#onDeath = onDeath;
    watchWorker(
      worker,
      (message) => kindOf(message) && !this.ending && this.#receive(message as Report),
      (error) => this.#die(error),
    );
  }

  /** Posts a call, or throws if the argument cannot be cloned. Does nothing once the channel has ended. */
  send(method: Method, argument?: unknown, wantsReply = false): void {
    if (this.ending) return;
    const call: Call = { qscxml: "call", id: this.#nextId, method, argument, wantsReply };
    this.#worker.postMessage(call);
    this.#early?.push(clone(call));
    this.#nextId++;
  }

  request(method: Method): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.ending) return reject(this.ending);
      this.#waiters.set(this.#nextId, { resolve, reject });
      this.send(method, undefined, true);
    });
  }

  /** Terminates the worker and rejects what waits. In Node the result is a promise of the thread's end. */
  end(reason: Error): unknown {
    if (this.ending) return this.#termination;
    this.ending = reason;
    this.#early = undefined;
    for (const waiter of this.#waiters.values()) waiter.reject(reason);
    this.#waiters.clear();
    return (this.#termination = this.#worker.terminate());
  }

  #die(error: Error): void {
    if (this.ending) return;
    const wasHeard = this.#waiters.size > 0;
    this.end(error);
    this.#onDeath(error, wasHeard);
  }

  #receive(report: Report): void {
    switch (report.qscxml) {
      case "failed":
        return this.#die(new Error(report.message));
      case "alive":
        return whenLifeLockIsFree(report.lock, () => this.#die(new Error("the worker ended")));
      case "reply": {
        const waiter = this.#waiters.get(report.id);
        this.#waiters.delete(report.id);
        return report.error === undefined ? waiter?.resolve(report.value) : waiter?.reject(new Error(report.error));
      }
      case "ready":
        for (const call of this.#early ?? []) this.#worker.postMessage(call);
        this.#early = undefined;
    }
    this.#onReport(report);
  }
}
