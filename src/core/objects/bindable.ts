import { checkArgument } from "../arguments.js";
import { isSameVariant } from "../variant/plain-values.js";
import type { Connection } from "./connection.js";
import type { QObject } from "./object.js";
import { Signal } from "./signal.js";
import { callGuarded } from "./slot-errors.js";

/** While a binding runs: the signals that tell of a change in the properties that it has read. */
let reads: Set<Signal> | undefined;

/** While a change spreads through bindings: the properties that it has changed, as the calls that announce them. */
let announcements: Map<object, () => void> | undefined;

/** Whether a binding is running, and so wants to know what is read. */
export const isBindingRunning = (): boolean => reads !== undefined;

/** The owner's way to write a property: it ignores "read-only" and keeps the binding. */
export let storeValue: <Value>(property: QBindable<Value>, value: Value) => void;

/** Makes the running binding, if there is one, depend on a property. */
export let trackRead: <Value>(property: QBindable<Value>) => void;

/** Writes a property without telling anybody. */
export let replaceQuietly: <Value>(property: QBindable<Value>, value: Value) => void;

/**
 * A property that can be watched, or computed from other bindable properties. The `bindable…()` methods return it.
 * A change reaches all bindings that depend on it before any callback or signal tells of it.
 *
 * @example
 * ```ts
 * import { QProperty, QScxmlStateMachine } from "qscxml";
 *
 * const machine = new QScxmlStateMachine();
 * const speed = new QProperty(1);
 * machine.bindableInitialValues().setBinding(() => ({ speed: speed.value() }));
 * speed.setValue(2);
 * console.log(machine.initialValues()); // { speed: 2 }
 * ```
 */
export class QBindable<Value> {
  readonly #owner: QObject | null;
  readonly #notify: ((value: Value) => void) | undefined;
  readonly #access: "read-only" | ((value: Value) => Value) | undefined;
  #value: Value;
  #dependents: Signal | undefined;
  #observers: Signal | undefined;
  #binding: (() => Value) | null = null;
  #sources: Connection[] = [];

  static {
    storeValue = (property, value) => property.#store(value);
    trackRead = (property) => void reads?.add((property.#dependents ??= new Signal()));
    replaceQuietly = (property, value) => void (property.#value = value);
  }

  /**
   * @internal
   * @param owner - The object whose destruction ends the binding.
   * @param notify - Emits the owner's signal, after a change.
   * @param access - Either "read-only", or a function that is offered each new value and returns the one to keep.
   */
  constructor(
    owner: QObject | null,
    value: Value,
    notify?: (value: Value) => void,
    access?: "read-only" | ((value: Value) => Value),
  ) {
    this.#owner = owner;
    this.#value = value;
    this.#notify = notify;
    this.#access = access;
  }

  /** The current value. A binding that reads it is computed again when it changes. */
  value(): Value {
    trackRead(this);
    return this.#value;
  }

  /** Drops the binding and sets the value, unless the property is read-only. */
  setValue(value: Value): void {
    this.takeBinding();
    this.#write(value);
  }

  /** Whether only the property's owner can change it. */
  isReadOnly(): boolean {
    return this.#access === "read-only";
  }

  /** Whether the value is computed by a binding. */
  hasBinding(): boolean {
    return !!this.#binding;
  }

  /** The function that computes the value, if any. */
  binding(): (() => Value) | null {
    return this.#binding;
  }

  /**
   * Computes the value with `binding`, now and whenever a bindable property that it read changes. Returns the previous
   * binding. A read-only property ignores it.
   */
  setBinding(binding: () => Value): (() => Value) | null {
    checkArgument("binding", "function", binding);
    const previous = this.takeBinding();
    if (!this.isReadOnly()) {
      this.#binding = binding;
      this.#evaluate(binding);
    }
    return previous;
  }

  /** A binding that follows this property, for another property's {@link setBinding}. */
  makeBinding(): () => Value {
    return () => this.value();
  }

  /** Removes the binding and returns it. The value stays. */
  takeBinding(): (() => Value) | null {
    const binding = this.#binding;
    this.#binding = null;
    this.#forgetSources();
    return binding;
  }

  /** Calls `callback` after each change, until the connection is ended. */
  onValueChanged(callback: () => void): Connection {
    return (this.#observers ??= new Signal()).connect(callback);
  }

  /** The same as {@link onValueChanged}. */
  addNotifier(callback: () => void): Connection {
    return this.onValueChanged(callback);
  }

  /** Calls `callback` now and after each change. */
  subscribe(callback: () => void): Connection {
    const connection = this.onValueChanged(callback);
    callback();
    return connection;
  }

  #write(value: Value): void {
    const access = this.#access;
    if (access !== "read-only") this.#store(access ? access(value) : value);
  }

  #store(value: Value): void {
    if (isSameVariant(value, this.#value)) return;
    this.#value = value;
    if (announcements) {
      announcements.set(this, () => this.#announce());
      this.#dependents?.emit();
    } else if (this.#dependents) {
      const collected = (announcements = new Map<object, () => void>());
      this.#dependents.emit();
      announcements = undefined;
      this.#announce(collected);
    } else {
      this.#announce();
    }
  }

  /** As in Qt, the owner's signal comes last, after the notifications of the properties that depend on this one. */
  #announce(dependents?: Map<object, () => void>): void {
    this.#observers?.emit();
    dependents?.forEach((announce) => announce());
    this.#notify?.(this.#value);
  }

  #forgetSources(): void {
    for (const source of this.#sources.splice(0)) source.disconnect();
  }

  #evaluate(binding: () => Value): void {
    this.#forgetSources();
    const outerReads = reads;
    const sources = (reads = new Set<Signal>());
    let value = this.#value;
    callGuarded(() => (value = binding()));
    reads = undefined;
    // Written before listening again, so that bindings that read each other do not loop.
    callGuarded(() => this.#write(value));
    reads = outerReads;
    if (this.#binding !== binding) return;
    this.#sources = [...sources].map((source) => source.connect(this.#owner ?? this, () => this.#evaluate(binding)));
  }
}
