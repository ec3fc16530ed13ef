import { checkArgument } from "./arguments.js";
import { enabledTypes, withRules } from "./log-rules.js";
import { setFilter, writeMessage } from "./messages.js";
import { DEBUG_MESSAGE, type QtMsgType } from "./qt.js";

let filterRules = "";
/** Counts changes of the rules, so that categories can cache their answer without being registered anywhere. */
let rulesRevision = 0;

/**
 * A named source of messages that rules switch on and off. As in Qt, everything is on by default except the debug
 * messages of categories whose name begins with `qt.`.
 */
export class QLoggingCategory {
  readonly #name: string;
  #enabled = 0;
  #revision = -1;

  /** Makes a category with the given name. */
  constructor(categoryName: string) {
    this.#name = categoryName;
  }

  /**
   * Replaces the rules, one to a line or separated by semicolons, such as `qt.scxml.*.debug=true`. The environment
   * variable `QT_LOGGING_RULES`, in Node, has the same form and overrides them.
   */
  static setFilterRules(rules: string): void {
    checkArgument("rules", "string", rules);
    filterRules = rules;
    rulesRevision++;
    setFilter(withRules(rules));
  }

  /** The name that rules match. */
  categoryName(): string {
    return this.#name;
  }

  /** Whether messages of this type get through. */
  isEnabled(type: QtMsgType): boolean {
    if (this.#revision !== rulesRevision) {
      this.#revision = rulesRevision;
      this.#enabled = enabledTypes(this.#name, filterRules);
    }
    return (this.#enabled & (1 << type)) !== 0;
  }

  /** Whether debug messages get through. */
  isDebugEnabled(): boolean {
    return this.isEnabled(DEBUG_MESSAGE);
  }

  /** Passes a message to the handler if its type is enabled. It stands for `qCDebug`, `qCWarning` and their kin. */
  write(type: QtMsgType, message: string): void {
    writeMessage(this.#name, type, message, () => this.isEnabled(type));
  }
}
