import { QObject } from "../../core/objects/object.js";
import { copyVariant, type QVariantMap, setEntry } from "../../core/variant/plain-values.js";
import { type InvokeInfo, NONE, type ParameterInfo, type StringId } from "../table.js";
import { warn } from "../categories.js";
import { engineOf } from "../engine-of.js";
import type { QScxmlEvent } from "../events/event.js";
import { idCounters } from "../engine/id-counters.js";
import { evaluateParameters, readLocation } from "../engine/events/payload.js";
import type { QScxmlStateMachine } from "../state-machine.js";

/**
 * One running `<invoke>`, as {@link QScxmlStateMachine.invokedServices} lists them. The machine starts it at the end of
 * the run in which its state was entered, and destroys it when that state is left. An invoked chart is a
 * {@link QScxmlScxmlService}. For a service of your own, {@link registerInvokeType} is shorter than a subclass.
 *
 * @example
 * ```ts
 * const machine = QScxmlStateMachine.fromData(`<scxml xmlns="http://www.w3.org/2005/07/scxml" version="1.0">
 *   <state id="hall"><invoke id="front" src="door.scxml"/></state></scxml>`);
 * machine.start();
 * QCoreApplication.processEvents();
 * const [service] = machine.invokedServices();
 * console.log(service.id(), service.name()); // front Door
 * ```
 */
export abstract class QScxmlInvokableService extends QObject {
  readonly #parentStateMachine: QScxmlStateMachine;
  readonly #factory: QScxmlInvokableServiceFactory;

  /** Makes a service for the `<invoke>` that `factory` stands for. */
  constructor(parentStateMachine: QScxmlStateMachine, factory: QScxmlInvokableServiceFactory) {
    super(null, parentStateMachine.eventDispatcher());
    this.#parentStateMachine = parentStateMachine;
    this.#factory = factory;
  }

  /** The machine that invoked the service. */
  parentStateMachine(): QScxmlStateMachine {
    return this.#parentStateMachine;
  }

  /** Starts the service and says whether that worked. What it throws becomes `error.execution`. */
  abstract start(): boolean;

  /** The id by which the chart addresses the service, as `#_id`. It must not change once the service has started. */
  abstract id(): string;

  /** The service's name; for a machine, the `name` of its chart. */
  abstract name(): string;

  /** Gives the service an event. */
  abstract postEvent(event: QScxmlEvent): void;

  /** Also reads `id`, `name` and `parentStateMachine`. */
  override property(name: string): unknown {
    return name === "id" || name === "name" || name === "parentStateMachine" ? this[name]() : super.property(name);
  }

  /**
   * The element's `id`, or a new one, which is stored in its `idlocation`. It is null if that fails, and the service
   * should then not start. Qt keeps this helper private.
   */
  protected calculateId(): string | null {
    const { model, plan } = engineOf(this.#parentStateMachine);
    const { strings } = plan.table;
    const info = this.#factory.invokeInfo();
    const id = strings[info.id] ?? (strings[info.prefix] ?? "session-") + ++idCounters.session;
    return info.location === NONE || model.setScxmlProperty(strings[info.location]!, id, strings[info.context])
      ? id
      : null;
  }

  /**
   * The values of the element's `<param>`s and `namelist`. It throws if an expression fails. If a name in `namelist`
   * does not exist it warns and gives null, since Qt raises no error for that. Qt keeps this helper private.
   */
  protected calculateData(): QVariantMap | null {
    const engine = engineOf(this.#parentStateMachine);
    const { model, plan } = engine;
    const isStrict = plan.rules.dropsFailedSends;
    const read = isStrict ? readLocation : (_: unknown, name: string): unknown => model.scxmlProperty(name);
    const data = evaluateParameters(engine, this.#factory.parameters(), read);
    for (const id of this.#factory.names()) {
      const name = plan.table.strings[id]!;
      if (!isStrict && !model.hasScxmlProperty(name)) {
        warn(`${plan.table.strings[this.#factory.invokeInfo().context]} did not start: there is no data named ${name}`);
        return null;
      }
      setEntry(data, name, copyVariant(read(engine, name)));
    }
    return data;
  }
}

/** Stands for one `<invoke>` element, and makes a service each time that it runs. */
export abstract class QScxmlInvokableServiceFactory extends QObject {
  readonly #invokeInfo: InvokeInfo;
  readonly #names: readonly StringId[];
  readonly #parameters: readonly ParameterInfo[];

  /** Makes a factory from an element's attributes, its `namelist` and its `<param>`s. */
  constructor(
    invokeInfo: InvokeInfo,
    names: readonly StringId[],
    parameters: readonly ParameterInfo[],
    parent: QObject | null = null,
  ) {
    super(parent);
    this.#invokeInfo = invokeInfo;
    this.#names = names;
    this.#parameters = parameters;
  }

  /** Makes a service that has not started yet, or returns null. What it throws becomes `error.execution`. */
  abstract invoke(parentStateMachine: QScxmlStateMachine): QScxmlInvokableService | null;

  /** The element's attributes. */
  invokeInfo(): InvokeInfo {
    return this.#invokeInfo;
  }

  /** The element's `namelist`. */
  names(): readonly StringId[] {
    return this.#names;
  }

  /** The element's `<param>`s. */
  parameters(): readonly ParameterInfo[] {
    return this.#parameters;
  }

  /** Also reads `invokeInfo`, `names` and `parameters`. */
  override property(name: string): unknown {
    return name === "invokeInfo" || name === "names" || name === "parameters" ? this[name]() : super.property(name);
  }
}
