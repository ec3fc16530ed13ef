import { cached } from "../../core/collections.js";
import type { QScxmlStateMachineInfo, StateId } from "../../scxml/inspection/index.js";
import { limitStopOf } from "../../scxml/inspection/wait.js";
import { QScxmlEvent } from "../../scxml/events/event.js";
import { type Action, type ActionResult, type CallbackResponse, refusal, SUCCESS } from "./action.js";
import { type Answer, call, Callbacks, type Registration } from "./callbacks.js";

/** Bounds the wait for the machine's queues to empty, since machines may send each other events for ever. */
const MOST_ROUNDS_TO_SETTLE = 100;

/** One action on its way into the machine. */
export interface Attempt {
  readonly action: Action;
  readonly answers: Answer[];
  /** The preconditions that have been called, so that none is asked twice. */
  readonly asked: Set<Registration>;
}

/** Takes one action at a time through the preconditions and the machine, and calls the states' callbacks. */
export class Driver {
  readonly callbacks = new Callbacks();
  /** The async entry and exit callbacks that have not ended. */
  readonly running = new Set<Promise<unknown>>();
  readonly #info: QScxmlStateMachineInfo;
  readonly #onAnswer: (response: CallbackResponse, action: Action, hasAttempt: boolean) => void;
  readonly #aborts = new Map<StateId, AbortController>();
  #cause: Action = { id: "" };
  /** Set from submitting an action until the machine is stable again. */
  #submitted: { readonly attempt: Attempt; isHandled?: boolean } | undefined;
  #isDriving = false;

  constructor(
    info: QScxmlStateMachineInfo,
    onAnswer: (response: CallbackResponse, action: Action, hasAttempt: boolean) => void,
  ) {
    this.#info = info;
    this.#onAnswer = onAnswer;
    info.eventTaken.connect((event, isHandled) => this.#onEventTaken(event, isHandled));
    info.statesExited.connect((states) => states.forEach((state) => this.#leave(state)));
    info.statesEntered.connect((states) => states.forEach((state) => this.#enter(state)));
    info.stateMachine().initializedChanged.connect(info, () => (this.#cause = { id: "" }));
    info.destroyed.connect(() => this.#aborts.forEach((abort) => abort.abort()));
  }

  /** False inside a slot of the machine, and inside {@link drive}. */
  isFree(): boolean {
    return !this.#isDriving && !this.#info.isProcessing();
  }

  /**
   * Carries an action out, and returns the result without the callbacks' responses. For an async precondition it
   * returns a promise: call `drive` again when that resolves, since other preconditions may apply by then.
   */
  drive(attempt: Attempt): ActionResult | Promise<unknown> {
    this.#isDriving = true;
    try {
      this.#settle();
      const machine = this.#info.stateMachine();
      if (!machine.isRunning() || this.#info.isDestroyed()) {
        return refusal("not-running", limitStopOf(machine) ?? "the machine is not running");
      }
      return this.#askPreconditions(attempt) ?? this.#submit(attempt);
    } finally {
      this.#isDriving = false;
      this.#submitted = undefined;
    }
  }

  #settle(): void {
    const machine = this.#info.stateMachine();
    for (let round = 0; round < MOST_ROUNDS_TO_SETTLE; round++) {
      machine.eventDispatcher().sendPostedEvents();
      if (!machine.isRunning() || this.#info.pendingEvents().length === 0) return;
    }
  }

  #askPreconditions({ action, answers, asked }: Attempt): ActionResult | Promise<unknown> | undefined {
    const isVetoed = (): boolean => answers.some((answer) => "success" in answer && !answer.success);
    const info = this.#info;
    const entered = this.callbacks.hasPreconditions() ? info.preview(action.id, action.data).entered : [];
    for (const registration of entered.flatMap((state) => this.callbacks.of("precondition", info.stateName(state)))) {
      if (asked.has(registration) || isVetoed()) continue;
      asked.add(registration);
      const answer = call(registration, action);
      if (answer instanceof Promise) return answer.then((response) => answers.push(response));
      answers.push(answer);
    }
    return isVetoed() ? refusal("vetoed", "") : undefined;
  }

  #submit(attempt: Attempt): ActionResult {
    const { id, data } = attempt.action;
    const submitted: { attempt: Attempt; isHandled?: boolean } = (this.#submitted = { attempt });
    const machine = this.#info.stateMachine();
    machine.submitEvent(id, data);
    machine.eventDispatcher().sendPostedEvents();
    const limitStop = limitStopOf(machine);
    if (limitStop !== undefined) return refusal("limit-reached", limitStop);
    if (submitted.isHandled === undefined) return refusal("not-running", `the machine stopped before it took '${id}'`);
    if (submitted.isHandled) return SUCCESS;
    return refusal("unhandled", `no transition takes '${id}' in ${machine.activeStateNames().join(", ")}`);
  }

  #onEventTaken(event: QScxmlEvent, isHandled: boolean): void {
    if (event.eventType() !== QScxmlEvent.ExternalEvent) return;
    this.#cause = { id: event.name(), data: event.data() };
    const submitted = this.#submitted;
    if (submitted?.attempt.action.id === event.name() && !event.origin()) submitted.isHandled ??= isHandled;
  }

  #enter(state: StateId): void {
    for (const registration of this.callbacks.of("entry", this.#info.stateName(state))) {
      this.#run(registration, cached(this.#aborts, state, () => new AbortController()).signal);
    }
  }

  #leave(state: StateId): void {
    this.#aborts.get(state)?.abort();
    this.#aborts.delete(state);
    for (const registration of this.callbacks.of("exit", this.#info.stateName(state))) this.#run(registration);
  }

  #run(registration: Registration, signal?: AbortSignal): void {
    if (this.#info.isDestroyed()) return;
    const [action, attempt] = [this.#cause, this.#submitted?.attempt];
    const answer = call(registration, action, signal);
    attempt?.answers.push(answer);
    if (!(answer instanceof Promise)) return this.#onAnswer(answer, action, !!attempt);
    this.running.add(answer);
    void answer.then((response) => {
      this.running.delete(answer);
      this.#onAnswer(response, action, !!attempt);
    });
  }
}
