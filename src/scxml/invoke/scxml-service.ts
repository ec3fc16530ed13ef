import type { QObject } from "../../core/objects/object.js";
import { type InvokeInfo, type InvokeRow, NONE, type ParameterInfo, type StringId } from "../table.js";
import { warn } from "../categories.js";
import { chartReader, type ReadChart } from "../chart-reader.js";
import { engineOf } from "../engine-of.js";
import type { Engine } from "../engine/engine.js";
import { fieldsOf, type QScxmlEvent } from "../events/event.js";
import { exitInterpreter } from "../engine/features/final.js";
import { QScxmlInvokableService, QScxmlInvokableServiceFactory } from "./invokable-service.js";
import { relatives } from "./relatives.js";
import { QScxmlStateMachine } from "../state-machine.js";
import { partsOf, type QScxmlTableData } from "../table-data.js";

/** Where a chart that was read at run time came from, so that a snapshot can read it again. */
export type ChartSource = { name: string } | { text: string };

export const chartSources = /* @__PURE__ */ new WeakMap<QScxmlScxmlService, ChartSource>();

/** A service that is itself a state machine. */
export class QScxmlScxmlService extends QScxmlInvokableService {
  readonly #machine: QScxmlStateMachine;

  /** Makes `stateMachine` a child of `parentStateMachine`, and owns it. */
  constructor(
    stateMachine: QScxmlStateMachine,
    parentStateMachine: QScxmlStateMachine,
    factory: QScxmlInvokableServiceFactory,
  ) {
    super(parentStateMachine, factory);
    this.#machine = stateMachine;
    const engine = engineOf(stateMachine);
    engine.parent = engineOf(parentStateMachine);
    engine.family = engine.parent.family;
    engine.family.relatives = relatives;
    engine.family.invokedMachines++;
  }

  /** The invoked machine. */
  stateMachine(): QScxmlStateMachine {
    return this.#machine;
  }

  /** Passes the parameters as initial values and starts the machine. As in Qt, it stays idle if its `init()` fails. */
  start(): boolean {
    const engine = engineOf(this.#machine);
    const id = this.calculateId();
    const data = id === null ? null : this.calculateData();
    if (id === null || !data) return false;
    engine.invokeId = id;
    engine.cause = engine.parent?.currentCause();
    const { strings, passableDataNames } = engine.plan.table;
    const passable = passableDataNames && new Set(passableDataNames.map((name) => strings[name]));
    const values = passable ? Object.fromEntries(Object.entries(data).filter(([name]) => passable.has(name))) : data;
    this.#machine.setInitialValues(values);
    if (engine.tableData && !engine.dataModel()) {
      // A chart with the C++ model gets one from a slot of `invokedServicesChanged`, later in this run.
      engine.dispatcher.post(() => {
        if (engine.isDestroyed || engine.dataModel()) return;
        warn(`${engine.describe()}: the invoked machine '${id}' waits for setDataModel and start`);
      });
      return false;
    }
    if (!this.#machine.init() && !engine.plan.rules.continuesAfterFailedData) {
      warn(`${engine.describe()}: the invoked machine '${id}' did not start, since its data or root script failed`);
      return false;
    }
    this.#machine.start();
    return true;
  }

  /** The invoked machine's session id. */
  id(): string {
    return this.#machine.sessionId();
  }

  /** The `name` of the invoked chart. */
  name(): string {
    return this.#machine.name();
  }

  /** Queues the event in the invoked machine, at once and whatever its origin. */
  postEvent(event: QScxmlEvent): void {
    engineOf(this.#machine).post({ ...fieldsOf(event), submittedInStop: 0, eventClass: undefined });
  }

  /** Also reads `stateMachine`. */
  override property(name: string): unknown {
    return name === "stateMachine" ? this.#machine : super.property(name);
  }

  /** Cancels the invoked machine and destroys it. */
  override destroy(): void {
    if (this.isDestroyed()) return;
    super.destroy();
    const engine = engineOf(this.#machine);
    // The parent hears nothing of a cancelled child.
    engine.parent = undefined;
    engine.family.invokedMachines--;
    if (engine.plan.rules.exitsCancelledChildren && this.#machine.isRunning()) exitInterpreter(engine);
    this.#machine.destroy();
  }
}

export function checkLimits(parent: Engine): void {
  const { limits, invokedMachines, meter, limitReason } = parent.family;
  // The rest of a state's `<invoke>`s would still start, each at the cost of a whole chart.
  if (meter && limitReason) throw new RangeError(`the machine has stopped ${limitReason}`);
  let depth = 0;
  for (let engine: Engine | undefined = parent; engine; engine = engine.parent) depth++;
  if (depth > limits.invokeDepth) {
    throw new RangeError(`machines invoke each other more than ${limits.invokeDepth} deep (limits.invokeDepth)`);
  }
  if (invokedMachines >= limits.invokedMachines) {
    throw new RangeError(`more than ${limits.invokedMachines} machines are invoked at once (limits.invokedMachines)`);
  }
}

export function invokeChart(
  tableData: QScxmlTableData,
  parent: QScxmlStateMachine,
  factory: QScxmlInvokableServiceFactory,
): QScxmlScxmlService {
  const options = { dispatcher: parent.eventDispatcher(), loader: parent.loader() ?? undefined };
  const child = new QScxmlStateMachine(tableData, null, options);
  const engine = engineOf(parent);
  engine.family.meter?.(engine, child);
  return new QScxmlScxmlService(child, parent, factory);
}

/** Reads a chart under the dialect, the limits and the loader of the machine that invokes it. */
export function readInvokedChart({ machine, family, plan }: Engine, source: ChartSource): ReadChart {
  const { limits, createScriptModel } = family;
  const { fileName } = plan.table;
  const options = {
    dialect: partsOf(machine.tableData())?.code.dialect,
    limits,
    createScriptModel,
    loader: machine.loader() ?? undefined,
  };
  return "name" in source
    ? chartReader().readSource(source.name, fileName, options)
    : chartReader().readData(source.text, fileName, options);
}

/** Invokes a chart that was known when its parent was compiled: one inside `<content>`, or named by `src`. */
export class QScxmlStaticScxmlServiceFactory extends QScxmlInvokableServiceFactory {
  readonly #tableData: QScxmlTableData;

  /** Takes the invoked chart's table where Qt takes its `QMetaObject`. */
  constructor(
    tableData: QScxmlTableData,
    invokeInfo: InvokeInfo,
    names: readonly StringId[],
    parameters: readonly ParameterInfo[],
    parent: QObject | null = null,
  ) {
    super(invokeInfo, names, parameters, parent);
    this.#tableData = tableData;
  }

  /** Makes a machine of the chart. */
  invoke(parentStateMachine: QScxmlStateMachine): QScxmlScxmlService {
    checkLimits(engineOf(parentStateMachine));
    return invokeChart(this.#tableData, parentStateMachine, this);
  }
}

/** Invokes a chart that is read when the `<invoke>` runs: one named by `srcexpr`, or given by `<content expr>`. */
export class QScxmlDynamicScxmlServiceFactory extends QScxmlInvokableServiceFactory {
  /** Reads the chart with the parent's loader. As in Qt, a file that cannot be used gives warnings and null. */
  invoke(parentStateMachine: QScxmlStateMachine): QScxmlScxmlService | null {
    const engine = engineOf(parentStateMachine);
    checkLimits(engine);
    const { expr, content, source } = this.invokeInfo() as InvokeRow;
    const name = expr === NONE ? source : engine.model.evaluateToString(expr);
    if (name === undefined && content === undefined) throw new Error("nothing to invoke: give it a src or <content>");
    const text = typeof content === "number" ? String(engine.model.evaluateToVariant(content)) : content!;
    const origin = name === undefined ? { text } : { name };
    const { tableData, errors } = readInvokedChart(engine, origin);
    if (tableData) {
      const service = invokeChart(tableData, parentStateMachine, this);
      chartSources.set(service, origin);
      return service;
    }
    if (name === undefined || engine.plan.rules.refusesUnknownInvokeTypes) throw new Error(errors.join("; "));
    for (const error of errors) warn(error.toString());
    return null;
  }
}
