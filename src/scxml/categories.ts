import { QLoggingCategory, QtMsgType } from "../core/logging/logging.js";

/** What the library has to say about a machine. */
export const machineCategory = /* @__PURE__ */ new QLoggingCategory("qt.scxml.statemachine");

/** What a chart says with `<log>`. */
export const chartCategory = /* @__PURE__ */ new QLoggingCategory("scxml.statemachine");

export function warn(message: string): void {
  machineCategory.write(QtMsgType.QtWarningMsg, message);
}
