import { checkArgument } from "./arguments.js";
import { startingFilter } from "./starting-filter.js";
import type { Filter } from "./log-rules.js";
import { CRITICAL_MESSAGE, type QtMsgType, WARNING_MESSAGE } from "./qt.js";

/** Where a message comes from. Unlike Qt's, it names no place in the program's source. */
export interface QMessageLogContext {
  /** The name of the logging category. */
  readonly category: string;
}

/** Receives every enabled message. */
export type QtMessageHandler = (type: QtMsgType, context: QMessageLogContext, message: string) => void;

type Output = (category: string, type: QtMsgType, message: string) => void;

// Node prints like Qt, to standard error. A browser would show `console.error` as a failure.
const print: Output = (category, type, message) =>
  console[globalThis.process || type === CRITICAL_MESSAGE ? "error" : type === WARNING_MESSAGE ? "warn" : "debug"](
    `${category}: ${message}`,
  );
const defaultHandler: QtMessageHandler = (type, { category }, message) => print(category, type, message);

let messageHandler = defaultHandler;
let output = print;
export let isEnabled = startingFilter;

const callHandler: Output = (category, type, message) => {
  try {
    messageHandler(type, { category }, message);
  } catch (error) {
    // A message is often written in mid-step, which a faulty handler must not cut short.
    console.error(error);
  }
};

/** Sends all messages to `handler`, or to the console again for `null`. Returns the previous handler. */
export function qInstallMessageHandler(handler: QtMessageHandler | null): QtMessageHandler {
  if (handler !== null) checkArgument("handler", "function", handler);
  const previous = messageHandler;
  messageHandler = handler ?? defaultHandler;
  output = callHandler;
  return previous;
}

export function setFilter(filter: Filter): void {
  isEnabled = filter;
}

export function writeMessage(category: string, type: QtMsgType, message: string): void {
  if (isEnabled(category, type)) output(category, type, message);
}
