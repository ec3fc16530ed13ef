import { checkArgument, wrongArgument } from "../core/arguments.js";
import { cached } from "../core/collections.js";
import { callGuarded } from "../core/objects/slot-errors.js";
import { Signal } from "../core/objects/signal.js";
import { setStableListener, stableStateIds } from "../scxml/session.js";
import { QScxmlStateMachine } from "../scxml/state-machine.js";

/** The ids of a machine's active states, parents included, in document order. The array is frozen. */
export type ActiveStates = readonly string[];

/** A store that React's `useSyncExternalStore` and Svelte take as it is. Its functions need no `this`. */
export interface ActiveStatesStore {
  /**
   * Calls `listener` at once, as Svelte requires, and then each time that the machine settles in other states. It
   * returns the function that ends this.
   */
  readonly subscribe: (listener: (states: ActiveStates) => void) => () => void;
  /** The states in which the machine last came to rest. It is the same array for as long as they are the same. */
  readonly getSnapshot: () => ActiveStates;
}

const stores = /* @__PURE__ */ new WeakMap<QScxmlStateMachine, ActiveStatesStore>();

function createStore(machine: QScxmlStateMachine): ActiveStatesStore {
  const changed = new Signal<[]>();
  let snapshot: ActiveStates = Object.freeze(stableStateIds(machine));
  setStableListener(machine, () => {
    const active = stableStateIds(machine);
    if (active.length === snapshot.length && active.every((id, index) => id === snapshot[index])) return;
    snapshot = Object.freeze(active);
    changed.emit();
  });

  const subscribe: ActiveStatesStore["subscribe"] = (listener) => {
    checkArgument("listener", "function", listener);
    const connection = changed.connect(() => listener(snapshot));
    callGuarded(() => listener(snapshot));
    return () => void connection.disconnect();
  };
  return Object.freeze({ subscribe, getSnapshot: () => snapshot });
}

/**
 * The store of a machine's active states, which takes the place of QML's bindings. A machine has one store, so this
 * can be called while rendering. Nobody sees the states that a run only passes through.
 *
 * @example
 * ```ts
 * import { activeStatesStore } from "qscxml/qml";
 *
 * const unsubscribe = activeStatesStore(machine).subscribe((states) => console.log(states));
 * ```
 */
export function activeStatesStore(machine: QScxmlStateMachine): ActiveStatesStore {
  if (!(machine instanceof QScxmlStateMachine)) wrongArgument("machine", "a QScxmlStateMachine", machine);
  return cached(stores, machine, () => createStore(machine));
}
