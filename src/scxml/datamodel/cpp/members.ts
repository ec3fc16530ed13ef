import { suggestNearest } from "../../../core/nearest-name.js";
import { QObject } from "../../../core/objects/object.js";
import { Signal } from "../../../core/objects/signal.js";
import { Qt } from "../../../core/qt.js";
import { QScxmlEvent } from "../../events/event.js";
import { isMap, LIST_METHODS, MAP_METHODS, SET_METHODS } from "./library/container-methods.js";
import { convert, integerOf, isTypeName } from "./conversions.js";
import { callValue, plainArguments } from "./lambdas.js";
import { FUNCTIONS } from "./library/functions.js";
import { type CppTypeName, describe, expected, int, notSupported, type Operand, place, VOID } from "./operand.js";
import { printf } from "./library/printf.js";
import { singleShot } from "./library/single-shot.js";
import { DATE_FORMATS } from "./library/time.js";
import { variantField } from "./variant-classes.js";
import { STRING_METHODS } from "./library/string-methods.js";
import { type Methods, VARIANT_METHODS } from "./library/variant-methods.js";

type Members = Record<string, unknown>;

const QT_NAMESPACE = /* @__PURE__ */ Object.assign({ DateFormat: DATE_FORMATS }, Qt, DATE_FORMATS);

/** What a chart may name before `::` although the model has no such member. */
function builtInScope(name: string): unknown {
  if (name === "Qt") return QT_NAMESPACE;
  return name === "QScxmlEvent" ? QScxmlEvent : name === "QObject" ? QObject : undefined;
}

/** An object and its prototypes, without those that every object or class has. */
function layersOf(object: unknown): object[] {
  const layers: object[] = [];
  for (let layer = object; Object(layer) === layer; layer = Object.getPrototypeOf(layer)) {
    if (layer === Object.prototype || layer === Function.prototype) break;
    layers.push(layer as object);
  }
  return layers;
}

/** Whether `name` is there because the user wrote it, and not because JavaScript gives it to every class. */
function declares(layer: object, name: string): boolean {
  if (!Object.hasOwn(layer, name)) return false;
  const isImplicit = name === "constructor" || (typeof layer === "function" && /^(name|length|prototype)$/.test(name));
  return !isImplicit || Object.prototype.propertyIsEnumerable.call(layer, name);
}

function hasMember(object: unknown, name: string): boolean {
  if (!(name in (object as object))) return false;
  // Only a name that JavaScript itself has needs the search.
  const isOrdinary = !(name in Function.prototype) && name !== "prototype";
  return isOrdinary || layersOf(object).some((layer) => declares(layer, name));
}

/** The object itself or, for a static member, its class. */
export function holderOf(object: unknown, name: string): Members | undefined {
  if (Object(object) !== object) return undefined;
  if (hasMember(object, name)) return object as Members;
  const owner: unknown = Reflect.getPrototypeOf(object as object)?.constructor;
  return owner && owner !== Object && owner !== Function && hasMember(owner, name) ? (owner as Members) : undefined;
}

function noSuchMember(object: unknown, name: string): never {
  if (object === QT_NAMESPACE) notSupported(`Qt::${name}`);
  const layers = Object(object) === object ? [...layersOf(object), ...layersOf(object!.constructor)] : [];
  const names = layers.flatMap((layer) => Object.getOwnPropertyNames(layer).filter((key) => declares(layer, key)));
  const owner = typeof object === "function" ? object.name : describe(object);
  throw new ReferenceError(`'${name}' is not a member of ${owner}${suggestNearest(name, names)}`);
}

/** What the `memberTypes` of the holder's class, or of a base class, says. */
function declaredType(holder: Members, name: string): CppTypeName | undefined {
  if (holder instanceof QScxmlEvent) return name === "data" ? "QVariant" : name === "delay" ? "int" : undefined;
  let owner = (typeof holder === "function" ? holder : holder.constructor) as { memberTypes?: Members } | undefined;
  for (; owner?.memberTypes; owner = Reflect.getPrototypeOf(owner) ?? undefined) {
    if (!Object.hasOwn(owner.memberTypes, name)) continue;
    const type = owner.memberTypes[name];
    if (isTypeName(type)) return type;
    throw new TypeError(`memberTypes gives '${name}' the type '${String(type)}', which is not a CppTypeName`);
  }
  return undefined;
}

/** A function in a field of the instance is no method: it stands for a `std::function`. */
export function isMethod(holder: Members, name: string): boolean {
  if (typeof holder !== "function" && Object.hasOwn(holder, name)) return false;
  const home = layersOf(holder).find((layer) => Object.hasOwn(layer, name))!;
  return typeof Object.getOwnPropertyDescriptor(home, name)!.value === "function";
}

/** `object.name`, where that is not called. */
export function field({ value: object }: Operand, name: string): Operand {
  const holder = holderOf(object, name) ?? noSuchMember(object, name);
  if (isMethod(holder, name)) throw new TypeError(`'${name}' is a method, but is used as a field`);
  const store = (value: unknown): void => void (holder[name] = value);
  return variantField(holder, name) ?? place(() => holder[name], store, declaredType(holder, name));
}

/** The `name` in `name::`: an enum, a class or an object that is a member of `outer`. */
export function scope({ value: outer }: Operand, name: string): Operand {
  const holder = holderOf(outer, name);
  const value = holder ? holder[name] : builtInScope(name);
  if (holder || value) return { value };
  throw new ReferenceError(`'${name}' is unknown; make it a member, as in 'static readonly ${name} = ${name}'`);
}

/** The object in `pointer->`. */
export function dereference(pointer: Operand): Operand {
  const { value } = pointer;
  return value === null || value === undefined ? expected("an object before '->'", value) : pointer;
}

function callMember(holder: Members, name: string, args: Operand[]): Operand {
  const member = holder[name];
  if (member instanceof Signal) {
    member.emit(...plainArguments(args));
    return VOID;
  }
  if (typeof member !== "function") throw new TypeError(`'${name}' is a field, but is called as a method`);
  const isDelay = holder instanceof QScxmlEvent && name === "setDelay";
  const result = callValue(member, isDelay ? args.map((delay) => int(integerOf(delay))) : args, holder);
  const type = declaredType(holder, name);
  if (!type) return result;
  return { value: type === "QVariant" ? result.value : convert({ value: result.value }, type), type };
}

/** Qt's methods for a value that JavaScript's own types stand for. */
function containerMethods(value: unknown): Methods | undefined {
  if (typeof value === "string") return STRING_METHODS;
  if (Array.isArray(value)) return LIST_METHODS;
  return value instanceof Set ? SET_METHODS : isMap(value) ? MAP_METHODS : undefined;
}

/** JavaScript's methods of strings and containers are never called: some have Qt's names and another meaning. */
function ownHolder(value: unknown, name: string): Members | undefined {
  if (!containerMethods(value)) return holderOf(value, name);
  const member = Object.hasOwn(value as object, name) && (value as Members)[name];
  return typeof member === "function" || member instanceof Signal ? (value as Members) : undefined;
}

/** `object.name(args)`. */
export function callMethod(object: Operand, name: string, ...args: Operand[]): Operand {
  const { value } = object;
  const holder = ownHolder(value, name);
  if (holder) return callMember(holder, name, args);
  const signature = `${name}/${args.length}`;
  const isVariant = object.type === "QVariant" || (typeof value !== "string" && Object(value) !== value);
  if (signature === "clear/0" && isVariant) return { value: object.store?.(undefined) };
  const methods = containerMethods(value);
  const isInstance = !methods && Object(value) === value && object.type !== "QVariant";
  // An instance that lacks `toString` or `isValid` is more likely an unfinished port than a QVariant.
  const method = methods?.[signature] ?? (isInstance && name !== "isNull" ? undefined : VARIANT_METHODS[signature]);
  if (method) return method(object, ...args);
  if (isInstance) return noSuchMember(value, name);
  return notSupported(`${name}() with ${args.length} argument(s) on ${describe(value)}`);
}

/** `a::b::name(args)`, where `path` holds the parts of the name. A member of the model hides one of Qt's functions. */
export function callFunction(model: Operand, path: readonly string[], ...args: Operand[]): Operand {
  if (!holderOf(model.value, path[0]!)) {
    const signature = `${path.join("::")}/${args.length}`;
    if (signature === "In/1") return callFunction(model, ["inState"], ...args);
    if (path.join("::") === "qFatal" && args[0]) throw new Error(`qFatal: ${printf(args[0], ...args.slice(1))}`);
    if (path.join("::") === "QTimer::singleShot") {
      return singleShot(args, (receiver, name) => callMethod(receiver ? { value: receiver } : model, name));
    }
    // The second lookup is for `using namespace std::chrono`.
    const known = FUNCTIONS[signature] ?? FUNCTIONS[`std::chrono::${signature}`];
    if (known) return known(...args);
    // A member of this name would hide the functions that are supported, so the usual advice is wrong.
    if (path.length > 1 && /^(std|QString|QVariant|QTime|QTimer)$/.test(path[0]!))
      notSupported(`${path.join("::")}() with ${args.length} argument(s)`);
  }
  const { value: owner } = path.slice(0, -1).reduce(scope, model);
  const name = path.at(-1)!;
  return callMember(holderOf(owner, name) ?? noSuchMember(owner, name), name, args);
}
