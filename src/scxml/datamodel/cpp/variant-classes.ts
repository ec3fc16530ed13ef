// A model may keep or return a `QVariant`, or the map or list of one. The chart sees the plain value inside.
import { variantContents } from "../../../core/variant/plain-values.js";
import { QVariant, VariantList, VariantMap } from "../../../core/variant/variant.js";
import { type CppTypeName, type Operand, place } from "./operand.js";

function typeOf(value: unknown): CppTypeName | undefined {
  if (value instanceof QVariant) return "QVariant";
  return value instanceof VariantMap ? "QVariantMap" : value instanceof VariantList ? "QVariantList" : undefined;
}

/** A list of variants as an array of plain values, through which the chart can change it. */
function plainView(list: VariantList): unknown[] {
  return new Proxy(list, {
    get(target, key) {
      const item: unknown = Reflect.get(target, key);
      return item instanceof QVariant ? item.value() : item;
    },
    set: (target, key, item) => Reflect.set(target, key, key === "length" ? item : new QVariant(item)),
  });
}

/** The operand for a value that comes from the application. */
export function operandOf(value: unknown): Operand {
  const type = typeOf(value);
  if (!type) return { value };
  return { value: value instanceof VariantList ? plainView(value) : variantContents.get(value as object), type };
}

/** The operand for a field that holds one of these classes, which it goes on holding when it is assigned to. */
export function variantField(holder: Record<string, unknown>, name: string): Operand | undefined {
  const type = typeOf(Object.getOwnPropertyDescriptor(holder, name)?.value);
  if (!type) return undefined;
  const store = (value: unknown): void => {
    const variant = new QVariant(value);
    holder[name] = type === "QVariant" ? variant : type === "QVariantMap" ? variant.toMap() : variant.toList();
  };
  return place(() => operandOf(holder[name]).value, store, type);
}
