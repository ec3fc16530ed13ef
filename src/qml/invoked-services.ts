import { wrongArgument } from "../core/arguments.js";
import { QObject } from "../core/objects/object.js";
import type { Connection } from "../core/objects/connection.js";
import { Signal } from "../core/objects/signal.js";
import type { QScxmlInvokableService } from "../scxml/invoke/invokable-service.js";
import type { QScxmlScxmlService } from "../scxml/invoke/scxml-service.js";
import type { QScxmlStateMachine } from "../scxml/state-machine.js";
import { checkMachine, checkProperties } from "./checks.js";

/** What stands between the braces of an `InvokedServices` in QML. */
export interface InvokedServicesProperties {
  /** See {@link InvokedServices.stateMachine}. */
  stateMachine?: QScxmlStateMachine | null;
  /** A slot for {@link InvokedServices.childrenChanged}. */
  onChildrenChanged?: () => void;
}

/** `QObject` without its method `children()`, whose name QML's property needs. */
const ObjectWithoutChildren: new (parent: QObject | null) => Omit<QObject, "children"> = QObject;

/** Gives a machine's invoked services by name. As in QML, its properties are read and assigned, not called. */
export class InvokedServices extends ObjectWithoutChildren {
  /** As {@link QObject.destroyed}. */
  declare readonly destroyed: QObject["destroyed"];
  /** As {@link QObject.objectNameChanged}. */
  declare readonly objectNameChanged: QObject["objectNameChanged"];
  /** Emitted with the machine's `invokedServicesChanged`, and when {@link stateMachine} changes. */
  readonly childrenChanged: Signal = new Signal(this as unknown as QObject);
  /** Emitted when {@link stateMachine} changes. */
  readonly stateMachineChanged: Signal = new Signal(this as unknown as QObject);

  #machine: QScxmlStateMachine | null = null;
  #connections: Connection[] = [];

  /** Makes a view of the services, which is kept up until it or its parent is destroyed. */
  constructor(properties: InvokedServicesProperties = {}, parent: QObject | null = null) {
    checkProperties(properties);
    super(parent);
    this.stateMachine = properties.stateMachine ?? null;
    if (properties.onChildrenChanged !== undefined) this.childrenChanged.connect(properties.onChildrenChanged);
  }

  /** The machine that invokes the services. Unlike in Qt, it becomes null when that is destroyed. */
  get stateMachine(): QScxmlStateMachine | null {
    return this.#machine;
  }

  /** Sets `stateMachine`. */
  set stateMachine(stateMachine: QScxmlStateMachine | null) {
    checkMachine(stateMachine);
    if (stateMachine === this.#machine) return;
    for (const connection of this.#connections.splice(0)) connection.disconnect();
    this.#machine = stateMachine;
    if (stateMachine) {
      this.#connections = [
        stateMachine.destroyed.connect(this, () => (this.stateMachine = null)),
        stateMachine.invokedServicesChanged.connect(this, () => this.childrenChanged.emit()),
      ];
    }
    this.stateMachineChanged.emit();
    this.childrenChanged.emit();
  }

  /**
   * The running services by their `name()`, which is not their id. Of two with one name, it has the later. A service
   * that is a chart has `stateMachine()`.
   */
  get children(): Readonly<
    Partial<Record<string, QScxmlInvokableService & Partial<Pick<QScxmlScxmlService, "stateMachine">>>>
  > {
    const children = Object.create(null) as Record<string, QScxmlInvokableService>;
    for (const service of this.#machine?.invokedServices() ?? []) children[service.name()] = service;
    return children;
  }

  /** The objects that have this one as their parent. Assigning it adopts the new ones and releases the others. */
  get qmlChildren(): QObject[] {
    return QObject.prototype.children.call(this);
  }

  /** Sets `qmlChildren`. */
  set qmlChildren(objects: readonly QObject[]) {
    if (!Array.isArray(objects) || !objects.every((object) => object instanceof QObject)) {
      wrongArgument("qmlChildren", "an array of QObjects", objects);
    }
    for (const child of this.qmlChildren) child.setParent(null);
    for (const object of objects) object.setParent(this as unknown as QObject);
  }
}
