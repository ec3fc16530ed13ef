import { QObject } from "../../core/objects/object.js";
import { copyVariant, type QVariantMap, setEntry } from "../../core/variant/plain-values.js";
import { cached } from "../../core/collections.js";

/** One property of one object. Instances are interned, so they can be compared and used as keys. */
export interface Property {
  readonly object: object;
  readonly name: string;
}

const properties = new WeakMap<object, Map<string, Property>>();

export function propertyOf(object: object, name: string): Property {
  const byName = cached(properties, object, () => new Map());
  return cached(byName, name, () => ({ object, name }));
}

/** Finds a method such as `setText` on an object that is written in Qt's style without being a `QObject`. */
function method(object: object, prefix: string, name: string): ((value?: unknown) => unknown) | undefined {
  const found = (object as QVariantMap)[prefix ? prefix + name.charAt(0).toUpperCase() + name.slice(1) : name];
  return typeof found === "function" ? (...args) => Reflect.apply(found, object, args) as unknown : undefined;
}

export function readProperty({ object, name }: Property): unknown {
  if (object instanceof QObject) return copyVariant(object.property(name));
  const getter = method(object, "set", name) && (method(object, "is", name) ?? method(object, "", name));
  if (getter) return copyVariant(getter());
  return name in {} && !Object.hasOwn(object, name) ? undefined : copyVariant((object as QVariantMap)[name]);
}

/** Writes a property, and returns the setter's result, which may be a promise that rejects. */
export function writeProperty({ object, name }: Property, value: unknown): unknown {
  const copy = copyVariant(value);
  if (object instanceof QObject) return object.isDestroyed() || object.setProperty(name, copy);
  const setter = method(object, "set", name);
  return setter ? setter(copy) : setEntry(object as QVariantMap, name, copy);
}
