import { isBindingRunning, QBindable, storeValue, trackRead } from "./bindable.js";
import type { QObject } from "./object.js";

/** Reads as the owner's getter does, so that it hands out copies wherever that does. */
class MemberBindable<Value> extends QBindable<Value> {
  readonly #read: () => Value;

  constructor(owner: QObject, read: () => Value, access: "read-only" | ((value: Value) => Value)) {
    super(owner, read(), undefined, access);
    this.#read = read;
  }

  override value(): Value {
    trackRead(this);
    return this.#read();
  }
}

/**
 * Makes a property bindable whose value the class keeps itself, behind a getter and perhaps a setter. One of these
 * serves all objects of the class, and an object pays for its `QBindable` only once something asks for it.
 */
export class MemberProperty<Owner extends QObject, Value> {
  readonly #read: (owner: Owner) => Value;
  readonly #write: ((owner: Owner, value: Value) => void) | undefined;
  readonly #bindables = new WeakMap<Owner, QBindable<Value>>();
  /** The object whose setter its own `QBindable` is calling, which must not drop the binding. */
  #writing: Owner | undefined;

  /** `read` takes the value from where it is kept, not from the getter. Without `write` the property is read-only. */
  constructor(read: (owner: Owner) => Value, write?: (owner: Owner, value: Value) => void) {
    this.#read = read;
    this.#write = write;
  }

  /** What `bindable…()` returns. */
  of(owner: Owner): QBindable<Value> {
    let bindable = this.#bindables.get(owner);
    if (!bindable) {
      const access = this.#write ? (value: Value) => this.#offer(owner, value) : "read-only";
      bindable = new MemberBindable(owner, () => this.#read(owner), access);
      this.#bindables.set(owner, bindable);
    }
    return bindable;
  }

  /** What the getter returns. A binding that calls it follows the property. */
  get(owner: Owner): Value {
    if (isBindingRunning()) trackRead(this.of(owner));
    return this.#read(owner);
  }

  /** For the setter, and whatever else changes the value: drops the binding and notifies the observers. */
  noteWrite(owner: Owner): void {
    const bindable = this.#bindables.get(owner);
    if (!bindable) return;
    if (owner !== this.#writing) bindable.takeBinding();
    this.#writing = undefined;
    storeValue(bindable, this.#read(owner));
  }

  #offer(owner: Owner, value: Value): Value {
    this.#writing = owner;
    try {
      this.#write!(owner, value);
    } finally {
      this.#writing = undefined;
    }
    return this.#read(owner);
  }
}
