import { watchFile } from "node:fs";
import { type Command, InvalidArgumentError } from "commander";
import { type LayoutName, needsElk } from "../../diagram/draw.js";
import { loadElk } from "../../diagram/elk.js";
import type { QScxmlStateMachine } from "../../../scxml/index.js";
import { printError, printLine } from "../../terminal.js";
import type { Request, Update } from "../../viewer/messages.js";
import { Monitor } from "../../viewer/monitor.js";
import { ViewServer } from "../../viewer/server.js";
import { CommandError } from "../command-error.js";
import { type ChartFlags, dialectOption, limitOption } from "../../chart-flags.js";
import { loadChart } from "../load-chart.js";
import { layoutOption } from "./draw.js";

interface ViewFlags extends ChartFlags {
  readonly port?: number;
  readonly layout: LayoutName;
}

/** In milliseconds. Polling, unlike watching, survives editors that save by renaming, and files that are missing. */
const POLL_INTERVAL = 200;
const NEEDS_DATA_MODEL = "The chart is not running: its data model is a class of the application.";

export function addViewCommand(program: Command): void {
  program
    .command("view")
    .summary("run a chart and watch it in a browser")
    .description(
      "Run a chart and serve its live diagram on loopback, until Ctrl+C. " +
        "It starts afresh when the chart or a file that it names changes.",
    )
    .argument("<file>", "the chart")
    .option("-p, --port <number>", "the port to listen on (default: any that is free)", parsePort)
    .addOption(layoutOption())
    .addOption(dialectOption())
    .addOption(limitOption())
    .action((file: string, flags: ViewFlags) => new LiveChart(file, flags).serve());
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError("It must be from 0 to 65535.");
  return Number(text);
}

/** The machine of a file as it was last saved without errors. */
class LiveChart {
  readonly #file: string;
  readonly #flags: ViewFlags;
  readonly #server = new ViewServer((request) => this.#handle(request));
  readonly #watched = new Set<string>();
  #running: { machine: QScxmlStateMachine; monitor: Monitor } | undefined;

  constructor(file: string, flags: ViewFlags) {
    this.#file = file;
    this.#flags = flags;
  }

  async serve(): Promise<void> {
    const machine = this.#load();
    if (needsElk(machine, this.#flags.layout)) await loadElk();
    const { port = 0 } = this.#flags;
    const url = await this.#server.listen(port).catch(({ code, message }: NodeJS.ErrnoException) => {
      const reason = code === "EADDRINUSE" ? "it is in use; choose another with --port" : message;
      throw new CommandError(`error: cannot listen on port ${port}: ${reason}`);
    });
    printLine(`Viewing ${this.#file} at ${url} (Ctrl+C to stop)`);
    if (this.#running) machine.destroy();
    else this.#run(machine);
  }

  #load(): QScxmlStateMachine {
    return loadChart(this.#file, this.#flags, { onFile: (path) => this.#watch(path) });
  }

  #watch(path: string): void {
    if (this.#watched.has(path)) return;
    this.#watched.add(path);
    watchFile(path, { interval: POLL_INTERVAL, persistent: false }, (now, before) => {
      // A file that is missing from the start is reported once, as unchanged.
      if (now.ctimeMs !== before.ctimeMs) this.#reload();
    });
  }

  #reload(): void {
    try {
      this.#run(this.#load());
      printLine(`Reloaded ${this.#file}`);
    } catch (error) {
      const { message } = error as Error;
      printError(message);
      this.#server.publish({ problem: `${message}\nThis is the last version that had no errors.` });
    }
  }

  #run(machine: QScxmlStateMachine): void {
    this.#running?.monitor.close();
    this.#running?.machine.destroy();
    const notice = machine.dataModel() ? "" : NEEDS_DATA_MODEL;
    const publish = (update: Update): void => {
      this.#server.publish(update.problem === "" ? { ...update, problem: notice } : update);
    };
    const monitor = new Monitor(machine, publish, this.#flags.layout);
    this.#running = { machine, monitor };
    machine.start();
  }

  #handle(request: Request): void {
    this.#running?.monitor.handle(request);
  }
}
