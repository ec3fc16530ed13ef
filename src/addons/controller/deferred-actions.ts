import { descriptorPrefix, matchingPrefixes } from "../../scxml/events/descriptors.js";
import type { Action } from "./action.js";

interface Entry {
  readonly action: Action;
  /** A sequence number: an action that was deferred earlier has a lower one. */
  readonly serial: number;
  next?: Entry;
}

/** A linked list of the actions of one name that all have a payload, or all have none. */
interface Group {
  readonly key: string;
  readonly prefixes: readonly string[];
  /** The serial of the entry with which the group began. No entry in the group is older. */
  readonly serial: number;
  first: Entry;
  last: Entry;
}

interface Position {
  readonly group: Group;
  readonly entry: Entry;
  readonly previous: Entry | undefined;
}

/** The actions that wait for a transition, indexed by descriptor so that only those accepted now are looked at. */
export class DeferredActions {
  size = 0;
  readonly #boundaries: string;
  readonly #groups = new Map<string, Group>();
  /** For each descriptor, the groups whose name it matches, oldest first. */
  readonly #groupsByPrefix = new Map<string, Set<Group>>();
  #nextSerial = 0;

  /** `boundaries` are the dialect's `descriptorBoundaries`. */
  constructor(boundaries: string) {
    this.#boundaries = boundaries;
  }

  add(action: Action): void {
    this.size++;
    const entry = { action, serial: this.#nextSerial++ };
    const key = `${action.data === undefined} ${action.id}`;
    const known = this.#groups.get(key);
    if (known) {
      known.last = known.last.next = entry;
      return;
    }
    const prefixes = ["", ...matchingPrefixes(action.id, this.#boundaries)];
    const group = { key, prefixes, serial: entry.serial, first: entry, last: entry };
    this.#groups.set(key, group);
    for (const prefix of prefixes) {
      this.#groupsByPrefix.set(prefix, (this.#groupsByPrefix.get(prefix) ?? new Set<Group>()).add(group));
    }
  }

  /** Removes the oldest action that matches one of the descriptors and passes the test. */
  take(descriptors: readonly string[], isTaken: (action: Action) => boolean): Action | undefined {
    let oldest: Position | undefined;
    for (const descriptor of descriptors) {
      for (const group of this.#groupsByPrefix.get(descriptorPrefix(descriptor)) ?? []) {
        const limit = oldest?.entry.serial ?? Infinity;
        if (group.serial > limit) break;
        oldest = findIn(group, limit, isTaken) ?? oldest;
      }
    }
    if (oldest) this.#remove(oldest);
    return oldest?.entry.action;
  }

  /** Oldest first. */
  toArray(): Action[] {
    const entries: Entry[] = [];
    for (const { first } of this.#groups.values()) {
      for (let entry: Entry | undefined = first; entry; entry = entry.next) entries.push(entry);
    }
    return entries.sort((a, b) => a.serial - b.serial).map(({ action }) => action);
  }

  #remove({ group, entry, previous }: Position): void {
    this.size--;
    if (previous) {
      previous.next = entry.next;
      if (!entry.next) group.last = previous;
    } else if (entry.next) {
      group.first = entry.next;
    } else {
      this.#groups.delete(group.key);
      for (const prefix of group.prefixes) {
        const groups = this.#groupsByPrefix.get(prefix)!;
        groups.delete(group);
        if (groups.size === 0) this.#groupsByPrefix.delete(prefix);
      }
    }
  }
}

/** The first entry before the serial `limit` that passes the test. */
function findIn(group: Group, limit: number, isTaken: (action: Action) => boolean): Position | undefined {
  let previous: Entry | undefined;
  for (let entry: Entry | undefined = group.first; entry && entry.serial < limit; entry = entry.next) {
    if (isTaken(entry.action)) return { group, entry, previous };
    // Without a payload all actions of the group look alike to a guard, so the later ones would fail too.
    if (entry.action.data === undefined) break;
    previous = entry;
  }
  return undefined;
}
