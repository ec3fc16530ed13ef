// Carries a saved machine over to an edited chart. A snapshot numbers its states and services, and keeps a key for each
// by which they are found again here.
import { cached } from "../../../core/collections.js";
import type { InvokePlace, SavedState } from "../../../scxml/engine/saved-state.js";
import { isScxmlInvokeType } from "../../../scxml/invoke/invocations.js";
import { partsOf, type QScxmlTableData } from "../../../scxml/table-data.js";
import type { StateRow, Table } from "../../../scxml/table.js";
import { type MachineRecord, type ServiceRecord, SnapshotError } from "../format.js";
import { dataIn } from "../models.js";
import { refuseRenaming, type Renamings } from "./renamings.js";

const isHistory = ({ type }: StateRow): boolean => type === "deep" || type === "shallow";

const keysByTable = new WeakMap<Table, string[]>();
const keysOf = (table: Table): string[] => cached(keysByTable, table, () => computeKeys(table));

/** A state's key is its id. Without one, it is its parent's key and its place among the siblings that have none. */
function computeKeys(table: Table): string[] {
  const keys = [""];
  const unnamed = new Map<number, number>();
  for (const { id, parent } of table.states.slice(1)) {
    if (!id) unnamed.set(parent, (unnamed.get(parent) ?? 0) + 1);
    keys.push(id || `${keys[parent]} (unnamed state ${unnamed.get(parent)})`);
  }
  return keys;
}

/** What {@link migrate} needs to know of the chart in which a machine is saved. */
export function landmarksOf(
  table: Table,
  saved: SavedState,
): Pick<MachineRecord, "stateKeys" | "outerStates" | "boundData"> {
  const { configuration, history } = saved;
  const keys = keysOf(table);
  const histories = history.length > 0 ? table.states.flatMap((row, state) => (isHistory(row) ? state : [])) : [];
  const bound = new Set(saved.bound);
  const pending = table.states.flatMap(({ data }, state) => (bound.has(state) ? [] : dataIn(table, data)));
  const pendingNames = new Set(pending.map(([name]) => name));
  return {
    stateKeys: Object.fromEntries(
      [configuration, history, histories, saved.bound].flat(3).map((state) => [state, keys[state]!]),
    ),
    outerStates: [...new Set(configuration.map((state) => table.states[state]!.parent))],
    boundData: table.dataNames.map((id) => table.strings[id]!).filter((name) => !pendingNames.has(name)),
  };
}

/** `#id` or, for an `<invoke>` without an id, what it invokes. A registered type is a part of either. */
export function invokeKey(tableData: QScxmlTableData, { state, position }: InvokePlace): string {
  const { table, code } = partsOf(tableData);
  const { id, child, source, type, expr } = table.invokes[table.states[state]!.invokes![position]!]!;
  const chart =
    code.invoker?.children[child ?? -1]?.name() || (source ?? table.strings[table.evaluators[expr]?.expr ?? -1]);
  const registeredType = typeof type === "string" && !isScxmlInvokeType(type) && `(${type})`;
  return [table.strings[id] ? `#${table.strings[id]}` : chart, registeredType].filter(Boolean).join(" ");
}

class Migration {
  readonly #record: MachineRecord;
  readonly #tableData: QScxmlTableData;
  readonly #states: readonly StateRow[];
  readonly #keys: readonly string[];
  readonly #byKey: ReadonlyMap<string, number>;
  readonly #children: number[][];
  readonly #renamings: Renamings;

  constructor(record: MachineRecord, tableData: QScxmlTableData, renamings: Renamings) {
    this.#record = record;
    this.#tableData = tableData;
    this.#states = partsOf(tableData).table.states;
    this.#keys = keysOf(partsOf(tableData).table);
    this.#byKey = new Map(this.#keys.map((key, state) => [key, state]));
    this.#renamings = renamings;
    this.#children = this.#states.map(() => []);
    this.#states.forEach((row, state) => this.#children[row.parent]?.push(state));
  }

  migrate(): MachineRecord {
    const record = this.#record;
    const configuration = record.hasEntered ? this.#configuration() : [];
    const active = new Set(configuration);
    const taken = new Set<string>();
    const move = <Service extends ServiceRecord>(service: Service): Service => ({
      ...service,
      ...this.#place(service, active, taken),
    });
    return {
      ...record,
      configuration,
      history: this.#history(),
      bound: this.#bound(active),
      scheduled: record.scheduled.flatMap((state) => this.#find(state)).filter((state) => active.has(state)),
      children: record.children.map(move),
      calls: record.calls.map(move),
    };
  }

  /** The states that take the place of a saved one; none if it is gone. */
  #find(saved: number): number[] {
    const key = this.#record.stateKeys[saved]!;
    const [id] = key.split(" ") as [string];
    const targets = this.#renamings.get(id) ?? [id];
    return targets.flatMap((target) => {
      if (target !== id && !this.#byKey.has(target)) refuseRenaming(id, target, this.#keys);
      return this.#byKey.get(target + key.slice(id.length)) ?? [];
    });
  }

  #require(saved: number, role: string): number[] {
    const found = this.#find(saved);
    const key = this.#record.stateKeys[saved]!;
    if (found.length === 0)
      throw new SnapshotError(`the state '${key}', which ${role}, is gone; map it in migrate.states`);
    if (found.some((state) => isHistory(this.#states[state]!)))
      throw new SnapshotError(`the state '${key}', which ${role}, has become a history state`);
    return found;
  }

  /** The states with their ancestors below `top`, parents first. */
  #withAncestors(states: readonly number[], top: number): number[] {
    const lineage = (state: number): number[] => {
      const found = [];
      for (let at = state; at > top; at = this.#states[at]!.parent) found.push(at);
      return found.reverse();
    };
    return [...new Set(states.flatMap(lineage))];
  }

  #checkCompleteness(states: readonly number[]): void {
    const active = new Set(states);
    for (const state of states) {
      const children = this.#children[state]!.filter((child) => !isHistory(this.#states[child]!));
      const idle = children.filter((child) => !active.has(child)).map((child) => this.#keys[child]);
      const name = this.#keys[state];
      if (idle.length > 0 && this.#states[state]!.type === "parallel") {
        throw new SnapshotError(
          `the region '${idle[0]}' of the active state '${name}' is not active; map a state to several in migrate.states`,
        );
      }
      if (idle.length > 0 && idle.length === children.length) {
        throw new SnapshotError(`the active state '${name}' now has children; map it to one of them in migrate.states`);
      }
    }
  }

  /** The new configuration: the saved innermost states, with the ancestors that they have in the edited chart. */
  #configuration(): number[] {
    const { configuration, status, stateKeys, outerStates } = this.#record;
    const outer = new Set(outerStates);
    const innermost = configuration
      .filter((saved) => !outer.has(saved))
      .flatMap((saved) => this.#require(saved, "is active"));
    const active = new Set(this.#withAncestors(innermost, 0));
    const kept = configuration.flatMap((saved) =>
      stateKeys[saved]!.includes(" ") ? this.#find(saved) : this.#require(saved, "is active"),
    );
    const states = this.#withAncestors(
      kept.filter((state) => active.has(state)),
      0,
    );
    this.#checkExclusion(states, "the machine is in");
    this.#checkCompleteness(states);
    const final = states.find((state) => this.#states[state]!.type === "final" && this.#states[state]!.parent === 0);
    const isFinished = status === "idle" || status === "finishing";
    if (isFinished && final === undefined)
      throw new SnapshotError(`the machine has finished in '${this.#keys[states[0]!]}', which is no longer its end`);
    if (!isFinished && final !== undefined)
      throw new SnapshotError(`the state '${this.#keys[final]}' now ends the machine, which has not finished`);
    return states;
  }

  /** The states whose `<data>` count as bound. Data with a value is not bound again, wherever an edit has put it. */
  #bound(active: ReadonlySet<number>): number[] {
    const names = new Set(this.#record.boundData);
    const entered = new Set([...this.#record.bound.flatMap((state) => this.#find(state)), ...active]);
    return this.#states.flatMap(({ data }, state) => {
      const hasValues =
        entered.has(state) || dataIn(partsOf(this.#tableData).table, data).some(([name]) => names.has(name));
      return data !== undefined && hasValues ? state : [];
    });
  }

  #history(): SavedState["history"] {
    const { history, stateKeys } = this.#record;
    const claimed = new Set(
      history.length > 0 ? Object.keys(stateKeys).flatMap((saved) => this.#find(Number(saved))) : [],
    );
    return history.flatMap(([saved, held]) => {
      const name = `the history state '${stateKeys[saved]}'`;
      const found = this.#find(saved);
      if (found.some((state) => !isHistory(this.#states[state]!))) throw new SnapshotError(`${name} is no longer one`);
      if (found.length > 0) return found.map((state) => [state, this.#memory(state, held, name)] as const);
      // The memory of a removed history state is dropped, unless the state seems to have been renamed.
      const parents = held
        .flatMap((state) => this.#withAncestors(this.#find(state), 0))
        .map((state) => this.#states[state]!.parent);
      const heir = parents
        .flatMap((parent) => this.#children[parent]!)
        .find((state) => isHistory(this.#states[state]!) && !claimed.has(state));
      if (heir === undefined) return [];
      throw new SnapshotError(`${name} is gone; if it is now '${this.#keys[heir]}', map it in migrate.states`);
    });
  }

  /** A history state's memory in the edited chart. It may be incomplete: below it, initial states are entered. */
  #memory(history: number, held: readonly number[], name: string): number[] {
    const { parent, type } = this.#states[history]!;
    const states = held.flatMap((saved) => this.#require(saved, `${name} remembers`));
    const stray = states.find(
      (state) => !this.#withAncestors([this.#states[state]!.parent], parent - 1).includes(parent),
    );
    if (stray !== undefined)
      throw new SnapshotError(`${name} remembers '${this.#keys[stray]}', which is no longer inside its parent`);
    const below = this.#withAncestors(states, parent);
    this.#checkExclusion(below, `${name} remembers`);
    return type === "deep" ? [...new Set(states)] : below.filter((state) => this.#states[state]!.parent === parent);
  }

  #checkExclusion(states: readonly number[], role: string): void {
    const chosen = new Map<number, number>();
    for (const state of states) {
      const { parent } = this.#states[state]!;
      if (chosen.has(parent) && this.#states[parent]!.type !== "parallel") {
        throw new SnapshotError(
          `${role} both '${this.#keys[chosen.get(parent)!]}' and '${this.#keys[state]}', which now exclude each other`,
        );
      }
      chosen.set(parent, state);
    }
  }

  /** Finds a running service's `<invoke>`. Only an `<invoke>` with an id may have moved to another active state. */
  #place(service: ServiceRecord, active: ReadonlySet<number>, taken: Set<string>): InvokePlace {
    const { key, state: saved } = service;
    const own = this.#find(saved).filter((state) => active.has(state));
    const matchIn = (states: Iterable<number>): InvokePlace | undefined => {
      for (const state of states) {
        const { invokes = [] } = this.#states[state]!;
        const fits = (position: number): boolean => {
          if (position >= invokes.length || taken.has(`${state} ${position}`)) return false;
          const other = invokeKey(this.#tableData, { state, position });
          // A state's only invoked chart may have got another name.
          return (
            other === key ||
            ("machine" in service && invokes.length === 1 && !key.startsWith("#") && !other.startsWith("#"))
          );
        };
        const position = fits(service.position) ? service.position : [...invokes.keys()].find(fits);
        if (position !== undefined) return { state, position };
      }
    };
    const place = matchIn(own) ?? (key.startsWith("#") ? matchIn(active) : undefined);
    const name = key ? ` '${key.replace(/^#/, "")}'` : "";
    if (!place)
      throw new SnapshotError(
        `the service${name} of the state '${this.#record.stateKeys[saved]}' is running, and its <invoke> is gone`,
      );
    taken.add(`${place.state} ${place.position}`);
    return place;
  }
}

/** Renumbers a record for an edited chart. It throws a `SnapshotError` that names what no longer fits. */
export function migrate(record: MachineRecord, tableData: QScxmlTableData, renamings: Renamings): MachineRecord {
  return new Migration(record, tableData, renamings).migrate();
}
