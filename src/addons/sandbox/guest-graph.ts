import { BUILT_IN_NAMES, SYSTEM_NAMES } from "../../scxml/datamodel/scope.js";
import { NATURAL_KEY } from "../snapshot/values/built-ins.js";
import { ABSENT, ACCESSOR, HIDDEN, PERMANENT, READ_ONLY } from "../snapshot/values/graph.js";

/**
 * Source for QuickJS: what `reflect.ts` and `rebuild.ts` of the snapshots do on the host. It makes no checks, and is
 * loaded into a realm only when its machine is saved or restored.
 */
export const GUEST_GRAPH_SOURCE = String.raw`function (realm) {
"use strict";
const { scope, builtIns, inState, proxies, origins, releasing } = realm;
const { Array, ArrayBuffer, BigInt, Function, JSON, Map, Number, Object, Reflect, String, Symbol, Uint8Array, parseInt } = builtIns;
const { getOwnPropertyDescriptor, getPrototypeOf, ownKeys } = Reflect;
const BUILT_IN_NAMES = ${JSON.stringify(BUILT_IN_NAMES)};
const SYSTEM_NAMES = ${JSON.stringify(SYSTEM_NAMES)};
const CONTAINERS = ["Array", "Map", "Set"];
const isObject = (value) => Object(value) === value;
const tagOf = (value) => Object.prototype.toString.call(value).slice(8, -1);
const sourceOf = (value) => Function.prototype.toString.call(value);
const isNative = (value) => typeof value === "function" && /\{\s*\[native code\]\s*\}\s*$/.test(sourceOf(value));
const provided = new Map([["this", scope], ["In", inState], ["-0", -0], ["-Infinity", -Infinity]]);
const named = (name) => (provided.has(name) ? provided.get(name) : name.split(".").reduce((holder, key) => holder[key], builtIns));
const holders = BUILT_IN_NAMES.filter((name) => name !== "globalThis" && isObject(named(name)))
  .flatMap((name) => [name, name + ".prototype"])
  .map((name) => [name, named(name)])
  .filter(([, holder]) => isObject(holder));

const names = new Map([[scope, "this"], [inState, "In"], ...holders.map(([name, holder]) => [holder, name])]);
for (const [name, holder] of holders) {
  for (const key of Object.getOwnPropertyNames(holder)) {
    const { value, enumerable } = getOwnPropertyDescriptor(holder, key);
    if (!enumerable && !names.has(value) && (isNative(value) || typeof value === "symbol")) names.set(value, name + "." + key);
  }
}

// Built-in functions can be given properties too.
const watched = [...names].filter(([value, name]) => isObject(value) && !provided.has(name)).map(([value, name]) => [name, value]);

function isFromScripts(name, holder, key) {
  const { value, get, set, enumerable } = getOwnPropertyDescriptor(holder, key);
  const member = value ?? get ?? set;
  if (enumerable) return true;
  if (typeof member === "function") return !isNative(member) || member.name.startsWith("bound ");
  if (typeof key === "symbol") return !names.has(key);
  if (key === "name") return value !== "" && name.endsWith("prototype") && !name.split(".").includes(value);
  const isNatural = ${String(NATURAL_KEY)}.test(key) || (name === "Symbol" && typeof value === "symbol");
  return key === "message" ? value !== "" : !isNatural;
}

function innerOf(kind, value) {
  const slot = (key) => {
    const member = Reflect.get(named(kind + ".prototype"), key, value);
    return typeof member === "function" ? Reflect.apply(member, value, []) : member;
  };
  if (ArrayBuffer.isView(value)) return ["buffer", "byteOffset", kind === "DataView" ? "byteLength" : "length"].map(slot);
  switch (kind) {
    case "Object": case "Array": case "Error": case "Function": return [];
    case "Date": case "Number": case "String": case "Boolean": return [slot("valueOf")];
    case "RegExp": return ["source", "flags"].map(slot);
    case "Set": return [...slot("values")];
    case "Map": return [...slot("entries")].flat();
    case "ArrayBuffer": {
      const bytes = new Uint8Array(value, 0, slot("byteLength"));
      if (!slot("resizable")) return [Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")];
    }
  }
}

function classify(value) {
  const kind = typeof value === "function" ? "Function" : Array.isArray(value) ? "Array" : tagOf(value);
  try {
    return [kind, innerOf(kind, value)];
  } catch (error) {
    if (error instanceof builtIns.TypeError) return ["Object", []];
    throw error;
  }
}

function keysOf(value) {
  const keys = ownKeys(value);
  if (ArrayBuffer.isView(value)) return keys.slice(value.length ?? 0);
  if (typeof value !== "function") return keys;
  const natural = ["name", "length", "arguments", "caller", tagOf(value).includes("Generator") && "prototype"];
  return keys.filter((key) => !natural.includes(key) || getOwnPropertyDescriptor(value, key).enumerable);
}

let reflected = [];

function reflect(state, keepsValues) {
  const root = { variables: scope, state };
  const isVariable = (name) => !(SYSTEM_NAMES.includes(name) || BUILT_IN_NAMES.includes(name)) || getOwnPropertyDescriptor(scope, name).enumerable;
  const listedKeys = new Map([[scope, Object.getOwnPropertyNames(scope).filter(isVariable)]]);
  for (const [name, holder] of watched) {
    const keys = ownKeys(holder).filter((key) => isFromScripts(name, holder, key));
    if (keys.length > 0) listedKeys.set((root[name] = holder), keys);
  }
  const values = [];
  const indexes = new Map();
  function refer(value) {
    if (typeof value === "string" || typeof value === "boolean" || value === null) return value;
    if (Number.isFinite(value) && !Object.is(value, -0)) return value;
    if (!indexes.has(value)) indexes.set(value, values.push(value) - 1);
    return [indexes.get(value)];
  }
  function property(holder, key) {
    const { value, get, set, writable, enumerable, configurable } = getOwnPropertyDescriptor(holder, key);
    const flags = (writable === false ? ${READ_ONLY} : 0) | (enumerable ? 0 : ${HIDDEN}) | (configurable ? 0 : ${PERMANENT});
    if (writable === undefined) return [refer(key), refer(get), flags | ${ACCESSOR}, refer(set)];
    return flags ? [refer(key), refer(value), flags] : [refer(key), refer(value)];
  }
  function describe(value) {
    if (typeof value === "bigint") return { kind: "BigInt", name: String(value) };
    if (value === undefined || typeof value === "number") return { kind: "Known", name: value === 0 ? "-0" : String(value) };
    if (names.has(value)) return { kind: "Known", name: names.get(value), properties: listedKeys.get(value)?.map((key) => property(value, key)) };
    if (typeof value === "symbol") {
      const name = Symbol.keyFor(value);
      return name === undefined ? { kind: "Opaque", name: "a symbol" } : { kind: "Symbol", name };
    }
    if (proxies.has(value)) return { kind: "Opaque", name: "a proxy" };
    const [kind, inner] = classify(value);
    if (!inner) return { kind: "Opaque", name: "an instance of " + kind };
    const items = inner.map(refer);
    const properties = [];
    for (const key of keysOf(value)) {
      const row = property(value, key);
      if (kind === "Array" && key === String(items.length) && !row[2]) items.push(row[1]);
      else if (kind !== "Array" || key !== "length" || row[1] !== items.length || row[2] & ${READ_ONLY}) properties.push(row);
    }
    const node = { kind };
    if (items.length > 0) node.inner = items;
    if (properties.length > 0) node.properties = properties;
    if (!Object.isExtensible(value)) node.isClosed = true;
    const isSpecialFunction = kind === "Function" && /^(Async|Generator)/.test(tagOf(value));
    if (getPrototypeOf(value) !== builtIns[kind].prototype && !isSpecialFunction) node.prototype = refer(getPrototypeOf(value));
    if (kind !== "Function") return node;
    const name = getOwnPropertyDescriptor(value, "name")?.value;
    return { ...node, name: typeof name === "string" ? name : "", source: sourceOf(value), origin: origins.get(value), isSealed: Object.isSealed(value) || undefined };
  }
  return releasing([values, indexes], () => {
    refer(root);
    const nodes = [];
    for (const value of values) nodes.push(JSON.stringify(describe(value)));
    if (keepsValues) reflected = values.slice();
    return "[" + nodes.join() + "]";
  });
}

function rebuild(text) {
  const graph = JSON.parse(text);
  const values = new Map();
  function get(reference) {
    if (!Array.isArray(reference)) return reference;
    const [index] = reference;
    if (!values.has(index)) values.set(index, make(graph[index]));
    return values.get(index);
  }
  function make({ kind, name, inner = [], existing }) {
    if (existing !== undefined) return reflected[existing];
    if (kind === "Known") return named(name);
    if (kind === "BigInt") return BigInt(name);
    if (kind === "Symbol") return Symbol.for(name);
    if (kind === "ArrayBuffer") return Uint8Array.from(inner[0].match(/../g) ?? [], (byte) => parseInt(byte, 16)).buffer;
    return Reflect.construct(builtIns[kind], CONTAINERS.includes(kind) ? [] : inner.map(get));
  }
  function fill(target, { kind, inner = [], properties = [], prototype, isClosed, isSealed }) {
    if (kind === "Error") for (const key of ownKeys(target)) Reflect.deleteProperty(target, key);
    const items = CONTAINERS.includes(kind) ? inner.map(get) : [];
    items.forEach((item, position) => {
      if (kind === "Array") target[position] = item;
      else if (kind === "Set") target.add(item);
      else if (position % 2 === 1) target.set(items[position - 1], item);
    });
    for (const [key, value, flags = 0, setter] of properties) {
      const content = flags & ${ACCESSOR} ? { get: get(value), set: get(setter) } : { value: get(value), writable: !(flags & ${READ_ONLY}) };
      if (flags & ${ABSENT}) Reflect.deleteProperty(target, get(key));
      else Object.defineProperty(target, get(key), { ...content, enumerable: !(flags & ${HIDDEN}), configurable: !(flags & ${PERMANENT}) });
    }
    if (prototype !== undefined) Object.setPrototypeOf(target, get(prototype));
    if (isClosed) Object.preventExtensions(target);
    if (isSealed) Object.seal(target);
  }
  return releasing([graph, values, reflected], () => {
    const root = get([0]);
    for (const [index, value] of values) if (isObject(value)) fill(value, graph[index]);
    return root.state;
  });
}

return { reflect, rebuild };
}`;
