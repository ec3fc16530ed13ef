import { checkArgument } from "../../core/arguments.js";
import { Connection } from "../../core/objects/connection.js";
import { isPlainObject } from "../../core/variant/plain-values.js";
import type { Action, CallbackResponse, EntryCallback } from "./action.js";

type Kind = CallbackResponse["kind"];
type Verdict = Omit<CallbackResponse, "state" | "kind">;

/** A callback's response or, if the callback is async, a promise of it that never rejects. */
export type Answer = CallbackResponse | Promise<CallbackResponse>;

/** A callback, and where it was added. */
export interface Registration {
  readonly kind: Kind;
  readonly state: string;
  readonly callback: EntryCallback;
}

function judge(value: unknown, kind: Kind): Verdict {
  if (value === undefined || typeof value === "boolean") return { success: value !== false };
  if (kind === "precondition" && typeof value === "string" && value) return { success: false, message: value };
  return isPlainObject(value) && typeof value.success === "boolean"
    ? (value as Verdict)
    : { success: true, data: value };
}

export function call({ kind, state, callback }: Registration, action: Action, signal?: AbortSignal): Answer {
  const onReturn = (value: unknown): CallbackResponse => ({ ...judge(value, kind), state, kind });
  const onThrow = (error: unknown): CallbackResponse => {
    const wasAborted = !!signal?.aborted && (error as Error | undefined)?.name === "AbortError";
    return { success: wasAborted, message: error instanceof Error ? error.message : String(error), state, kind };
  };
  try {
    const value = callback(action, signal!);
    const isThenable = typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === "function";
    return isThenable ? Promise.resolve(value).then(onReturn).catch(onThrow) : onReturn(value);
  } catch (error) {
    return onThrow(error);
  }
}

/** The callbacks of all states, each state's in the order in which they were added. */
export class Callbacks {
  readonly #byKey = new Map<string, Set<Registration>>();
  #preconditions = 0;

  add(kind: Kind, state: string, callback: EntryCallback): Connection {
    checkArgument("callback", "function", callback);
    const registration = { kind, state, callback };
    const key = `${kind} ${state}`;
    const registrations = this.#byKey.get(key) ?? new Set();
    this.#byKey.set(key, registrations.add(registration));
    if (kind === "precondition") this.#preconditions++;
    return new Connection(() => {
      registrations.delete(registration);
      if (kind === "precondition") this.#preconditions--;
    });
  }

  hasPreconditions(): boolean {
    return this.#preconditions > 0;
  }

  of(kind: Kind, state: string): Registration[] {
    return [...(this.#byKey.get(`${kind} ${state}`) ?? [])];
  }
}
