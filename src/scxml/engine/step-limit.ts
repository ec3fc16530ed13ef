import type { Engine } from "./engine.js";
import type { Selection } from "./selection.js";

/**
 * Everything that one application event or timer sets off, in any machine of a family. Events carry their cause, so
 * a loop is caught across runs and across machines, while any number of application events is no loop.
 */
export interface Cause {
  steps: number;
  /** The `<log>` messages, each of which waits in the event loop. */
  logs?: number;
  /** The sources of the transitions taken since half of the step limit was used. They name the loop. */
  loop?: Set<string>;
  /** The errors that have been reported as unhandled, so that a loop reports each once. */
  reported?: Set<unknown>;
}

/** Counts a step that the chart took by itself, and stops its family at the limit. */
export function countStep(engine: Engine, selection: Selection): void {
  const cause = engine.currentCause();
  const limit = engine.family.limits.steps;
  engine.family.meter?.(engine, undefined);
  if (++cause.steps <= limit / 2) return;
  const loop = (cause.loop ??= new Set());
  for (let i = 0; i < selection.count; i++) loop.add(selection.transitions[i]!.source.id);
  if (cause.steps <= limit) return;

  const states = loop.size > 0 ? [...loop] : engine.machine.activeStateNames();
  // If the application resumes the machine, it gets a new allowance.
  cause.steps = 0;
  cause.loop = undefined;
  engine.stopAtLimit(`after ${limit} steps (limits.steps) in a loop through ${states.join(", ")}`, states);
}
