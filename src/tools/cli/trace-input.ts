import { readFileSync } from "node:fs";
import { readLocalFile } from "../../compiler/loading/file-loader.js";
import { isPlainObject } from "../../core/variant/plain-values.js";
import { decodeText } from "../../document/xml/decode.js";
import { CommandError } from "./command-error.js";

/** The file descriptor of standard input. */
export const STANDARD_INPUT = 0;

/** One line of an events file. */
export type Stimulus = { readonly name: string; readonly data: unknown } | { readonly milliseconds: number };

/** Parses one line of an events file, or throws what is wrong with it. */
function parseLine(line: string): Stimulus[] {
  const entry: unknown = JSON.parse(line);
  const {
    event,
    name = event,
    data,
    advance_time: seconds,
  } = isPlainObject(entry) ? entry : ({} as Record<string, unknown>);
  if (name === undefined && seconds === undefined)
    throw new Error('expected {"event": name} or {"advance_time": seconds}');
  if (name !== undefined && (typeof name !== "string" || !name))
    throw new Error('"event" must be the name of an event');
  if (seconds !== undefined && !(typeof seconds === "number" && seconds >= 0 && Number.isFinite(seconds * 1e6))) {
    throw new Error('"advance_time" must be a number of seconds that is not negative');
  }
  // Rounded, or 1.001 seconds would fall short of a delay of 1001 ms.
  const wait = seconds === undefined ? [] : [{ milliseconds: Math.round(seconds * 1e6) / 1e3 }];
  return name === undefined ? wait : [...wait, { name, data }];
}

function readText(file: string): string {
  let bytes: Uint8Array;
  try {
    bytes = file === "-" ? readFileSync(STANDARD_INPUT) : readLocalFile(file, Infinity);
  } catch (error) {
    throw new CommandError(`${file}: error: cannot read the events: ${(error as Error).message}`);
  }
  const { text, problem } = decodeText(bytes);
  if (problem) throw new CommandError(`${file}:${problem.line}:${problem.column}: error: ${problem.message}`);
  return text;
}

/** Reads a whole events file, or standard input for `-`, so that a bad line is found before anything runs. */
export function readStimuli(file: string): Stimulus[] {
  return readText(file)
    .split(/\r\n?|\n/)
    .flatMap((line, index) => {
      try {
        return line.trim() ? parseLine(line.trim()) : [];
      } catch (error) {
        throw new CommandError(`${file}:${index + 1}: error: ${(error as Error).message}`);
      }
    });
}
