import { COMPOUND, PARALLEL } from "../../../core/statechart/node.js";
import { eventFields, INTERNAL_EVENT } from "../../events/event.js";
import type { PayloadRow } from "../../table.js";
import type { Configuration } from "../configuration.js";
import { IDLE, RESTARTING, RUNNING, STOPPED } from "../status.js";
import type { Engine } from "../engine.js";
import type { State } from "../plan.js";
import type { FinalStates } from "./features.js";

function isInFinalState(configuration: Configuration, state: State): boolean {
  const tip = configuration.tipOf(state);
  if (state.kind === COMPOUND) return tip.isFinal && tip.parent === state && configuration.has(tip);
  // From the end, because regions finish in document order and this is asked after each.
  return state.kind === PARALLEL && !state.children.findLast((region) => !isInFinalState(configuration, region));
}

export function evaluateDoneData(engine: Engine, { row: { doneData } }: State, empty: unknown): unknown {
  if (!doneData) return empty;
  const { features, rules } = engine.plan;
  const evaluate = (payload: PayloadRow): unknown => {
    try {
      return features.content!.evaluatePayload(engine, payload, empty);
    } catch (error) {
      engine.fail(error, doneData.context);
      return rules.failedPayload;
    }
  };
  if (!rules.skipsFailedDoneParameters || !doneData.parameters) return evaluate(doneData);
  const entries = doneData.parameters.flatMap((one) => Object.entries(evaluate({ parameters: [one] }) ?? {}));
  return entries.length > 0 ? Object.fromEntries(entries) : rules.failedPayload;
}

/** Drops the timers, runs the `<onexit>` of all active states, which stay active, and ends their services. */
export function exitInterpreter(engine: Engine): void {
  engine.delayedEvents?.drop();
  for (const state of engine.configuration.descendants(engine.plan.root).reverse()) {
    state.onExit?.(engine);
    engine.invocations?.cancel(state);
  }
}

/** Only for generated code: what a chart with `<final>` needs. @hidden */
export const finalStates: FinalStates = {
  reach(engine, state) {
    const parent = state.parent!;
    const grandparent = parent.parent;
    if (!grandparent) {
      engine.isFinishing = true;
      if (engine.status === RUNNING) engine.stop(IDLE);
      else if (engine.status === STOPPED) engine.status = IDLE;
      return;
    }
    const { emptyPayload, doneEventType = INTERNAL_EVENT } = engine.plan.rules;
    const data = evaluateDoneData(engine, state, emptyPayload);
    engine.postNotice(`done.state.${parent.id}`, doneEventType, data);
    if (grandparent.kind === PARALLEL && isInFinalState(engine.configuration, grandparent)) {
      engine.post(eventFields(`done.state.${grandparent.id}`, doneEventType, undefined, engine.currentCause()));
    }
  },

  wrapUp(engine) {
    engine.isFinishing = false;
    exitInterpreter(engine);
    engine.parent?.invocations!.childFinished(engine);
    for (const event of engine.internalQueue.toArray()) engine.warnOfError(event);
    // A slot of `finished` may start the machine again, and that should take effect at once.
    engine.isProcessing = engine.status === RESTARTING;
    engine.signals?.finished?.emit();
  },
};
