// The option `migrate.states`. One map serves a machine and all that it invokes, whose charts may use the same ids.
import { wrongArgument } from "../../../core/arguments.js";
import { suggestNearest } from "../../../core/nearest-name.js";
import { isPlainObject } from "../../../core/variant/plain-values.js";
import { partsOf, type QScxmlTableData } from "../../../scxml/table-data.js";
import { type RestoreOptions, SnapshotError } from "../format.js";

/** New ids by old ones. */
export type Renamings = ReadonlyMap<string, readonly string[]>;

/** Reads `options.migrate`. Undefined if the chart must be unchanged. */
export function renamingsOf({ migrate = false }: RestoreOptions): Renamings | undefined {
  if (typeof migrate === "boolean") return migrate ? new Map() : undefined;
  if (!isPlainObject(migrate) || Object.keys(migrate).some((key) => key !== "states")) {
    wrongArgument("options.migrate", "a boolean, or an object with only 'states'", migrate);
  }
  const { states = {} } = migrate;
  if (!isPlainObject(states)) wrongArgument("options.migrate.states", "a plain object", states);
  return new Map(
    Object.entries(states).map(([id, targets]) => {
      if (typeof targets !== "string" || !targets.trim())
        wrongArgument(`options.migrate.states.${id}`, "a state's id", targets);
      return [id, targets.trim().split(/\s+/)];
    }),
  );
}

export function refuseRenaming(id: string, target: string, known: Iterable<string>): never {
  throw new SnapshotError(
    `the state '${id}' is mapped to '${target}', which the chart lacks${suggestNearest(target, known)}`,
  );
}

/** A chart and all that it is known to invoke. */
function chartsBelow(tableData: QScxmlTableData): QScxmlTableData[] {
  const charts = new Set([tableData]);
  for (const chart of charts) for (const child of partsOf(chart).code.invoker?.children ?? []) charts.add(child);
  return [...charts];
}

const idsIn = (charts: QScxmlTableData[]): Set<string> =>
  new Set(charts.flatMap((chart) => partsOf(chart).table.states.map(({ id }) => id)));

/** Finds a misspelt id at once, and not only when a snapshot happens to be in that state. */
export function checkRenamings(tableData: QScxmlTableData, renamings: Renamings): void {
  const charts = chartsBelow(tableData);
  // A chart that is read at run time may have any id.
  if (charts.some((chart) => partsOf(chart).table.invokes.some(({ child }) => child === undefined))) return;
  const ids = idsIn(charts);
  for (const [id, targets] of renamings)
    for (const target of targets) if (!ids.has(target)) refuseRenaming(id, target, ids);
}

/**
 * The renamings that apply to one machine. An invoked machine takes an entry only for an id that its chart has lost.
 * The top-level machine skips an entry if its chart has the old id and lacks the new.
 */
export function renamingsFor(tableData: QScxmlTableData, isInvoked: boolean, all: Renamings): Renamings {
  const own = idsIn([tableData]);
  return new Map(
    [...all].filter(([id, targets]) => !own.has(id) || (!isInvoked && targets.some((target) => own.has(target)))),
  );
}
