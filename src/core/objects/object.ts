import { checkArgument, markAsOwn, wrongArgument } from "../arguments.js";
import { QAbstractEventDispatcher } from "../event-loop/dispatcher.js";
import { currentDispatcher } from "../event-loop/host-dispatcher.js";
import { callOverride, deliverEvent } from "../events/delivery.js";
import type { QEvent } from "../events/event.js";
import { DEFERRED_DELETE_EVENT, FIRST_USER_EVENT, QTimerEvent } from "../events/timer-event.js";
import { RepeatingTimer } from "../event-loop/repeating-timer.js";
import { QtMsgType } from "../logging/logging.js";
import { copyVariant, variantContents } from "../variant/plain-values.js";
import { Connection } from "./connection.js";
import { type Extras, extrasKey } from "./extras.js";
import { type FindArguments, findDescendants, type ObjectClass } from "./find-children.js";
import { type ConnectArguments, disconnectLinks, Signal, signalOf, type Slot } from "./signal.js";
import { objectLog, reportRejection } from "./slot-errors.js";

type Members = Record<string, unknown>;

const capitalised = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

/**
 * The base of everything that has signals, a parent or properties. Subclass it as in Qt, but with no macro: a signal is
 * a {@link Signal} field, and any method can be a slot.
 *
 * JavaScript has no `delete`, so {@link destroy} stands for it. It ends the object's connections and timers, and
 * destroys its children. An object that nobody destroys is collected as any other.
 *
 * @example
 * ```ts
 * class Counter extends QObject {
 *   readonly valueChanged = new Signal<[value: number]>(this);
 *
 *   setValue(value: number): void {
 *     this.valueChanged.emit(value);
 *   }
 * }
 * const [first, second] = [new Counter(), new Counter()];
 * first.valueChanged.connect(second, second.setValue);
 * second.valueChanged.connect((value) => console.log("second:", value));
 * first.setValue(12); // prints second: 12
 * ```
 */
export class QObject {
  readonly #dispatcher: QAbstractEventDispatcher;
  #parent: QObject | null = null;
  #isDestroyed = false;
  #extras: Extras | undefined;

  static {
    markAsOwn(this);
  }

  /**
   * Makes an object that `parent` owns. It keeps its dispatcher for life: the given one, else its parent's, else the
   * application's.
   */
  constructor(parent: QObject | null = null, dispatcher?: QAbstractEventDispatcher) {
    if (dispatcher && !(dispatcher instanceof QAbstractEventDispatcher)) {
      wrongArgument("dispatcher", "a QAbstractEventDispatcher", dispatcher);
    }
    if (parent !== null) this.#attachTo(parent);
    this.#dispatcher = dispatcher ?? (parent ? parent.#dispatcher : currentDispatcher());
  }

  /** Connects `signal` as {@link Signal.connect} does. It is a member of `sender`, its name, or a `SIGNAL(…)`. */
  static connect<Source extends string | Slot<never>, Receiver extends object>(
    sender: object,
    signal: Source,
    ...target: ConnectArguments<Source extends Signal<infer Args> ? Args : never[], Receiver>
  ): Connection {
    return signalOf(sender, signal).connect(...(target as ConnectArguments<never[], Receiver>));
  }

  /** Ends a connection, or disconnects as {@link Signal.disconnect} does. As in Qt, null stands for any. */
  static disconnect(
    sender: Connection | object,
    signal?: string | Slot<never> | null,
    receiver?: object | null,
    slot?: Slot<never[]> | string | null,
  ): boolean {
    if (sender instanceof Connection) return sender.disconnect();
    if (signal) return signalOf(sender, signal).disconnect(receiver, slot);
    if (!(sender instanceof QObject)) wrongArgument("sender", "a QObject or a connection", sender);
    return disconnectLinks(sender.#extras?.outgoing, receiver, slot);
  }

  /** Emitted by {@link destroy}, before the children go, even if signals are blocked. */
  get destroyed(): Signal<[object: QObject]> {
    return (this.#extra().destroyed ??= new Signal(this));
  }

  /** Emitted when the name changes. */
  get objectNameChanged(): Signal<[objectName: string]> {
    return (this.#extra().objectNameChanged ??= new Signal(this));
  }

  /** The object's name, `""` by default. */
  objectName(): string {
    return this.#extras?.name ?? "";
  }

  /** Names the object. */
  setObjectName(name: string): void {
    checkArgument("name", "string", name);
    if (name === this.objectName()) return;
    this.#extra().name = name;
    this.#extras?.objectNameChanged?.emit(name);
  }

  /** The object that owns this one. */
  parent(): QObject | null {
    return this.#parent;
  }

  /** Moves the object to the end of `parent`'s children. */
  setParent(parent: QObject | null): void {
    if (parent !== this.#parent) this.#attachTo(parent);
  }

  /** The objects that this one owns, oldest first. */
  children(): QObject[] {
    return [...(this.#extras?.children ?? [])];
  }

  /**
   * The first descendant of a class, or null. Each object's children are tried before any of their descendants.
   *
   * @param type - The class. Its subclasses match too.
   * @param search - The `objectName()` to look for, if any; then `Qt.FindDirectChildrenOnly`, to go no deeper.
   * @example
   * ```ts
   * import { QObject, QTimer } from "qscxml";
   *
   * const window = new QObject();
   * new QTimer(window).setObjectName("blink");
   * window.findChild(QTimer, "blink")?.setInterval(500);
   * ```
   */
  findChild<Child extends QObject>(type: ObjectClass<Child>, ...search: FindArguments): Child | null {
    return findDescendants(this, type, search, true).next().value ?? null;
  }

  /** All descendants that {@link findChild} would accept, each before its own children. */
  findChildren<Child extends QObject>(type: ObjectClass<Child>, ...search: FindArguments): Child[] {
    return [...findDescendants(this, type, search)];
  }

  /**
   * Reads a property: through the getter `isName()`, through `name()` where there is a `setName` or a `nameChanged`,
   * from a public field, or as {@link setProperty} stored it. An unknown one is `undefined`.
   */
  property(name: string): unknown {
    checkArgument("name", "string", name);
    const members = this as unknown as Members;
    const isDeclared = `set${capitalised(name)}` in this || `${name}Changed` in this;
    const getter = members[`is${capitalised(name)}`] ?? (isDeclared && members[name]);
    if (typeof getter === "function" && getter.length === 0) return getter.call(this);
    return this.#isField(name) ? members[name] : this.#extras?.properties?.get(name);
  }

  /**
   * Writes a property through `setName()` or a public field and returns true, or returns false if the field is
   * read-only. Any other name makes a dynamic property and returns false, as in Qt; `undefined` removes one. A
   * `QVariant` stands for the value that it holds.
   */
  setProperty(name: string, value: unknown): boolean {
    checkArgument("name", "string", name);
    if (variantContents.has(value as object)) value = copyVariant(value);
    const setter = (this as unknown as Members)[`set${capitalised(name)}`];
    if (typeof setter === "function") {
      reportRejection(setter.call(this, value));
      return true;
    }
    if (this.#isField(name)) return Reflect.set(this, name, value);
    const properties = (this.#extra().properties ??= new Map());
    if (value === undefined) properties.delete(name);
    else properties.set(name, value);
    return false;
  }

  /** The names of the dynamic properties. */
  dynamicPropertyNames(): string[] {
    return [...(this.#extras?.properties?.keys() ?? [])];
  }

  /** Mutes or unmutes the object's signals and returns the previous setting. */
  blockSignals(block: boolean): boolean {
    checkArgument("block", "boolean", block);
    const previous = this.signalsBlocked();
    this.#extra().signalsBlocked = block;
    return previous;
  }

  /** Whether the object's signals are muted. */
  signalsBlocked(): boolean {
    return !!this.#extras?.signalsBlocked;
  }

  /**
   * The object whose signal is calling a slot of this one; otherwise null, also after the slot's first `await`. As in
   * Qt, the connection must name this object as its receiver: `clicked.connect(this, this.onClicked)`.
   */
  sender(): QObject | null {
    return this.#extras?.delivering?.liveSender() ?? null;
  }

  /**
   * Receives the events that no filter has stopped, and says whether it knew the event. It passes timer events to
   * {@link timerEvent}, and those from `QEvent.User` on to {@link customEvent}. An override ends with `super.event(event)`.
   */
  event(event: QEvent): boolean {
    const isTimer = event instanceof QTimerEvent;
    if (!isTimer && event.type() < FIRST_USER_EVENT) return false;
    callOverride(this, isTimer ? "timerEvent" : "customEvent", event);
    return true;
  }

  /** Override it to see the events of the objects that this one is installed on. Returning true stops the event. */
  eventFilter(watched: QObject, event: QEvent): boolean;
  eventFilter(): boolean {
    return false;
  }

  /**
   * Shows this object's events to `filter`'s {@link eventFilter} first. The filter that was installed last is asked
   * first, and those of the `QCoreApplication` before all others, about every object.
   */
  installEventFilter(filter: QObject): void {
    if (!(filter instanceof QObject)) wrongArgument("filter", "a QObject", filter);
    const filters = (this.#extra().filters ??= new Set());
    filters.delete(filter);
    filters.add(filter);
  }

  /** Removes a filter, if it is installed. That is safe while an event is being filtered. */
  removeEventFilter(filter: QObject): void {
    this.#extras?.filters?.delete(filter);
  }

  /**
   * Sends the object a {@link QTimerEvent} again and again, until {@link killTimer} or {@link destroy}.
   *
   * @param interval - In milliseconds. For a negative one it warns and returns 0.
   * @param timerType - Ignored, since all timers are precise.
   * @returns The timer's id.
   * @example
   * ```ts
   * import { QObject, type QTimerEvent } from "qscxml";
   *
   * class Alarm extends QObject {
   *   protected override timerEvent(event: QTimerEvent): void {
   *     console.log("ring");
   *     this.killTimer(event.timerId());
   *   }
   * }
   * new Alarm().startTimer(10);
   * ```
   */
  startTimer(interval: number, timerType?: number): number;
  startTimer(interval: number): number {
    if (this.#isDestroyed) return 0;
    if (!(checkArgument("interval", "number", interval) >= 0)) {
      objectLog.write(QtMsgType.QtWarningMsg, `startTimer: the interval ${interval} is negative`);
      return 0;
    }
    const timer = new RepeatingTimer(this.#dispatcher, interval, (id) => deliverEvent(this, new QTimerEvent(id)));
    (this.#extra().timers ??= new Map()).set(timer.id, timer);
    return timer.id;
  }

  /** Stops a timer of {@link startTimer}. It warns if this object has no timer with that id, unless the id is 0. */
  killTimer(id: number): void {
    const timers = this.#extras?.timers;
    timers?.get(id)?.stop();
    if (!timers?.delete(id) && id) objectLog.write(QtMsgType.QtWarningMsg, `killTimer: the object has no timer ${id}`);
  }

  /** The event loop that the object lives on. It stands for `thread()->eventDispatcher()`. */
  eventDispatcher(): QAbstractEventDispatcher {
    return this.#dispatcher;
  }

  /** Whether {@link destroy} has been called. It stands for a null `QPointer`. */
  isDestroyed(): boolean {
    return this.#isDestroyed;
  }

  /**
   * Stands for `delete`: emits {@link destroyed}, ends the object's connections and timers, destroys its children
   * and leaves its parent. It is safe in a slot, and a second call does nothing.
   */
  destroy(): void {
    if (this.#isDestroyed) return;
    this.#isDestroyed = true;
    const extras = this.#extras;
    if (extras) {
      extras.signalsBlocked = false;
      extras.destroyed?.emit(this);
      disconnectLinks(extras.outgoing);
      disconnectLinks(extras.incoming);
      extras.timers?.forEach((timer) => timer.stop());
      extras.children?.forEach((child) => child.destroy());
    }
    this.#attachTo(null);
  }

  /** Destroys the object from the event loop, after what is already posted. */
  deleteLater(): void {
    this.#dispatcher.post(Object.assign(() => this.destroy(), { receiver: this, type: DEFERRED_DELETE_EVENT }));
  }

  /** Destroys the object at the end of a `using` block. */
  [Symbol.dispose](): void {
    this.destroy();
  }

  /** @internal */
  [extrasKey](): Extras {
    return this.#extra();
  }

  /** Override it to receive the events of {@link startTimer}. */
  protected timerEvent(event: QTimerEvent): void;
  protected timerEvent(): void {}

  /** Override it to receive the events whose type is `QEvent.User` or above. */
  protected customEvent(event: QEvent): void;
  protected customEvent(): void {}

  #extra(): Extras {
    return (this.#extras ??= { signalsBlocked: false, delivering: undefined });
  }

  #isField(name: string): boolean {
    return name in this && !(name in {}) && typeof (this as unknown as Members)[name] !== "function";
  }

  #attachTo(parent: QObject | null): void {
    if (parent !== null && !(parent instanceof QObject)) wrongArgument("parent", "a QObject or null", parent);
    for (let ancestor = parent; ancestor; ancestor = ancestor.#parent) {
      if (ancestor === this) throw new RangeError("argument 'parent': an object cannot own itself");
    }
    if (this.#parent) this.#parent.#extras?.children?.delete(this);
    this.#parent = parent;
    if (parent) (parent.#extra().children ??= new Set()).add(this);
  }
}
