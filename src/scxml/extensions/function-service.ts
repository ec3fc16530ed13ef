import { checkArgument } from "../../core/arguments.js";
import { Signal } from "../../core/objects/signal.js";
import { copyVariant, type QVariantMap } from "../../core/variant/plain-values.js";
import { engineOf } from "../engine-of.js";
import { eventFields, type EventFields, EXTERNAL_EVENT, fieldsOf, QScxmlEvent } from "../events/event.js";
import { QScxmlInvokableService, QScxmlInvokableServiceFactory } from "../invoke/invokable-service.js";
import { endedServices } from "../invoke/running-services.js";
import type { QScxmlStateMachine } from "../state-machine.js";
import type { Cause } from "../engine/step-limit.js";
import { type InvokeRow, NONE } from "../table.js";
import { settle } from "./registration.js";

/** What the function behind an `<invoke>` type is given. */
export interface InvokeContext {
  /** The id of the `<invoke>`, given or generated. */
  readonly id: string;
  /** Its `src`, or the value of its `srcexpr`. Nothing has been read from there. */
  readonly src: string | undefined;
  /** The text of its `<content>`, or a copy of the value of its `<content expr>`. */
  readonly content: unknown;
  /** A copy of its `<param>`s and `namelist`. */
  readonly params: QVariantMap;
  /** The machine that invoked it. */
  readonly machine: QScxmlStateMachine;
  /** Aborted when the invoking state is left, or the machine finishes, restarts or is destroyed. */
  readonly signal: AbortSignal;
  /** Emitted from the event loop for each event that the parent sends to `#_id` or forwards. */
  readonly received: Signal<[event: QScxmlEvent]>;
  /** Sends the parent an event, for which `<finalize>` runs. It does nothing once the service has ended. */
  send(name: string, data?: unknown): void;
}

/**
 * A service as a function. What it returns, or its promise gives, is the data of `done.invoke.id`. If it throws or is
 * rejected, the parent gets `error.execution` with the service's `invokeid`. After an abort, neither is heard.
 */
export type InvokeFunction = (context: InvokeContext) => unknown;

export interface InvokeDefinition {
  readonly type: string;
  readonly run: InvokeFunction;
  readonly restartable: boolean;
}

/** What an `<invoke>` evaluated to. */
export type InvokeRequest = Pick<InvokeContext, "id" | "src" | "content" | "params">;

export class FunctionServiceFactory extends QScxmlInvokableServiceFactory {
  readonly definition: InvokeDefinition;

  constructor(definition: InvokeDefinition, row: InvokeRow) {
    super(row, row.names, row.parameters);
    this.definition = definition;
  }

  invoke(parentStateMachine: QScxmlStateMachine): FunctionService {
    return new FunctionService(parentStateMachine, this);
  }
}

/** One call of a registered function. */
export class FunctionService extends QScxmlInvokableService {
  readonly definition: InvokeDefinition;
  readonly request: InvokeRequest;
  readonly #row: InvokeRow;
  readonly #abort = new AbortController();
  readonly #received = new Signal<[QScxmlEvent]>(this);
  /** Set while the function runs because of the chart, so that what it sends at once counts towards the step limit. */
  #cause: Cause | undefined;

  /** Evaluates the element, unless a snapshot supplies the result. */
  constructor(parent: QScxmlStateMachine, factory: FunctionServiceFactory, request?: InvokeRequest) {
    super(parent, factory);
    this.definition = factory.definition;
    this.#row = factory.invokeInfo() as InvokeRow;
    this.request = request ?? this.#evaluate();
  }

  start(): boolean {
    const context: InvokeContext = {
      ...copyVariant(this.request),
      machine: this.parentStateMachine(),
      signal: this.#abort.signal,
      received: this.#received,
      send: (name, data) => {
        checkArgument("name", "string", name);
        this.#send(name, data, `#_${this.id()}`);
      },
    };
    const { run } = this.definition;
    const finish = (data: unknown): void => {
      this.#send(`done.invoke.${this.id()}`, data, "");
      endedServices.add(this);
    };
    this.#cause = engineOf(context.machine).currentCause();
    settle(
      () => run(context),
      finish,
      (error) => this.#fail(error),
    );
    this.#cause = undefined;
    return true;
  }

  id(): string {
    return this.request.id;
  }

  name(): string {
    return this.definition.type;
  }

  /** Queued, as for a machine: an answer to a forwarded event would otherwise be forwarded without end. */
  postEvent(event: QScxmlEvent): void {
    const copy = new QScxmlEvent(event);
    this.eventDispatcher().post(() => {
      if (this.#isOver()) return;
      this.#cause = fieldsOf(copy).cause;
      this.#received.emit(copy);
      this.#cause = undefined;
    });
  }

  override destroy(): void {
    super.destroy();
    this.#abort.abort();
  }

  #evaluate(): InvokeRequest {
    const { model } = engineOf(this.parentStateMachine());
    const { expr, source, content } = this.#row;
    const id = this.calculateId();
    const params = id === null ? null : this.calculateData();
    if (id === null || !params) throw new Error("the service did not start, since its idlocation or namelist failed");
    return {
      id,
      src: expr === NONE ? source : model.evaluateToString(expr),
      content: typeof content === "number" ? copyVariant(model.evaluateToVariant(content)) : content,
      params,
    };
  }

  #isOver(): boolean {
    return endedServices.has(this) || this.isDestroyed();
  }

  #send(name: string, data: unknown, origin: string): void {
    if (this.#isOver()) return;
    const event: EventFields = eventFields(name, EXTERNAL_EVENT, copyVariant(data), this.#cause);
    engineOf(this.parentStateMachine()).post({ ...event, origin, invokeId: this.id() });
    this.#wakeParent();
  }

  #fail(error: unknown): void {
    if (this.#isOver()) return;
    endedServices.add(this);
    const engine = engineOf(this.parentStateMachine());
    engine.cause = this.#cause;
    engine.fail(error, this.#row.context);
    // Only now, so that `<finalize>`, which expects data, does not run for it.
    const event = engine.internalQueue.toArray().at(-1);
    if (event) event.invokeId = this.id();
    this.#wakeParent();
  }

  /** Services start after a run has emptied its queues, so what they send at once needs another run. */
  #wakeParent(): void {
    const engine = engineOf(this.parentStateMachine());
    if (engine.isProcessing) engine.postRun();
  }
}
