import { copyArgument } from "../variant/plain-values.js";
import { QBindable } from "./bindable.js";

/**
 * A value of your own that bindings can follow, or that a binding computes. Arrays and plain objects are copied on the
 * way in and out, and compared by their content. What a binding reads keeps the property alive, so call
 * {@link takeBinding} where C++ would destroy it.
 *
 * @example
 * ```ts
 * import { QProperty } from "qscxml";
 *
 * const width = new QProperty(2);
 * const area = new QProperty(() => width.value() ** 2);
 * area.onValueChanged(() => console.log(area.value()));
 * width.setValue(3); // 9
 * ```
 */
export class QProperty<Value> extends QBindable<Value> {
  /**
   * Makes a property.
   *
   * @param initial - The first value, or a function, which is taken as the binding. Without it the value is
   * `undefined`, where C++ has the type's zero.
   */
  constructor(initial?: Value | (() => Value)) {
    super(null, undefined as Value, undefined, copyArgument);
    if (typeof initial === "function") this.setBinding(initial as () => Value);
    else this.setValue(initial as Value);
  }

  /** The current value. A binding that reads it is computed again when it changes. */
  override value(): Value {
    return copyArgument(super.value());
  }
}
