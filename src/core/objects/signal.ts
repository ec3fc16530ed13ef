import { EventEmitter } from "eventemitter3";
import { checkArgument, isFromSecondCopy, markAsOwn, wrongArgument } from "../arguments.js";
import { ConnectionType } from "../qt.js";
import { Connection } from "./connection.js";
import { asQObject, type Extras, extrasKey } from "./extras.js";
import { type AnySlot, Link, LinkSet } from "./links.js";
import type { QObject } from "./object.js";
import { findMember, parameterCounts, type Signature } from "./signatures.js";

/** What a signal can call: a function, which may take fewer arguments, or another signal. */
export type Slot<Args extends unknown[]> =
  | ((...args: Args) => unknown)
  | {
      /** Emits the other signal. */
      emit(...args: Args): void;
    };

/** A slot given by its name or as a {@link SLOT}. Its arguments are not checked, since TypeScript cannot do that for `this`. */
export type SlotName<Receiver> = (string & keyof Receiver) | Signature;

/** The ways to name a slot: alone, or with the receiver that is its `this` and whose destruction disconnects it. */
export type ConnectArguments<Args extends unknown[], Receiver> =
  | [slot: Slot<Args>, type?: ConnectionType]
  | [receiver: Receiver, slot: Slot<Args> | SlotName<Receiver>, type?: ConnectionType];

/** The object that a signal belongs to. */
export let senderOf: (signal: Pick<Signal, "isConnected">) => QObject | undefined;

/**
 * A typed signal. Slots are called in the order in which they were connected. A slot that is connected during an
 * emission misses it, and so does one that is disconnected before its turn. What a slot throws, or an async one rejects
 * with, goes to the handler of {@link setSlotErrorHandler}.
 *
 * @typeParam Args - The types of the signal's arguments.
 * @example
 * ```ts
 * import { QObject, Signal } from "qscxml";
 *
 * class Button extends QObject {
 *   readonly toggled = new Signal<[checked: boolean]>(this);
 * }
 * const button = new Button();
 * button.toggled.connect((checked) => console.log(checked));
 * button.toggled.emit(true);
 * ```
 */
export class Signal<Args extends unknown[] = []> {
  readonly #sender: QObject | undefined;
  /** Cached so that `emit` need not read from the sender, whose many classes would make that read megamorphic. */
  readonly #senderExtras: Extras | undefined;
  readonly #onUnused: (() => void) | undefined;
  readonly #links = new LinkSet();
  /** Made by the first emission after a change, since removing a listener would copy the emitter's whole list. */
  #emitter: EventEmitter | undefined;
  /** The first link, until a second is made. Calling it without the emitter takes half the time. */
  #onlyLink: Link | undefined;

  static {
    senderOf = (signal) => (signal as Signal).#sender;
    markAsOwn(this);
  }

  /** Makes a signal. One that has a sender obeys its `blockSignals` and is disconnected when it is destroyed. */
  constructor(sender?: QObject);
  /** @internal `onUnused` is called whenever the last connection has ended. */
  constructor(sender: QObject | undefined, onUnused: () => void);
  constructor(sender?: QObject, onUnused?: () => void) {
    if (sender && !asQObject(sender)) wrongArgument("sender", "a QObject", sender);
    this.#sender = sender;
    this.#senderExtras = sender?.[extrasKey]();
    this.#onUnused = onUnused;
  }

  /**
   * Connects a slot: `connect(slot)`, `connect(receiver, receiver.method)`, `connect(receiver, "method")` or
   * `connect(receiver, SLOT("method(bool)"))`. A {@link ConnectionType:var} may follow.
   *
   * @returns The connection. It is not connected if the sender or the receiver is destroyed, or if it would duplicate a
   * unique one.
   */
  connect<Receiver extends object>(...target: ConnectArguments<Args, Receiver>): Connection {
    const [receiver, slot, type, argumentCount] = readTarget(target);
    checkArgument("type", "number", type);
    const sender = this.#sender;
    const context = asQObject(receiver) ?? (slot instanceof Signal ? slot.#sender : undefined);
    const isDuplicate = type & ConnectionType.UniqueConnection && this.#links.matching(receiver, slot).length > 0;
    if (isDuplicate || context?.isDestroyed() || sender?.isDestroyed()) return new Connection();

    const sets = [this.#links];
    if (sender) sets.push((sender[extrasKey]().outgoing ??= new LinkSet()));
    if (context) sets.push((context[extrasKey]().incoming ??= new LinkSet()));
    const link = new Link({ sender, receiver, context, slot, type, argumentCount }, () => {
      for (const set of sets) set.remove(link);
      this.#onlyLink = this.#emitter = undefined;
      if (this.#links.size === 0) this.#onUnused?.();
    });
    for (const set of sets) set.add(link);
    this.#onlyLink = this.#links.size === 1 ? link : undefined;
    this.#emitter = undefined;
    return link.connection;
  }

  /**
   * Disconnects a connection, a slot, all slots of a receiver, one slot of a receiver or, with no argument, everything.
   * Says whether anything was connected.
   */
  disconnect(target?: Connection | Slot<Args> | object | null, slot?: Slot<Args> | string | null): boolean {
    return disconnectLinks(this.#links, target, slot);
  }

  /** Calls the connected slots, unless the sender's signals are blocked. */
  emit(...args: Args): void {
    if (this.#senderExtras?.signalsBlocked === true) return;
    if (this.#onlyLink !== undefined) this.#onlyLink.deliver(args);
    else (this.#emitter ??= this.#createEmitter()).emit("emit", args);
  }

  /** Whether any slot is connected. It stands for `QObject::isSignalConnected`. */
  isConnected(): boolean {
    return this.#links.size > 0;
  }

  #createEmitter(): EventEmitter {
    const emitter = new EventEmitter();
    // All links share the one function that the emitter calls, which lets V8 inline it.
    for (const link of this.#links.values()) emitter.on("emit", link.deliver, link);
    return emitter;
  }
}

/** Ends the links that {@link Signal.disconnect} would pick by these arguments, and says whether there were any. */
export function disconnectLinks(links: LinkSet | undefined, target?: unknown, slot?: unknown): boolean {
  const found = links?.matching(target ?? undefined, slot ? resolveSlot(target, slot) : undefined) ?? [];
  for (const link of found) link.connection.disconnect();
  return found.length > 0;
}

/** The signal that is given as itself, by its name in `sender`, or as a `SIGNAL(…)`. */
export function signalOf(sender: object, signal: unknown): Signal<never[]> {
  const found = typeof signal === "string" ? findMember(sender, signal) : signal;
  if (found instanceof Signal) return found as Signal<never[]>;
  if (typeof signal === "string" && !found) throw new TypeError(`argument 'signal': the sender has no '${signal}'`);
  return wrongArgument("signal", "a signal of the sender", found);
}

function resolveSlot(receiver: unknown, slot: unknown): AnySlot {
  const found = typeof slot === "string" ? findMember(receiver, slot) : slot;
  if (typeof found === "function" || found instanceof Signal) return found as AnySlot;
  if (typeof slot === "string") throw new TypeError(`argument 'slot': the receiver has no method '${slot}'`);
  return wrongArgument("slot", "a function, a signal or a method's name", slot);
}

/** Reads either form of {@link ConnectArguments}. The type is not checked. */
export function readTarget(
  target: unknown[],
): [receiver: unknown, slot: AnySlot, type: ConnectionType, argumentCount: number | undefined] {
  const isAlone = target[1] === undefined || typeof target[1] === "number";
  const [receiver, slot, type = 0] = isAlone ? [undefined, ...target] : target;
  // The destruction of another copy's object would go unnoticed.
  if (!isAlone && (Object(receiver) !== receiver || isFromSecondCopy(receiver))) {
    wrongArgument("receiver", "an object", receiver);
  }
  return [receiver, resolveSlot(receiver, slot), type as ConnectionType, parameterCounts.get(slot)];
}
