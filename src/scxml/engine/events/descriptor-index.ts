import { matchingPrefixes } from "../../events/descriptors.js";
import { type EventFields, eventFields, EXTERNAL_EVENT } from "../../events/event.js";
import type { Plan, State, Transition } from "../plan.js";

/** Event names that are no descriptor of the chart are remembered up to this many, so that memory stays flat. */
const MOST_REMEMBERED_NAMES = 1024;

/**
 * All event names that match the same transitions. The longest descriptor that matches a name decides which others
 * do, so there is one class for each descriptor of the chart. Its answers are worked out once for each state.
 */
export class EventClass {
  /** The matching transitions by their source, in document order. */
  readonly bySource = new Map<State, Transition[]>();
  /** By the index of a parallel state: the regions in which there can be a candidate. */
  readonly regions: (readonly State[] | undefined)[] = [];
  readonly #candidates: (Transition[] | undefined)[] = [];

  /** The transitions must be in document order. */
  constructor(transitions: Transition[]) {
    for (const transition of transitions) append(this.bySource, transition.source, transition);
  }

  /** The matching transitions of a state and its ancestors, in the order in which they are tried. */
  candidates(state: State): Transition[] {
    return (this.#candidates[state.index] ??= this.#inherited(state));
  }

  #inherited(state: State | undefined): Transition[] {
    let found: Transition[] = [];
    for (; state; state = state.parent) found = found.concat(this.bySource.get(state) ?? []);
    return found;
  }
}

function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (!list) lists.set(key, [item]);
  else if (list.at(-1) !== item) list.push(item);
}

/** Interns event names, so that the stepper does one lookup for each event and no matching. */
export class DescriptorIndex {
  /** The transitions that name each descriptor. */
  readonly transitions = new Map<string, Transition[]>();
  /** Absent if the chart has no eventless transition. */
  readonly eventless: EventClass | undefined;
  readonly #boundaries: string;
  readonly #events = new Map<string, EventFields>();

  constructor(plan: Plan) {
    const eventless: Transition[] = [];
    for (const state of plan.states) {
      for (const index of state.row.transitions ?? []) {
        const transition = plan.transitions[index]!;
        if (!transition.row.events) eventless.push(transition);
        else for (const descriptor of transition.row.events) append(this.transitions, descriptor, transition);
      }
    }
    this.eventless = eventless.length > 0 ? new EventClass(eventless) : undefined;
    this.#boundaries = plan.rules.descriptorBoundaries;
  }

  classOf(name: string): EventClass {
    return this.plainEvent(name).eventClass!;
  }

  /** The application's event with that name and no data. It is shared, so submitting it allocates nothing. */
  plainEvent(name: string): EventFields {
    return this.#events.get(name) ?? this.#intern(name);
  }

  #intern(name: string): EventFields {
    const prefixes = matchingPrefixes(name, this.#boundaries).filter((prefix) => this.transitions.has(prefix));
    const longest = prefixes.at(-1) ?? "*";
    const event = eventFields(name, EXTERNAL_EVENT);
    event.eventClass = name === longest ? this.#classFor(["*", ...prefixes]) : this.classOf(longest);
    const hasRoom = this.#events.size < this.transitions.size + MOST_REMEMBERED_NAMES;
    if (name === longest || hasRoom) this.#events.set(name, event);
    return event;
  }

  #classFor(descriptors: string[]): EventClass {
    const matching = new Set(descriptors.flatMap((descriptor) => this.transitions.get(descriptor) ?? []));
    return new EventClass([...matching].sort((a, b) => a.index - b.index));
  }
}
