// `qDebug() << …` and its kin, which write each value as QDebug writes its C++ type.
import { itemForDebug, quoteForDebug } from "../../../../core/logging/debug-text.js";
import { QLoggingCategory, type QtMsgType } from "../../../../core/logging/logging.js";
import { isPlainObject } from "../../../../core/variant/plain-values.js";
import { typeNameOf } from "../../../../core/variant/conversions.js";
import { formatDouble } from "../../../../core/variant/number-text.js";
import { expected, type Operand, stringLists, VOID } from "../operand.js";
import { operandOf } from "../variant-classes.js";
import { isMap, itemsOf, keysOf } from "./container-methods.js";
import { QTime } from "./time.js";
import { isInteger } from "./variant-methods.js";

const defaultCategory = /* @__PURE__ */ new QLoggingCategory("default");
const BASES: Readonly<Record<string, number>> = { bin: 2, oct: 8, dec: 10, hex: 16 };

function quoteCharacter(character: string): string {
  const code = character.charCodeAt(0).toString(16);
  return `'${character < " " ? `\\x${code}` : character < "\x80" ? character : `\\u${code.padStart(4, "0")}`}'`;
}

class DebugStream {
  #text = "";
  #addsSpaces = true;
  #addsQuotes = true;
  #base = 10;

  /** A string is the name of a method such as `noquote`, or of a manipulator such as `endl`. */
  add(item: Operand | string): void {
    if (typeof item !== "string") this.#text += this.#format(item);
    else if (item === "endl") this.#text += "\n";
    else if (item === "quote" || item === "noquote") this.#addsQuotes = item === "quote";
    else if (item === "space" || item === "nospace") this.#addsSpaces = item === "space";
    else this.#base = BASES[item] ?? this.#base;
    if (this.#addsSpaces && (typeof item !== "string" || item === "space" || item === "maybeSpace")) this.#text += " ";
  }

  text(): string {
    return this.#addsSpaces ? this.#text.replace(/ $/, "") : this.#text;
  }

  #format(operand: Operand): string {
    const { value, type } = operand.type ? operand : operandOf(operand.value);
    if (value === undefined) return itemForDebug(value);
    if (type === "QVariant") {
      if (stringLists.has(value as object))
        return `QVariant(QStringList, ${this.#format({ value, type: "QStringList" })})`;
      const content = this.#format({ value, type: Array.isArray(value) ? "QVariantList" : undefined });
      return `QVariant(${typeNameOf(value)}, ${content})`;
    }
    if (typeof value === "string") return this.#formatText(value, type);
    if (typeof value === "number") return isInteger({ value, type }) ? value.toString(this.#base) : formatDouble(value);
    if (value instanceof QTime) return `QTime(${this.#formatText(value.toString("HH:mm:ss.zzz"))})`;
    if (isMap(value)) return this.#formatMap({ value, type: isPlainObject(value) ? "QVariantMap" : type });
    if (!Array.isArray(value) && !(value instanceof Set)) return itemForDebug(value);
    const items = itemsOf({ value, type }).map((item) => this.#format(item));
    return `${value instanceof Set ? "QSet" : "QList"}(${items.join(", ")})`;
  }

  #formatMap(map: Operand): string {
    const keys = keysOf(map).map((value) => this.#format({ value }));
    const entries = itemsOf(map).map((item, index) => `(${keys[index]!}, ${this.#format(item)})`);
    return `QMap(${entries.join("")})`;
  }

  #formatText(text: string, type?: Operand["type"]): string {
    if (!this.#addsQuotes || type === "const char*" || type === "char") return text;
    return type === "QChar" ? quoteCharacter(text) : quoteForDebug(text);
  }
}

/** Writes a message. As in Qt, the items of a category that is switched off are not evaluated. */
export function message(type: QtMsgType, category: Operand | undefined, items: () => (Operand | string)[]): Operand {
  const named = category ? category.value : defaultCategory;
  // `Q_LOGGING_CATEGORY` declares a function.
  const target: unknown = typeof named === "function" ? Reflect.apply(named, undefined, []) : named;
  if (!(target instanceof QLoggingCategory)) return expected("a QLoggingCategory", target);
  if (category && !target.isEnabled(type)) return VOID;
  const stream = new DebugStream();
  for (const item of items()) stream.add(item);
  target.write(type, stream.text());
  return VOID;
}
