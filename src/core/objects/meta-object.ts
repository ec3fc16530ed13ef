import { wrongArgument } from "../arguments.js";
import { QtMsgType } from "../logging/logging.js";
import { ConnectionType } from "../qt.js";
import { copyArgument } from "../variant/plain-values.js";
import type { AnySlot } from "./links.js";
import { QObject } from "./object.js";
import { Signal } from "./signal.js";
import { findMember } from "./signatures.js";
import { callGuarded, objectLog } from "./slot-errors.js";

/** What {@link Q_ARG} returns. */
export class QGenericArgument {
  /** The argument. */
  readonly value: unknown;

  /** Wraps an argument. */
  constructor(value: unknown) {
    this.value = value;
  }
}

/** What {@link Q_RETURN_ARG} returns. */
export class QGenericReturnArgument {
  /** The C++ type, which is not checked. */
  readonly type: unknown;

  /** Stands for a result of that type. */
  constructor(type: unknown) {
    this.type = type;
  }
}

/** Marks an argument of {@link QMetaObject.invokeMethod}: `Q_ARG("int", 5)`. The type is not checked. */
export function Q_ARG(type: unknown, value: unknown): QGenericArgument;
export function Q_ARG(...typeAndValue: unknown[]): QGenericArgument {
  if (typeAndValue.length !== 2) throw new TypeError("Q_ARG takes a type and a value, as in Q_ARG('int', 5)");
  return new QGenericArgument(typeAndValue[1]);
}

/** Makes {@link QMetaObject.invokeMethod} return the method's result, as PySide's does. The type is not checked. */
export function Q_RETURN_ARG(type: unknown): QGenericReturnArgument {
  return new QGenericReturnArgument(type);
}

function takeConnectionType(args: unknown[]): ConnectionType {
  if (typeof args[0] !== "number") return ConnectionType.AutoConnection;
  const type = args.shift() as number;
  if (
    type === ConnectionType.AutoConnection ||
    type === ConnectionType.DirectConnection ||
    type === ConnectionType.QueuedConnection
  )
    return type;
  throw new RangeError(`argument 'type': ${type} is no connection type; to pass it on, write Q_ARG("int", ${type})`);
}

function refuse(reason: string): false {
  objectLog.write(QtMsgType.QtWarningMsg, `QMetaObject::invokeMethod: ${reason}`);
  return false;
}

/** The part of Qt's meta-object system that programs call. There are no meta-objects: JavaScript has reflection. */
export abstract class QMetaObject {
  /** Calls a method directly and returns its result, or false if there is no such method. */
  static invokeMethod(
    object: QObject | null,
    member: string | ((...args: never) => unknown),
    ...args:
      | [result: QGenericReturnArgument, ...args: unknown[]]
      | [type: ConnectionType, result: QGenericReturnArgument, ...args: unknown[]]
  ): unknown;
  /**
   * Calls a method or emits a signal, at once or from the object's event loop. What the method throws goes to the slot
   * error handler.
   *
   * @param object - The method's `this`. A queued call is dropped if it is destroyed first.
   * @param member - The name of a method or a signal, or a function.
   * @param args - A connection type, if any, then the method's arguments, which a queued call copies. A number in the
   * first place is the connection type, so wrap a first numeric argument in {@link Q_ARG}.
   * @returns False if the object is null or destroyed, or, with a warning, if it has no such member.
   * @example
   * ```ts
   * import { Q_ARG, QMetaObject, Qt, QTimer } from "qscxml";
   *
   * const timer = new QTimer();
   * QMetaObject.invokeMethod(timer, "start", Q_ARG("int", 100));
   * QMetaObject.invokeMethod(timer, "stop", Qt.QueuedConnection);
   * ```
   */
  static invokeMethod(
    object: QObject | null,
    member: string | ((...args: never) => unknown),
    ...args: unknown[]
  ): boolean;
  static invokeMethod(
    object: QObject | null,
    member: string | ((...args: never) => unknown),
    ...args: unknown[]
  ): unknown {
    if (object !== null && !(object instanceof QObject)) wrongArgument("object", "a QObject or null", object);
    if (typeof member !== "string" && typeof member !== "function")
      wrongArgument("member", "a name or a function", member);
    const isQueued = takeConnectionType(args) === ConnectionType.QueuedConnection;
    const wantsResult = args[0] instanceof QGenericReturnArgument;
    if (!object || object.isDestroyed()) return false;
    const method = (typeof member === "string" ? findMember(object, member) : member) as AnySlot | undefined;
    if (typeof method !== "function" && !(method instanceof Signal)) {
      return refuse(`${object.constructor.name} has no method '${String(member)}'`);
    }
    if (isQueued && wantsResult) return refuse("a queued call cannot return a result");

    const given = args.slice(wantsResult ? 1 : 0).map((each) => (each instanceof QGenericArgument ? each.value : each));
    const values = isQueued ? copyArgument(given) : given;
    const call = (): unknown => (typeof method === "function" ? method.apply(object, values) : method.emit(...values));
    if (isQueued) {
      object.eventDispatcher().post(Object.assign(() => object.isDestroyed() || call(), { receiver: object }));
      return true;
    }
    const result = callGuarded(call);
    return wantsResult ? result : true;
  }
}
