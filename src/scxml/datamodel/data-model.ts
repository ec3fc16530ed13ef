import { wrongArgument } from "../../core/arguments.js";
import type { QBindable } from "../../core/objects/bindable.js";
import { MemberProperty } from "../../core/objects/member-property.js";
import { QObject } from "../../core/objects/object.js";
import { Signal } from "../../core/objects/signal.js";
import type { QVariantMap } from "../../core/variant/plain-values.js";
import type { EvaluatorId } from "../table.js";
import type { QScxmlEvent } from "../events/event.js";
import type { QScxmlStateMachine } from "../state-machine.js";

/** The content of a `<foreach>`. It stands for `QScxmlDataModel::ForeachLoopBody`. */
export interface ForeachLoopBody {
  /** Runs the content once. It throws if the content failed; let that pass. */
  run(): void;
}

/** The models that {@link QScxmlDataModel.createScxmlDataModel} knows. Importing `qscxml` adds the built-in ones. */
export const modelsByPluginKey = /* @__PURE__ */ new Map<string, () => QScxmlDataModel>();

/**
 * Holds a chart's data and evaluates its expressions. A machine makes the model that its `datamodel` attribute names,
 * and a program reaches the data through {@link scxmlProperty} and {@link setScxmlProperty}.
 *
 * To bring a language of your own, subclass it and call {@link QScxmlStateMachine.setDataModel} before the machine
 * starts. The machine passes ids, and the text behind one is `table.string(table.evaluatorInfo(id).expr)`, where
 * `table` is the machine's `tableData()`. Where Qt has a `bool *ok`, a method here fails by throwing. The machine turns
 * that into `error.execution`, with the message and the place in the chart.
 *
 * @example
 * ```ts
 * machine.init();
 * machine.dataModel()?.setScxmlProperty("code", 9);
 * console.log(machine.dataModel()?.scxmlProperty("code")); // 9
 * ```
 * @example A model whose conditions are flags
 * ```ts
 * class FlagModel extends QScxmlNullDataModel {
 *   readonly flags = new Map([["unlocked", true]]);
 *
 *   override evaluateToBool(id: number): boolean {
 *     const table = this.stateMachine()!.tableData()!;
 *     const name = table.string(table.evaluatorInfo(id).expr);
 *     const flag = this.flags.get(name);
 *     if (flag === undefined) throw new Error(`there is no flag '${name}'`);
 *     return flag;
 *   }
 * }
 *
 * const machine = QScxmlStateMachine.fromData(`
 *   <scxml xmlns="http://www.w3.org/2005/07/scxml" version="1.0">
 *     <state id="shut"><transition cond="unlocked" target="open"/></state>
 *     <state id="open"/>
 *   </scxml>`);
 * machine.setDataModel(new FlagModel(machine));
 * machine.start();
 * QCoreApplication.processEvents();
 * console.log(machine.activeStateNames()); // [ 'open' ]
 * ```
 */
export abstract class QScxmlDataModel extends QObject {
  static readonly #machineProperty = new MemberProperty<QScxmlDataModel, QScxmlStateMachine | null>(
    (model) => model.#machine,
    (model, machine) => machine && model.setStateMachine(machine),
  );

  #machine: QScxmlStateMachine | null = null;
  #stateMachineChanged: Signal<[QScxmlStateMachine]> | undefined;

  /** Makes the built-in model `"ecmascriptdatamodel"` or `"nulldatamodel"`. For any other key it returns null. */
  static createScxmlDataModel(pluginKey: string): QScxmlDataModel | null {
    return modelsByPluginKey.get(pluginKey)?.() ?? null;
  }

  /** Emitted when the model gets its machine. */
  get stateMachineChanged(): Signal<[stateMachine: QScxmlStateMachine]> {
    return (this.#stateMachineChanged ??= new Signal(this));
  }

  /** The machine that the model belongs to. */
  stateMachine(): QScxmlStateMachine | null {
    return QScxmlDataModel.#machineProperty.get(this);
  }

  /** {@link QScxmlDataModel.stateMachine} for bindings. */
  bindableStateMachine(): QBindable<QScxmlStateMachine | null> {
    return QScxmlDataModel.#machineProperty.of(this);
  }

  /**
   * Gives the model to a machine, as {@link QScxmlStateMachine.setDataModel} does. It stays with that machine until the
   * machine is destroyed, and can then serve another, such as the next invocation of the same chart.
   */
  setStateMachine(stateMachine: QScxmlStateMachine): void {
    if (!stateMachine?.setDataModel) wrongArgument("stateMachine", "a QScxmlStateMachine", stateMachine);
    if (this.#machine === stateMachine || this.#machine?.isDestroyed() === false) return;
    this.#machine = stateMachine;
    stateMachine.setDataModel(this);
    QScxmlDataModel.#machineProperty.noteWrite(this);
    this.#stateMachineChanged?.emit(stateMachine);
  }

  /** Prepares the data and says whether that worked. Unlike in Qt, it is called again at each restart. */
  abstract setup(initialDataValues: QVariantMap): boolean;

  /** Evaluates an expression whose value is needed as text, such as that of a `<log>`. */
  abstract evaluateToString(id: EvaluatorId): string;

  /** Evaluates a condition. */
  abstract evaluateToBool(id: EvaluatorId): boolean;

  /** Evaluates an expression whose value goes into a payload. */
  abstract evaluateToVariant(id: EvaluatorId): unknown;

  /** Runs a `<script>`. */
  abstract evaluateToVoid(id: EvaluatorId): void;

  /** Carries out an `<assign>`. The id is one for {@link QScxmlTableData.assignmentInfo}. */
  abstract evaluateAssignment(id: EvaluatorId): void;

  /** Gives a `<data>` its value. The id is one for {@link QScxmlTableData.assignmentInfo}. */
  abstract evaluateInitialization(id: EvaluatorId): void;

  /** Runs `body` for each item of a `<foreach>`. The id is one for {@link QScxmlTableData.foreachInfo}. */
  abstract evaluateForeach(id: EvaluatorId, body: ForeachLoopBody): void;

  /** Receives the event that the following content runs for. */
  abstract setScxmlEvent(event: QScxmlEvent): void;

  /** The value of a data item; `undefined` if there is none. */
  abstract scxmlProperty(name: string): unknown;

  /** Whether there is a data item of that name. */
  abstract hasScxmlProperty(name: string): boolean;

  /** Sets a data item and says whether that worked. `context` names the place in error messages. */
  abstract setScxmlProperty(name: string, value: unknown, context?: string): boolean;
}
