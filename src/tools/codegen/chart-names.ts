// Writes the `ChartNames` type of a chart.
import type { CompiledChart } from "../../compiler/structure.js";
import { type Dialect, rulesOf } from "../../scxml/dialect.js";
import type { SendRow, Table } from "../../scxml/table.js";
import { append } from "../../core/collections.js";
import { literal, quote } from "./literal.js";

/** A `<send>`, with the table that holds its strings. */
interface Send {
  readonly row: SendRow;
  readonly table: Table;
}

const union = (types: Iterable<string>): string => [...new Set(types)].join(" | ") || "never";

function record(entries: Iterable<readonly [string, string]>): string {
  const lines = [...entries].map(([name, type]) => `    ${quote(name)}: ${type};\n`);
  return lines.length > 0 ? `{\n${lines.join("")}  }` : "{}";
}

/**
 * `a`, `a.b` and `a.b.c` for `a.b.c`. Unlike `matchingPrefixes` it keeps `""`, the name of a `<send>` with no event.
 */
function prefixesOf(name: string): string[] {
  return name.split(".").map((_, index, segments) => segments.slice(0, index + 1).join("."));
}

function groupBy<Item>(items: readonly Item[], keysOf: (item: Item) => string[]): [string, Item[]][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) for (const key of keysOf(item)) append(groups, key, item);
  return [...groups];
}

/** The descriptors of the states' transitions. A transition of no state, as under `<scxml>`, is never taken. */
function descriptorsOf({ states, transitions }: Table): string[] {
  const ids = states.flatMap((state) => state.transitions ?? []).sort((first, second) => first - second);
  return ids.flatMap((id) => transitions[id]!.events ?? []);
}

function sendsOf(table: Table): Send[] {
  return table.blocks.flat().flatMap((row) => (row.op === "send" ? { row, table } : []));
}

/** The descriptors of a chart and of those to which it forwards. An unknown service takes everything. */
function acceptedDescriptors(chart: CompiledChart): string[] {
  const receivers = new Set([chart]);
  for (const { table, children } of receivers) {
    for (const { autoforward, child } of table.invokes) {
      if (autoforward && child === undefined) return ["*"];
      if (autoforward) receivers.add(children[child!]!);
    }
  }
  return [...new Set([...receivers].flatMap(({ table }) => descriptorsOf(table)))];
}

/** The type of the data of any of these events. */
function payloadType(sends: readonly Send[], dialect: Dialect): string {
  const lists = sends.map(({ row: { parameters = [], names = [] }, table }) =>
    [...parameters.map(({ name }) => name), ...names].map((id) => table.strings[id] ?? ""),
  );
  const filled = lists.filter((list) => list.length > 0);
  if (filled.length === 0 || sends.some(({ row }) => row.content !== undefined)) return "unknown";
  const members = [...new Set(filled.flat())].map(
    (name) => `${quote(name)}${filled.every((list) => list.includes(name)) ? "" : "?"}: unknown`,
  );
  return `{ ${members.join("; ")} }${filled.length < lists.length ? ` | ${literal(rulesOf(dialect).emptyPayload)}` : ""}`;
}

/** The `<send>`s whose events can reach a chart's queue: its own, and those that its children address to others. */
function incomingSends({ table, children }: CompiledChart): Send[] {
  const fromChildren = [...new Set(children)].flatMap((child) => sendsOf(child.table));
  return [...sendsOf(table), ...fromChildren.filter(({ row }) => (row.target ?? "#_internal") !== "#_internal")];
}

function heardNames(chart: CompiledChart, accepted: readonly string[], isInvoked: boolean): string[] {
  const { invokes } = chart.table;
  const sent = incomingSends(chart).map(({ row }) => row.event ?? "");
  const hasUnknownSender = isInvoked || invokes.some(({ child }) => child === undefined);
  if (hasUnknownSender || accepted.includes("*") || sent.some((name) => typeof name === "number")) return ["string"];
  const names = [...(sent as string[]), ...accepted, "error", ...(invokes.length > 0 ? ["done.invoke"] : [])];
  return names.flatMap(prefixesOf).map(quote);
}

/** `typeNameOf` names the type of an invoked chart, and `declared` the interface of the application's payloads. */
export function chartNamesType(
  chart: CompiledChart,
  dialect: Dialect,
  isInvoked: boolean,
  typeNameOf: (child: CompiledChart) => string,
  declared: string,
): string {
  const { table, children } = chart;
  const accepted = acceptedDescriptors(chart);
  const nameOf = ({ row }: Send): string[] => (typeof row.event === "string" ? [row.event] : []);
  const payloadsBy = (sends: Send[], keysOf: (send: Send) => string[]): [string, string][] =>
    groupBy(sends, keysOf).map(([name, group]) => [name, payloadType(group, dialect)]);
  const payloads = payloadsBy(incomingSends(chart), (send) => nameOf(send).flatMap(prefixesOf));
  const signals = sendsOf(table).filter(({ row }) => row.type === "qt:signal");
  const namedChildren = groupBy(children, (child) => (child.table.name ? [child.table.name] : []));
  const members = {
    state: union(table.states.flatMap(({ id }) => (id ? quote(id) : []))),
    event: union(descriptorsOf(table).flatMap((name) => (name === "*" ? [] : quote(name)))),
    descriptor: accepted.includes("*") ? "string" : union(accepted.map(quote)),
    boundary: union([...rulesOf(dialect).descriptorBoundaries].map(quote)),
    heard: union(heardNames(chart, accepted, isInvoked)),
    payloads: record(payloads.filter(([, type]) => type !== "unknown")),
    declared,
    signals: record(payloadsBy(signals, nameOf)),
    children: record(
      namedChildren.map(([name, group]) => [
        name,
        union(group.map((child) => `$runtime.CompiledStateMachine<${typeNameOf(child)}>`)),
      ]),
    ),
  };
  const lines = Object.entries(members).map(([name, type]) => `  ${name}: ${type};\n`);
  return `{\n${lines.join("")}}`;
}
