import { wrongArgument } from "./arguments.js";
import { QLoggingCategory, QtMsgType } from "./logging/logging.js";
import { suggestNearest } from "./nearest-name.js";

/** Options that change how a chart runs, or confine it. Ignoring one would be unsafe, so it throws where it is unknown. */
const WEIGHTY_OPTIONS =
  /^(createScriptModel|dialect|dispatcher|loader|sandbox|signal|timeout|limits|\w+Limit|documentSize|nesting|invokeDepth|invokedMachines|steps|queuedEvents)$/;

/**
 * Throws for an option that the caller means and `known` lacks: a misspelt one, or one that belongs elsewhere. Any other
 * member only draws a warning, since a program may pass its own wider settings.
 */
export function checkOptionNames(options: object, known: readonly string[]): void {
  if (typeof options !== "object" || !options) wrongArgument("options", "an object", options);
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || known.includes(name)) continue;
    const nearest = suggestNearest(name, known);
    const message = `argument 'options.${name}' is not an option${nearest || `; there are ${known.join(", ")}`}`;
    if (nearest || WEIGHTY_OPTIONS.test(name)) throw new TypeError(message);
    new QLoggingCategory("qt.core").write(QtMsgType.QtWarningMsg, message);
  }
}
