import { suggestNearest } from "../../core/nearest-name.js";
import { type QScxmlEvent, type QScxmlStateMachine, QScxmlStateMachineInfo } from "../../scxml/index.js";
import { watchLogs } from "./chart-logs.js";
import { jsonText } from "./json-text.js";
import { paint, printable } from "../terminal.js";

export const RUN_HELP = `EVENT [JSON]   submit an event, such as: tap {"media": "song"}
:wait TIME     let time pass, such as: :wait 1.5s
:data          show the data
:restart       start again
:help          show this
:quit          leave`;

const COMMANDS = [":data", ":help", ":quit", ":restart", ":wait"];

/** What a line asks of whoever reads the input. */
export type Request = { readonly wait: number } | "quit" | undefined;

function parsePayload(text: string): unknown {
  try {
    return text ? JSON.parse(text) : undefined;
  } catch (error) {
    throw new Error(`the payload is not JSON: ${(error as Error).message}`, { cause: error });
  }
}

function parseTime(text: string): number {
  const [, number, unit] = /^(\d+\.?\d*|\.\d+) ?(m?s)$/.exec(text) ?? [];
  if (!unit) throw new Error("':wait' needs a time such as 500ms or 1.5s");
  return Math.round(Number(number) * (unit === "s" ? 1000 : 1));
}

/** Carries out the lines of `qscxml run`, and prints what the machine does. */
export class RunSession {
  readonly #machine: QScxmlStateMachine;
  readonly #info: QScxmlStateMachineInfo;
  readonly #write: (text: string) => void;
  #hasChanged = true;

  constructor(machine: QScxmlStateMachine, write: (text: string) => void) {
    const info = (this.#info = new QScxmlStateMachineInfo(machine));
    this.#machine = machine;
    this.#write = write;
    info.statesEntered.connect(() => (this.#hasChanged = true));
    watchLogs(machine, (label, message) => this.#print("log", [label, message].filter(Boolean).join(": ")));
    info.eventTaken.connect((event, isHandled) => this.#onEventTaken(event, isHandled));
    machine.reachedStableState.connect(() => this.#hasChanged && this.#printStatus());
    machine.finished.connect(() => this.#write(paint("bold", "finished")));
  }

  /** The words that `line` may become: accepted events, or commands after a colon. */
  complete(line: string): string[] {
    const words = line.startsWith(":") ? COMMANDS : this.#info.acceptedEvents().filter((name) => name !== "*");
    return words.filter((word) => word.startsWith(line));
  }

  /** Carries out one line of input, or throws if it is wrong. An empty line shows the status again. */
  execute(line: string): Request {
    const [, word = "", rest = ""] = /^(\S*)\s*(.*)$/s.exec(line.trim())!;
    if (word === ":quit") return "quit";
    if (word === ":wait") return { wait: parseTime(rest) };
    if (word === "") this.#printStatus();
    else if (word === ":help") this.#write(RUN_HELP);
    else if (word === ":data") this.#print("data", jsonText(this.#info.dataValues()));
    else if (word === ":restart") this.#restart();
    else if (word.startsWith(":")) throw new Error(`unknown command '${word}'${suggestNearest(word, COMMANDS)}`);
    else this.#machine.submitEvent(word, parsePayload(rest));
    return undefined;
  }

  #restart(): void {
    this.#machine.stop();
    this.#machine.start();
  }

  #onEventTaken(event: QScxmlEvent, isHandled: boolean): void {
    // Raised events are not shown, and the machine itself warns of errors.
    if (event.scxmlType() !== "external") return;
    const isFromChart = !!(event.origin() || event.invokeId());
    const data = event.data() ?? "";
    const text = data === "" ? event.name() : `${event.name()} ${jsonText(data)}`;
    if (isFromChart) this.#print("sent", text);
    else if (isHandled) this.#hasChanged = true;
    else this.#print("ignored", `${text} (no transition takes it now)`);
  }

  #printStatus(): void {
    this.#hasChanged = false;
    this.#print("states", this.#machine.activeStateNames().filter(Boolean).join(", "), "green");
    if (!this.#info.isFinished()) this.#print("events", this.#info.acceptedEvents().join(", ") || "(none)", "cyan");
  }

  #print(label: string, text: string, style: Parameters<typeof paint>[0] = "reset"): void {
    this.#write(`${paint("dim", `${label}:`)} ${paint(style, printable(text))}`);
  }
}
