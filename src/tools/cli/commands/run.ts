import { clearLine, createInterface, cursorTo, type Interface } from "node:readline";
import type { Command } from "commander";
import {
  qInstallMessageHandler,
  type QScxmlStateMachine,
  QTimer,
  VirtualEventDispatcher,
} from "../../../scxml/index.js";
import { fileIdentity } from "../../output-file.js";
import { CommandError, EXIT_FAILURE } from "../command-error.js";
import { type ChartFlags, dialectOption, limitOption } from "../../chart-flags.js";
import { limitMessage, loadRunnableChart } from "../load-chart.js";
import { RUN_HELP, RunSession } from "../run-session.js";
import { paint, printable, printError } from "../../terminal.js";

/** How long input from a pipe, which may have no end, is still read after the reader of the output has left. */
const GRACE_MILLISECONDS = 3000;

/** Waits in real time, and ends early if the user leaves or the machine finishes. */
async function pause(milliseconds: number, terminal: Interface): Promise<void> {
  const timer = new QTimer();
  let end = (): void => {};
  await new Promise<void>((resolve) => {
    terminal.once("close", (end = resolve));
    timer.timeout.connect(resolve);
    timer.start(milliseconds);
  });
  terminal.off("close", end);
  timer.destroy();
}

/** Runs the machine on the real clock, with a prompt that stays below what timers print. */
async function runInTerminal(machine: QScxmlStateMachine): Promise<void> {
  const { stdin: input, stdout: output } = process;
  const terminal = createInterface({ input, output, completer: (line: string) => [session.complete(line), line] });
  let isOpen = true;
  const erasePrompt = (): unknown => clearLine(output, 0) && cursorTo(output, 0);
  const write = (text: string): void => {
    erasePrompt();
    output.write(`${text}\n`);
    if (isOpen) terminal.prompt(true);
  };
  const session = new RunSession(machine, write);
  qInstallMessageHandler((_type, _context, message) => write(paint("yellow", printable(message))));
  terminal.on("close", () => (isOpen = false));
  machine.finished.connect(() => terminal.close());
  write(paint("dim", "Type an event, with a JSON payload if you like. Tab completes, and :help lists the commands."));
  machine.start();

  for await (const line of terminal) {
    try {
      const request = session.execute(line);
      if (request === "quit") break;
      if (request && isOpen) await pause(request.wait, terminal);
    } catch (error) {
      write(`${paint("red", "error:")} ${printable((error as Error).message)}`);
    }
    if (isOpen) terminal.prompt();
  }
  terminal.close();
  erasePrompt();
}

/** Runs the machine on virtual time, so that the output depends on the input alone. */
async function runFromPipe(machine: QScxmlStateMachine, clock: VirtualEventDispatcher): Promise<void> {
  const session = new RunSession(machine, console.log);
  machine.start();
  clock.advance(0);
  if (!machine.isRunning()) return;
  let lineNumber = 0;
  const lines = createInterface({ input: process.stdin, crlfDelay: Infinity });
  if (!fileIdentity(process.stdin.fd)) {
    process.stdout.once("error", () => setTimeout(() => lines.close(), GRACE_MILLISECONDS).unref());
  }
  for await (const line of lines) {
    lineNumber++;
    if (/^\s*(#|$)/.test(line)) continue;
    try {
      const request = session.execute(line);
      clock.advance(typeof request === "object" ? request.wait : 0);
      if (request === "quit" || !machine.isRunning()) break;
    } catch (error) {
      printError(`<stdin>:${lineNumber}: error: ${(error as Error).message}`);
      process.exitCode = EXIT_FAILURE;
    }
  }
}

async function run(file: string, flags: ChartFlags): Promise<void> {
  const clock = process.stdin.isTTY ? undefined : new VirtualEventDispatcher();
  const machine = loadRunnableChart(file, flags, { dispatcher: clock });
  let isAtLimit = false;
  machine.stepLimitReached.connect(() => (isAtLimit = true));
  await (clock ? runFromPipe(machine, clock) : runInTerminal(machine));
  machine.destroy();
  process.stdin.destroy();
  if (isAtLimit) throw new CommandError(limitMessage(file));
}

export function addRunCommand(program: Command): void {
  program
    .command("run")
    .summary("run a chart from the keyboard or a pipe")
    .description("run a chart, with events from the keyboard or from a pipe")
    .argument("<file>", "the .scxml or .scjson file")
    .addOption(dialectOption())
    .addOption(limitOption())
    .addHelpText("after", `\nEach line of input is one of:\n${RUN_HELP.replace(/^/gm, "  ")}`)
    .addHelpText("after", "\nPiped input runs on virtual time, which passes only in :wait.")
    .action(run);
}
