import { QScxmlStateMachineInfo } from "../../scxml/inspection/index.js";
import { limitStopOf } from "../../scxml/inspection/wait.js";
import { warn } from "../../scxml/categories.js";
import { type EventRecord, recordEvent, reviveEvent } from "../../scxml/events/event-record.js";
import { fieldsOf, QScxmlEvent } from "../../scxml/events/event.js";
import type { QScxmlStateMachine } from "../../scxml/state-machine.js";
import type { QVariantMap } from "../../core/variant/plain-values.js";
import { connectToParent, holdLifeLock } from "./host.js";
import { type Call, kindOf, type Report } from "./protocol.js";

type Post = (report: Report) => void;

/** Attaches an inspector only while `read` runs, since an inspector slows the machine down. */
function inspect<Value>(machine: QScxmlStateMachine, read: (info: QScxmlStateMachineInfo) => Value): Value {
  const info = new QScxmlStateMachineInfo(machine);
  try {
    return read(info);
  } finally {
    info.destroy();
  }
}

function forwardEvent(event: QScxmlEvent, post: Post): void {
  const fields = recordEvent(fieldsOf(event));
  try {
    post({ qscxml: "event", fields });
  } catch (error) {
    warn(`the event '${fields.name}' leaves the worker without its data: ${(error as Error).message}`);
    post({ qscxml: "event", fields: { ...fields, data: undefined } });
  }
}

function forwardSignals(machine: QScxmlStateMachine, post: Post): void {
  for (const name of machine.stateNames(false).filter(Boolean)) {
    machine.connectToState(name, (active) => post({ qscxml: "state", name, active }));
  }
  machine.connectToEvent("*", (event) => forwardEvent(event, post));
  machine.runningChanged.connect((running) => post({ qscxml: "running", running, limitStop: limitStopOf(machine) }));
  machine.stepLimitReached.connect((stateNames) => post({ qscxml: "limit", stateNames }));
  machine.log.connect((label, message) => post({ qscxml: "log", label, message }));
  machine.reachedStableState.connect(() => post({ qscxml: "stable" }));
  machine.finished.connect(() => post({ qscxml: "finished" }));
}

function perform(machine: QScxmlStateMachine, { method, argument }: Call): unknown {
  switch (method) {
    case "start":
    case "stop":
    case "resume":
      return machine[method]();
    case "setInitialValues":
      return machine.setInitialValues(argument as QVariantMap);
    case "submitEvent":
      return machine.submitEvent(new QScxmlEvent(undefined, reviveEvent(argument as EventRecord)));
    case "cancelDelayedEvent":
      return machine.cancelDelayedEvent(argument as string);
    case "dataValues":
      return inspect(machine, (info) => info.dataValues());
    case "close":
      return machine.destroy();
    case "whenStable": {
      const limitStop = limitStopOf(machine);
      if (limitStop) throw new Error(limitStop);
    }
  }
}

function answer(machine: QScxmlStateMachine, call: Call, post: Post): void {
  const { id } = call;
  // The first round is the run, and the second has its queued signals, such as `log`.
  for (let round = 0; round < 2; round++) machine.eventDispatcher().sendPostedEvents();
  try {
    post({ qscxml: "reply", id, value: perform(machine, call) });
  } catch (error) {
    post({ qscxml: "reply", id, error: `${call.method}: ${(error as Error).message}` });
  }
}

/**
 * Call this inside a worker, to put a machine behind the {@link WorkerStateMachine} of the thread that made the worker.
 * The machine may be loaded or compiled, and may have slots and a data model of its own. A worker serves one machine.
 */
export function serveStateMachine(stateMachine: QScxmlStateMachine): void {
  const isFinished = inspect(stateMachine, (info) => info.isFinished());
  const parent = connectToParent();
  const post: Post = parent.post;
  const errors = stateMachine.parseErrors();
  if (errors.length > 0) return post({ qscxml: "failed", message: errors.join("\n") });

  let nextId = 0;
  let isClosing = false;
  const carryOut = (call: Call): void => {
    isClosing ||= call.method === "close";
    if (call.wantsReply) answer(stateMachine, call, post);
    else perform(stateMachine, call);
  };
  // Calls wait until the lock is held: if a call ended the worker before that, the proxy would not notice.
  let early: Call[] | undefined = [];
  parent.listen((message) => {
    const call = message as Call;
    if (kindOf(message) !== "call" || call.id !== nextId) return;
    nextId++;
    if (early) early.push(call);
    else carryOut(call);
  });
  stateMachine.destroyed.connect(
    () => isClosing || post({ qscxml: "failed", message: "the worker destroyed its machine" }),
  );
  forwardSignals(stateMachine, post);
  holdLifeLock((lock) => {
    if (lock) post({ qscxml: "alive", lock });
    const calls = early ?? [];
    early = undefined;
    calls.forEach(carryOut);
  });
  post({
    qscxml: "ready",
    stateNames: stateMachine.stateNames(false),
    leafNames: stateMachine.stateNames(),
    activeNames: stateMachine.activeStateNames(false),
    isRunning: stateMachine.isRunning(),
    isFinished,
    limitStop: limitStopOf(stateMachine),
  });
}
