import { eventFields, INTERNAL_EVENT } from "../events/event.js";
import type { EvaluatorId, Instruction } from "../table.js";
import type { Engine } from "./engine.js";
import type { Plan } from "./plan.js";
import { evaluateText, linkSend } from "./events/send.js";

/** Executable content, ready to run. It fails by throwing or, having raised the error itself, by returning false. */
export type Action = (engine: Engine) => boolean | void;

/** Actions in a row. It stops at the first that fails, raises its error and returns false. It never throws. */
export type Block = (engine: Engine) => boolean;

/** A condition that fails is false, and raises an error. */
export function testCondition(engine: Engine, condition: EvaluatorId): boolean {
  try {
    return engine.model.evaluateToBool(condition);
  } catch (error) {
    return engine.fail(error, engine.plan.table.evaluators[condition]!.context);
  }
}

export function linkBlock(instructions: readonly Instruction[], plan: Plan): Block {
  const actions: Action[] = [];
  return (engine) => {
    for (let i = 0; i < instructions.length; i++) {
      try {
        if (engine.isDestroyed || (actions[i] ??= linkAction(instructions[i]!, plan))(engine) === false) return false;
      } catch (error) {
        return engine.fail(error, instructions[i]!.context);
      }
    }
    return true;
  };
}

function linkAction(instruction: Instruction, plan: Plan): Action {
  switch (instruction.op) {
    case "send":
      return linkSend(instruction);
    case "raise":
      return (engine) => engine.post(eventFields(instruction.event, INTERNAL_EVENT, undefined, engine.currentCause()));
    case "cancel":
      return (engine) => {
        const sendId = evaluateText(engine, instruction.sendId);
        if (sendId) engine.delayedEvents?.cancel(sendId);
      };
    default:
      return plan.features.content!.link(instruction, plan);
  }
}
