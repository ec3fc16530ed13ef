import { checkArgument, wrongArgument } from "../../core/arguments.js";
import { copyVariant } from "../../core/variant/plain-values.js";

/** An event for the machine. */
export interface Action {
  /** The event's name. A callback gets `""` at the start of the machine. */
  readonly id: string;
  /** The event's payload. */
  readonly data?: unknown;
}

/**
 * Runs when a state is entered, with the external event that led there and a signal that aborts when the state is left.
 * It may be async. It fails by throwing, or by returning `false` or `{ success: false, message }`; any other value is
 * its response's `data`.
 */
export type EntryCallback = (action: Action, signal: AbortSignal) => unknown;

/** Runs when a state is left. It may be async, and responds as an {@link EntryCallback} does. */
export type ExitCallback = (action: Action) => unknown;

/**
 * Runs before an action that would enter a state. It may be async. It vetoes the action by returning a message,
 * `false` or `{ success: false, message }`, or by throwing.
 */
export type PreconditionCallback = (action: Action) => unknown;

/** What one callback answered. */
export interface CallbackResponse {
  /** The state that the callback was added to. */
  readonly state: string;
  /** Which kind of callback it is. */
  readonly kind: "precondition" | "exit" | "entry";
  /** False for a veto or a failure. An entry callback that throws because its signal aborted has not failed. */
  readonly success: boolean;
  /** What it said or threw. */
  readonly message?: string;
  /** What it returned. */
  readonly data?: unknown;
}

/**
 * What happens to an action that no transition takes: it is dropped, dropped with a notice, or kept until a transition
 * takes it.
 */
export type EventPolicy = "silent" | "reject" | "defer";

/**
 * Why an action did not succeed.
 * - `not-running`: the machine has not been started, or has stopped, finished or been destroyed.
 * - `unhandled`: no transition takes it now.
 * - `vetoed`: a precondition refused it.
 * - `callback-failed`: the machine took it, and then an entry or exit callback failed.
 * - `limit-reached`: the machine took it, and was then stopped at a limit, which the message names.
 * - `deferred`: no transition takes it now, and it is kept until one does.
 * - `queued`: `processEvent` was called in mid-step, so the action is posted.
 */
export type RefusalReason =
  "not-running" | "unhandled" | "vetoed" | "callback-failed" | "limit-reached" | "deferred" | "queued";

/** What became of an action. */
export interface ActionResult {
  /** Whether a transition took the action and no callback failed. */
  readonly success: boolean;
  /** Absent on success. */
  readonly reason?: RefusalReason;
  /** The reason in words, or the callback's own message; `""` on success. */
  readonly message: string;
  /** The responses of the callbacks that the action set off, in the order of their calls. */
  readonly responses: readonly CallbackResponse[];
}

/** Turns a name with a payload, or an action, into an action with a copy of the payload. */
export function toAction(action: string | Action, data: unknown): Action {
  if (typeof action === "string") return { id: action, data: copyVariant(data) };
  if (typeof action !== "object" || !action) wrongArgument("action", "a name or an object with an id", action);
  checkArgument("action.id", "string", action.id);
  return { id: action.id, data: copyVariant(action.data) };
}

export const SUCCESS: ActionResult = { success: true, message: "", responses: [] };

export function refusal(reason: RefusalReason, message: string): ActionResult {
  return { success: false, reason, message, responses: [] };
}

/** Adds the responses to a result. The first failed response makes it fail, unless it has failed at a limit already. */
export function withResponses(result: ActionResult, responses: readonly CallbackResponse[]): ActionResult {
  const failed = responses.find(({ success }) => !success);
  if (!failed || result.reason === "limit-reached") return { ...result, responses };
  const { kind, state, message } = failed;
  const isVeto = kind === "precondition";
  return {
    success: false,
    reason: isVeto ? "vetoed" : "callback-failed",
    message:
      message ?? (isVeto ? `a precondition of '${state}' does not hold` : `an ${kind} callback of '${state}' failed`),
    responses,
  };
}
