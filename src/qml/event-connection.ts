import { wrongArgument } from "../core/arguments.js";
import { QObject } from "../core/objects/object.js";
import type { Connection } from "../core/objects/connection.js";
import { Signal } from "../core/objects/signal.js";
import { isSameVariant } from "../core/variant/plain-values.js";
import type { QScxmlEvent } from "../scxml/events/event.js";
import type { QScxmlStateMachine } from "../scxml/state-machine.js";
import { checkMachine, checkProperties } from "./checks.js";

const isListOfStrings = (value: unknown): boolean =>
  Array.isArray(value) && value.every((item) => typeof item === "string");

/** What stands between the braces of an `EventConnection` in QML. */
export interface EventConnectionProperties {
  /** See {@link EventConnection.stateMachine}. */
  stateMachine?: QScxmlStateMachine | null;
  /** See {@link EventConnection.events}. */
  events?: readonly string[];
  /** A slot for {@link EventConnection.occurred}. */
  onOccurred?: (event: QScxmlEvent) => void;
}

/** Turns some of a machine's events into a signal. As in QML, its properties are read and assigned, not called. */
export class EventConnection extends QObject {
  /** Emitted when a matching event is queued, once for each of {@link events} that it matches. */
  readonly occurred: Signal<[event: QScxmlEvent]> = new Signal(this);
  /** Emitted when {@link events} changes. */
  readonly eventsChanged: Signal = new Signal(this);
  /** Emitted when {@link stateMachine} changes. */
  readonly stateMachineChanged: Signal = new Signal(this);

  #machine: QScxmlStateMachine | null = null;
  #events: readonly string[] = Object.freeze([]);
  #connections: Connection[] = [];

  /** Makes a connection, which lasts until it or its parent is destroyed. */
  constructor(properties: EventConnectionProperties = {}, parent: QObject | null = null) {
    checkProperties(properties);
    super(parent);
    this.events = properties.events ?? [];
    if (properties.onOccurred !== undefined) this.occurred.connect(properties.onOccurred);
    this.stateMachine = properties.stateMachine ?? null;
  }

  /** The machine to listen to. Unlike in Qt, it becomes null when that is destroyed. */
  get stateMachine(): QScxmlStateMachine | null {
    return this.#machine;
  }

  /** Sets `stateMachine`. */
  set stateMachine(stateMachine: QScxmlStateMachine | null) {
    checkMachine(stateMachine);
    if (stateMachine === this.#machine) return;
    this.#machine = stateMachine;
    this.#reconnect();
    this.stateMachineChanged.emit();
  }

  /** What to listen for, each as for `connectToEvent`. The array is frozen: assign another. */
  get events(): readonly string[] {
    return this.#events;
  }

  /** Sets `events`. */
  set events(events: readonly string[]) {
    if (!isListOfStrings(events)) wrongArgument("events", "an array of strings", events);
    if (isSameVariant(events, this.#events)) return;
    this.#events = Object.freeze([...events]);
    this.#reconnect();
    this.eventsChanged.emit();
  }

  #reconnect(): void {
    for (const connection of this.#connections.splice(0)) connection.disconnect();
    const machine = this.#machine;
    if (!machine) return;
    this.#connections = [
      machine.destroyed.connect(this, () => (this.stateMachine = null)),
      ...this.#events.map((spec) => machine.connectToEvent(spec, this, this.occurred)),
    ];
  }
}
