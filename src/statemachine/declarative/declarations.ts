import { wrongArgument } from "../../core/arguments.js";
import { suggestNearest } from "../../core/nearest-name.js";
import type { QObject } from "../../core/objects/object.js";
import { isPlainObject } from "../../core/variant/plain-values.js";
import type { QFinalState } from "../states/final-state.js";
import type { QHistoryState } from "../states/history-state.js";
import type { QStateMachine } from "../state-machine.js";
import type { QState } from "../states/state.js";
import { type Blueprint, instantiate, type TypeName, TYPES } from "./instantiate.js";
import type {
  FinalStateProperties,
  HistoryStateProperties,
  SignalTransitionProperties,
  StateMachineProperties,
  StateProperties,
  TimeoutTransitionProperties,
} from "./properties.js";
import type { QmlSignalTransition, QmlTimeoutTransition } from "./transitions.js";

/** An id and the type of its object. */
export type IdEntry<Id extends string = string, Declared = QObject> = Id extends string
  ? [id: Id, object: Declared]
  : never;

/**
 * A description of a state or a transition. It can be used in any number of machines.
 *
 * @typeParam Entries - The ids that it and its children declare.
 * @typeParam References - The ids that they refer to.
 */
export interface Declaration<Entries extends IdEntry = IdEntry, References extends string = string> {
  /** For the type checker only. */
  readonly types: {
    /** The declared ids. */
    readonly entries: Entries;
    /** The ids that are referred to. */
    readonly references: References;
  };
}

/** A machine that was made from a declaration. */
export type DeclaredMachine<Entries extends IdEntry = IdEntry> = QStateMachine & {
  /** The objects that have an id. */
  readonly ids: { readonly [Entry in Entries as Entry[0]]: Entry[1] };
};

/** A description of a machine, to be created or nested in another. */
export interface MachineDeclaration<
  Entries extends IdEntry = IdEntry,
  References extends string = string,
> extends Declaration<Entries, References> {
  /**
   * Makes a new machine that `parent` owns, as `QQmlComponent::create` does. An unknown id is a type error that names
   * it as `unknownId`, and a `ReferenceError` when the program runs.
   */
  create(
    this: string extends References
      ? unknown
      : [References] extends [Entries[0]]
        ? unknown
        : { unknownId: Exclude<References, Entries[0]> },
    parent?: QObject | null,
  ): DeclaredMachine<Entries>;
}

const blueprints = new WeakMap<object, Blueprint>();

function checkProperty(type: TypeName, name: string, value: unknown): void {
  const [, ...properties] = TYPES[type];
  const known = ["id", "objectName", ...properties.flat()];
  if (!known.includes(name)) throw new TypeError(`${type} has no property '${name}'${suggestNearest(name, known)}`);
  const expected = /^on[A-Z]/.test(name) ? "function" : { id: "string", running: "boolean" }[name];
  // An undefined signal, as from a misspelt `button.clickd`, is refused: the transition would never fire.
  if (value === undefined) return name === "signal" ? wrongArgument(`${type}.signal`, "a signal", value) : undefined;
  if (expected && typeof value !== expected) wrongArgument(`${type}.${name}`, `a ${expected}`, value);
  if (name === "id" && typeof value === "string" && value.includes("."))
    throw new SyntaxError(`${type}: the id '${value}' holds a dot`);
}

function declare<Result>(type: TypeName, properties: unknown, declarations: readonly object[]): Result {
  if (!isPlainObject(properties) || blueprints.has(properties)) {
    throw new TypeError(`argument 'properties' of ${type} must be an object literal, even if it is empty`);
  }
  for (const [name, value] of Object.entries(properties)) checkProperty(type, name, value);
  if (declarations.length > 0 && type !== "State" && type !== "StateMachine") {
    throw new TypeError(`${type} cannot have children`);
  }
  const children = declarations.map(
    (child, index) => blueprints.get(child) ?? wrongArgument(`children[${index}]`, `a declaration in ${type}`, child),
  );
  const blueprint = { type, properties: { ...properties }, children };
  const create = (parent: QObject | null = null): QStateMachine => instantiate(blueprint, parent);
  const declaration = type === "StateMachine" ? { create } : {};
  blueprints.set(declaration, blueprint);
  return declaration as Result;
}

/** Declares a machine, as QML's `StateMachine`. Call `create()` on the outermost one. */
export function StateMachine<
  Id extends string = never,
  Reference extends string = never,
  Children extends Declaration[] = [],
>(
  properties: StateMachineProperties<Id, Reference>,
  ...children: Children
): NoInfer<
  MachineDeclaration<
    IdEntry<Id, QStateMachine> | Children[number]["types"]["entries"],
    Reference | Children[number]["types"]["references"]
  >
> {
  return declare("StateMachine", properties, children);
}

/** Declares a `QState` with its child states and transitions, as QML's `State`. */
export function State<Id extends string = never, Reference extends string = never, Children extends Declaration[] = []>(
  properties: StateProperties<Id, Reference>,
  ...children: Children
): NoInfer<
  Declaration<
    IdEntry<Id, QState> | Children[number]["types"]["entries"],
    Reference | Children[number]["types"]["references"]
  >
> {
  return declare("State", properties, children);
}

/** Declares a `QFinalState`, as QML's `FinalState`. */
export function FinalState<Id extends string = never>(
  properties: FinalStateProperties<Id>,
  ...noChildren: []
): NoInfer<Declaration<IdEntry<Id, QFinalState>, never>> {
  return declare("FinalState", properties, noChildren);
}

/** Declares a `QHistoryState`, as QML's `HistoryState`. */
export function HistoryState<Id extends string = never, Reference extends string = never>(
  properties: HistoryStateProperties<Id, Reference>,
  ...noChildren: []
): NoInfer<Declaration<IdEntry<Id, QHistoryState>, Reference>> {
  return declare("HistoryState", properties, noChildren);
}

/** Declares a transition on a signal, as QML's `SignalTransition`. */
export function SignalTransition<
  Id extends string = never,
  Reference extends string = never,
  Sender extends string = never,
  Args extends unknown[] = unknown[],
>(
  properties: SignalTransitionProperties<Id, Reference, Sender, Args>,
  ...noChildren: []
): NoInfer<Declaration<IdEntry<Id, QmlSignalTransition<Args>>, Reference | Sender>> {
  return declare("SignalTransition", properties, noChildren);
}

/** Declares a transition that is taken when its state has been active for a time, as QML's `TimeoutTransition`. */
export function TimeoutTransition<Id extends string = never, Reference extends string = never>(
  properties: TimeoutTransitionProperties<Id, Reference>,
  ...noChildren: []
): NoInfer<Declaration<IdEntry<Id, QmlTimeoutTransition>, Reference>> {
  return declare("TimeoutTransition", properties, noChildren);
}
