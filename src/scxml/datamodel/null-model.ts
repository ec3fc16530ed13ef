import type { QVariantMap } from "../../core/variant/plain-values.js";
import { type ForeachLoopBody, QScxmlDataModel } from "./data-model.js";
import { parseInPredicate } from "./in-predicate.js";
import { engineOf } from "../engine-of.js";
import type { QScxmlEvent } from "../events/event.js";
import type { EvaluatorId } from "../table.js";

function refuse(what: string): never {
  throw new Error(`the null data model has no ${what}; use datamodel="ecmascript"`);
}

/**
 * The data model of a chart that names none. It has no data. Its only condition is `In(state)`, with or without quotes
 * (Qt knows only the latter), and `<log expr>` gives the attribute's text.
 */
export class QScxmlNullDataModel extends QScxmlDataModel {
  /** There is nothing to set up. */
  setup(_initialDataValues: QVariantMap): boolean {
    const machine = this.stateMachine();
    const engine = machine && engineOf(machine);
    if (engine) engine.modelReadsEvents = this.setScxmlEvent !== QScxmlNullDataModel.prototype.setScxmlEvent;
    return true;
  }

  /** The expression's own text. */
  evaluateToString(id: EvaluatorId): string {
    if (engineOf(this.stateMachine()!).plan.rules.nullModelHasNoValues) refuse("values");
    return this.#text(id);
  }

  /** Evaluates `In(state)`, and fails for anything else. */
  evaluateToBool(id: EvaluatorId): boolean {
    const machine = this.stateMachine()!;
    const states = engineOf(machine).plan.statesAskedFor;
    states[id] ??= parseInPredicate(this.#text(id))?.stateId ?? refuse("condition but In()");
    return machine.isActive(states[id]);
  }

  /** Always fails. */
  evaluateToVariant(_id: EvaluatorId): unknown {
    return refuse("values");
  }

  /** Always fails. */
  evaluateToVoid(_id: EvaluatorId): void {
    refuse("scripts");
  }

  /** Always fails. */
  evaluateAssignment(_id: EvaluatorId): void {
    refuse("data");
  }

  /** Always fails. */
  evaluateInitialization(_id: EvaluatorId): void {
    refuse("data");
  }

  /** Always fails. */
  evaluateForeach(_id: EvaluatorId, _body: ForeachLoopBody): void {
    refuse("data");
  }

  /** Ignores the event. */
  setScxmlEvent(_event: QScxmlEvent): void {}

  /** Always `undefined`. */
  scxmlProperty(_name: string): unknown {
    return undefined;
  }

  /** Always false. */
  hasScxmlProperty(_name: string): boolean {
    return false;
  }

  /** Always false. */
  setScxmlProperty(_name: string, _value: unknown, _context?: string): boolean {
    return false;
  }

  #text(id: EvaluatorId): string {
    const table = this.stateMachine()!.tableData()!;
    return table.string(table.evaluatorInfo(id).expr);
  }
}
