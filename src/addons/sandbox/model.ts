import { checkArgument } from "../../core/arguments.js";
import type { QVariantMap } from "../../core/variant/plain-values.js";
import { isIdentifier } from "../../scxml/datamodel/scope.js";
import {
  checkLoop,
  dataNamesOf,
  hasInitialValue,
  locationEvaluator,
  rethrowOrWarn,
} from "../../scxml/datamodel/script-rules.js";
import { describeEvent, describeProcessors } from "../../scxml/datamodel/system-variables.js";
import { installedReader } from "../../scxml/chart-reader.js";
import { type ForeachLoopBody, QScxmlDataModel } from "../../scxml/datamodel/data-model.js";
import { valueRules } from "../../scxml/dialect.js";
import type { QScxmlEvent } from "../../scxml/events/event.js";
import type { QScxmlStateMachine } from "../../scxml/state-machine.js";
import { confine, type Session, sessionOf } from "../../scxml/session.js";
import type { EvaluatorId } from "../../scxml/table.js";
import { guestHeaps } from "../snapshot/models.js";
import type { Graph } from "../snapshot/values/graph.js";
import { partsOf } from "../../scxml/table-data.js";
import { type Allowance, lineage } from "./allowance.js";
import { GUEST_GRAPH_SOURCE } from "./guest-graph.js";
import type { Instance } from "./instance.js";
import type { SandboxSettings } from "./options.js";
import { Realm, ScriptFailure } from "./realm.js";
import { GuestScripts, readPayload } from "./scripts.js";
import { fromGuest, toGuest } from "./transfer.js";

/** What the models of one sandbox have in common. */
export interface Shared {
  readonly settings: SandboxSettings;
  readonly allowance: Allowance;
  instance(): Instance;
  readonly createScriptModel: () => QScxmlDataModel;
}

/** An operation of `guest.ts` and its arguments. */
type Step = readonly [operation: string, ...values: unknown[]];

/** The `ecmascript` data model, with its variables and its scripts inside QuickJS. */
export class SandboxDataModel extends QScxmlDataModel {
  readonly #shared: Shared;
  #session!: Session;
  #scripts!: GuestScripts;
  #realm: Realm | undefined;
  #refusal = "the data model is not set up";
  readonly #compiled = new Set<EvaluatorId>();
  /** What the application set before the first `setup`, which outlives restarts. */
  readonly #preset = new Map<string, string>();
  #initialValues: QVariantMap = {};
  /** An event is copied in only when a script is about to run. */
  #waitingEvent: QScxmlEvent | undefined;
  #events = 0;
  #loopDepth = 0;
  /** How many registered send types QuickJS has been told of; -1 before it has any `_ioprocessors`. */
  #sendTypes = -1;

  constructor(shared: Shared) {
    super();
    this.#shared = shared;
    const exchange = (step: Step): string =>
      this.#send(step, [], shared.settings.memoryLimit, [["loadGraphs", GUEST_GRAPH_SOURCE]]);
    guestHeaps.set(this, {
      sources: () => this.#scripts.all(),
      // The guest keeps the values behind the graph only for a machine that is being restored.
      reflect: () => JSON.parse(exchange(["reflect", !this.#hasRunRootScripts()])) as Graph,
      rebuild: (graph) => void exchange(["rebuild", JSON.stringify(graph)]),
    });
  }

  /** However the model is attached, the machines that this one invokes are sandboxed too, and none can read a file. */
  override setStateMachine(machine: QScxmlStateMachine): void {
    const previous = this.stateMachine();
    super.setStateMachine(machine);
    if (this.stateMachine() === previous) return;
    this.#session = sessionOf(machine);
    if (machine.dataModel() !== this)
      throw new Error("the sandbox comes too late: attach it before init() and start()");
    confine(machine, this.#shared.createScriptModel, this.#shared.allowance.meter);
    this.#refuseDefaultLoader();
    machine.loaderChanged.connect(this, () => this.#refuseDefaultLoader());
    machine.destroyed.connect(this, () => this.#release());
  }

  setup(initialDataValues: QVariantMap): boolean {
    const machine = this.stateMachine();
    if (!machine) return false;
    const { table } = this.#session.plan;
    this.#release();
    this.#initialValues = initialDataValues;
    this.#scripts = GuestScripts.of(this.#session.plan, this.#shared.settings.valueLimit);
    try {
      this.#shared.allowance.charge(this.#session, () => {
        this.#checkOrigin();
        this.#realm = new Realm(this.#shared.instance(), (state) => machine.isActive(state));
        return this.#realm.call([["setup", machine.sessionId(), table.name]], 0);
      });
    } catch (error) {
      this.#refusal = (error as Error).message;
      throw error;
    }
    for (const [name, text] of this.#preset) this.#store(name, () => text, "setScxmlProperty");
    const values = new Map(Object.entries(initialDataValues));
    const context = `<data> in ${this.#session.describe()}`;
    return [...dataNamesOf(table)]
      .map((name) => this.#store(name, () => toGuest(values.get(name)), context))
      .every(Boolean);
  }

  evaluateToString(id: EvaluatorId): string {
    const { toText } = valueRules(this.#session.plan.rules);
    return String(JSON.parse(this.#ask(["text", id, toText === String], [id])));
  }

  evaluateToBool(id: EvaluatorId): boolean {
    return !!this.#ask(["test", id], [id]);
  }

  evaluateToVariant(id: EvaluatorId): unknown {
    return this.#askForValue(["value", id], [id]);
  }

  evaluateToVoid(id: EvaluatorId): void {
    try {
      this.#ask([this.#session.hasEntered || this.#events > 0 ? "run" : "runAtRoot", id], [id]);
    } catch (error) {
      rethrowOrWarn(this.#session.plan, id, error, !(error instanceof ScriptFailure) || error.wasError);
    }
  }

  evaluateAssignment(id: EvaluatorId): void {
    const { assignments, strings } = this.#session.plan.table;
    const { dest, location, value } = assignments[id]!;
    const name = strings[dest] ?? "";
    this.#ask(["assign", location, value, isIdentifier(name) && name], [location, value]);
  }

  evaluateInitialization(id: EvaluatorId): void {
    if (!hasInitialValue(this.#session.plan.table, id, this.#initialValues)) this.evaluateAssignment(id);
  }

  evaluateForeach(id: EvaluatorId, body: ForeachLoopBody): void {
    const { table, rules } = this.#session.plan;
    const loop = table.loops[id]!;
    // The guest keeps a loop's array by nesting depth, not by id: through `<finalize>`, a loop can run inside itself.
    const depth = this.#loopDepth++;
    try {
      const length = this.#ask(["beginLoop", depth, loop.value, !!rules.loopsOverCopy], [loop.value]);
      const { item, index } = checkLoop(this.#session.plan, id, !!length);
      if (rules.declaresLoopVariables) this.#ask(["declare", item, index || item]);
      for (let position = 0; position < Number(length); position++) {
        this.#ask(["nextItem", depth, position, item, index]);
        body.run();
      }
      this.#ask(["endLoop", depth]);
    } finally {
      this.#loopDepth--;
    }
  }

  setScxmlEvent(event: QScxmlEvent): void {
    this.#waitingEvent = event;
    this.#events++;
  }

  scxmlProperty(name: string): unknown {
    checkArgument("name", "string", name);
    if (this.#realm) return this.#askForValue(["get", name]);
    return this.#preset.has(name) ? fromGuest(this.#preset.get(name)!, Infinity) : undefined;
  }

  hasScxmlProperty(name: string): boolean {
    checkArgument("name", "string", name);
    return this.#realm ? !!this.#ask(["has", name]) : this.#preset.has(name);
  }

  setScxmlProperty(name: string, value: unknown, context = "setScxmlProperty"): boolean {
    checkArgument("name", "string", name);
    if (this.#realm) return this.#store(name, () => toGuest(value), context);
    this.#preset.set(name, toGuest(value));
    return true;
  }

  override destroy(): void {
    super.destroy();
    this.#release();
  }

  #release(): void {
    this.#realm?.dispose();
    this.#realm = this.#waitingEvent = undefined;
    this.#compiled.clear();
    this.#sendTypes = -1;
    this.#events = 0;
  }

  #refuseDefaultLoader(): void {
    const { machine } = this.#session;
    const loader = machine.loader();
    if (!loader || loader === installedReader?.defaultLoader) machine.setLoader(this.#shared.settings.loader);
  }

  /** A chart that was loaded without the sandbox's loader may hold the contents of any file by now. */
  #checkOrigin(): void {
    if (!lineage(this.#session).some(({ machine }) => partsOf(machine.tableData())?.holdsLocalFiles)) return;
    throw new Error("the chart has read local files; pass the sandbox as the options that load it");
  }

  #store(name: string, text: () => string, context: string): boolean {
    const location = locationEvaluator(this.#session.plan.table, name);
    try {
      this.#ask(["set", name, text(), location], location < 0 ? [] : [location]);
      return true;
    } catch (error) {
      return this.#session.fail(error, context);
    }
  }

  #askForValue(step: Step, scripts?: EvaluatorId[]): unknown {
    let value: unknown;
    this.#metered(() => {
      const text = this.#send(step, scripts);
      value = fromGuest(text, this.#shared.settings.valueLimit);
      return text;
    });
    return value;
  }

  #ask(step: Step, scripts?: EvaluatorId[]): string {
    return this.#metered(() => this.#send(step, scripts));
  }

  /** Charges `work` to the chart's limits, unless the application asks for it between runs. */
  #metered(work: () => string): string {
    const session = this.#session;
    const isBetweenRuns = this.#hasRunRootScripts() && !lineage(session).some(({ isProcessing }) => isProcessing);
    return isBetweenRuns ? work() : this.#shared.allowance.charge(session, work);
  }

  #hasRunRootScripts(): boolean {
    return this.#session.machine.isInitialized() || this.#session.hasEntered;
  }

  #send(
    step: Step,
    scripts: EvaluatorId[] = [],
    longest = this.#shared.settings.valueLimit,
    before: Step[] = [],
  ): string {
    const realm = this.#realm;
    if (!realm) throw new Error(this.#refusal);
    // A call into QuickJS is slow, so updates and new scripts go in the same one. If it fails, they stay pending.
    const uncompiled = scripts.filter((id) => !this.#compiled.has(id));
    const compiling = uncompiled.map((id): Step => ["compile", id, this.#scripts.translate(id)]);
    const answer = realm.call([...this.#pendingUpdates(), ...compiling, ...before, step], longest);
    for (const id of uncompiled) this.#compiled.add(id);
    this.#waitingEvent = undefined;
    this.#sendTypes = this.#session.family.sendTypes?.size ?? 0;
    return answer;
  }

  /** The steps that tell QuickJS of new send types and a new event, since the last call that succeeded. */
  #pendingUpdates(): Step[] {
    const steps: Step[] = [];
    if (this.#sendTypes !== (this.#session.family.sendTypes?.size ?? 0)) {
      steps.push(["processors", toGuest(describeProcessors(this.#session))]);
    }
    if (!this.#waitingEvent) return steps;
    const description = describeEvent(this.#waitingEvent, (payload) => readPayload(this.#session.plan.rules, payload));
    try {
      return [...steps, ["event", this.#events, toGuest(description)]];
    } catch (error) {
      return [
        ...steps,
        ["event", this.#events, toGuest({ ...description, data: undefined }), (error as Error).message],
      ];
    }
  }
}
