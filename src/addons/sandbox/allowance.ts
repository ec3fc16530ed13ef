import { cached } from "../../core/collections.js";
import type { QScxmlStateMachine } from "../../scxml/state-machine.js";
import type { Cause, Meter, Session } from "../../scxml/session.js";
import type { SandboxSettings } from "./options.js";
import { LOG_WEIGHT, weighAddition, weighFamily } from "./weights.js";

/** The share of `totalTimeLimit` that one step can be charged, so that one slow slot does not stop a chart. */
const LARGEST_SHARE_OF_A_STEP = 0.1;
const MOST_STATES_NAMED = 10;

/** What one cause has used: an application event or a timer, with all that it sets off in the family of machines. */
interface Spending {
  time: number;
  characters: number;
  /** The last reading of the clock, with the machine that was processing then and the number of its run. */
  reading?: { readonly time: number; readonly runner: Session; readonly run: number };
  /** Says which limit was exceeded, once one is. */
  excess?: string;
}

/** The host's memory that a family (a top-level machine and all that it invokes) holds. */
interface Holding {
  /** How many more bytes the family may take before its memory is estimated again. */
  headroom: number;
  /** The bytes of the log messages that wait in the event loop. */
  logs: number;
}

export function lineage(session: Session): Session[] {
  const sessions = [session];
  for (const { parent } of sessions) if (parent) sessions.push(parent);
  return sessions;
}

const rootOf = (session: Session): QScxmlStateMachine => lineage(session).at(-1)!.machine;

/**
 * Holds machines to a sandbox's `totalTimeLimit` and `memoryLimit`, for their scripts and for what they make the engine
 * do. The step limit alone would let a chart that loops on its own timeout run for a day, or fill the host's memory.
 */
export class Allowance {
  readonly #settings: SandboxSettings;
  readonly #spendings = new WeakMap<Cause, Spending>();
  readonly #holdings = new WeakMap<Session["family"], Holding>();

  constructor(settings: SandboxSettings) {
    this.#settings = settings;
  }

  readonly meter: Meter = (session, addition, isLog) => {
    const spending = this.#spendingOf(session);
    if (spending.excess) return session.machine.stop();
    this.#addEngineTime(session, spending);
    if (isLog) this.#holdLog(session, addition as string);
    this.#settle(session, spending, weighAddition(addition));
  };

  /** Runs `work` in the sandbox, and charges its time and its output to the current cause. */
  charge(session: Session, work: () => string): string {
    const spending = this.#spendingOf(session);
    if (spending.excess) {
      session.machine.stop();
      throw new RangeError(spending.excess);
    }
    const start = this.#addEngineTime(session, spending);
    let output = "";
    try {
      return (output = work());
    } finally {
      const time = performance.now();
      spending.time += time - start;
      spending.reading &&= { ...spending.reading, time };
      spending.characters += output.length;
      this.#settle(session, spending, output.length);
    }
  }

  #spendingOf(session: Session): Spending {
    const cause = session.currentCause();
    const spending = this.#spendings.get(cause);
    // If the application has resumed the machine, it gets a new allowance.
    if (spending && !(spending.excess && rootOf(session).isRunning())) return spending;
    return this.#spendings.set(cause, { time: 0, characters: 0 }).get(cause)!;
  }

  #holdingOf({ family }: Session): Holding {
    return cached(this.#holdings, family, () => ({ headroom: 0, logs: 0 }));
  }

  /** Charges the time since the last reading, unless that was in an earlier run. Returns the present time. */
  #addEngineTime(session: Session, spending: Spending): number {
    const time = performance.now();
    const runner = session.isProcessing ? session : lineage(session).find(({ isProcessing }) => isProcessing);
    const { reading } = spending;
    if (reading && reading.runner === runner && reading.run === runner.runs) {
      spending.time += Math.min(time - reading.time, LARGEST_SHARE_OF_A_STEP * this.#settings.totalTimeLimit);
    }
    spending.reading = runner && { time, runner, run: runner.runs };
    return time;
  }

  #holdLog(session: Session, message: string): void {
    const holding = this.#holdingOf(session);
    if (holding.logs === 0) session.machine.eventDispatcher().post(() => (holding.logs = 0));
    holding.logs += LOG_WEIGHT + message.length;
  }

  /** Estimates a family's memory only when it could have reached the limit, so taking an event needs no bookkeeping. */
  #isOverweight(session: Session, addedBytes: number): boolean {
    const { memoryLimit } = this.#settings;
    const holding = this.#holdingOf(session);
    if ((holding.headroom -= addedBytes) >= 0) return false;
    const weight = weighFamily(rootOf(session)) + holding.logs;
    holding.headroom = Math.max(memoryLimit - weight, memoryLimit / 16);
    return weight > memoryLimit;
  }

  #settle(session: Session, spending: Spending, addedBytes: number): void {
    const { totalTimeLimit, memoryLimit } = this.#settings;
    if (spending.excess) return;
    if (spending.time > totalTimeLimit) {
      spending.excess = `it ran for more than ${totalTimeLimit} ms in all (totalTimeLimit)`;
    } else if (spending.characters > memoryLimit / 4) {
      spending.excess = "scripts gave out more than a quarter of the memoryLimit";
    } else if (this.#isOverweight(session, addedBytes)) {
      spending.excess = `its waiting events, logs and invoked machines take more than ${memoryLimit} bytes (memoryLimit)`;
    }
    if (!spending.excess) return;
    const states = session.machine.activeStateNames();
    const place = states.slice(0, MOST_STATES_NAMED).join(", ") + (states.length > MOST_STATES_NAMED ? ", …" : "");
    session.stopAtLimit(`in ${place || "its set-up"}: ${spending.excess}`);
  }
}
