import { checkArgument, wrongArgument } from "../../core/arguments.js";
import { QLoggingCategory, QtMsgType } from "../../core/logging/logging.js";
import { suggestNearest } from "../../core/nearest-name.js";
import { QObject } from "../../core/objects/object.js";
import type { Connection } from "../../core/objects/connection.js";
import { Signal } from "../../core/objects/signal.js";
import { QScxmlStateMachineInfo } from "../../scxml/inspection/index.js";
import { giveUpAtLimit, limitStopOf, waitFor } from "../../scxml/inspection/wait.js";
import type { QScxmlEvent } from "../../scxml/events/event.js";
import type { QScxmlStateMachine } from "../../scxml/state-machine.js";
import {
  type Action,
  type ActionResult,
  type CallbackResponse,
  type EntryCallback,
  type EventPolicy,
  type ExitCallback,
  type PreconditionCallback,
  toAction,
} from "./action.js";
import { formatModel, qualifiedName } from "./format.js";
import { Scheduler } from "./scheduler.js";

const category = /* @__PURE__ */ new QLoggingCategory("scxml.controller");

/**
 * Drives a machine with actions, which are events that can be refused, and runs the application's callbacks as states
 * come and go. The machine owns it, and is started and stopped as usual. Qt has no such class.
 *
 * Preconditions and the policy apply to the controller's own actions. Entry and exit callbacks run whatever moves the
 * machine. To carry an action out, the controller runs the calls that are posted on the machine's event loop.
 * Destroying it refuses the queued actions and aborts the running entry callbacks, while the machine goes on.
 */
export class StateMachineController extends QObject {
  /**
   * The notice of a failure that no caller gets as a result, such as that of a posted action, and of each unhandled
   * action under the policy `reject`. While nothing is connected, a warning is logged instead.
   */
  readonly rejected: Signal<[action: Action, result: ActionResult]> = new Signal(this);

  readonly #info: QScxmlStateMachineInfo;
  readonly #scheduler: Scheduler;
  readonly #statusChanged = new Signal<[states: string[]]>(this);
  readonly #progressed = new Signal(this);
  #hasEntered = false;

  /** Controls a machine, which may be running already. */
  constructor(stateMachine: QScxmlStateMachine) {
    const info = new QScxmlStateMachineInfo(stateMachine);
    super(stateMachine);
    this.#info = info;
    info.setParent(this);
    this.#scheduler = new Scheduler(info, {
      failed: (action, result) => this.#notify(action, result),
      progressed: () => this.#progressed.emit(),
    });
    info.statesEntered.connect(() => (this.#hasEntered = true));
    stateMachine.reachedStableState.connect(this, () => this.#onStable());
  }

  /** The machine that is controlled. */
  stateMachine(): QScxmlStateMachine {
    return this.#info.stateMachine();
  }

  /** Calls `callback` each time that the state is entered. Disconnect the result to remove it. */
  addEntryCallback(stateName: string, callback: EntryCallback): Connection {
    return this.#addCallback("entry", stateName, callback);
  }

  /** Calls `callback` each time that the state is left, after the signal of its entry callbacks has aborted. */
  addExitCallback(stateName: string, callback: ExitCallback): Connection {
    return this.#addCallback("exit", stateName, callback);
  }

  /**
   * Calls `callback` before each action whose own transitions would enter the state: as a target, an ancestor, an
   * initial state or through history. After a veto the machine never sees the action. Eventless transitions and
   * raised events that follow the action are not foreseen.
   */
  addPreconditionCallback(stateName: string, callback: PreconditionCallback): Connection {
    return this.#addCallback("precondition", stateName, callback);
  }

  /**
   * Carries an action out, after those that are queued. It resolves when the callbacks that the action set off have
   * ended, and a refusal is a result, not a rejection. The next action does not wait for an async entry callback.
   */
  execute(action: string | Action, data?: unknown): Promise<ActionResult> {
    return new Promise((resolve) => this.#scheduler.execute(toAction(action, data), resolve));
  }

  /** Queues an action for the event loop. If it fails, {@link rejected} says so. */
  postAction(action: string | Action, data?: unknown): void {
    this.#scheduler.post(toAction(action, data));
  }

  /**
   * Carries an action out before it returns, ahead of those that are queued. The result has the responses of plain
   * callbacks only, and an async precondition counts as a veto. In a callback or a slot, it posts the action instead.
   */
  processEvent(action: string | Action, data?: unknown): ActionResult {
    return this.#scheduler.process(toAction(action, data));
  }

  /** Whether an action is queued or an async callback is running. Deferred actions do not count. */
  isBusy(): boolean {
    return !this.isDestroyed() && this.#scheduler.isBusy();
  }

  /**
   * Resolves with true once the controller is not busy. It resolves with false after `timeout` milliseconds, or if the
   * machine is stopped at a limit.
   */
  async wait(timeout = Infinity): Promise<boolean> {
    checkArgument("timeout", "number", timeout);
    await waitFor<void>(this, "the controller", { timeout: Math.max(0, timeout) }, (outcome) => {
      const check = (): unknown => this.isBusy() || outcome.resolve();
      check();
      return [this.#progressed.connect(check), giveUpAtLimit(this.stateMachine(), outcome)];
    }).catch(() => {});
    return !this.isBusy() && limitStopOf(this.stateMachine()) === undefined;
  }

  /** The event descriptors of the active states' transitions. Guards and preconditions may still refuse them. */
  getAvailableActions(): string[] {
    return this.#info.acceptedEvents();
  }

  /** The active states without children, in document order. A qualified name has the form `on::playing`. */
  getCurrentStates(fullyQualified = false): string[] {
    checkArgument("fullyQualified", "boolean", fullyQualified);
    const info = this.#info;
    const leaves = info.configuration().filter((state) => info.stateChildren(state).length === 0);
    return leaves
      .sort((a, b) => a - b)
      .map((state) => (fullyQualified ? qualifiedName(info, state) : info.stateName(state)));
  }

  /** Whether the machine has reached a top-level final state. */
  isFinal(): boolean {
    return this.#info.isFinished();
  }

  /** {@link getCurrentStates} as one line, with spaces between the names. */
  formatStatus(fullyQualified = false): string {
    return this.getCurrentStates(fullyQualified).join(" ");
  }

  /** The chart's states and transitions as an indented outline. */
  formatModel(): string {
    return formatModel(this.#info);
  }

  /** What happens to an action that no transition takes. The default is `silent`. */
  eventPolicy(): EventPolicy {
    return this.#scheduler.policy;
  }

  /** Sets {@link eventPolicy}. Actions that are deferred already stay so. */
  setEventPolicy(policy: EventPolicy): void {
    if (!["silent", "reject", "defer"].includes(policy))
      wrongArgument("policy", '"silent", "reject" or "defer"', policy);
    this.#scheduler.policy = policy;
  }

  /** The actions that wait for a transition, oldest first. They are tried again whenever the machine has moved. */
  deferredActions(): Action[] {
    return this.#scheduler.deferred.toArray();
  }

  /** Calls `listener` with each event that the machine takes from a queue, whoever sent or raised it. */
  addEventListener(listener: (event: QScxmlEvent, isHandled: boolean) => void): Connection {
    checkArgument("listener", "function", listener);
    return this.#info.eventTaken.connect(listener);
  }

  /** Removes an event listener, and says whether it was there. */
  removeEventListener(listener: (event: QScxmlEvent, isHandled: boolean) => void): boolean {
    checkArgument("listener", "function", listener);
    return this.#info.eventTaken.disconnect(listener);
  }

  /** Calls `listener` with {@link getCurrentStates} whenever the machine comes to rest after it has entered states. */
  addStatusListener(listener: (states: string[]) => void): Connection {
    checkArgument("listener", "function", listener);
    return this.#statusChanged.connect(listener);
  }

  /** Removes a status listener, and says whether it was there. */
  removeStatusListener(listener: (states: string[]) => void): boolean {
    checkArgument("listener", "function", listener);
    return this.#statusChanged.disconnect(listener);
  }

  #addCallback(kind: CallbackResponse["kind"], stateName: string, callback: EntryCallback): Connection {
    checkArgument("stateName", "string", stateName);
    if (this.#info.stateId(stateName) < 0) {
      const hint = suggestNearest(stateName, this.stateMachine().stateNames(false));
      throw new RangeError(`argument 'stateName': there is no state '${stateName}'${hint}`);
    }
    return this.#scheduler.driver.callbacks.add(kind, stateName, callback);
  }

  #onStable(): void {
    const hasEntered = this.#hasEntered;
    this.#hasEntered = false;
    if (hasEntered && this.#statusChanged.isConnected()) this.#statusChanged.emit(this.getCurrentStates());
  }

  #notify(action: Action, result: ActionResult): void {
    if (this.rejected.isConnected()) this.rejected.emit(action, result);
    else
      category.write(QtMsgType.QtWarningMsg, `${action.id ? `'${action.id}'` : "the start"} failed: ${result.message}`);
  }
}
