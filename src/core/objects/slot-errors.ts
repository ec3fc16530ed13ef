import { checkArgument } from "../arguments.js";
import { QLoggingCategory, QtMsgType } from "../logging/logging.js";

/** The category of the messages about objects, their slots and their timers. */
export const objectLog = /* @__PURE__ */ new QLoggingCategory("qt.core.qobject");

/** Receives whatever a slot, an override, a timer callback or a posted call throws, or an async one rejects with. */
export type SlotErrorHandler = (error: unknown) => void;

const logSlotError: SlotErrorHandler = (error) =>
  objectLog.write(QtMsgType.QtCriticalMsg, `a slot threw ${String((error as Error | undefined)?.stack ?? error)}`);

let slotErrorHandler = logSlotError;

/**
 * Chooses what happens when a slot throws, which C++ leaves undefined. By default, and for `null`, a critical message
 * is logged. Either way the other slots are called and the sender carries on. Returns the previous handler.
 */
export function setSlotErrorHandler(handler: SlotErrorHandler | null): SlotErrorHandler {
  if (handler !== null) checkArgument("handler", "function", handler);
  const previous = slotErrorHandler;
  slotErrorHandler = handler ?? logSlotError;
  return previous;
}

/** Hands `error` to the handler. What the handler itself throws is rethrown outside the current call stack. */
export function reportSlotError(error: unknown): void {
  try {
    slotErrorHandler(error);
  } catch (handlerError) {
    queueMicrotask(() => {
      throw handlerError;
    });
  }
}

/** If the application's code returned a promise, hands what that rejects with to the handler. */
export function reportRejection(result: unknown): void {
  // Every slot's result comes here, so this stays small enough for V8 to inline.
  if (typeof result === "object") catchIfPromise(result as Promise<unknown> | null);
}

/** The tag also finds promises of another realm, as under Jest, and leaves lazy thenables unstarted. */
function catchIfPromise(result: Promise<unknown> | null): void {
  if (result?.[Symbol.toStringTag] === "Promise") result.catch(reportSlotError);
}

/** Calls the application's code. What it throws or rejects with goes to the handler, and the caller goes on. */
export function callGuarded<Result>(call: () => Result): Result | undefined {
  try {
    const result = call();
    reportRejection(result);
    return result;
  } catch (error) {
    reportSlotError(error);
    return undefined;
  }
}
