import type { DynamicCode } from "./dynamic-code.js";

/** The object that holds a machine's data. Every free name in a script is one of its properties. */
export type Scope = Record<string, unknown>;

/** The globals of the language itself, and the two that Qt's engine adds. Scripts see these and nothing of the host. */
export const BUILT_IN_NAMES: readonly string[] = /* @__PURE__ */ (
  "AggregateError Array ArrayBuffer Atomics BigInt BigInt64Array BigUint64Array Boolean DataView Date Error EvalError " +
  "FinalizationRegistry Float32Array Float64Array Function Infinity Int16Array Int32Array Int8Array JSON Map Math NaN " +
  "Number Object Promise Proxy RangeError ReferenceError Reflect RegExp Set SharedArrayBuffer String Symbol " +
  "SyntaxError TypeError URIError URL URLSearchParams Uint16Array Uint32Array Uint8Array Uint8ClampedArray WeakMap " +
  "WeakRef WeakSet decodeURI decodeURIComponent encodeURI encodeURIComponent escape eval globalThis isFinite isNaN " +
  "parseFloat parseInt undefined unescape"
).split(" ");

/** What the machine defines for scripts. */
export const SYSTEM_NAMES: readonly string[] = ["_event", "_sessionid", "_name", "_ioprocessors", "_x", "In"];

/** Where a scope finds what is made only when a script reads it. */
export interface SystemVariables {
  event(): unknown;
  processors(): unknown;
  /** Without it `Function` and `eval` are the host's, as code that qscxmlc 0.1 generated expects. */
  readonly dynamicCode: DynamicCode | undefined;
}

const SYSTEM = Symbol("system variables");

interface SystemScope {
  [SYSTEM]: SystemVariables;
}

// All scopes share these getters, so that those of one chart have the same shape and scripts stay fast.
function getEvent(this: SystemScope): unknown {
  return this[SYSTEM].event();
}

function getProcessors(this: SystemScope): unknown {
  return this[SYSTEM].processors();
}

/** The built-ins that lead to the global object, of which each scope therefore makes its own when they are first read. */
const OWN_BUILT_INS: Record<string, (scope: Scope, dynamicCode: DynamicCode | undefined) => unknown> = {
  Function: (scope, dynamicCode) => dynamicCode?.createFunctionConstructor(scope),
  eval: (scope, dynamicCode) => dynamicCode?.createEval(scope),
  globalThis: (scope) => scope,
};

function describeBuiltIn(name: string): PropertyDescriptor {
  const create = OWN_BUILT_INS[name];
  if (!create) return { value: (globalThis as Scope)[name], writable: true };
  const values = new WeakMap<Scope, unknown>();
  return {
    get(this: Scope & SystemScope) {
      if (!values.has(this)) values.set(this, create(this, this[SYSTEM].dynamicCode) ?? (globalThis as Scope)[name]);
      return values.get(this);
    },
    set(this: Scope, value: unknown) {
      defineVariable(this, name, value);
    },
  };
}

let builtIns: Scope | undefined;

export function createScope(system: SystemVariables): Scope {
  if (!builtIns) {
    // Without a prototype, `__proto__` and `constructor` are names like any other.
    builtIns = Object.create(null, { _ioprocessors: { get: getProcessors } }) as Scope;
    for (const name of BUILT_IN_NAMES) Object.defineProperty(builtIns, name, describeBuiltIn(name));
    // Qt's global object inherits these.
    for (const name of ["hasOwnProperty", "toString", "valueOf"]) {
      Object.defineProperty(builtIns, name, { value: (Object.prototype as Scope)[name], writable: true });
    }
  }
  return Object.create(builtIns, { [SYSTEM]: { value: system } }) as Scope;
}

/** Throws the `ReferenceError` for a name that the scope lacks. */
export function missing(name: string): never {
  throw new ReferenceError(`${name} is not defined`);
}

/** `_event` does not exist until the first event. */
export function bindEvent(scope: Scope): void {
  Object.defineProperty(scope, "_event", { get: getEvent, enumerable: false });
}

/** Creates or overwrites a variable. It throws for a system variable. */
export function setVariable(scope: Scope, name: string, value: unknown): void {
  // Defined, not assigned: after a dozen computed keys V8 would turn the scope into a slow dictionary.
  if (name in scope) scope[name] = value;
  else defineVariable(scope, name, value);
}

function defineVariable(scope: Scope, name: string, value: unknown): void {
  Object.defineProperty(scope, name, { value, writable: true, enumerable: true, configurable: true });
}

export function isIdentifier(name: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name);
}

const RESERVED_WORD =
  /^(break|case|catch|class|const|continue|debugger|default|delete|do|else|enum|export|extends|false|finally|for|function|if|import|in|instanceof|let|new|null|return|super|switch|this|throw|true|try|typeof|undefined|var|void|while|with)$/;

/** Whether Qt would take it as the `item` of a `<foreach>`. */
export function isVariableName(name: string): boolean {
  return isIdentifier(name) && !RESERVED_WORD.test(name);
}
