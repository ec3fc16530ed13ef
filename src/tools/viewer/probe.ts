import { QScxmlStateMachineInfo, type TransitionId } from "../../scxml/inspection/index.js";
import { limitStopOf } from "../../scxml/inspection/wait.js";
import type { QScxmlEvent } from "../../scxml/events/event.js";
import type { QScxmlStateMachine } from "../../scxml/state-machine.js";
import { formatValue } from "./format-value.js";
import type { LogEntry, Status } from "./messages.js";

export interface ProbeListener {
  changed(): void;
  servicesChanged(): void;
  logged(kind: LogEntry["kind"], text: string): void;
}

let nextKey = 0;

/** Watches one machine. Its connections end with `info`, which the machine owns. */
export class Probe {
  readonly key = nextKey++;
  readonly machine: QScxmlStateMachine;
  readonly info: QScxmlStateMachineInfo;
  readonly #listener: ProbeListener;
  /** The transitions of the latest run that took any, so that a chain of raised events is highlighted as a whole. */
  readonly #lastTransitions = new Set<TransitionId>();
  #isAtRest = true;

  constructor(machine: QScxmlStateMachine, listener: ProbeListener) {
    this.machine = machine;
    this.#listener = listener;
    const info = (this.info = new QScxmlStateMachineInfo(machine));
    info.eventTaken.connect((event, isHandled) => this.#onEvent(event, isHandled));
    info.transitionsTriggered.connect((transitions) => this.#onTransitions(transitions));
    info.logged.connect((label, message) => listener.logged("log", [label, message].filter(Boolean).join(": ")));
    info.destroyed.connect(listener.changed);
    machine.invokedServicesChanged.connect(info, listener.servicesChanged);
    machine.tableDataChanged.connect(info, listener.changed);
    machine.initializedChanged.connect(info, listener.changed);
    machine.runningChanged.connect(info, (isRunning) => {
      if (isRunning) this.#lastTransitions.clear();
      listener.changed();
    });
    machine.reachedStableState.connect(info, () => {
      this.#isAtRest = true;
      listener.changed();
    });
    machine.stepLimitReached.connect(info, () =>
      listener.logged("error", limitStopOf(machine) ?? "a limit was reached"),
    );
  }

  status(): Omit<Status, "family" | "log"> {
    const { machine, info } = this;
    const isGone = machine.isDestroyed();
    return {
      key: this.key,
      name: machine.name(),
      phase: this.#phase(),
      activeStates: isGone ? [] : info.configuration(),
      activeNames: isGone ? [] : machine.activeStateNames(),
      lastTransitions: isGone ? [] : [...this.#lastTransitions],
      acceptedEvents: isGone ? [] : info.acceptedEvents(),
      data: Object.entries(isGone ? {} : info.dataValues()).map(([name, value]) => [name, formatValue(value)]),
    };
  }

  #phase(): Status["phase"] {
    if (this.machine.isDestroyed()) return "destroyed";
    if (this.machine.isRunning()) return "running";
    if (this.info.isFinished()) return "finished";
    return this.info.configuration().length > 0 ? "stopped" : "not started";
  }

  #onEvent(event: QScxmlEvent, isHandled: boolean): void {
    if (event.isErrorEvent()) return this.#listener.logged("error", `${event.name()} ${event.errorMessage()}`);
    // As in Qt, an event that was sent with no payload may carry an empty string.
    const data = event.data() ?? "";
    const text = data === "" ? event.name() : `${event.name()} ${formatValue(data)}`;
    this.#listener.logged(isHandled ? "event" : "unhandled", text);
  }

  #onTransitions(transitions: readonly TransitionId[]): void {
    const { info } = this;
    if (this.#isAtRest) this.#lastTransitions.clear();
    this.#isAtRest = false;
    const nameOf = (state: number): string => info.stateName(state) || "(unnamed)";
    for (const transition of transitions) {
      this.#lastTransitions.add(transition);
      const targets = info.transitionTargets(transition).map(nameOf).join(", ");
      if (targets) this.#listener.logged("transition", `${nameOf(info.transitionSource(transition))} → ${targets}`);
    }
  }
}
