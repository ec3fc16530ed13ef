import type { Connection } from "../../core/objects/connection.js";
import type { QObject } from "../../core/objects/object.js";
import { type ConnectArguments, Signal } from "../../core/objects/signal.js";
import { type EventFields, QScxmlEvent } from "./event.js";

/** The signals behind `connectToEvent`: one for each dotted prefix that somebody listens to, while somebody does. */
export class EventRouter {
  /** Not the machine, whose `blockSignals` does not mute these. */
  readonly sender: QObject;
  readonly #signals = new Map<string, Signal<[QScxmlEvent]>>();

  constructor(sender: QObject) {
    this.sender = sender;
  }

  connect<Receiver extends object>(spec: string, target: ConnectArguments<[QScxmlEvent], Receiver>): Connection {
    // As in Qt, a spec ends before its first segment that is empty or `*`.
    const prefix = spec.replace(/(^|\.)\*?(\.[^]*)?$/, "");
    const signal =
      this.#signals.get(prefix) ?? new Signal<[QScxmlEvent]>(this.sender, () => this.#signals.delete(prefix));
    const connection = signal.connect(...target);
    if (connection.isConnected()) this.#signals.set(prefix, signal);
    return connection;
  }

  /** Emits for each prefix of the event's name, the shortest first, beginning with the empty one. */
  route(event: EventFields): void {
    const { name } = event;
    // Not `matchingPrefixes`: this runs for each event, which its list and its scan would make up to three times as slow.
    for (let end = 0; end >= 0; end = name.indexOf(".", end + 1)) this.#emit(name.slice(0, end), event);
    if (name) this.#emit(name, event);
  }

  #emit(prefix: string, event: EventFields): void {
    this.#signals.get(prefix)?.emit(new QScxmlEvent(undefined, event));
  }
}
