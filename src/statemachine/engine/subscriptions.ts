import { QEvent } from "../../core/events/event.js";
import { QObject } from "../../core/objects/object.js";
import type { Signal } from "../../core/objects/signal.js";
import { callGuarded } from "../../core/objects/slot-errors.js";
import type { AnySignal, TransitionEventSource } from "../events.js";
import type { QStateMachine } from "../state-machine.js";
import { cached } from "../../core/collections.js";

type Undo = () => void;

/** The type of a `QEvent`, or the name of a DOM event. */
type EventKey = number | string;

export function typeOfEvent(event: QEvent | Event): EventKey {
  return event instanceof QEvent ? event.type() : event.type;
}

/** Reference-counted connections, which are made for their first user and ended after their last. */
class SharedLinks {
  readonly #bySource = new WeakMap<object, Map<EventKey | null, { users: number; readonly end: Undo }>>();

  has(source: object, key: EventKey): boolean {
    return !!this.#bySource.get(source)?.has(key);
  }

  use(source: object, key: EventKey | null, begin: () => Undo): Undo {
    const links = cached(this.#bySource, source, () => new Map());
    const link = cached(links, key, () => ({ users: 0, end: begin() }));
    link.users++;
    return () => {
      if (--link.users > 0) return;
      link.end();
      links.delete(key);
    };
  }
}

const domListeners = /* @__PURE__ */ new SharedLinks();
const filtersByTarget = new WeakMap<EventTarget, Set<QStateMachine>>();

/** As with Qt's event filters, the machine that began to listen last hears an event first. */
function listen(target: EventTarget, type: string): Undo {
  const listener = (event: Event): void => {
    for (const machine of [...filtersByTarget.get(target)!].reverse())
      callGuarded(() => machine.eventFilter(target, event));
  };
  target.addEventListener(type, listener);
  return () => target.removeEventListener(type, listener);
}

function installFilter(source: TransitionEventSource, machine: QStateMachine): Undo {
  if (source instanceof QObject) {
    // On an SCXML machine, a state of the same name may hide these methods.
    QObject.prototype.installEventFilter.call(source, machine);
    return () => QObject.prototype.removeEventFilter.call(source, machine);
  }
  const filters = cached(filtersByTarget, source, () => new Set()).add(machine);
  return () => filters.delete(machine);
}

/** A machine's links to signals and events. Its transitions share them, so that one emission is one event. */
export class Subscriptions {
  readonly #links = new SharedLinks();

  /** Connects `slot`, unless the signal is connected already. */
  toSignal(signal: AnySignal, slot: (...args: unknown[]) => void): Undo {
    return this.#links.use(signal, null, () => {
      const connection = (signal as Signal<unknown[]>).connect(slot);
      return () => connection.disconnect();
    });
  }

  /** Has the machine's `eventFilter` called for the source's events of one type. */
  toEvent(source: TransitionEventSource, type: EventKey, machine: QStateMachine): Undo {
    const uninstall = this.#links.use(source, null, () => installFilter(source, machine));
    const stopListening = this.#links.use(source, type, () =>
      source instanceof QObject ? () => {} : domListeners.use(source, type, () => listen(source, String(type))),
    );
    return () => {
      stopListening();
      uninstall();
    };
  }

  hears(source: TransitionEventSource, event: QEvent | Event): boolean {
    return this.#links.has(source, typeOfEvent(event));
  }
}
