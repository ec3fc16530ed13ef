import { QtMsgType } from "../../../core/logging/logging.js";
import { reportRejection } from "../../../core/objects/slot-errors.js";
import type { EvaluatorId, Instruction, StringId } from "../../table.js";
import { type Action, testCondition } from "../actions.js";
import { chartCategory } from "../../categories.js";
import type { Engine } from "../engine.js";
import { evaluatePayload } from "../events/payload.js";
import type { Plan, State } from "../plan.js";
import { evaluateText } from "../events/send.js";
import { countLog } from "../backlog-limit.js";
import type { DataContent } from "./features.js";

/** Thrown through a data model's loop when the body has failed, and has raised its error itself. */
const LOOP_BODY_FAILED = /* @__PURE__ */ new Error("the body of <foreach> failed");

/** As in Qt, a message that fails is still logged, empty. */
function executeLog(engine: Engine, label: string, value: EvaluatorId | undefined, context: StringId): boolean {
  let message = "";
  let succeeded = true;
  try {
    message = evaluateText(engine, value);
  } catch (error) {
    succeeded = engine.fail(error, context);
  }
  if (chartCategory.isDebugEnabled()) {
    chartCategory.write(QtMsgType.QtDebugMsg, `${JSON.stringify(label)} : ${JSON.stringify(message)}`);
  }
  engine.observer?.logged(label, message);
  engine.dispatcher.post(() => engine.signals?.log?.emit(label, message));
  countLog(engine, message);
  return succeeded;
}

function executeInitialize(engine: Engine, id: EvaluatorId, context: StringId): boolean {
  try {
    reportRejection(engine.model.evaluateInitialization(id));
    return true;
  } catch (error) {
    return engine.fail(error, context) || !!engine.plan.rules.continuesAfterFailedData;
  }
}

function executeForeach(engine: Engine, id: EvaluatorId, body: Action | undefined): boolean {
  try {
    engine.model.evaluateForeach(id, {
      run() {
        if (body?.(engine) === false) throw LOOP_BODY_FAILED;
      },
    });
    return true;
  } catch (error) {
    if (error !== LOOP_BODY_FAILED) throw error;
    return false;
  }
}

function bindData(engine: Engine, state: State): void {
  if (engine.boundStates?.has(state)) return;
  (engine.boundStates ??= new Set()).add(state);
  engine.plan.block(state.row.data)!(engine);
}

function link(instruction: Instruction, plan: Plan): Action {
  switch (instruction.op) {
    case "script":
      return (engine) => reportRejection(engine.model.evaluateToVoid(instruction.id));
    case "assign":
      return (engine) => reportRejection(engine.model.evaluateAssignment(instruction.id));
    case "initialize":
      return (engine) => executeInitialize(engine, instruction.id, instruction.context);
    case "log":
      return (engine) => executeLog(engine, instruction.label, instruction.value, instruction.context);
    case "foreach":
      return (engine) => executeForeach(engine, instruction.id, plan.block(instruction.block));
    case "if": {
      const branches = instruction.branches.map(({ condition, block }) => ({ condition, block: plan.block(block) }));
      return (engine) =>
        branches.find(({ condition }) => condition === undefined || testCondition(engine, condition))?.block?.(engine);
    }
    default:
      throw new Error(`the engine itself links <${instruction.op}>`);
  }
}

/** Only for generated code: what a chart with data, scripts, logs, branches, loops or payloads needs. @hidden */
export const dataContent: DataContent = { bindData, link, evaluatePayload };
