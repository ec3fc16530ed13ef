import type { Engine } from "./engine.js";
import { type Entry, planEntry } from "./entry.js";
import type { State, Transition } from "./plan.js";
import type { Selection } from "./selection.js";

/**
 * Leaves states, runs the transitions' content and enters states. As in Qt, a state's `false` follows its own
 * `<onexit>`, and the `true`s come together at the end.
 */
export function microstep(engine: Engine, selection: Selection): void {
  if (selection.count > 1) return engine.plan.features.parallel!.microstep(engine, selection);
  const transition = selection.transitions[0]!;
  const { domain, action } = transition;
  if (domain !== undefined) exitStates(engine, domain, domain);
  engine.observer?.statesExited();
  if (action !== undefined) action(engine);
  engine.observer?.transitionsTriggered([transition]);
  if (domain !== undefined) enterTargets(engine, transition);
  else engine.observer?.statesEntered([]);
}

export function enterTargets(engine: Engine, transition: Transition): void {
  const entry = transition.entry ?? planEntry(transition, engine);
  enterStates(engine, entry);
  signalEntry(engine, entry);
  engine.observer?.statesEntered(entry.states);
}

export function signalEntry({ stateSignals }: Engine, { states }: Entry): void {
  if (stateSignals === undefined) return;
  for (let i = 0; i < states.length; i++) stateSignals[states[i]!.index]?.emit(true);
}

/** Leaves the active states below `stop` in the chain that `member` belongs to, in reverse document order. */
export function exitStates(engine: Engine, member: State, stop: State): void {
  const { configuration } = engine;
  const tip = configuration.tipOf(member);
  engine.plan.history?.record(configuration, tip, stop);
  const { regions } = tip;
  if (regions !== undefined) for (let i = regions.length - 1; i >= 0; i--) exitStates(engine, regions[i]!, tip);
  // While no slot or inspector watches, leaving is only bookkeeping. An `<onexit>` may connect one, so it ends this.
  let isUnwatched = engine.stateSignals === undefined && engine.observer === undefined;
  for (let state = tip; state !== stop; state = state.parent!) {
    if (isUnwatched && !state.hasWork) {
      configuration.delete(state);
    } else {
      isUnwatched = false;
      state.onExit?.(engine);
      engine.deactivate(state);
    }
  }
}

export function enterStates(engine: Engine, { states, defaultContent }: Entry): void {
  const { configuration } = engine;
  for (let i = 0; i < states.length; i++) {
    const state = states[i]!;
    configuration.add(state);
    if (state.hasWork) doEntryWork(engine, state);
    if (defaultContent !== undefined) for (const [owner, block] of defaultContent) if (owner === state) block(engine);
  }
}

function doEntryWork(engine: Engine, state: State): void {
  engine.invocations?.schedule(state);
  if (state.row.data !== undefined) engine.plan.features.content!.bindData(engine, state);
  state.onEntry?.(engine);
  if (state.isFinal) engine.plan.features.final!.reach(engine, state);
}
