import { SCXML } from "qscxml/document";
import { XStateConverter } from "qscxml/xstate";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { assign, createActor, getNextSnapshot } from "xstate";
import { chart } from "../../../testing/rig.js";

const convert = (body) => new XStateConverter().createMachine(SCXML.parse(chart(body)));
const throughJson = (value) => JSON.parse(JSON.stringify(value));
const restored = (machine, actor) => createActor(machine, { snapshot: throughJson(actor.getPersistedSnapshot()) });

/** A chart that runs `change` on entry, and keeps the value of `probe` at each event. */
const probing = (script, change, probe) => `<datamodel><data id="seen"/><data id="v"/></datamodel>
  <script><![CDATA[${script}]]></script><state id="s"><onentry><script><![CDATA[${change}]]></script></onentry>
  <transition event="e"><script><![CDATA[seen = ${probe}]]></script></transition></state>`;

function probe(actor) {
  actor.start().send({ type: "e" });
  return actor.getSnapshot().context.seen;
}

test.each([
  ["function ok() { return 1 }", "", "ok()", 1],
  [
    "var util = { n: 1, list: [(x) => x + 1], twice(x) { return 2 * x } }",
    "util.n = 5",
    "util.twice(util.list[0](util.n))",
    12,
  ],
  ["const LIMIT = -3, half = (x) => x / 2; function f() { return half(LIMIT) }", "", "f()", -1.5],
  ["function a() { return 'a' } function b() { return 'b' } var f = a", "f = b", "[f(), f === b]", ["b", true]],
  ["var max = Math.max", "function late(x) { return max(x, v) } v = 7", "late(1)", 7],
  ["", "v = { m() { return this.n }, n: 4 }", "v.m()", 4],
  [
    "class P { constructor(x) { this.x = x } double() { return 2 * this.x } } var Point = P",
    "v = new Point(4)",
    "v.double()",
    8,
  ],
  ["function P() {} P.prototype.m = function () { return 1 }", "v = new P()", "[v.m(), v instanceof P]", [1, true]],
  [
    "",
    "v = [new Map([[1, new Set([2])]]), new Date(5), /a/g]",
    "[v[0].get(1).has(2), +v[1], v[2].flags]",
    [true, 5, "g"],
  ],
  ["var none", "v = [NaN, -Infinity, -0, undefined]", "[none, ...v]", [undefined, NaN, -Infinity, -0, undefined]],
  ["var other", "other = v = {}", "other === v", true],
  ["var o = { f() {} }", "delete o.f", "typeof o.f", "undefined"],
  ["var cart = { items: [], get size() { return this.items.length } }", "cart.items.push(1)", "cart.size", 1],
  ["var item = {}, picked = new Set([item])", "", "picked.has(item)", true],
  ["var o = Object.freeze({ a: [1] })", "", "[Object.isFrozen(o), o.a]", [true, [1]]],
  ["var names = Object.create(null)", "", "'toString' in names", false],
  ["", "v = 'abc'.match(/(?<letter>b)/)", "[v.index, v.groups.letter]", [1, "b"]],
  ["var word = /a/g", "word.exec('aa')", "word.lastIndex", 1],
  ["function f() {}", "delete this.v; delete globalThis.f", "[typeof f, 'v' in this]", ["undefined", false]],
  [
    "function escape() { return 1 } var JSON = { n: 1 }",
    "parseInt = () => 2; JSON.n++",
    "escape() + JSON.n + parseInt('1')",
    5,
  ],
  ["function toJSON() { return 1 }", "v = 2", "v + toJSON()", 3],
  ["", "v = [1, , 3n]", "[1 in v, v[2]]", [false, 3n]],
  ["function P() { this.parts = [{ owner: this }] }", "v = new P()", "v.parts[0].owner === v", true],
  [
    "function P() { Object.defineProperty(this, 'n', { value: 1 }) }",
    "v = Object.seal(new P())",
    "[v.n, Object.isSealed(v)]",
    [1, true],
  ],
  ["var limits = { n: 1 }; function P() { this.limits = limits }", "v = new P()", "(limits.n++, v.limits.n)", 2],
  ["class A { m() { return 1 } } var B = class extends A { m() { return super.m() + 1 } }", "v = new B()", "v.m()", 2],
  ["function* count() { yield 1 }", "", "count().next().value", 1],
  ["function P() {}", "v = new P()", "[typeof v.m, typeof (P.prototype.m = () => 1)]", ["undefined", "function"]],
])("JSON keeps what `%s` and `%s` leave", (script, change, expression, expected) => {
  const body = probing(script, change, expression);
  const first = createActor(convert(body)).start();
  const machine = convert(body).provide({});
  expect(probe(restored(machine, restored(machine, first)))).toEqual(expected);
  expect(probe(first)).toEqual(expected);
});

test.each([
  ["let n = 0; function next() { return ++n }", "", "context.next"],
  ["const seenSoFar = []; var o = { note(x) { return seenSoFar.push(x) } }", "", "context.o.note"],
  ["var next = (function () { var n = 0; function up() { return ++n } return () => up() })()", "", "context.next"],
  ["function above(limit) { return (x) => x > limit }", "v = above(3)", "context.v"],
  ["function next() { return ++next.count } next.count = 0", "", "context.next"],
  ["", "v = new (class { #n = 1; n() { return this.#n } })()", "context.v"],
  ["function P() {} P.prototype.m = () => 1", "P.prototype.m = () => 2", "context.P"],
  ["var P = class { m() {} }", "delete P.prototype.m", "context.P"],
  ["function A() {} function B() {}", "Object.setPrototypeOf(B.prototype, A.prototype)", "context.B"],
  ["function P() {} Object.defineProperty(P.prototype, 'n', { value: 1, writable: true })", "", "context.P"],
  ["function P() { this.seen = new WeakSet() }", "v = new P()", "context.v.seen"],
  ["", "v = Object.assign(new Date(1), { zone: 2 })", "context.v"],
  ["", "v = this", "context.v"],
  ["", "v = Math", "context.v"],
  ["", "v = [new WeakMap()]", "context.v[0]"],
  ["", "v = new (class extends Map {})()", "context.v"],
  ["", "v = { seen: Object.assign(new Set(), { limit: 3 }) }", "context.v.seen"],
])("JSON is refused, by path, for what `%s` and `%s` leave", (script, change, path) => {
  const machine = convert(probing(script, change, "1"));
  const snapshot = createActor(machine).start().getPersistedSnapshot();
  expect(() => JSON.stringify(snapshot)).toThrow(`cannot persist ${path}:`);
  expect(probe(createActor(machine, { snapshot }))).toBe(1);
});

test("a later step leaves the objects of an earlier snapshot alone", () => {
  const actor = createActor(convert(probing("", "v = { list: [{ n: 1 }] }", "++v.list[0].n"))).start();
  const { context } = actor.getSnapshot();
  expect([probe(actor), context.v.list[0].n]).toEqual([2, 1]);
});

test.each([
  [
    "var store = (() => { const items = []; return { items, add: () => items.push(1) } })()",
    "store.add(), store.items.length",
  ],
  ["var o = { n: 0 }, up = function () { this.n++ }.bind(o)", "up(), o.n"],
  ["var base = { n: 0 }, heir = Object.create(base)", "base.n++, heir.n"],
  ["var key = {}, counts = new WeakMap([[key, 0]])", "counts.set(key, counts.get(key) + 1).get(key)"],
])("an object that `%s` also holds out of sight stays one", (script, expression) => {
  const actor = createActor(convert(probing(script, "", `(${expression})`)));
  expect([probe(actor), probe(actor)]).toEqual([1, 2]);
});

test("such an object stays one when the application rebuilds what holds it", () => {
  const script = "var store = (() => { const items = []; return { items, add: () => items.push(1) } })()";
  const body = probing(script, "rebuild()", "(store.add(), store.items.length)");
  const rebuild = assign({ store: ({ context }) => ({ ...context.store }) });
  const machine = new XStateConverter({ customActions: { rebuild } }).createMachine(SCXML.parse(chart(body)));
  const { value, context } = createActor(machine).getSnapshot();
  const rebuilt = machine.resolveState({ value, context: { ...context, store: { ...context.store } } });
  expect(getNextSnapshot(machine, rebuilt, { type: "e" }).context.seen).toBe(1);
});

test("each step from one snapshot starts from its data, and leaves the actor's alone", () => {
  const machine = convert(probing("", "v = { n: 0 }", "++v.n"));
  const actor = createActor(machine).start();
  const next = () => getNextSnapshot(machine, actor.getSnapshot(), { type: "e" }).context.seen;
  expect([next(), next(), probe(actor), probe(actor)]).toEqual([1, 1, 1, 2]);
});

test("actors that are restored from one snapshot have their own functions", () => {
  const machine = convert(probing("function P() {}", "", "[typeof P.prototype.m, (P.prototype.m = () => 1)][0]"));
  const actor = createActor(machine).start();
  expect([probe(restored(machine, actor)), probe(restored(machine, actor))]).toEqual(["undefined", "undefined"]);
});

test("a snapshot of plain JSON, as the first release left it, gets the root scripts' functions back", () => {
  const machine = convert(
    probing("var o = { n: 1, f() { return this.n } }; function g() { return o.f() }", "", "[g(), v]"),
  );
  const snapshot = { status: "active", value: "s", historyValue: {}, context: { o: { n: 2 } }, children: {} };
  expect(probe(createActor(machine, { snapshot }))).toEqual([2, undefined]);
});

test("a snapshot cannot bring a function that the chart does not have", () => {
  const snapshot = throughJson(
    createActor(convert(probing("", "v = () => 1", "v()")))
      .start()
      .getPersistedSnapshot(),
  );
  const actor = createActor(convert(probing("", "v = () => 2", "v()")), { snapshot });
  expect(actor.getSnapshot().error.message).toMatch(/no longer has the function \(\) => 1/);
});

describe("events that the chart has sent to itself", () => {
  const counting = convert(`<datamodel><data id="got" expr="[]"/></datamodel>
    <state id="s"><onentry><send event="one"/><send event="two"><param name="at" expr="new Date(2)"/></send></onentry>
      <transition event="one"><script>got.push(1)</script><send event="three"/></transition>
      <transition event="two"><script>got.push(+_event.data.at)</script></transition>
      <transition event="three"><script>got.push(3)</script></transition></state>`);

  test("are taken once, whenever a subscriber persists", () => {
    const first = createActor(counting);
    const copies = [restored(counting, first)];
    first.subscribe(() => copies.push(restored(counting, restored(counting, first))));
    first.start();
    expect(copies.map((actor) => actor.start().getSnapshot().context.got)).toEqual(Array(5).fill([1, 2, 3]));
  });

  test("go before those that the application sends after restoring", () => {
    const actor = restored(counting, createActor(counting));
    actor.send({ type: "two", data: { at: 9 } });
    expect(actor.start().getSnapshot().context.got).toEqual([1, 2, 9, 3]);
  });
});

describe("timers", () => {
  beforeEach(() => void vi.useFakeTimers());
  afterEach(() => void vi.useRealTimers());

  const DAY = 86_400_000;
  const waiting = (delay) =>
    convert(`<datamodel><data id="got" expr="[]"/></datamodel>
      <state id="a"><onentry><send id="t" event="due" ${delay}><param name="at" expr="new Date(1)"/></send></onentry>
        <onexit><cancel sendid="t"/></onexit>
        <transition event="leave" target="b"/><transition event="*"><script>got.push(_event.name, +_event.data.at)</script></transition></state>
      <state id="b"><transition event="due"><script>got.push("late")</script></transition></state>`);
  const after = (time, actor) => (vi.advanceTimersByTime(time), actor.getSnapshot().context.got);

  test.each(['delay="5184000s"', `delayexpr="60 * 86400 + 's'"`])("wait out %s, beyond setTimeout's range", (delay) => {
    const [actor, leaving] = [createActor(waiting(delay)).start(), createActor(waiting(delay)).start()];
    expect(after(30 * DAY, actor)).toEqual([]);
    leaving.send({ type: "leave" });
    expect([after(30 * DAY - 1, actor), after(1, actor), after(0, leaving)]).toEqual([[], ["due", 1], []]);
  });

  test("of an actor that has not started are kept, unless it has cancelled them", () => {
    const machine = convert(`<datamodel><data id="got" expr="[]"/></datamodel>
      <state id="a"><onentry><send id="t" event="no" delay="1s"/><send event="yes" delay="1s"/></onentry>
        <onexit><cancel sendid="t"/></onexit><transition target="b"/></state>
      <state id="b"><transition event="*"><script>got.push(_event.name)</script></transition></state>`);
    expect(after(1000, restored(machine, createActor(machine)).start())).toEqual(["yes"]);
  });

  test.each([1000, 60 * DAY])(
    "of %d ms go on after JSON with the time that they had left, and can be cancelled",
    (time) => {
      const machine = waiting(`delay="${time}ms"`);
      const first = createActor(machine).start();
      after(0.3 * time, first);
      const [actor, leaving] = [restored(machine, restored(machine, first)).start(), restored(machine, first).start()];
      leaving.send({ type: "leave" });
      expect([after(0.7 * time - 1, actor), after(1, actor), after(0, leaving)]).toEqual([[], ["due", 1], []]);
    },
  );
});
