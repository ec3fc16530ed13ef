import { checkArgument } from "../../../core/arguments.js";
import type { QVariantMap } from "../../../core/variant/plain-values.js";
import { type ForeachLoopBody, QScxmlDataModel } from "../data-model.js";
import { engineOf } from "../../engine-of.js";
import { QScxmlEvent } from "../../events/event.js";
import { partsOf, type QScxmlTableData } from "../../table-data.js";
import { type EvaluatorId, NONE } from "../../table.js";
import { itemsOf } from "./library/container-methods.js";
import { truthOf } from "./conversions.js";
import { type CppScript, helpers, SKIPPED } from "./helpers.js";
import { field, holderOf, isMethod } from "./members.js";
import { copyOperand, copyValue, type CppTypeName, expected, int, type Operand } from "./operand.js";
import { assign } from "./operators.js";
import { RunningScript } from "./running-script.js";
import { variantToString } from "./library/variant-methods.js";

/**
 * The base of the model for a chart with `datamodel="cplusplus:Class:header.h"`. Subclass it, and give an instance to
 * {@link QScxmlStateMachine.setDataModel}. The chart's C++ is translated, and the names in it mean the subclass's
 * fields, methods, signals and static members, which may be `private` but not `#private`.
 *
 * Unlike in Qt, the chart may be loaded as well as compiled, no macro is needed, and `<assign>`, `<data>`, `<foreach>`,
 * `location` and `namelist` work, on the fields. Qt ignores the first three, so one that fails is skipped with a warning.
 *
 * @example
 * ```ts
 * class Counter extends QScxmlCppDataModel {
 *   count = 0;
 * }
 * const machine = QScxmlStateMachine.fromData(`
 *   <scxml xmlns="http://www.w3.org/2005/07/scxml" version="1.0" datamodel="cplusplus:Counter:counter.h">
 *     <state id="on"><onentry><script>++count;</script></onentry></state>
 *   </scxml>`);
 * machine.setDataModel(new Counter());
 * machine.start();
 * ```
 */
export class QScxmlCppDataModel extends QScxmlDataModel {
  /**
   * The C++ types of fields and of methods' results, by name, for those where it matters: with
   * `{ count: "int", ratio: "double" }`, the chart divides and assigns as C++ does. Qt reads this in the header.
   */
  declare static readonly memberTypes?: Readonly<Record<string, CppTypeName>>;

  #event = new QScxmlEvent();
  /** By evaluator, once it has run. */
  readonly #scripts: RunningScript[] = [];

  /** Forgets the last event and returns true. Override it to take the initial values, and to reset fields at a restart. */
  setup(_initialDataValues: QVariantMap): boolean {
    this.#event = new QScxmlEvent();
    return true;
  }

  /** The event that is being processed, or the last one. It is empty before the first. */
  scxmlEvent(): QScxmlEvent {
    return this.#event;
  }

  /** Sets {@link scxmlEvent}. The machine calls it. */
  setScxmlEvent(event: QScxmlEvent): void {
    this.#event = event;
  }

  /** Whether a state of the machine is active. */
  inState(stateName: string): boolean {
    checkArgument("stateName", "string", stateName);
    return super.stateMachine()?.isActive(stateName) ?? false;
  }

  /** Evaluates an expression as text. Unlike in C++, it may be a number or a boolean too. */
  evaluateToString(id: EvaluatorId): string {
    const { value, type } = this.#run(id);
    const isPrintable = value !== undefined && typeof value !== "object";
    return isPrintable ? variantToString({ value, type }) : expected("a string", value);
  }

  /** Evaluates a condition. */
  evaluateToBool(id: EvaluatorId): boolean {
    return truthOf(this.#run(id));
  }

  /** Evaluates an expression for a payload. */
  evaluateToVariant(id: EvaluatorId): unknown {
    return copyValue(this.#run(id).value);
  }

  /** Runs a `<script>`. */
  evaluateToVoid(id: EvaluatorId): void {
    this.#run(id);
  }

  /** Carries out an `<assign>` as the C++ statement `location = expr;`, or else skips it with a warning. */
  evaluateAssignment(id: EvaluatorId): void {
    const tableData = this.#tableData();
    const { dest, value, location } = partsOf(tableData).table.assignments[id]!;
    const name = tableData.string(dest);
    this.#orSkip(value, () => {
      // An element that is skipped should have no side effects, so its target is checked first where that is harmless.
      if (/^\w+$/.test(name)) this.#checkField(name);
      const source = this.#run(value);
      if (source !== SKIPPED) assign("=", source, this.#run(location));
    });
  }

  /** Gives the field that a `<data>` names its value or the machine's initial value, or else skips it with a warning. */
  evaluateInitialization(id: EvaluatorId): void {
    const tableData = this.#tableData();
    const { dest, value } = partsOf(tableData).table.assignments[id]!;
    const name = tableData.string(dest);
    const initialValues = super.stateMachine()!.initialValues();
    this.#orSkip(value, () => {
      this.#checkField(name);
      const source = Object.hasOwn(initialValues, name) ? { value: initialValues[name] } : this.#run(value);
      if (source !== SKIPPED) this.#store(name, source);
    });
  }

  /** Runs a `<foreach>` over a copy of the container, or else skips it with a warning. `item` and `index` are fields. */
  evaluateForeach(id: EvaluatorId, body: ForeachLoopBody): void {
    const tableData = this.#tableData();
    const { value, item, index } = partsOf(tableData).table.loops[id]!;
    let items: Operand[] = [];
    this.#orSkip(value, () => {
      for (const name of [item, index]) if (name !== NONE) this.#checkField(tableData.string(name));
      const container = this.#run(value);
      if (container !== SKIPPED) items = itemsOf(copyOperand(container));
    });
    for (const [position, current] of items.entries()) {
      const isStored = this.#orSkip(value, () => {
        this.#store(tableData.string(item), current);
        if (index !== NONE) this.#store(tableData.string(index), int(position));
      });
      if (!isStored) return;
      body.run();
    }
  }

  /** A copy of a field's value; `undefined` if there is no such field. Qt's knows no fields. */
  scxmlProperty(name: string): unknown {
    return this.#hasField(name) ? copyValue(field({ value: this }, name).value) : undefined;
  }

  /** Whether the model has a field of that name. Qt's always says no. */
  hasScxmlProperty(name: string): boolean {
    return this.#hasField(name);
  }

  /** Sets a field to a copy of `value`. If that fails, it raises `error.execution` and returns false. */
  setScxmlProperty(name: string, value: unknown, context = "setScxmlProperty"): boolean {
    checkArgument("name", "string", name);
    try {
      this.#store(name, { value });
      return true;
    } catch (error) {
      const machine = super.stateMachine();
      return machine ? engineOf(machine).fail(error, context) : false;
    }
  }

  #hasField(name: string): boolean {
    checkArgument("name", "string", name);
    const holder = holderOf(this, name);
    return !!holder && !isMethod(holder, name);
  }

  #checkField(name: string): void {
    if (!this.#hasField(name)) throw new ReferenceError(`there is no field '${name}'`);
  }

  /** Does the work of an element that Qt ignores, and says whether that succeeded. `id` is that of its value. */
  #orSkip(id: EvaluatorId, work: () => void): boolean {
    try {
      work();
      return true;
    } catch (error) {
      const reason = error instanceof Error ? error.message : String(error);
      this.#script(id).warnOnce("skipped", `skipped, as in Qt: ${reason}`);
      return false;
    }
  }

  #store(name: string, source: Operand): void {
    assign("=", source, field({ value: this }, name));
  }

  #tableData(): QScxmlTableData {
    const tableData = super.stateMachine()?.tableData();
    if (tableData && partsOf(tableData).table.dataModel.startsWith("cplusplus")) return tableData;
    throw new Error('a QScxmlCppDataModel needs a machine whose chart has datamodel="cplusplus:Class:header"');
  }

  #script(id: EvaluatorId): RunningScript {
    const machine = super.stateMachine()!;
    const known = this.#scripts[id];
    if (known?.machine === machine) return known;
    const tableData = this.#tableData();
    return (this.#scripts[id] = new RunningScript(machine, tableData.string(tableData.evaluatorInfo(id).context)));
  }

  #run(id: EvaluatorId): Operand {
    const code = partsOf(this.#tableData()).code.scripts![id] as CppScript;
    return this.#script(id).run(() => code(this, helpers));
  }
}
