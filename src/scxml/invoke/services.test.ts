import { expect, it } from "vitest";
import { w3c } from "../../addons/w3c/index.js";
import {
  QScxmlDynamicScxmlServiceFactory,
  QScxmlEvent,
  QScxmlInvokableService,
  QScxmlInvokableServiceFactory,
  QScxmlScxmlService,
  QScxmlStaticScxmlServiceFactory,
} from "../../index.js";
import { chart, clock, load, messages, run, send, watch } from "../../testing/harness.js";

const child = (body) => `<content><scxml version="1.0" name="Child" datamodel="ecmascript">${body}</scxml></content>`;
const WAITING = `<state id="wait"><transition event="go" target="went"/></state><state id="went"/>`;

it("describes an invoked machine, and reaches it by postEvent and by origin", () => {
  const machine = run(
    load(`<parallel id="p"><invoke id="one">${child(WAITING)}</invoke><invoke>${child(WAITING)}</invoke></parallel>`),
  );
  const [one, two] = machine.invokedServices();
  expect(one).toBeInstanceOf(QScxmlScxmlService);
  expect([
    one.id(),
    one.property("name"),
    one.parentStateMachine() === machine,
    one.stateMachine().isInvoked(),
  ]).toEqual(["one", "Child", true, true]);
  expect([two.id(), two.stateMachine().isDispatchableTarget("#_parent")]).toEqual([
    expect.stringMatching(/^p\.session-\d+$/),
    true,
  ]);
  const event = new QScxmlEvent();
  event.setName("go");
  one.postEvent(event);
  event.setOrigin(`#_${two.id()}`);
  machine.submitEvent(event);
  clock.advance(0);
  expect([one, two].map((service) => service.stateMachine().activeStateNames())).toEqual([["went"], ["went"]]);
});

it("destroys its children with itself", () => {
  const machine = run(
    load(
      `<state id="a"><invoke>${child(`<state id="c"><onentry><send event="t" delay="1s"/></onentry></state>`)}</invoke></state>`,
    ),
  );
  const kid = machine.subMachines.Child;
  machine.destroy();
  expect([kid.isDestroyed(), clock.nextDueTime()]).toEqual([true, Infinity]);
});

it("delivers to the session ids of parents and children", () => {
  const reply = `<datamodel><data id="home"/></datamodel>
    <state id="c"><transition event="ping"><send event="pong" targetexpr="'#_scxml_' + home"/></transition></state>`;
  const machine = run(
    load(`<state id="a"><invoke id="kid"><param name="home" expr="_sessionid"/>${child(reply)}</invoke>
    <transition event="go"><send event="ping" target="#_scxml_kid"/></transition><transition event="pong" target="b"/></state><state id="b"/>`),
  );
  send(machine, "go");
  expect([machine.activeStateNames(), machine.isDispatchableTarget(`#_scxml_${load(WAITING).sessionId()}`)]).toEqual([
    ["b"],
    false,
  ]);
});

it("reads srcexpr through the machine's loader, and warns if that fails", () => {
  const machine = load(
    `<state id="a"><invoke srcexpr="'kid' + '.scxml'"/><invoke srcexpr="'absent.scxml'"/><invoke>${child(WAITING)}</invoke></state>`,
  );
  machine.setLoader({
    load: (name, _baseDir, errors) => (name === "kid.scxml" ? chart(WAITING) : void errors.push("not here")),
  });
  expect(
    run(machine)
      .invokedServices()
      .map((service) => service.name()),
  ).toEqual(["Test", "Child"]);
  expect(messages).toEqual(["absent.scxml:0:0: error: cannot read the chart: not here"]);
  expect(machine.tableData().serviceFactory(0)).toBeInstanceOf(QScxmlDynamicScxmlServiceFactory);
  expect(machine.tableData().serviceFactory(2)).toBeInstanceOf(QScxmlStaticScxmlServiceFactory);
});

it("runs a service of the application's own through the table's factory", () => {
  class Echo extends QScxmlInvokableService {
    start() {
      [this.ownId, this.data] = [this.calculateId(), this.calculateData()];
      return true;
    }
    id = () => this.ownId;
    name = () => "Echo";
    postEvent(event) {
      if (event.name() === "bad") throw new Error("boom");
      this.parentStateMachine().submitEvent("echo", this.data);
    }
  }
  class EchoFactory extends QScxmlInvokableServiceFactory {
    invoke = (parent) => new Echo(parent, this);
  }
  const machine = load(`<state id="a"><invoke id="e"><param name="n" expr="7"/>${child(WAITING)}</invoke>
    <transition event="go"><send event="bad" target="#_e"/><send event="ping" target="#_e"/></transition>
    <transition event="echo"><log expr="_event.data.n"/></transition></state>`);
  const builtIn = machine.tableData().serviceFactory(0);
  machine.tableData().serviceFactory = () =>
    new EchoFactory(builtIn.invokeInfo(), builtIn.names(), builtIn.parameters());
  const seen = watch(run(machine));
  send(machine, "go");
  expect([seen, messages]).toEqual([["log:7"], [expect.stringMatching(/^Error: boom in <invoke> at test.scxml:1:/)]]);
});

it("does not take a member of the application's service for a sign that it has ended", () => {
  const received = [];
  class Player extends QScxmlInvokableService {
    hasEnded = true;
    start = () => true;
    id = () => "p";
    name = () => "Player";
    postEvent = (event) => received.push(event.name());
  }
  class PlayerFactory extends QScxmlInvokableServiceFactory {
    invoke = (parent) => new Player(parent, this);
  }
  const machine = load(
    `<state id="a"><invoke id="p">${child(WAITING)}</invoke><transition event="go"><send event="rewind" target="#_p"/></transition></state>`,
    { dialect: w3c },
  );
  const builtIn = machine.tableData().serviceFactory(0);
  machine.tableData().serviceFactory = () => new PlayerFactory(builtIn.invokeInfo(), [], []);
  send(run(machine), "go");
  expect([received, messages]).toEqual([["rewind"], []]);
});

it("runs a <finalize> once where nested invokes share an id", () => {
  const leaf = child(`<state id="l"><onentry><send event="hello" target="#_parent"/></onentry></state>`);
  const middle = child(`<state id="m"><invoke id="same">${leaf}<finalize><send event="got"/></finalize></invoke>
    <transition event="got"><send event="done" target="#_parent"/></transition></state>`);
  const machine = load(
    `<state id="a"><invoke id="same">${middle}</invoke><transition event="done"><log expr="1"/></transition></state>`,
  );
  const seen = watch(machine);
  run(machine);
  expect([seen, messages]).toEqual([["running", "+a", "log:1"], []]);
});

it("resumes a child that the step limit stopped along with its parent", () => {
  const counting = child(`<datamodel><data id="n" expr="0"/></datamodel>
    <state id="c"><transition cond="++n > 15" target="f"/><transition target="c"/></state><final id="f"/>`);
  const body = `<state id="a"><invoke>${counting}</invoke><transition event="done.invoke" target="b"/></state><state id="b"/>`;
  const machine = run(load(body, { limits: { steps: 10 } }));
  expect(machine.isRunning()).toBe(false);
  machine.resume();
  clock.advance(0);
  expect(machine.activeStateNames()).toEqual(["b"]);
});
