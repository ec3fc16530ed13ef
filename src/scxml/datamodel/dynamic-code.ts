// Code that a script makes from text, with `Function` or `eval`. A compiled chart has no parser that could rewrite it,
// so the host runs it inside a `with` whose object stands for the machine's scope.
import { missing, type Scope } from "./scope.js";
import type { ScopedScript, ScriptHelpers } from "./script-helpers.js";

/** All that compiles text at run time. A compiled chart has it only if its scripts may ask for it. */
export interface DynamicCode {
  /** Makes a scope's own `Function`. */
  readonly createFunctionConstructor: (scope: Scope) => unknown;
  /** Makes a scope's own `eval`, for indirect calls. */
  readonly createEval: (scope: Scope) => unknown;
  /** A direct `eval`. */
  readonly evaluate: typeof evaluate;
  /** Runs a compiled chart's script that only works outside strict mode. */
  readonly runNonStrict: (source: string, scope: Scope, helpers: ScriptHelpers) => unknown;
}

const WORD = /[\p{ID_Continue}$]+/gu;
const WORD_AFTER_TYPEOF = /(?<=\btypeof[\s(]+)[\p{ID_Continue}$]+/gu;
/** The words that can be evaluated alone and are no variables of the text. */
const NO_VARIABLE = /^(\d|\$\$)|^(this|arguments|true|false|null|debugger)$/;
const USE_STRICT = /^(\s|\/\/.*|\/\*[^]*?\*\/)*(["'])use strict\2/;

/** What the code around the text needs for itself. `eval` has to stay the host's, or no call of it would be direct. */
const RESERVED = ["eval", "$$text", "$$hoist"];

/**
 * Answers for the scope's names, hides the host's, and claims each that non-strict text might create. It cannot tell
 * `typeof name` from a plain read, and so goes by the text.
 */
function globalsFor(scope: Scope, text: string, isStrict: boolean): object {
  const words = new Set(text.match(WORD));
  const probed = new Set(text.match(WORD_AFTER_TYPEOF));
  const handler: ProxyHandler<object> = {
    has: (_, name: string) =>
      !RESERVED.includes(name) && (name in scope || name in globalThis || (!isStrict && words.has(name))),
    get: (_, name: string) => (name in scope || probed.has(name) || !words.has(name) ? scope[name] : missing(name)),
    set: (_, name: string, value) => (isStrict && !(name in scope) ? missing(name) : Reflect.set(scope, name, value)),
    deleteProperty: (_, name) => Reflect.deleteProperty(scope, name),
  };
  return new Proxy({}, handler);
}

/** Compiles text on the host, which a content security policy may forbid. */
export function hostFunction<Compiled>(...texts: string[]): Compiled {
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- running a chart's text is the purpose
  return new Function(...texts) as Compiled;
}

/** Makes the `var`s and functions that `text` has declared variables of the scope. `peek` reads a name in their place. */
function hoist(scope: Scope, locals: object, text: string, peek: (name: string) => unknown): void {
  for (const name of new Set(text.match(WORD))) {
    if (NO_VARIABLE.test(name) || name in locals) continue;
    let value;
    try {
      value = peek(name);
    } catch {
      continue;
    }
    const isHosts = name in globalThis && Object.is(value, (globalThis as Scope)[name]);
    if (!isHosts && (value !== undefined || !(name in scope))) scope[name] = value;
  }
}

const EVALUATOR = `
  const $$hoist = () => $$declare(($$name) => eval($$name));
  with ($$globals) with ($$locals) return eval($$text);`;

/** Does what `eval` does at a place that has this `receiver` and these `locals`. */
export function evaluate(scope: Scope, receiver: unknown, locals: object, isStrict: boolean, text: unknown): unknown {
  if (typeof text !== "string") return text;
  const run = hostFunction<(...values: unknown[]) => unknown>("$$globals, $$locals, $$text, $$declare", EVALUATOR);
  if (isStrict || USE_STRICT.test(text)) {
    return run.call(receiver, globalsFor(scope, text, true), locals, `"use strict"; void 0; ${text}`);
  }
  const declare = (peek: (name: string) => unknown): void => hoist(scope, locals, text, peek);
  return run.call(receiver, globalsFor(scope, text, false), locals, `$$hoist(); ${text}`, declare);
}

function createEval(scope: Scope): unknown {
  return (text: unknown): unknown => evaluate(scope, scope, Object.create(null) as object, false, text);
}

/** A `Function` whose functions find their free names in the scope, and have the scope as their default `this`. */
function createFunctionConstructor(scope: Scope): unknown {
  const create = (values: unknown[]): object => {
    const texts = values.map(String);
    const source = String(hostFunction(...texts));
    const isStrict = USE_STRICT.test(texts.at(-1) ?? "");
    const bind = hostFunction<(globals: object) => () => unknown>("$$globals", `with ($$globals) return ${source}`);
    const created = bind(globalsFor(scope, source, isStrict));
    if (isStrict) return created;
    return new Proxy(created, {
      apply: (target, receiver, values): unknown => Reflect.apply(target, receiver ?? scope, values),
    });
  };
  return new Proxy(Function, { apply: (_, __, values) => create(values), construct: (_, values) => create(values) });
}

const nonStrictScripts = /* @__PURE__ */ new Map<string, ScopedScript>();

function runNonStrict(source: string, scope: Scope, helpers: ScriptHelpers): unknown {
  try {
    if (!nonStrictScripts.has(source))
      nonStrictScripts.set(source, hostFunction<() => ScopedScript>(`return ${source}`)());
  } catch (cause) {
    if (!(cause instanceof EvalError)) throw cause;
    const advice = 'this script needs new Function, which the host forbids; make it work under "use strict"';
    throw new EvalError(advice, { cause });
  }
  return nonStrictScripts.get(source)!.call(scope, scope, helpers);
}

/** Only for generated code: what a chart needs whose scripts use `eval` or `Function`. @hidden */
export const dynamicCode: DynamicCode = { createFunctionConstructor, createEval, evaluate, runNonStrict };
