// Reads version 1 of the format, which wrote values with devalue, as a record of the current version.
import { parse } from "devalue";
import { type QVariantMap, setEntry } from "../../core/variant/plain-values.js";
import { valueRules } from "../../scxml/dialect.js";
import type { EventRecord } from "../../scxml/events/event-record.js";
import type { SavedEvents, SavedState } from "../../scxml/engine/saved-state.js";
import type { SavedCall } from "../../scxml/invoke/saved-services.js";
import { sessionOf } from "../../scxml/session.js";
import type { QScxmlStateMachine } from "../../scxml/state-machine.js";
import { reviveNumbers } from "../sandbox/transfer.js";
import { type HeldValues, type MachineRecord, SnapshotError } from "./format.js";
import { unescapeKey } from "../sandbox/keys.js";
import { kindOfModel } from "./models.js";
import type { GraphNode, Path } from "./values/graph.js";
import { reflect } from "./values/reflect.js";
import { xmlChild } from "./values/xml.js";

interface OldRecord extends SavedState, Pick<MachineRecord, "chart" | "givenToScripts" | "children"> {
  /** In version 1 the sandbox counted as `own`, a model with its own `saveData`. */
  readonly model: "none" | "script" | "own";
  readonly initialValues: string;
  readonly values: string;
}

interface OldValues extends SavedEvents {
  readonly data: unknown;
  readonly calls: readonly SavedCall[];
}

interface OldScriptData {
  readonly variables: QVariantMap;
  readonly event: EventRecord | undefined;
  readonly _event: unknown;
}

/** The key under which an instance names its class. */
const CLASS_KEY = "@";
const ERROR_CLASSES = [Error, EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];

function reviveError([name, message, fields]: [string, string, object?]): Error {
  return Object.assign(new (ERROR_CLASSES.find((type) => type.name === name) ?? Error)(message), fields);
}

/** The sandbox wrote a function as `["Definition", '"a"."b"', fields]`, which is not quite devalue's way. */
function mendDefinitions(text: string): string {
  const rows = JSON.parse(text) as unknown[];
  const append = (row: unknown): number => rows.push(row) - 1;
  for (const row of rows.slice()) {
    if (!Array.isArray(row) || row[0] !== "Definition") continue;
    const keys = (row[1] as string).match(/"(?:[^"\\]|\\.)*"/g)!.map((key) => append(JSON.parse(key)));
    row.splice(1, 2, append([append(keys), row[2]]));
  }
  return JSON.stringify(rows);
}

/** Revives values with a placeholder for each function and prototype, and writes them as a graph. */
class Transcriber {
  readonly #externals: ReadonlyMap<string, unknown>;
  readonly #read: (text: string) => unknown;
  readonly #placeholders = new Map<string, object>();
  readonly #nodes = new Map<unknown, GraphNode>();

  constructor(externals: ReadonlyMap<string, unknown>, read: (text: string) => unknown) {
    this.#externals = externals;
    this.#read = read;
    for (const [name, value] of externals) this.#nodes.set(value, { kind: "External", name });
  }

  revive(text: string): unknown {
    const revivers = {
      External: ([name]: [string]) => {
        if (!this.#externals.has(name)) throw new SnapshotError(`the snapshot needs '${name}' among the 'externals'`);
        return this.#externals.get(name);
      },
      Definition: ([path, fields]: [Path, object]) =>
        Object.assign(this.#placeholder("Function", ["variables", ...path]), fields),
      Error: reviveError,
      Failure: reviveError,
      Numbers: reviveNumbers,
      XmlDocument: this.#read,
      XmlNode: ([parent, nodeType, position]: [unknown, number, number]) => xmlChild(parent, position, nodeType),
    };
    const set = (target: QVariantMap, key: string | number, value: unknown): void => {
      if (key !== CLASS_KEY) return setEntry(target, unescapeKey(String(key)), value);
      Object.setPrototypeOf(target, this.#placeholder("Object", [...this.#nodes.get(value)!.path!, "prototype"]));
    };
    return parse(text, revivers, { operations: { set } });
  }

  write(state: object, variables?: QVariantMap): string {
    const holders = [...this.#placeholders.values(), ...(variables ? [variables] : [])];
    if (variables) this.#nodes.set(variables, { kind: "Known", name: "this" });
    const { graph } = reflect(variables ? { variables, state } : { state }, {
      substitute: (value) => this.#nodes.get(value),
      listedKeys: new Map(holders.map((holder) => [holder, Object.keys(holder)])),
      read: this.#read,
    });
    return JSON.stringify(graph);
  }

  #placeholder(kind: string, path: Path): object {
    const key = JSON.stringify(path);
    const placeholder = this.#placeholders.get(key) ?? {};
    this.#placeholders.set(key, placeholder);
    this.#nodes.set(placeholder, { kind, path });
    return placeholder;
  }
}

/** Upgrades one machine, and leaves its children as they are. The result cannot migrate, since it has no state ids. */
export function upgrade(
  saved: unknown,
  machine: QScxmlStateMachine,
  externals: ReadonlyMap<string, unknown>,
): MachineRecord {
  const old = saved as OldRecord;
  const transcriber = new Transcriber(externals, valueRules(sessionOf(machine).plan.rules).readPayload);
  const { data, calls, ...events } = transcriber.revive(old.values) as OldValues;
  const isSandboxed = old.model === "own" && kindOfModel(machine.dataModel()) === "sandbox";
  const { variables, ...current } = ((old.model === "script" && data) || {}) as Partial<OldScriptData>;
  const held: HeldValues = {
    ...events,
    ...current,
    initialValues: transcriber.revive(old.initialValues) as QVariantMap,
    requests: calls.map(({ request }) => request),
    data: old.model === "own" && !isSandboxed ? data : undefined,
  };
  const record: MachineRecord = {
    ...old,
    stateKeys: {},
    outerStates: [],
    boundData: [],
    model: isSandboxed ? "sandbox" : old.model,
    isSandboxed,
    values: transcriber.write(held, variables),
    sendTypes: events.timers.map(({ type }) => type).filter(Boolean),
    calls: calls.map((call) => ({ ...call, key: "" })),
  };
  if (!isSandboxed || typeof data !== "string") return record;
  const [guestVariables, event, _event] = transcriber.revive(mendDefinitions(data)) as [QVariantMap, unknown, unknown];
  return { ...record, givenToScripts: [], guestValues: transcriber.write({ event, _event }, guestVariables) };
}
