import { currentDispatcher } from "../event-loop/host-dispatcher.js";
import { ConnectionType } from "../qt.js";
import { copyArgument } from "../variant/plain-values.js";
import { Connection } from "./connection.js";
import { type Extras, extrasKey } from "./extras.js";
import type { QObject } from "./object.js";
import { reportRejection, reportSlotError } from "./slot-errors.js";

export type AnySlot = ((...args: unknown[]) => unknown) | { emit(...args: unknown[]): void };

/** Calls a slot on its receiver. What it throws or rejects with goes to the slot error handler. */
export function callSlot(receiver: unknown, slot: AnySlot, args: unknown[]): void {
  try {
    if (typeof slot !== "function") slot.emit(...args);
    // One argument is the usual case, and `call` is faster than `apply`.
    else reportRejection(args.length === 1 ? slot.call(receiver, args[0]) : slot.apply(receiver, args));
  } catch (error) {
    reportSlotError(error);
  }
}

/** A link's parts, as `connect` has read them. */
interface LinkParts {
  readonly sender: QObject | undefined;
  readonly receiver: unknown;
  readonly context: QObject | undefined;
  readonly slot: AnySlot;
  readonly type: ConnectionType;
  readonly argumentCount: number | undefined;
}

/** One connected slot: the inside of a {@link Connection}. */
export class Link {
  /** The slot's `this`. */
  readonly receiver: unknown;
  readonly slot: AnySlot;
  readonly connection: Connection;
  readonly #type: ConnectionType;
  /** How many of the signal's arguments the slot gets, if not all. */
  readonly #argumentCount: number | undefined;
  /** Lets the usual link take a path that is short enough for V8 to inline. */
  readonly #hasOptions: boolean;
  readonly #sender: QObject | undefined;
  /** The `QObject` that the slot belongs to. Queued calls run on its event loop, and its destruction cancels them. */
  readonly #context: QObject | undefined;
  readonly #contextExtras: Extras | undefined;

  constructor({ sender, receiver, context, slot, type, argumentCount }: LinkParts, unlink: () => void) {
    this.receiver = receiver;
    this.slot = slot;
    this.connection = new Connection(unlink);
    this.#type = type;
    this.#argumentCount = argumentCount;
    this.#hasOptions = type > ConnectionType.DirectConnection || argumentCount !== undefined;
    this.#sender = sender;
    this.#context = context;
    this.#contextExtras = context?.[extrasKey]();
  }

  deliver(args: unknown[]): void {
    if (!this.connection.isConnected()) return;
    if (this.#hasOptions === true) this.#deliverWithOptions(args);
    else this.#call(args);
  }

  /** The sender, unless it is gone. It is still there while it emits `destroyed`. */
  liveSender(): QObject | undefined {
    return this.connection.isConnected() || !this.#sender?.isDestroyed() ? this.#sender : undefined;
  }

  #deliverWithOptions(allArgs: unknown[]): void {
    const args = allArgs.slice(0, this.#argumentCount);
    if (this.#type & ConnectionType.SingleShotConnection) this.connection.disconnect();
    if (this.#type & ConnectionType.QueuedConnection) this.#post(copyArgument(args));
    else this.#call(args);
  }

  #call(args: unknown[]): void {
    const extras = this.#contextExtras;
    let outer: Link | undefined;
    if (extras !== undefined) {
      outer = extras.delivering;
      extras.delivering = this;
    }
    callSlot(this.receiver, this.slot, args);
    if (extras !== undefined) extras.delivering = outer;
  }

  #post(args: unknown[]): void {
    const receiver = this.#context ?? this.#sender;
    const call = (): void => {
      if (!receiver?.isDestroyed()) this.#call(args);
    };
    call.receiver = receiver;
    (receiver?.eventDispatcher() ?? currentDispatcher()).post(call);
  }
}

/** Links by their connection, in the order in which they were made. An index spares disconnecting a scan. */
export class LinkSet extends Map<Connection, Link> {
  /** The links of each receiver and each slot. It is built by the first search, which most sets never see. */
  #index: WeakMap<object, Set<Link>> | undefined;

  add(link: Link): void {
    this.set(link.connection, link);
    if (this.#index) for (const key of [link.receiver, link.slot]) this.#linksOf(key).add(link);
  }

  remove(link: Link): void {
    this.delete(link.connection);
    if (this.#index) for (const key of [link.receiver, link.slot]) this.#linksOf(key).delete(link);
  }

  /** With a slot, its links to the receiver `target`. Otherwise those whose connection, receiver or slot `target` is, or all. */
  matching(target: unknown, slot: AnySlot | undefined): Link[] {
    if (this.size === 0 || (target === undefined && !slot)) return [...this.values()];
    if (target instanceof Connection) return this.has(target) ? [this.get(target)!] : [];
    if (!this.#index) {
      this.#index = new WeakMap();
      this.forEach((link) => this.add(link));
    }
    const ofTarget = this.#linksOf(target);
    if (!slot) return [...ofTarget];
    const ofSlot = this.#linksOf(slot);
    const candidates = ofSlot.size < ofTarget.size ? ofSlot : ofTarget;
    return [...candidates].filter((link) => link.receiver === target && link.slot === slot);
  }

  /** The set itself stands for no receiver, since a `WeakMap` takes only objects. */
  #linksOf(receiverOrSlot: unknown = this): Set<Link> {
    const key = Object(receiverOrSlot) as object;
    let links = this.#index!.get(key);
    if (!links) this.#index!.set(key, (links = new Set()));
    return links;
  }
}
