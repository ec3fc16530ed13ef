import { suggestNearest } from "../../core/nearest-name.js";
import type { QObject } from "../../core/objects/object.js";
import { Signal } from "../../core/objects/signal.js";
import { QAbstractState } from "../states/abstract-state.js";
import { QFinalState } from "../states/final-state.js";
import { QHistoryState } from "../states/history-state.js";
import { label, warn } from "../engine/messages.js";
import { describeMissingSignal, findSignal } from "../transitions/signal-transition.js";
import { QStateMachine } from "../state-machine.js";
import { QState } from "../states/state.js";
import { completeTimeout, QmlSignalTransition, QmlTimeoutTransition } from "./transitions.js";

/** One call of the declarative form, with its types erased. */
export interface Blueprint {
  readonly type: TypeName;
  readonly properties: Readonly<Record<string, unknown>>;
  readonly children: readonly Blueprint[];
}

type Make = (parent: QState, properties: Blueprint["properties"]) => QObject;

const STATE = ["onEntered", "onExited", "onActiveChanged"];
const GROUP = ["childMode", "initialState", "errorState", "onFinished", "onPropertiesAssigned"];
const MACHINE = ["globalRestorePolicy", "running", "onStarted", "onStopped", "onRunningChanged"];
const TRANSITION = ["targetState", "targetStates", "transitionType", "onTriggered"];

/** For each QML type, how to make its object, then the lists of its properties besides `id` and `objectName`. */
export const TYPES = {
  StateMachine: [(parent) => new QStateMachine(parent), STATE, GROUP, MACHINE],
  State: [(parent) => new QState(parent), STATE, GROUP],
  FinalState: [(parent) => new QFinalState(parent), STATE],
  HistoryState: [(parent) => new QHistoryState(parent), ["historyType", "defaultState"]],
  SignalTransition: [
    (parent, { onTriggered }) => new QmlSignalTransition(parent, onTriggered as () => void),
    TRANSITION,
    ["signal", "guard"],
  ],
  TimeoutTransition: [(parent) => new QmlTimeoutTransition(parent), TRANSITION, ["timeout"]],
} satisfies Record<string, [Make, ...string[][]]>;

export type TypeName = keyof typeof TYPES;

const STATE_REFERENCES = ["initialState", "errorState", "defaultState", "targetState"];

interface Instance {
  readonly blueprint: Blueprint;
  readonly object: QObject;
  /** Such as `StateMachine > State 's1' > SignalTransition`. */
  readonly place: string;
}

/** Makes the objects of one declared machine. All exist before any id is looked up, so ids may refer forward. */
class Builder {
  readonly ids = Object.create(null) as Record<string, QObject>;
  readonly instances: Instance[] = [];

  add(blueprint: Blueprint, parent: QObject | null, parentPlace: string): void {
    const { type, properties, children } = blueprint;
    const id = properties.id as string | undefined;
    const place = `${parentPlace}${type}${id === undefined ? "" : ` '${id}'`}`;
    const object = TYPES[type][0](parent as QState, properties);
    this.instances.push({ blueprint, object, place });
    if (id !== undefined) {
      if (id in this.ids) throw new SyntaxError(`${place}: the id '${id}' is used twice`);
      this.ids[id] = object;
      object.setObjectName(id);
    }
    for (const child of children) this.add(child, object, `${place} > `);
  }

  configure({ blueprint, object, place }: Instance): void {
    for (const [name, value] of Object.entries(blueprint.properties)) {
      if (value === undefined || name === "id" || name === "running") continue;
      try {
        if (!/^on[A-Z]/.test(name)) object.setProperty(name, this.#resolve(name, value));
        else if (!(object instanceof QmlSignalTransition)) connectHandler(object, name, value as () => void);
      } catch (error) {
        (error as Error).message = `${place}: ${name}: ${(error as Error).message}`;
        throw error;
      }
    }
  }

  #resolve(name: string, value: unknown): unknown {
    if (STATE_REFERENCES.includes(name)) return this.#state(value);
    if (name === "targetStates" && Array.isArray(value)) return value.map((target) => this.#state(target));
    if (name !== "signal" || value instanceof Signal) return value;
    const [, id, member] = (typeof value === "string" && /^([^.]*)\.(.*)$/.exec(value)) || [];
    if (id === undefined) throw new TypeError(`must be a signal, or name one as "id.signal"`);
    const signal = findSignal(this.#lookUp(id), member!);
    if (!signal) throw new ReferenceError(`'${id}' ${describeMissingSignal(this.#lookUp(id), member!)}`);
    return signal;
  }

  #state(reference: unknown): unknown {
    if (typeof reference !== "string") return reference;
    const object = this.#lookUp(reference);
    if (object instanceof QAbstractState) return object;
    throw new TypeError(`'${reference}' is a transition, not a state`);
  }

  #lookUp(id: string): QObject {
    const object = this.ids[id];
    if (!object) throw new ReferenceError(`unknown id '${id}'${suggestNearest(id, Object.keys(this.ids))}`);
    return object;
  }
}

function connectHandler(object: QObject, name: string, handler: () => void): void {
  (findSignal(object, name.charAt(2).toLowerCase() + name.slice(3)) as Signal).connect(handler);
}

function complete({ blueprint, object }: Instance): void {
  if (object instanceof QmlTimeoutTransition) completeTimeout(object);
  if (!(object instanceof QStateMachine)) return;
  if (blueprint.properties.running) object.start();
  else if (!object.initialState()) warn(`StateMachine: ${label(object)} has no initial state`);
}

/** Makes a declared machine. If that fails, nothing of it is left. */
export function instantiate(blueprint: Blueprint, parent: QObject | null): QStateMachine {
  const builder = new Builder();
  try {
    builder.add(blueprint, parent, "");
    for (const instance of builder.instances) builder.configure(instance);
  } catch (error) {
    builder.instances[0]?.object.destroy();
    throw error;
  }
  // Objects are completed in reverse, as in QML. That order decides between timeouts that end together.
  for (const instance of builder.instances.toReversed()) complete(instance);
  return Object.assign(builder.instances[0]!.object as QStateMachine, { ids: Object.freeze(builder.ids) });
}
