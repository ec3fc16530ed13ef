import { writeMessage } from "../core/messages.js";
import { WARNING_MESSAGE } from "../core/qt.js";

/** What the library has to say about a machine. */
export const MACHINE_CATEGORY = "qt.scxml.statemachine";

/** What a chart says with `<log>`. */
export const CHART_CATEGORY = "scxml.statemachine";

export function warn(message: string): void {
  writeMessage(MACHINE_CATEGORY, WARNING_MESSAGE, message);
}
