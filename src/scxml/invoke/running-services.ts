import type { QScxmlInvokableService } from "./invokable-service.js";

export interface Invocation {
  /** The index of its row in the table. */
  readonly invoke: number;
  readonly service: QScxmlInvokableService;
}

/** The services whose registered function has returned or failed. Not a member, which a subclass could have too. */
export const endedServices = /* @__PURE__ */ new WeakSet<QScxmlInvokableService>();

const inTableOrder = (invocations: Iterable<Invocation>): Invocation[] =>
  [...invocations].sort((a, b) => a.invoke - b.invoke);

/**
 * The services of one machine, indexed so that no event or send has to walk them all. Its answers are copies in the
 * table's order, since slots may start and end services while an answer is being walked.
 */
export class RunningServices {
  readonly #byInvoke = new Map<number, Invocation>();
  readonly #byId = new Map<string, Set<Invocation>>();
  readonly #ids = new Map<Invocation, string>();
  /** Those that are starting or failed to start, and may not have an id yet. */
  readonly #unindexed = new Set<Invocation>();
  readonly #forwarders = new Set<Invocation>();

  add(invocation: Invocation, autoforward: boolean): void {
    this.#byInvoke.set(invocation.invoke, invocation);
    this.#unindexed.add(invocation);
    if (autoforward) this.#forwarders.add(invocation);
  }

  /** Fixes the id by which a service is found. */
  index(invocation: Invocation): void {
    if (!this.#unindexed.delete(invocation)) return;
    const id = invocation.service.id();
    this.#ids.set(invocation, id);
    this.#byId.set(id, (this.#byId.get(id) ?? new Set()).add(invocation));
  }

  /** Takes out the service of an `<invoke>`, if it has one. */
  remove(invoke: number): Invocation | undefined {
    const invocation = this.#byInvoke.get(invoke);
    if (!invocation) return undefined;
    const id = this.#ids.get(invocation)!;
    const sameId = this.#byId.get(id);
    if (sameId?.delete(invocation) && sameId.size === 0) this.#byId.delete(id);
    this.#byInvoke.delete(invoke);
    this.#ids.delete(invocation);
    this.#unindexed.delete(invocation);
    this.#forwarders.delete(invocation);
    return invocation;
  }

  all(): Invocation[] {
    return inTableOrder(this.#byInvoke.values());
  }

  /** Several services can have one id. */
  withId(id: string): Invocation[] {
    const starting = [...this.#unindexed].filter(({ service }) => service.id() === id);
    return inTableOrder([...(this.#byId.get(id) ?? []), ...starting]);
  }

  /** Those that an event concerns: its sender, and those that have `autoforward`. */
  concernedWith(senderId: string): Invocation[] {
    if (!senderId && this.#forwarders.size === 0) return [];
    return inTableOrder(new Set([...(senderId ? this.withId(senderId) : []), ...this.#forwarders]));
  }
}
