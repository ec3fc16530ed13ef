import { checkArgument } from "../../core/arguments.js";
import { copyVariant, type QVariantMap } from "../../core/variant/plain-values.js";
import { partsOf } from "../table-data.js";
import { type ForeachLoopBody, QScxmlDataModel } from "./data-model.js";
import { valueRules } from "../dialect.js";
import { engineOf } from "../engine-of.js";
import type { QScxmlEvent } from "../events/event.js";
import type { Plan } from "../engine/plan.js";
import type { EvaluatorId } from "../table.js";
import { bindEvent, createScope, isIdentifier, missing, type Scope, setVariable } from "./scope.js";
import { createHelpers, type ScopedScript, type ScriptHelpers } from "./script-helpers.js";
import { checkLoop, hasInitialValue, locationEvaluator, rethrowOrWarn } from "./script-rules.js";
import { describeEvent, describeProcessors } from "./system-variables.js";

/** What a model that is set up holds. Snapshots and inspection read it. */
export interface ScriptState {
  /** The live variables. The chart's own are the enumerable ones. */
  readonly scope: Scope;
  /** The event that `_event` describes. */
  event: QScxmlEvent | undefined;
  /** The variable in which the root scripts left each function. */
  origins: WeakMap<object, string> | undefined;
}

// A WeakMap from models to their states would make a machine four times as slow to start.
const STATE = Symbol("script state");

interface HasState {
  [STATE]?: ScriptState;
}

/** It is absent for other kinds of model, and before `setup`. */
export function scriptStateOf(model: QScxmlDataModel | undefined): Readonly<ScriptState> | undefined {
  return (model as HasState | undefined)?.[STATE];
}

function noteOrigins(state: ScriptState): void {
  for (const name of Object.keys(state.scope)) {
    const value: unknown = Object.getOwnPropertyDescriptor(state.scope, name)!.value;
    if (typeof value === "function") (state.origins ??= new WeakMap()).set(value, name);
  }
}

/**
 * The `ecmascript` data model, public in Qt 5 and a plugin in Qt 6. Scripts are strict unless the dialect is `w3c`.
 * A machine's data are their global object, with the language's built-ins but no `console`, `process` or `window`.
 *
 * They run on the host's own engine, and the scope is no security boundary: use this model for trusted charts only.
 * Qt 5's `engine()` and `setEngine()` have no counterpart; give scripts an object with {@link setScxmlProperty}.
 */
export class QScxmlEcmaScriptDataModel extends QScxmlDataModel {
  #plan!: Plan;
  #scripts!: readonly ScopedScript[];
  #helpers!: ScriptHelpers;
  #scope: Scope | undefined;
  /** What the application set before the first `setup`, which outlives restarts. */
  #preset: Map<string, unknown> | undefined;
  #initialValues: QVariantMap = {};
  #state: ScriptState | undefined;
  #eventValue: unknown;

  /** Makes a fresh scope in which each `<data>` has its initial value, or is `undefined`. */
  setup(initialDataValues: QVariantMap): boolean {
    const machine = this.stateMachine();
    if (!machine) return false;
    const engine = engineOf(machine);
    const { table, rules } = (this.#plan = engine.plan);
    const { scripts = [], dynamicCode } = partsOf(machine.tableData())?.code ?? {};
    this.#scripts = scripts as readonly ScopedScript[];
    const { readPayload } = valueRules(rules);
    this.#helpers = createHelpers(readPayload, dynamicCode);
    this.#initialValues = initialDataValues;

    let processors: unknown;
    const scope = (this.#scope = createScope({
      event: () => (this.#eventValue ??= describeEvent(this.#state!.event!, readPayload)),
      processors: () => (processors ??= describeProcessors(engine)),
      dynamicCode,
    }));
    (this as HasState)[STATE] = this.#state = { scope, event: undefined, origins: undefined };
    const inState = (id: unknown): boolean => machine.isActive(String(id));
    Object.defineProperty(scope, "_sessionid", { value: machine.sessionId() });
    Object.defineProperty(scope, "_name", { value: table.name });
    setVariable(scope, "_x", { marks: "the spot", inState });
    setVariable(scope, "In", inState);
    for (const [name, value] of this.#preset ?? []) this.setScxmlProperty(name, value);

    let succeeded = true;
    for (const id of table.dataNames) {
      const name = table.strings[id]!;
      const value = Object.hasOwn(initialDataValues, name) ? initialDataValues[name] : undefined;
      succeeded = this.#store(name, value, `<data> in ${engine.describe()}`) && succeeded;
    }
    return succeeded;
  }

  /** Evaluates an expression. As in Qt, `undefined` and `null` have no text and fail. */
  evaluateToString(id: EvaluatorId): string {
    return valueRules(this.#plan.rules).toText(this.#run(id));
  }

  /** Evaluates a condition by ECMAScript's idea of truth. */
  evaluateToBool(id: EvaluatorId): boolean {
    return !!this.#run(id);
  }

  /** Evaluates an expression. */
  evaluateToVariant(id: EvaluatorId): unknown {
    return this.#run(id);
  }

  /** Runs a script. As in Qt, one that throws something other than an `Error` ends there without failing. */
  evaluateToVoid(id: EvaluatorId): void {
    try {
      this.#run(id);
    } catch (thrown) {
      rethrowOrWarn(this.#plan, id, thrown, thrown instanceof Error);
    } finally {
      if (!this.#state!.event && !engineOf(this.stateMachine()!).hasEntered) noteOrigins(this.#state!);
    }
  }

  /** Assigns to a declared name or, unlike in Qt, to a member such as `a.b`. */
  evaluateAssignment(id: EvaluatorId): void {
    const { assignments, strings } = this.#plan.table;
    const { dest, location, value } = assignments[id]!;
    const name = strings[dest] ?? "";
    // Qt does not evaluate the value for a name that does not exist.
    if (!(name in this.#scope!) && isIdentifier(name)) missing(name);
    this.#run(location, this.#run(value));
  }

  /** Evaluates a `<data>`, unless the machine was given an initial value for it. */
  evaluateInitialization(id: EvaluatorId): void {
    if (!hasInitialValue(this.#plan.table, id, this.#initialValues)) this.evaluateAssignment(id);
  }

  /** Loops over an array. As in Qt, its length is read once and its items as the loop reaches them. */
  evaluateForeach(id: EvaluatorId, body: ForeachLoopBody): void {
    const { table, rules } = this.#plan;
    const array = this.#run(table.loops[id]!.value) as unknown[];
    const { item, index } = checkLoop(this.#plan, id, Array.isArray(array));
    if (rules.declaresLoopVariables) {
      for (const name of [item, index]) if (name && !(name in this.#scope!)) setVariable(this.#scope!, name, undefined);
    }
    const items = rules.loopsOverCopy ? array.slice() : array;
    for (let i = 0, { length } = items; i < length; i++) {
      setVariable(this.#scope!, item, items[i]);
      if (index) setVariable(this.#scope!, index, i);
      body.run();
    }
  }

  /** Sets `_event`, which is built only if a script reads it. */
  setScxmlEvent(event: QScxmlEvent): void {
    const state = this.#state;
    if (!state) return;
    if (!state.event) bindEvent(state.scope);
    state.event = event;
    this.#eventValue = undefined;
  }

  /** A copy of a variable's value. */
  scxmlProperty(name: string): unknown {
    checkArgument("name", "string", name);
    return copyVariant(this.#scope ? this.#scope[name] : this.#preset?.get(name));
  }

  /** Whether scripts can see that name. */
  hasScxmlProperty(name: string): boolean {
    checkArgument("name", "string", name);
    return this.#scope ? name in this.#scope : !!this.#preset?.has(name);
  }

  /** Creates or overwrites a variable with a copy of `value`. For a system variable it raises `error.execution`. A restart keeps only what was set before the first `init()`. */
  setScxmlProperty(name: string, value: unknown, context = "setScxmlProperty"): boolean {
    checkArgument("name", "string", name);
    if (this.#scope) return this.#store(name, copyVariant(value), context);
    (this.#preset ??= new Map()).set(name, copyVariant(value));
    return true;
  }

  #run(id: EvaluatorId, value?: unknown): unknown {
    const scope = this.#scope!;
    return this.#scripts[id]!.call(scope, scope, this.#helpers, value);
  }

  #store(name: string, value: unknown, context: string): boolean {
    const location = locationEvaluator(this.#plan.table, name);
    try {
      if (location < 0) setVariable(this.#scope!, name, value);
      else this.#run(location, value);
      return true;
    } catch (error) {
      return engineOf(this.stateMachine()!).fail(error, context);
    }
  }
}
