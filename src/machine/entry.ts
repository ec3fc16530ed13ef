import { computeEntrySet } from "../statechart/entry-set.js";
import type { Block } from "./actions.js";
import type { Engine } from "./engine.js";
import type { Follow } from "./features/features.js";
import type { State, Transition } from "./plan.js";

/** What one transition enters. */
export interface Entry {
  /** In document order. */
  readonly states: readonly State[];
  /** The content of initial and default history transitions, each with the state after whose `<onentry>` it runs. */
  readonly defaultContent: readonly (readonly [State, Block])[] | undefined;
}

/** Works out what `transition` enters, once the states that it leaves have been left. */
export function planEntry(transition: Transition, { plan, configuration }: Engine): Entry {
  const { history } = plan.features;
  let defaultContent: [State, Block][] | undefined;
  let usesHistory = false;
  const resolve = ({ targets, targetsHistory }: Transition): readonly State[] => {
    usesHistory ||= targetsHistory;
    return targetsHistory ? history!.resolve(configuration, targets, follow) : targets;
  };
  const follow: Follow = (initial, state) => {
    if (initial.action) (defaultContent ??= []).push([state, initial.action]);
    return resolve(initial);
  };
  const targets = resolve(transition);
  const enterBelow = (top: State): State[] => computeEntrySet(top, targets, (state) => follow(state.initial!, state));
  const states = usesHistory
    ? history!.entrySet(configuration, transition, enterBelow)
    : enterBelow(transition.domain!);

  const entry: Entry = { states, defaultContent };
  if (!usesHistory) transition.entry = entry;
  return entry;
}
