import { integerOf, numberOf, textOf } from "../conversions.js";
import { formatDouble } from "../../../../core/variant/number-text.js";
import { bool, characters, int, notSupported, type Operand, string } from "../operand.js";
import { isInteger, type Methods } from "./variant-methods.js";

/** What `QString::number` and `arg` make of a number. */
export function numberText(operand: Operand): string {
  const number = numberOf(operand);
  return isInteger({ value: number, type: operand.type }) ? String(number) : formatDouble(number);
}

export function checkedIndex(index: Operand, length: number): number {
  const position = integerOf(index);
  if (position >= 0 && position < length) return position;
  throw new RangeError(`index ${position} is out of range for a size of ${length}`);
}

export function characterAt(self: Operand, index: Operand): Operand {
  return { value: textOf(self)[checkedIndex(index, textOf(self).length)], type: "QChar" };
}

/** Changes the variable, if the string is one, and gives it back for the next call of a chain. */
function change(self: Operand, text: string): Operand {
  self.store?.(text);
  return self.store ? self : string(text);
}

/** Each value takes the place of the lowest marker that is left. */
function arg(self: Operand, ...values: Operand[]): Operand {
  const marker = /%L?(\d\d?)/g;
  const text = textOf(self);
  if (/%L\d/.test(text)) throw new RangeError("arg() does not support localized markers such as %L1");
  const numbers = [...new Set([...text.matchAll(marker)].map((match) => Number(match[1])))].sort((a, b) => a - b);
  const replace = (whole: string, digits: string): string => {
    const value = values[numbers.indexOf(Number(digits))];
    if (!value) return whole;
    return typeof value.value === "string" ? value.value : numberText(value);
  };
  if (values.length > 1 && values.some(({ value }) => typeof value !== "string"))
    notSupported("arg() with a field width");
  return string(text.replace(marker, replace));
}

function mid(self: Operand, position: Operand, length = int(-1)): Operand {
  const [start, count] = [integerOf(position), integerOf(length)];
  return string(textOf(self).slice(Math.max(start, 0), count < 0 ? undefined : Math.max(start + count, 0)));
}

function right(self: Operand, length: Operand): Operand {
  const count = integerOf(length);
  return string(textOf(self).slice(count < 0 ? 0 : Math.max(textOf(self).length - count, 0)));
}

function split(self: Operand, separator: Operand): Operand {
  const parts = textOf(self).split(textOf(separator));
  return { value: textOf(separator) ? parts : ["", ...parts, ""], type: "QStringList" };
}

const size = (self: Operand): Operand => ({ value: textOf(self).length, type: "qint64" });
const copy = (self: Operand): Operand => string(textOf(self));
const toCharacters = (self: Operand): Operand => characters(textOf(self));
const keepLeft = (self: Operand, count: number): Operand => change(self, textOf(self).slice(0, Math.max(count, 0)));

/** The methods of `QString` and `QChar`. */
export const STRING_METHODS: Methods = {
  "isEmpty/0": (self) => bool(textOf(self) === ""),
  "size/0": size,
  "length/0": size,
  "count/0": size,
  "at/1": characterAt,
  "contains/1": (self, part) => bool(textOf(self).includes(textOf(part))),
  "startsWith/1": (self, part) => bool(textOf(self).startsWith(textOf(part))),
  "endsWith/1": (self, part) => bool(textOf(self).endsWith(textOf(part))),
  "indexOf/1": (self, part) => int(textOf(self).indexOf(textOf(part))),
  "lastIndexOf/1": (self, part) => int(textOf(self).lastIndexOf(textOf(part))),
  "left/1": (self, length) => mid(self, int(0), length),
  "right/1": right,
  "mid/1": mid,
  "mid/2": mid,
  "toUpper/0": (self) => ({ value: textOf(self).toUpperCase(), type: self.type }),
  "toLower/0": (self) => ({ value: textOf(self).toLowerCase(), type: self.type }),
  "trimmed/0": (self) => string(textOf(self).trim()),
  "simplified/0": (self) => string(textOf(self).trim().replace(/\s+/g, " ")),
  "toStdString/0": copy,
  "toUtf8/0": copy,
  "toLatin1/0": copy,
  "toLocal8Bit/0": copy,
  "constData/0": toCharacters,
  "data/0": toCharacters,
  "c_str/0": toCharacters,
  "split/1": split,
  "arg/1": arg,
  "arg/2": arg,
  "arg/3": arg,
  "arg/4": arg,
  "clear/0": (self) => change(self, ""),
  "append/1": (self, part) => change(self, textOf(self) + textOf(part)),
  "prepend/1": (self, part) => change(self, textOf(part) + textOf(self)),
  "chop/1": (self, count) => keepLeft(self, textOf(self).length - integerOf(count)),
  "truncate/1": (self, count) => keepLeft(self, integerOf(count)),
  "remove/1": (self, part) => change(self, textOf(self).replaceAll(textOf(part), "")),
  "replace/2": (self, before, after) =>
    change(
      self,
      textOf(self).replaceAll(textOf(before), () => textOf(after)),
    ),
  "unicode/0": (self) => int(numberOf(self)),
  "isDigit/0": (self) => bool(/^\p{Nd}$/u.test(textOf(self))),
  "isLetter/0": (self) => bool(/^\p{L}$/u.test(textOf(self))),
  "isSpace/0": (self) => bool(/^\s$/.test(textOf(self))),
};
