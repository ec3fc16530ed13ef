import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { QScxmlNullDataModel, QScxmlDataModel, registerInvokeType, registerSendType } from "qscxml";
import { createSandbox } from "qscxml/sandbox";
import { restoreSnapshot, saveSnapshot, SnapshotError } from "qscxml/snapshot";
import { w3c } from "qscxml/w3c";
import { describe, expect, test, vi } from "vitest";
import { captureWarnings, chart, rig } from "../../testing/rig.js";
import { idCounters } from "../../scxml/engine/id-counters.js";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");
const order = fixture("order.scxml");
const save = (machine, options?) => JSON.parse(JSON.stringify(saveSnapshot(machine, options)));

/** Saves `from`, and restores it into a new machine of `xml`. */
function move(from, xml, options = {}, snapshotOptions = {}) {
  const to = rig(xml, options);
  restoreSnapshot(to.machine, save(from.machine, snapshotOptions), snapshotOptions);
  return to;
}

function heldOrder() {
  const first = rig(order);
  first.run();
  first.submit("pay");
  first.submit("hold");
  first.clock.advance(3000);
  first.machine.stop();
  first.submit("note", "ring twice");
  return first;
}

function expectOrderToContinue({ machine, clock, logs }) {
  expect([machine.activeStateNames(), machine.isRunning()]).toEqual([["held"], false]);
  machine.resume();
  clock.advance(1999);
  expect(logs).toEqual(["note ring twice"]);
  clock.advance(1);
  expect(logs.at(-1)).toBe("remind ");
  clock.advance(2999);
  expect(machine.invokedServices()[0].stateMachine().activeStateNames()).toEqual(["driving"]);
  clock.advance(1);
  expect(logs.slice(2)).toEqual(["visit 2: 3 86400000 gift true"]);
}

function watch(machine) {
  const seen = [];
  for (const name of ["initializedChanged", "runningChanged", "invokedServicesChanged", "finished", "log"]) {
    machine[name].connect(() => seen.push(name));
  }
  for (const state of machine.stateNames(false)) machine.connectToState(state, (on) => seen.push(`${state} ${on}`));
  return seen;
}

describe("a restored machine", () => {
  test("has the history, data, queues, timers and children, and so has the saved one", () => {
    const first = heldOrder();
    expectOrderToContinue(move(first, order));
    first.logs.length = 0;
    expectOrderToContinue(first);
  });

  test.each([1, 2])("continues from the fixture of version %i", (version) => {
    const to = rig(order);
    restoreSnapshot(to.machine, JSON.parse(fixture(`version-${version}.json`)));
    expectOrderToContinue(to);
  });

  test.each(["1-values", "1-sandbox", "2-values", "2-sandbox"])(
    "has the values in the fixture version-%s",
    async (name) => {
      const options = name.endsWith("sandbox") ? await createSandbox({ timeLimit: 60_000 }) : {};
      const { machine, submit } = rig(fixture("values.scxml"), options);
      restoreSnapshot(machine, JSON.parse(fixture(`version-${name}.json`)));
      expect(submit("report")).toEqual(["8 true 2 true 7 no true 5 2 true"]);
    },
  );

  test("has the built-in function that version 1 saved by its path", () => {
    const { machine } = rig(chart('<script>var tools = { max: Math.max }</script><state id="s"/>'));
    restoreSnapshot(machine, JSON.parse(fixture("version-1-built-in.json")));
    expect(machine.dataModel().scxmlProperty("tools")).toEqual({ max: Math.max });
  });

  test("may have another file name and layout, and the snapshot's keys another order", () => {
    const to = rig(order.replaceAll("\n", "\r\n\t").replace("<state", "<!-- hi --><state"), {}, "else/where.scxml");
    const reverse = (_key, value) =>
      value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value;
    restoreSnapshot(to.machine, JSON.parse(JSON.stringify(save(heldOrder().machine), reverse)));
    expectOrderToContinue(to);
  });

  test("signals its state and runs nothing", () => {
    const first = heldOrder();
    first.machine.resume();
    first.clock.advance(0);
    const { machine, clock } = rig(order);
    const seen = watch(machine);
    restoreSnapshot(machine, save(first.machine));
    clock.advance(0);
    expect(seen).toEqual(["initializedChanged", "runningChanged", "held true", "invokedServicesChanged"]);
  });

  test("keeps its session id, and generates no id that the snapshot holds", () => {
    const xml = chart(`<datamodel><data id="id"/></datamodel><state id="s">
      <transition event="go"><send event="e" delay="1s" idlocation="id"/><log expr="id"/>
        <send event="self" delay="1s" targetexpr="'#_scxml_' + _sessionid"/></transition>
      <transition event="self"><log label="self"/></transition></state>`);
    Object.assign(idCounters, { session: 0, send: 0 });
    const first = rig(xml);
    first.run();
    expect(first.submit("go")).toEqual(["id-1"]);
    const snapshot = save(first.machine);
    Object.assign(idCounters, { session: 0, send: 0 });
    const second = rig(xml);
    restoreSnapshot(second.machine, snapshot);
    second.clock.advance(1000);
    expect(second.submit("go")).toEqual(["self", "id-2"]);
    expect([second.machine.sessionId(), rig(xml).machine.sessionId()]).toEqual(["session-1", "session-2"]);
  });

  const simple = chart(`<datamodel><data id="n" expr="1"/></datamodel>
    <state id="s"><onentry><log expr="'in ' + n"/></onentry><transition event="end" target="f"/></state>
    <final id="f"><onexit><log label="out"/></onexit></final>`);

  test.each([
    ["not started", () => {}, (machine) => machine.start()],
    ["initialized", (machine) => machine.init(), (machine) => machine.start()],
    ["started but not entered", (machine) => machine.start(), () => {}],
  ])("can be %s", (_name, before, after) => {
    const first = rig(simple);
    first.machine.setInitialValues({ n: 7 });
    first.machine.submitEvent("end");
    before(first.machine);
    const { machine, clock, logs } = move(first, simple);
    expect(machine.activeStateNames()).toEqual([]);
    after(machine);
    clock.advance(0);
    expect(logs).toEqual(["in 7", "out"]);
  });

  test("can be finished, and be restarted", () => {
    const first = rig(simple);
    first.run();
    first.submit("end");
    const second = move(first, simple);
    expect([second.machine.activeStateNames(), second.machine.isRunning()]).toEqual([["f"], false]);
    expect(second.run()).toEqual(["in 1"]);
  });

  test("can come from reachedStableState and finished, but not from mid-step", () => {
    const first = rig(simple);
    const [snapshots, errors] = [[], []];
    for (const signal of [first.machine.reachedStableState, first.machine.finished, first.machine.fChanged]) {
      signal.connect(() => {
        try {
          snapshots.push(save(first.machine));
        } catch (error) {
          errors.push(error.message);
        }
      });
    }
    first.run();
    first.submit("end");
    expect(errors).toEqual([expect.stringContaining("mid-step")]);
    const sequels = snapshots.map((snapshot) => {
      const { machine, clock } = rig(simple);
      restoreSnapshot(machine, snapshot);
      const seen = watch(machine);
      clock.advance(0);
      return [machine.activeStateNames(), seen];
    });
    expect(sequels).toEqual([
      [["s"], []],
      [["f"], ["finished", "log"]],
      [["f"], []],
    ]);
  });

  test("that was finishing can be restarted by a slot of its last <onexit>", () => {
    const xml = chart(`<state id="s"><transition event="end" target="f"/></state>
      <final id="f"><onexit><send event="bye"/></onexit></final>`);
    const first = rig(xml);
    first.run();
    let snapshot;
    first.machine.reachedStableState.connect(() => (snapshot ??= save(first.machine)));
    first.machine.connectToEvent("bye", () => first.machine.start());
    first.submit("end");

    const { machine, clock } = rig(xml);
    restoreSnapshot(machine, snapshot);
    machine.connectToEvent("bye", () => machine.start());
    clock.advance(0);
    expect([first.machine.activeStateNames(), machine.activeStateNames()]).toEqual([["s"], ["s"]]);
  });
});

describe("values", () => {
  const evaluator = (script, attributes?) =>
    chart(
      `<script><![CDATA[${script}]]></script><state id="s">
      <transition event="do"><script>eval(_event.data.code)</script></transition>
      <transition event="get"><log expr="eval(_event.data.code)"/></transition></state>`,
      attributes,
    );

  function afterMove(script, change, question, options = {}) {
    const first = rig(evaluator(script), options);
    first.run();
    first.submit("do", { code: change });
    return move(first, evaluator(script), options).submit("get", { code: question })[0];
  }

  test.each([
    [
      "var v;",
      "v = [NaN, -0, 2n, /a/g, new Uint8Array([7]), , undefined]",
      "[v, 5 in v, 1 / v[1]]",
      "NaN,0,2,/a/g,7,,,false,-Infinity",
    ],
    ["var a, b;", "a = b = []", "a === b", "true"],
    [
      "var v;",
      `v = JSON.parse('{"__proto__":1,"@":2,"constructor":3,"then":4}')`,
      "JSON.stringify(v)",
      '{"__proto__":1,"@":2,"constructor":3,"then":4}',
    ],
    ["var __proto__ = 1, constructor = 2;", "constructor++", "constructor", "3"],
    ["var e;", "e = new TypeError('no')", "e instanceof TypeError && e.message", "no"],
    ["var n = 0; n += 10; function f() { return n; }", "n++", "f()", "11"],
    [
      "const k = 4; var tools = { twice: (x) => k * x, max: Math.max, n: 0 };",
      "tools.n++",
      "tools.max(tools.twice(tools.n))",
      "4",
    ],
    ["function a() { return 1; } function b() { return 2; } var h = a;", "h = b", "[h === b, a()]", "true,1"],
    ["function f() {} f.calls = 0;", "f.calls++; f.self = [f]", "f.self[0].calls", "1"],
    ["const add = (n) => (x) => x + n; var one = add(1), two = add(2);", "0", "[one(0), two(0)]", "1,2"],
    [
      "var Point = class { constructor(x) { this.x = x; this.me = this; } twice() { return 2 * this.x; } }, p;",
      "p = new Point(4)",
      "p.me.twice()",
      "8",
    ],
  ])("survive: %s %s", (script, change, question, answer) => expect(afterMove(script, change, question)).toBe(answer));

  test("survive as XML, with nodes still inside their document", () => {
    const xml = chart(`<datamodel><data id="doc"><a xmlns=""><b/><b n="1"/></a></data><data id="node"/></datamodel>
      <state id="s"><onentry><assign location="node" expr="doc.getElementsByTagName('b')[1]"/>
      <script>node.setAttribute("n", "2")</script></onentry>
      <transition event="get"><log expr="[node.getAttribute('n'), node.ownerDocument === doc]"/></transition></state>`);
    const first = rig(xml, { dialect: w3c });
    first.run();
    expect(move(first, xml, { dialect: w3c }).submit("get")).toEqual(["2,true"]);
  });

  test("that a parent and its child share stay shared", () => {
    const child = chart(`<datamodel><data id="seen"/></datamodel><state id="c">
      <transition event="get"><script>seen.add(1)</script><send event="added" target="#_parent"/></transition></state>`);
    const xml =
      chart(`<datamodel><data id="seen" expr="new Set()"/></datamodel><script>function size() { return seen.size; }</script>
      <state id="s"><invoke namelist="seen" autoforward="true"><content>${child}</content></invoke>
      <transition event="added"><log expr="size()"/></transition></state>`);
    const first = rig(xml);
    first.run();
    expect(move(first, xml).submit("get")).toEqual(["1"]);
  });

  test("of Node's keep their class, and a buffer leaves its pool behind", () => {
    const first = rig(evaluator("var v;"));
    first.run();
    const value = [Buffer.from("ab"), new URL("https://example.org/?a=1"), runInNewContext("({ list: [1] })")];
    first.machine.dataModel().setScxmlProperty("v", value);
    expect(move(first, evaluator("var v;")).machine.dataModel().scxmlProperty("v")).toEqual(value);
    expect(JSON.stringify(save(first.machine)).length).toBeLessThan(4000);
  });

  test.each(["doc.documentElement.extra = 1", "doc = doc.createElement('c')"])(
    "are refused as XML after %s",
    (change) => {
      const xml = chart(
        `<datamodel><data id="doc"><a xmlns=""/></data></datamodel><script>${change}</script><state id="s"/>`,
      );
      const first = rig(xml, { dialect: w3c });
      first.run();
      expect(() => save(first.machine)).toThrow("doc is XML");
    },
  );

  test("include _event", () => {
    const xml = chart(
      `<state id="s"><transition event="e"><script>var kept = _event.data</script></transition></state>`,
    );
    const first = rig(xml);
    first.run();
    first.submit("e", { n: 1 });
    expect(move(first, xml).machine.dataModel().scxmlProperty("_event")).toMatchObject({ name: "e", data: { n: 1 } });
  });

  test.each([
    ["var v;", "v = { list: [() => 1] }", "v.list[0] is a function that the chart's root scripts do not define"],
    ["var add = (n) => (x) => x + n, one = add(1), v;", "v = add(5)", "v is a function"],
    ["var v;", "v = Promise.resolve()", "v is an instance of Promise"],
    ["var v;", "v = new WeakMap()", "v is an instance of WeakMap"],
    ["var v;", "v = Symbol()", "v is a symbol"],
    ["var Safe = class { #n = 1; n() { return this.#n; } }, v = new Safe();", "0", "v is an instance of"],
  ])("are refused by their place: %s %s", (script, change, message) => {
    expect(() => afterMove(script, change, "0")).toThrow(`cannot save chart.scxml: ${message}`);
  });

  test("of the application are saved by name, and saving does not call them", () => {
    class Panel {
      show = vi.fn();
    }
    const xml = evaluator("panel.show(title); var tools = { panel, greet: () => tools.panel.show('hi') };");
    const [before, after] = [new Panel(), new Panel()];
    const first = rig(xml);
    first.machine.dataModel().setScxmlProperty("panel", before);
    first.machine.dataModel().setScxmlProperty("title", "root");
    first.run();
    expect(() => save(first.machine)).toThrow(/panel is an instance of Panel.*'externals'/);
    const snapshot = save(first.machine, { externals: { panel: before } });
    const second = rig(xml);
    expect(() => restoreSnapshot(second.machine, snapshot)).toThrow("needs 'panel' among the 'externals'");
    restoreSnapshot(second.machine, snapshot, { externals: { panel: after } });
    second.submit("do", { code: "tools.greet()" });
    expect([before.show.mock.calls, after.show.mock.calls]).toEqual([[["root"]], [["root"], ["hi"]]]);
  });
});

describe("services", () => {
  const child = chart(`<state id="a"><transition event="next" target="b"/></state>
    <state id="b"><transition event="next"><send target="#_parent" event="second"/></transition></state>`);
  const parent = (invoke) =>
    chart(`<datamodel><data id="source"/></datamodel><state id="s">${invoke}
      <transition event="next"><assign location="source" expr="''"/></transition>
      <transition event="*"><log expr="_event.name"/></transition></state>`);
  const loader = { load: (name) => (name === "child.scxml" ? child : null) };

  test.each([
    ['<invoke autoforward="true" srcexpr="source"/>', "child.scxml"],
    ['<invoke autoforward="true"><content expr="source"/></invoke>', child],
  ])("come back from %s, whatever has become of the expression", (invoke, source) => {
    let current = rig(parent(invoke), { loader });
    current.machine.setInitialValues({ source });
    current.run();
    current.submit("next");
    for (let moves = 0; moves < 2; moves++) current = move(current, parent(invoke), { loader });
    expect(current.submit("next")).toEqual(["second"]);
  });

  test.each(["restored", "started"])("whose chart has changed or gone leave the machine fit to be %s", (then) => {
    const xml = parent(`<invoke srcexpr="'child.scxml'"/>`);
    const first = rig(xml, { loader });
    first.run();
    const changed = { load: () => child.replace("second", "third") };
    const { machine, run } = rig(xml, { loader: changed, limits: { invokedMachines: 1 } });
    expect(() => restoreSnapshot(machine, save(first.machine))).toThrow("another version of child.scxml");
    machine.setLoader({ load: () => null });
    expect(() => restoreSnapshot(machine, save(first.machine))).toThrow("an invoked chart cannot be read");
    expect(machine.dataModel().hasScxmlProperty("source")).toBe(false);
    machine.setLoader(loader);
    // A child that a failed attempt had left behind would use up the limit.
    if (then === "started") run();
    else restoreSnapshot(machine, save(first.machine));
    expect(machine.invokedServices()).toHaveLength(1);
  });

  const job = parent('<invoke type="job" id="j" src="x"><param name="n" expr="1"/></invoke>');

  test("of a registered type are called again only if they are restartable", () => {
    const [plain, first, second] = [rig(job), rig(job), rig(job)];
    registerInvokeType(plain.machine, "job", () => new Promise(() => {}));
    registerInvokeType(first.machine, "job", () => new Promise(() => {}), { restartable: true });
    plain.run();
    first.run();
    expect(() => save(plain.machine)).toThrow("the service 'j' is running, and its type 'job' is not 'restartable'");
    expect(() => restoreSnapshot(second.machine, save(first.machine))).toThrow("needs the invoke type 'job'");
    const run = vi.fn();
    registerInvokeType(second.machine, "job", run);
    restoreSnapshot(second.machine, save(first.machine));
    second.clock.advance(0);
    expect([run.mock.calls[0][0], second.logs]).toMatchObject([
      { id: "j", src: "x", params: { n: 1 } },
      ["done.invoke.j"],
    ]);

    const third = rig(job);
    registerInvokeType(third.machine, "job", run);
    restoreSnapshot(third.machine, save(second.machine));
    expect([run.mock.calls.length, third.machine.invokedServices().length]).toEqual([1, 1]);
  });

  test("that were yet to start do start", () => {
    const xml = parent(`<invoke><content>${child}</content></invoke>`);
    const first = rig(xml);
    first.machine.start();
    const second = move(first, xml);
    second.clock.advance(0);
    expect(second.machine.invokedServices()[0].stateMachine().activeStateNames()).toEqual(["a"]);
  });

  test("and delayed events of a registered send type need that type", () => {
    const xml = chart('<state id="s"><onentry><send type="mail" event="e" target="ada" delay="1s"/></onentry></state>');
    const [first, second, send] = [rig(xml), rig(xml), vi.fn()];
    registerSendType(first.machine, "mail", () => {});
    first.run();
    expect(() => restoreSnapshot(second.machine, save(first.machine))).toThrow("needs the send type 'mail'");
    registerSendType(second.machine, "mail", send);
    restoreSnapshot(second.machine, save(first.machine));
    second.clock.advance(1000);
    expect(send.mock.calls[0][0]).toMatchObject({ name: "e", target: "ada" });
  });
});

describe("limits", () => {
  const leaf = chart('<state id="c"><transition event="spin"><raise event="spin"/></transition></state>', "");
  const invoking = (child, count = 1) =>
    chart(
      `<state id="s">${`<invoke autoforward="true"><content>${child}</content></invoke>`.repeat(count)}</state>`,
      "",
    );

  test.each([
    ["invokeDepth", invoking(invoking(leaf))],
    ["invokedMachines", invoking(leaf, 2)],
  ])("hold for restored children: %s", (name, xml) => {
    const first = rig(xml);
    first.run();
    expect(() => move(first, xml, { limits: { [name]: 1 } })).toThrow(`limits.${name}`);
    expect(move(first, xml, { limits: { [name]: 2 } }).machine.isRunning()).toBe(true);
  });

  test("stop a restored child, which resumes with its parent after another restore", () => {
    const warnings = captureWarnings();
    const xml = invoking(leaf);
    const first = rig(xml);
    first.run();
    const second = move(first, xml, { limits: { steps: 10 } });
    second.submit("spin");
    expect(warnings).toEqual([expect.stringContaining("after 10 steps")]);
    const { machine } = move(second, xml);
    const child = machine.invokedServices()[0].stateMachine();
    expect(child.isRunning()).toBe(false);
    machine.resume();
    expect(child.isRunning()).toBe(true);
  });

  test("count the restored events", () => {
    const warnings = captureWarnings();
    const xml = chart('<state id="s"><transition event="e"><send event="x" delay="9s"/></transition></state>', "");
    const first = rig(xml);
    first.run();
    for (let i = 0; i < 5; i++) first.submit("e");
    move(first, xml, { limits: { queuedEvents: 5 } }).submit("e");
    expect(warnings).toEqual([expect.stringContaining("limits.queuedEvents")]);
  });

  test.each(["", undefined])("of a sandbox are not shed by restoring without one (%s)", async (attributes) => {
    const xml = chart('<state id="s"/>', attributes);
    const sandbox = await createSandbox({ timeLimit: 60_000 });
    const first = rig(xml, sandbox);
    first.run();
    expect(() => move(first, xml)).toThrow("the snapshot needs a sandbox");
    expect(move(first, xml, sandbox).machine.activeStateNames()).toEqual(["s"]);
  });
});

describe("a data model of the application's", () => {
  const xml = chart('<state id="s"/>', "");
  const withModel = (model) => {
    const loaded = rig(xml);
    loaded.machine.setDataModel(model);
    return loaded;
  };

  test("is saved through saveData and restoreData", () => {
    class Tally extends QScxmlNullDataModel {
      seen = new Set();
      saveData = () => this.seen;
      restoreData = (seen) => void (this.seen = seen);
    }
    const [first, second] = [withModel(new Tally()), withModel(new Tally())];
    first.run();
    first.machine.dataModel().seen.add(1);
    expect(() => move(first, xml)).toThrow("needs a data model with saveData");
    restoreSnapshot(second.machine, save(first.machine));
    expect(second.machine.dataModel().seen).toEqual(new Set([1]));
  });

  test("is refused without them", () => {
    class Bare extends QScxmlDataModel {}
    expect(() => save(withModel(new Bare()).machine)).toThrow("Bare lacks the methods saveData and restoreData");
  });
});

describe("a refusal", () => {
  const edit = (from, to) => (snapshot) => JSON.parse(JSON.stringify(snapshot).replace(from, to));

  test.each([
    ["this is not a snapshot", () => ({})],
    ["has version 3", (snapshot) => ({ ...snapshot, version: 3 })],
    ["is damaged", (snapshot) => ({ ...snapshot, content: null })],
    ["is damaged", edit("ring twice", "ring twixe")],
    ["is damaged", edit('"stopped"', '"running"')],
  ])("says '%s' and changes nothing", (message, damage) => {
    const snapshot = save(heldOrder().machine);
    const second = rig(order);
    const [seen, before] = [watch(second.machine), save(second.machine).content.machine];
    expect(() => restoreSnapshot(second.machine, damage(snapshot))).toThrow(message);
    expect([seen, save(second.machine).content.machine]).toEqual([[], before]);
    restoreSnapshot(second.machine, snapshot);
    expectOrderToContinue(second);
  });

  test.each([
    ["a different chart, 'Order'", order.replace('"Order"', '"Other"'), {}],
    ["another version of chart.scxml", order.replace('delay="5s"', 'delay="6s"'), {}],
    ["another version of chart.scxml", order.replace('target="back"', 'target="open"'), {}],
    ["another version of chart.scxml", order.replace("+ 1", "+ 2"), {}],
    ["of the qt dialect, not w3c", order, { dialect: w3c }],
  ])("names %s", (message, xml, options) => expect(() => move(heldOrder(), xml, options)).toThrow(message));

  test("meets machines that are started, invoked, destroyed or have events, and wrong arguments", () => {
    captureWarnings();
    const { machine } = heldOrder();
    const [snapshot, busy] = [save(machine), rig(order).machine];
    busy.submitEvent("pay");
    expect(() => restoreSnapshot(machine, snapshot)).toThrow(SnapshotError);
    expect(() => restoreSnapshot(busy, snapshot)).toThrow("has events already");
    expect(() => save(machine.invokedServices()[0].stateMachine())).toThrow("save the top-level one");
    expect(() => restoreSnapshot(busy, JSON.stringify(snapshot))).toThrow(TypeError);
    expect(() => save(machine, { externals: { n: 1 } })).toThrow("options.externals.n");
    expect(() => restoreSnapshot(busy, snapshot, { limits: {} })).toThrow("'options.limits' is not an option");
    machine.destroy();
    expect(() => save(machine)).toThrow("is destroyed");
  });
});
