// The growth of what is not the stepper. Each case does `size` units of work from scratch.
import { QCoreApplication, QScxmlStateMachine, Signal } from "qscxml";
import { StateMachineController } from "qscxml/controller";
import { SCXML } from "qscxml/document";
import { XStateConverter } from "qscxml/xstate";
import { createActor } from "xstate";
import { qtDialect } from "../../src/scxml/dialect.js";
import { Checker } from "../../src/tools/check/checker.js";
import { compileChart } from "../../src/formats/scjson/chart-file.js";
import { chartFile, started } from "./ours.js";
import { chart, range, ringChart, toggleChart } from "./workloads.js";

function disconnectSlots(size: number): () => void {
  const slots = range(size).map(() => () => {});
  return () => {
    const signal = new Signal();
    for (const slot of slots) signal.connect(slot);
    for (const slot of slots) signal.disconnect(slot);
  };
}

function disconnectEventNames(size: number): () => void {
  const machine = QScxmlStateMachine.fromData(toggleChart);
  return () => {
    const connections = range(size).map((i) => machine.connectToEvent(`reply.${i}`, () => {}));
    for (const connection of connections) connection.disconnect();
  };
}

function invokeChildren(size: number): () => void {
  const child =
    '<scxml version="1.0"><state id="a"><onentry><send target="#_parent" event="hi"/></onentry></state></scxml>';
  const regions = `<state><invoke><content>${child}</content></invoke></state>`.repeat(size);
  const tableData = QScxmlStateMachine.fromData(
    chart(`<parallel><transition event="t" target="end"/>${regions}</parallel><state id="end"/>`),
  ).tableData();
  return () => {
    const machine = started(new QScxmlStateMachine(tableData));
    machine.submitEvent("t");
    QCoreApplication.processEvents();
    machine.destroy();
  };
}

function withController(work: (controller: StateMachineController) => void): () => void {
  const tableData = QScxmlStateMachine.fromData(toggleChart).tableData();
  return () => {
    const machine = new QScxmlStateMachine(tableData);
    const controller = new StateMachineController(machine);
    started(machine);
    work(controller);
    QCoreApplication.processEvents();
    machine.destroy();
  };
}

const deferActions = (size: number): (() => void) =>
  withController((controller) => {
    controller.setEventPolicy("defer");
    for (let i = 0; i < size; i++) for (const action of ["unknown", "t"]) controller.processEvent(action);
  });

const postActions = (size: number): (() => void) =>
  withController((controller) => {
    for (let i = 0; i < size; i++) controller.postAction("t");
  });

function addStates(size: number): () => void {
  return () => {
    const modifier = SCXML.modify(SCXML.parse(toggleChart));
    for (let i = 0; i < size; i++) {
      modifier.addState(SCXML.state(`n${i}`).addTransition(SCXML.transition().event("t").target("a").build()).build());
    }
  };
}

function checkChart(size: number): () => void {
  const file = chartFile(`check-${size}`, ringChart(size));
  return () => new Checker(qtDialect).check((compilation) => compileChart(compilation, file));
}

function convertChart(size: number): () => void {
  const document = SCXML.parse(ringChart(size));
  return () => new XStateConverter().createMachine(document);
}

/** A converted machine copies its data for each action, so that earlier snapshots stay as they were. */
function actOnConvertedData(size: number): () => void {
  const data = `<data id="n" expr="0"/><data id="list" expr="Array.from({ length: ${size} }, (_, i) => ({ i }))"/>`;
  const state = '<state id="a"><transition event="t"><assign location="n" expr="n + 1"/></transition></state>';
  const document = SCXML.parse(chart(`<datamodel>${data}</datamodel>${state}`, "ecmascript"));
  const actor = createActor(new XStateConverter().createMachine(document)).start();
  return () => actor.send({ type: "t" });
}

export const TOOL_CASES: [name: string, size: number, setUp: (size: number) => () => void][] = [
  ["Slots: disconnecting one", 2000, disconnectSlots],
  ["Event names: disconnecting one", 2000, disconnectEventNames],
  ["Invoked machines: the life of one", 300, invokeChildren],
  ["Deferred actions: an action", 500, deferActions],
  ["Posted actions: an action", 2000, postActions],
  ["States: adding one with the modifier", 200, addStates],
  ["States: checking one", 500, checkChart],
  ["States: converting one to XState", 300, convertChart],
  ["Objects in XState's context: copying one", 100, actOnConvertedData],
];
