import { BUILT_IN_NAMES } from "../../scxml/datamodel/scope.js";
import { GUEST_VALUES_SOURCE } from "./guest-values.js";

/**
 * The guest is the code inside QuickJS. This is its source: a function that is given `In` and returns the function that
 * serves the host's requests. An answer begins with `+` for a result, `!` for a thrown `Error` and `?` for any other
 * thrown value. It is text and not a function's `toString()`, since bundlers add calls to their own helpers.
 */
export const GUEST_SOURCE = String.raw`(function (isActive) {
"use strict";
// The global object becomes the scope, as in Qt. It inherits the built-ins, so that a chart's variables can hide them.
const scope = globalThis;
const builtIns = { __proto__: null };
for (const name of ${JSON.stringify([...BUILT_IN_NAMES, "hasOwnProperty", "toString", "valueOf"])}) {
  scope.Object.defineProperty(builtIns, name, { value: scope[name], writable: true });
}
const { Array, BigInt, Date, Error, Function, JSON, Map, Object, Proxy, RangeError, ReferenceError } = builtIns;
const { Reflect, RegExp, Set, String, Symbol, TypeError, Uint8Array, WeakMap, WeakSet } = builtIns;
for (const key of Reflect.ownKeys(scope)) Reflect.deleteProperty(scope, key);
Object.setPrototypeOf(scope, builtIns);

// Nothing else could tell a snapshot that an object is a proxy.
const proxies = new WeakSet();
const noted = (proxy) => (proxies.add(proxy), proxy);
builtIns.Proxy = new Proxy(Proxy, { construct: (type, args) => noted(new type(...args)) });
Proxy.revocable = new Proxy(Proxy.revocable, {
  apply(make, _self, args) {
    const pair = make(...args);
    noted(pair.proxy);
    return pair;
  },
});

const { parse, stringify } = JSON;
const slice = Function.prototype.call.bind(String.prototype.slice);
const tooLarge = (longest) => new RangeError("the value has more than " + longest + " characters (valueLimit)");
const define = (object, key, value) =>
  Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
${GUEST_VALUES_SOURCE}
const helpers = {
  missing(name) { throw new ReferenceError(name + " is not defined"); },
  decode,
  own: (_scope, value) => value,
  host: scope,
  evaluate(_scope, self, locals, isStrict, code) {
    if (typeof code !== "string") return code;
    const body = "with ($$locals) return (() => {" + (isStrict ? '"use strict";' : "") + " return eval($$code); })();";
    return Function("$$locals", "$$code", body).call(self, locals, code);
  },
};
const scripts = new Map();
const loops = new Map();
const origins = new WeakMap();
const inState = (id) => isActive(slice(String(id), 0, 65536));
let graphs, event, eventNumber, eventValue, longest;

const run = (id, value) => scripts.get(id).call(scope, scope, helpers, value);
const store = (name, value) => (name in scope ? (scope[name] = value) : define(scope, name, value));

function readEvent() {
  if (eventValue) return eventValue;
  const [text, refusal] = event;
  eventValue = decode(text);
  if (refusal) Object.defineProperty(eventValue, "data", { get() { throw new TypeError(refusal); } });
  return eventValue;
}

function setEvent(next, value) {
  if (!event) Object.defineProperty(scope, "_event", { get: readEvent, enumerable: false });
  event = next;
  eventValue = value;
}

const operations = {
  __proto__: null,
  setup(sessionId, name) {
    Object.defineProperties(scope, { _sessionid: { value: sessionId }, _name: { value: name } });
    store("_x", { marks: "the spot", inState });
    store("In", inState);
  },
  processors: (text) => void Object.defineProperty(scope, "_ioprocessors", { value: decode(text), configurable: true }),
  compile: (id, source) => void scripts.set(id, Function("return " + source)()),
  event(number, ...next) {
    if (number !== eventNumber) setEvent(next);
    eventNumber = number;
  },
  text: (id, acceptsNothing) => stringify(acceptsNothing ? String(run(id)) : String(run(id).toString())),
  test: (id) => (run(id) ? "true" : ""),
  value: (id) => encode(run(id), longest),
  run: (id) => void run(id),
  runAtRoot(id) {
    try {
      run(id);
    } finally {
      for (const name of Object.keys(scope)) {
        const { value } = Object.getOwnPropertyDescriptor(scope, name);
        if (typeof value === "function") origins.set(value, name);
      }
    }
  },
  assign(location, value, name) {
    // Qt does not evaluate the value for a name that does not exist.
    if (name && !(name in scope)) helpers.missing(name);
    run(location, run(value));
  },
  has: (name) => (name in scope ? "true" : ""),
  get: (name) => encode(scope[name], longest),
  set: (name, text, location) => void (location < 0 ? store(name, decode(text)) : run(location, decode(text))),
  beginLoop(loop, id, copies) {
    const array = run(id);
    if (!Array.isArray(array)) return "";
    loops.set(loop, copies ? array.slice() : array);
    return String(loops.get(loop).length);
  },
  declare: (...names) => names.forEach((name) => name in scope || define(scope, name, undefined)),
  nextItem(loop, position, item, index) {
    store(item, loops.get(loop)[position]);
    if (index) store(index, position);
  },
  endLoop: (loop) => void loops.delete(loop),
  loadGraphs: (source) => void (graphs ??= Function("return " + source)()({ scope, builtIns, inState, proxies, origins, releasing })),
  reflect: (keepsValues) => graphs.reflect({ event, _event: eventValue }, keepsValues),
  rebuild(text) {
    const state = graphs.rebuild(text);
    if (state?.event) setEvent(state.event, state._event);
  },
};

return function serve(text) {
  try {
    const request = parse(text);
    // Also in a constant: a script that has patched a prototype could make an operation change the variable.
    const limit = (longest = request[0]);
    let answer;
    for (let i = 1; i < request.length; i++) {
      const step = request[i];
      answer = operations[step[0]](...step.slice(1));
    }
    if (typeof answer !== "string") return "+";
    if (answer.length > limit) throw tooLarge(limit);
    return "+" + answer;
  } catch (thrown) {
    return (thrown instanceof Error ? "!" : "?") + slice(String(thrown), 0, 1000);
  }
};
})`;
