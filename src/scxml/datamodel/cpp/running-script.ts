import { warn } from "../../categories.js";
import type { QScxmlStateMachine } from "../../state-machine.js";

let current: RunningScript | undefined;

/** One evaluator of one machine. A lambda keeps the script that made it, to name its place when it runs later. */
export class RunningScript {
  readonly machine: QScxmlStateMachine;
  /** Its element and position, for messages. */
  readonly place: string;
  #topics: Set<string> | undefined;

  constructor(machine: QScxmlStateMachine, place: string) {
    this.machine = machine;
    this.place = place;
  }

  /** Calls translated code, with this as the {@link currentScript}. */
  run<Result>(code: () => Result): Result {
    return runAs(this, code);
  }

  /** Warns, unless it has done so on this topic before. */
  warnOnce(topic: "division" | "skipped" | "timer", message: string): void {
    if (this.#topics?.has(topic)) return;
    (this.#topics ??= new Set()).add(topic);
    warn(`${this.place}: ${message}`);
  }
}

function runAs<Result>(script: RunningScript, code: () => Result): Result {
  const outer = current;
  current = script;
  try {
    return code();
  } finally {
    current = outer;
  }
}

/** The script that the calling helper works for. */
export const currentScript = (): RunningScript => current!;
