// XState persists a context as it is, and no waiting events. JSON then drops functions and `undefined`, and changes a Map, a
// Date or NaN. So a persisted snapshot gets one more member, which holds all that exactly.
import type { AnyActorScope, AnyEventObject, AnyMachineSnapshot, AnyStateMachine } from "xstate";
import { cached } from "../../../core/collections.js";
import { copyVariant } from "../../../core/variant/plain-values.js";
import { copyContext } from "../context-copy.js";
import type { ChartData } from "../data.js";
import type { ChartFunctions } from "./functions.js";
import type { ChartContext } from "../options.js";
import { Outbox, type Pending } from "./outbox.js";
import { readSupplement, unfitForJson, type Unwritable, writeSupplement } from "./supplement.js";
import { restOf, startTimer } from "../timers.js";

const NOTHING_PENDING: Pending = { timers: [] };

interface Persisted {
  context: ChartContext;
  qscxml?: string | Unwritable;
}

/** Makes a machine, and those that `provide` makes of it, persist all that its chart holds and wait for any delay. */
export function completeMachine(machine: AnyStateMachine, data: ChartData, functions: ChartFunctions): AnyStateMachine {
  const provide = machine.provide.bind(machine);
  const getInitialSnapshot = machine.getInitialSnapshot.bind(machine);
  const transition = machine.transition.bind(machine);
  const getPersistedSnapshot = machine.getPersistedSnapshot.bind(machine);
  const restoreSnapshot = machine.restoreSnapshot.bind(machine);

  const outboxes = new WeakMap<AnyActorScope, Outbox>();
  const outboxOf = (actor: AnyActorScope): Outbox => cached(outboxes, actor, () => new Outbox(actor));
  // XState does not say whose snapshot is being persisted.
  const owners = new WeakMap<object, Outbox>();
  const noted = <Snapshot extends AnyMachineSnapshot>(snapshot: Snapshot, outbox: Outbox): Snapshot => {
    owners.set(snapshot, outbox);
    return snapshot;
  };

  machine.provide = (implementations) => completeMachine(provide(implementations), data, functions);
  machine.getInitialSnapshot = (actor, input) => {
    const outbox = outboxOf(actor);
    return noted(getInitialSnapshot(outbox.scope as typeof actor, input), outbox);
  };
  machine.transition = (snapshot, event: AnyEventObject, actor) => {
    const outbox = outboxOf(actor);
    outbox.take(event);
    data.eventValues.delete(event);
    const rest = restOf(event);
    if (rest) actor.defer(() => startTimer(actor, rest));
    return noted(rest ? snapshot : transition(snapshot, event, outbox.scope as typeof actor), outbox);
  };
  machine.getPersistedSnapshot = (snapshot, options) => {
    const all = snapshot.context as ChartContext;
    // XState and JSON would fail at these, so only the supplement holds them.
    const context = { ...all, ...Object.fromEntries(unfitForJson(all).map((name) => [name, null])) };
    const persisted = getPersistedSnapshot({ ...snapshot, context }, options) as ReturnType<
      typeof getPersistedSnapshot
    > &
      Persisted;
    // XState puts marks in place of the actors that custom actions have spawned.
    const marked = Object.fromEntries(
      Object.entries(persisted.context).filter(([name, value]) => !Object.is(value, context[name])),
    );
    const pending = snapshot.status === "active" ? owners.get(snapshot)?.pending() : undefined;
    const qscxml = writeSupplement({ ...data.copier.peek(all), ...marked }, pending ?? NOTHING_PENDING, functions);
    // One that cannot be written comes first, so that JSON fails there and gives the path.
    return typeof qscxml === "string"
      ? { ...persisted, qscxml }
      : Object.assign({ qscxml }, persisted, { context: { ...all, ...marked } });
  };
  machine.restoreSnapshot = (persisted, actor) => {
    const { qscxml, ...plain } = persisted as typeof persisted & Persisted;
    const supplement = typeof qscxml === "string" ? readSupplement(qscxml, functions) : undefined;
    let context = qscxml ? plain.context : copyVariant(plain.context);
    if (supplement) context = data.copier.publish({ ...copyContext(context), ...supplement.context });
    if (!qscxml) functions.complete(context);
    const outbox = outboxOf(actor);
    outbox.restore(supplement ?? (qscxml as Unwritable | undefined) ?? NOTHING_PENDING);
    return noted(restoreSnapshot(Object.assign(plain, { context }), actor), outbox);
  };
  return machine;
}
