// What translated C++ calls. Generated files hold these calls, so a name here keeps its arguments and its meaning for
// ever. Every expression is an `Operand`, and the types are worked out as it runs, since no header is read.
import { setEntry } from "../../../core/variant/plain-values.js";
import { QScxmlEvent } from "../../events/event.js";
import { item, itemsOf } from "./library/container-methods.js";
import { convert, defaultValue, isFloating, numberOf, textOf, truthOf } from "./conversions.js";
import { construct, destruct } from "./instances.js";
import { callValue, lambda } from "./lambdas.js";
import { message } from "./library/messages.js";
import { printf } from "./library/printf.js";
import { callFunction, callMethod, dereference, field, scope } from "./members.js";
import {
  characters,
  copyOperand,
  copyValue,
  type CppTypeName,
  expected,
  isRecord,
  type Operand,
  place,
  string,
  variable,
} from "./operand.js";
import { assign, binary, postfix, prefix } from "./operators.js";
import { currentScript } from "./running-script.js";

/** What an element gives that could not be translated. Loading or compiling the chart has warned of it. */
export const SKIPPED: Operand = { value: undefined };

/** A cast, or a constructor with at most one argument. */
function cast(type: CppTypeName, source?: Operand): Operand {
  if (type === "QStringList" && typeof source?.value === "string") return { value: [source.value], type };
  return { value: source ? convert(source, type) : defaultValue(type), type };
}

/** `Type{a, b}`. The entries of a map come as lists of a key and a value. */
function list(type: CppTypeName, ...items: Operand[]): Operand {
  const values = items.map((entry) => convert(entry, type === "QStringList" ? "QString" : undefined));
  if (type !== "QVariantMap") return { value: values, type };
  const map = {};
  for (const [key, value] of values as unknown[][]) setEntry(map, textOf({ value: key }), value);
  return { value: map, type };
}

/**
 * The branch that `?:` chose, unless both are string literals. The other one makes a `QString` of such a literal, and
 * might have made a `double` of an integer, whose type is therefore not known.
 */
function branch(chosen: Operand): Operand {
  if (chosen.type === "const char*" && typeof chosen.value === "string") return string(chosen.value);
  const isSettled = typeof chosen.value !== "number" || isFloating(chosen.type);
  return isSettled ? chosen : place(() => chosen.value, chosen.store);
}

/** `Type &name = source`. A source of another type is converted, as for a `const` reference. */
function reference(type: CppTypeName, source: Operand): Operand {
  const isSameType = source.type ? source.type === type : typeof source.value === typeof defaultValue(type);
  const read = (): unknown => (typeof source.value === "object" ? source.value : convert(source, type));
  return isSameType || (!source.type && type === "QVariant") ? place(read, source.store, type) : cast(type, source);
}

/** What stands inside a `<data>` or an `<assign>`: JSON, or else text. */
function content(text: string): Operand {
  try {
    return { value: JSON.parse(text) };
  } catch {
    return { value: text.replace(/\s+/g, " "), type: "QString" };
  }
}

export const helpers = {
  literal: (value: unknown, type?: CppTypeName): Operand => ({ value, type }),
  local: copyOperand,
  pointer: ({ value, type }: Operand): Operand => variable(value, type === "const char*" ? type : undefined),
  /** `variant.value<T>()` for an enum or a struct. */
  held: ({ value }: Operand): Operand => ({ value: copyValue(value) ?? expected("a valid QVariant", value) }),
  /** `variant.value<T *>()`, which is null unless the variant holds an object. */
  heldPointer: ({ value }: Operand): Operand => ({
    value: typeof value === "object" && !Array.isArray(value) && !isRecord(value) ? value : null,
  }),
  /** `new QScxmlEvent`, or a copy of another. */
  event: (other?: Operand): Operand => ({ value: new QScxmlEvent(other?.value as QScxmlEvent | undefined) }),
  /** The call of a local, or of a lambda where it stands. */
  invoke: (callee: Operand, ...args: Operand[]): Operand => callValue(callee.value, args),
  format: (format: Operand, ...values: Operand[]): Operand => characters(printf(format, ...values)),
  /** `Q_FUNC_INFO`, which in Qt names one generated function for all scripts. */
  here: (): Operand => characters(currentScript().place),
  skip: (): Operand => SKIPPED,
  /** What a `switch` and its cases compare. The values of an enum may be strings here. */
  label: (operand: Operand): unknown =>
    typeof operand.value === "string" && operand.value.length !== 1 ? operand.value : numberOf(operand),
  test: truthOf,
  items: itemsOf,
  call: callFunction,
  method: callMethod,
  assign,
  binary,
  branch,
  cast,
  construct,
  content,
  dereference,
  destruct,
  field,
  item,
  lambda,
  list,
  message,
  postfix,
  prefix,
  reference,
  scope,
};

/** A translated evaluator. One for an expression or a location gives an operand. */
export type CppScript = (model: object, cpp: typeof helpers) => Operand;
