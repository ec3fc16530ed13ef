import { Queue } from "../../core/queue.js";
import type { QScxmlStateMachineInfo } from "../../scxml/inspection/index.js";
import { limitStopOf } from "../../scxml/inspection/wait.js";
import { sessionOf } from "../../scxml/session.js";
import {
  type Action,
  type ActionResult,
  type CallbackResponse,
  type EventPolicy,
  refusal,
  SUCCESS,
  withResponses,
} from "./action.js";
import type { Answer } from "./callbacks.js";
import { DeferredActions } from "./deferred-actions.js";
import { type Attempt, Driver } from "./driver.js";

interface Job extends Attempt {
  /** Absent if nobody waits for the result. */
  resolve?: (result: ActionResult) => void;
}

interface SchedulerListener {
  /** An action has failed, and no caller gets that as a result. */
  failed(action: Action, result: ActionResult): void;
  /** {@link Scheduler.isBusy} may have changed. */
  progressed(): void;
}

function createJob(action: Action, resolve?: Job["resolve"]): Job {
  return { action, answers: [], asked: new Set(), resolve };
}

function isResponse(answer: Answer): answer is CallbackResponse {
  return !(answer instanceof Promise);
}

/** Decides when each queued or deferred action goes to the driver, and who hears of its result. */
export class Scheduler {
  readonly driver: Driver;
  readonly deferred: DeferredActions;
  policy: EventPolicy = "silent";
  readonly #info: QScxmlStateMachineInfo;
  readonly #listener: SchedulerListener;
  readonly #queue = new Queue<Job>();
  /** The job that is being driven or waits for a precondition. The queue waits for it. */
  #current: Job | undefined;
  /** The jobs whose async entry or exit callbacks have not ended. */
  readonly #unfinished = new Set<Job>();
  #shouldRetry = false;
  #isPosted = false;

  constructor(info: QScxmlStateMachineInfo, listener: SchedulerListener) {
    const machine = info.stateMachine();
    this.#info = info;
    this.#listener = listener;
    this.deferred = new DeferredActions(sessionOf(machine).plan.rules.descriptorBoundaries);
    this.driver = new Driver(info, (response, action, hasAttempt) => {
      if (!response.success && !hasAttempt) listener.failed(action, withResponses(SUCCESS, [response]));
      listener.progressed();
    });
    for (const moved of [info.transitionsTriggered, info.statesEntered]) {
      moved.connect(() => (this.#shouldRetry = this.deferred.size > 0));
    }
    machine.reachedStableState.connect(info, () => this.#postWork());
    machine.runningChanged.connect(info, () => this.#releaseAtLimit());
    info.destroyed.connect(() => {
      const gone = refusal("not-running", "the controller was destroyed");
      for (const job of [this.#current, ...this.#queue.toArray()]) job?.resolve?.(gone);
      this.#queue.clear();
    });
  }

  isBusy(): boolean {
    return this.#queue.size > 0 || !!this.#current || this.#shouldRetry || this.driver.running.size > 0;
  }

  execute(action: Action, resolve: (result: ActionResult) => void): void {
    this.#queue.push(createJob(action, resolve));
    this.#work();
  }

  post(action: Action): void {
    this.#queue.push(createJob(action));
    this.#postWork();
  }

  process(action: Action): ActionResult {
    if (!this.driver.isFree()) {
      this.post(action);
      return refusal("queued", `'${action.id}' is queued, since the machine is in mid-step`);
    }
    const job = createJob(action);
    const outcome = this.driver.drive(job);
    const result =
      outcome instanceof Promise
        ? refusal("vetoed", `a precondition of '${action.id}' is async; use execute`)
        : this.#applyPolicy(action, outcome);
    const responses = job.answers.filter(isResponse);
    this.#conclude({ ...job, answers: job.answers.filter((answer) => !isResponse(answer)) }, SUCCESS);
    this.#retryDeferred();
    this.#postWork();
    return withResponses(result, responses);
  }

  #postWork(): void {
    if (this.#isPosted || this.#current || !(this.#shouldRetry || this.#queue.size > 0)) return;
    this.#isPosted = true;
    this.#info.eventDispatcher().post(() => {
      this.#isPosted = false;
      if (this.driver.isFree()) this.#work();
    });
  }

  /** Carries out the queued actions. Any that callbacks add wait for the event loop, so a cycle starves nothing. */
  #work(): void {
    if (!this.driver.isFree()) return this.#postWork();
    this.#retryDeferred();
    for (let left = this.#queue.size; left > 0 && this.#queue.size > 0 && !this.#current; left--) {
      this.#takeOn(this.#queue.shift());
      this.#retryDeferred();
    }
    this.#postWork();
    this.#listener.progressed();
  }

  #takeOn(job: Job): void {
    this.#current = job;
    const outcome = this.driver.drive(job);
    if (outcome instanceof Promise) {
      void outcome.then(() => {
        if (this.#info.isDestroyed()) return;
        this.#takeOn(job);
        this.#work();
      });
    } else {
      this.#current = undefined;
      this.#conclude(job, this.#applyPolicy(job.action, outcome));
    }
  }

  #retryDeferred(): void {
    const info = this.#info;
    const isTaken = ({ id, data }: Action): boolean => info.preview(id, data).transitions.length > 0;
    while (this.#shouldRetry && !this.#current) {
      this.#shouldRetry = false;
      const action = info.stateMachine().isRunning() && this.deferred.take(info.acceptedEvents(), isTaken);
      if (!action) return;
      const left = this.deferred.size;
      this.#takeOn(createJob(action));
      // Go on after a veto too. Stop if the action was deferred again, or the loop would never end.
      this.#shouldRetry ||= this.deferred.size === left;
    }
  }

  #applyPolicy(action: Action, result: ActionResult): ActionResult {
    if (result.reason !== "unhandled" || this.policy === "silent") return result;
    if (this.policy === "reject") {
      this.#listener.failed(action, result);
      return result;
    }
    this.deferred.add(action);
    return refusal("deferred", `${result.message}, so it is deferred`);
  }

  #conclude(job: Job, outcome: ActionResult): void {
    const { answers } = job;
    if (answers.every(isResponse)) return this.#report(job, withResponses(outcome, answers));
    const isAtLimit = outcome.reason === "limit-reached";
    if (isAtLimit) this.#report(job, withResponses(outcome, answers.filter(isResponse)));
    else this.#unfinished.add(job);
    void Promise.all(answers.map((answer) => Promise.resolve(answer))).then((responses) => {
      this.#unfinished.delete(job);
      this.#report(job, withResponses(isAtLimit ? SUCCESS : outcome, responses));
    });
  }

  /** Answers the callers after a stop at a limit, since a callback that waits for its state's exit would never end. */
  #releaseAtLimit(): void {
    const message = limitStopOf(this.#info.stateMachine());
    if (message === undefined) return;
    for (const job of this.#unfinished) {
      if (job.resolve)
        this.#report(job, withResponses(refusal("limit-reached", message), job.answers.filter(isResponse)));
    }
  }

  #report(job: Job, result: ActionResult): void {
    const { action, resolve } = job;
    job.resolve = undefined;
    if (resolve) resolve(result);
    else if (!result.success && result.reason !== "unhandled" && result.reason !== "deferred")
      this.#listener.failed(action, result);
  }
}
