import { checkArgument } from "./arguments.js";
import type { Filter } from "./log-rules.js";
import { CRITICAL_MESSAGE, type QtMsgType, WARNING_MESSAGE } from "./qt.js";
import { startingFilter } from "./starting-filter.js";

/** Where a message comes from. Unlike Qt's, it names no place in the program's source. */
export interface QMessageLogContext {
  /** The name of the logging category. */
  readonly category: string;
}

/** Receives every enabled message. */
export type QtMessageHandler = (type: QtMsgType, context: QMessageLogContext, message: string) => void;

const printMessage: QtMessageHandler = (type, { category }, message) =>
  // Node prints like Qt, to standard error. A browser would show `console.error` as a failure.
  console[globalThis.process || type === CRITICAL_MESSAGE ? "error" : type === WARNING_MESSAGE ? "warn" : "debug"](
    `${category}: ${message}`,
  );

let messageHandler = printMessage;

/** Filters the categories of the engine and of slots' errors. They have no `QLoggingCategory`, so that a bundle can do without it. */
export let isEnabled = startingFilter;

/** Sends all messages to `handler`, or to the console again for `null`. Returns the previous handler. */
export function qInstallMessageHandler(handler: QtMessageHandler | null): QtMessageHandler {
  if (handler !== null) checkArgument("handler", "function", handler);
  const previous = messageHandler;
  messageHandler = handler ?? printMessage;
  return previous;
}

export function setFilter(filter: Filter): void {
  isEnabled = filter;
}

export function writeMessage(category: string, type: QtMsgType, message: string, filter = isEnabled): void {
  try {
    if (filter(category, type)) messageHandler(type, { category }, message);
  } catch (error) {
    // A message is often written in mid-step, which a faulty handler must not cut short.
    console.error(error);
  }
}
