import { engineKey } from "../engine-of.js";

/**
 * The members that machines have gained since the first release. A state of the same id had that name first, and keeps
 * it. Every new member of `QScxmlStateMachine` or `QObject` belongs here, which a test checks.
 */
export const YIELDING_NAMES = [
  "running",
  "initialized",
  "bindableDataModel",
  "bindableInitialized",
  "bindableInitialValues",
  "bindableInvokedServices",
  "bindableLoader",
  "bindableTableData",
  "customEvent",
  "event",
  "eventFilter",
  "findChild",
  "findChildren",
  "installEventFilter",
  "killTimer",
  "removeEventFilter",
  "sender",
  "startTimer",
  "timerEvent",
] as const;

export type YieldingName = (typeof YIELDING_NAMES)[number];

const reservedByPrototype = /* @__PURE__ */ new WeakMap<object, ReadonlySet<string>>();

/** The names that a chart cannot give to members of an object with this prototype. A cached set is faster than `in`. */
export function reservedNames(prototype: object | null): ReadonlySet<string> {
  // A `then` would make a machine look like a promise.
  if (!prototype) return new Set(["then"]);
  const known = reservedByPrototype.get(prototype);
  if (known) return known;
  const inherited = reservedNames(Object.getPrototypeOf(prototype) as object | null);
  const names = new Set([...inherited, ...Object.getOwnPropertyNames(prototype)]);
  const isMachinePrototype = Object.hasOwn(prototype, engineKey);
  if (isMachinePrototype) for (const name of YIELDING_NAMES) names.delete(name);
  reservedByPrototype.set(prototype, names);
  return names;
}
