import { scriptStateOf } from "../datamodel/ecmascript-model.js";
import type { Engine } from "../engine/engine.js";
import { planEntry } from "../engine/entry.js";
import { type EventFields, QScxmlEvent } from "../events/event.js";
import { byDomain } from "../engine/features/parallel.js";
import type { State, Transition } from "../engine/plan.js";
import { Selection } from "../engine/selection.js";

export interface Microstep {
  readonly exited: readonly State[];
  readonly transitions: readonly Transition[];
  readonly entered: readonly State[];
}

/** Works out the microstep that `event` would cause, with the engine's own selection. `lastEvent` is put back. */
export function previewMicrostep(engine: Engine, event: EventFields, lastEvent: QScxmlEvent | undefined): Microstep {
  const { configuration, plan, model } = engine;
  const selection = new Selection();
  const scripted = scriptStateOf(model);
  const current = scripted?.event ?? lastEvent;
  const scope = scripted?.scope ?? {};
  const variables = Object.entries(scope);
  // A guard that fails here is false and raises nothing.
  const bystander: Partial<Engine> = { configuration, plan, model, fail: () => false };
  model.setScxmlEvent(new QScxmlEvent(undefined, event));
  try {
    selection.select(bystander as Engine, plan.descriptors.classOf(event.name));
  } finally {
    // A guard such as `tries++ < 3` must count only once.
    for (const [name, value] of variables) if (!Object.is(scope[name], value)) scope[name] = value;
    model.setScxmlEvent(current ?? new QScxmlEvent());
  }

  const transitions = selection.transitions.slice(0, selection.count);
  const moves = transitions.filter(({ domain }) => domain).sort(byDomain);
  const exited = moves.flatMap(({ domain }) => configuration.descendants(domain!)).reverse();
  const { history } = configuration;
  try {
    // History is recorded first, in a copy, since a state may be left and entered again through its own history.
    configuration.history = new Map(history);
    for (const state of exited) if (state.histories) plan.history!.record(configuration, state, state.parent!);
    const entered = moves.flatMap((move) => (move.entry ?? planEntry(move, engine)).states);
    return { exited, transitions, entered };
  } finally {
    configuration.history = history;
  }
}
