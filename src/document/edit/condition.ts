import { wrongArgument } from "../../core/arguments.js";
import { evaluateCondition as evaluateInModel } from "../../scxml/datamodel/condition.js";
import type { QScxmlStateMachine } from "../../scxml/state-machine.js";
import { quoted } from "../text.js";
import { DocumentError } from "../verify/validate.js";

/** The part of a `QScxmlStateMachine` that evaluating a condition needs. */
export interface ConditionMachine {
  /** Whether the data model is set up. */
  isInitialized(): boolean;
  /** Whether a state is active. */
  isActive(scxmlStateName: string): boolean;
  /** The compiled chart. */
  tableData(): object | null;
  /** The data model. */
  dataModel(): {
    /** Evaluates a condition by its id. */
    evaluateToBool(id: number): boolean;
  } | null;
}

/** Evaluates `cond` for a machine. It throws whatever the condition throws. */
export function evaluateCondition(cond: string | undefined, machine: ConditionMachine): boolean {
  if (typeof machine?.tableData !== "function") wrongArgument("machine", "a QScxmlStateMachine", machine);
  if (!cond) return true;
  if (!machine.isInitialized() || !machine.dataModel())
    throw new DocumentError(`cannot evaluate ${quoted(cond)} before the machine's init() or start() succeeds`);
  const result = evaluateInModel(machine as QScxmlStateMachine, cond);
  if (result !== undefined) return result;
  throw new DocumentError(`cannot evaluate ${quoted(cond)}: this data model knows only the conditions of its chart`);
}
