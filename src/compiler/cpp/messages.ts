import { QtMsgType } from "../../core/logging/logging.js";
import type { Cursor } from "./cursor.js";
import { helper, quote } from "./helper-calls.js";
import { CppError } from "./tokenizer.js";

const MACRO = /^q(C?)(Debug|Info|Warning|Critical)$/;
const MODIFIERS = ["noquote", "quote", "nospace", "space", "maybeSpace"];
const MANIPULATORS = ["endl", "flush", "hex", "dec", "oct", "bin"];

export const isMessageMacro = (cursor: Cursor): boolean =>
  MACRO.test(cursor.peek().text) && cursor.peek(1).text === "(";

/** Takes `Qt::endl` or another stream manipulator, or Qt 5's bare `endl`, if that is next. */
function readManipulator(cursor: Cursor): string | undefined {
  if (cursor.seesSequence("Qt", "::") && MANIPULATORS.includes(cursor.peek(2).text)) cursor.position += 2;
  else if (!cursor.sees("endl")) return undefined;
  return quote(cursor.next().text);
}

/**
 * Reads a whole message: `qDebug().noquote() << a << b`, `qCDebug(category) << a` or `qDebug("%d", a)`. A `QDebug`
 * writes when it is destroyed, which has no translation, so one that outlives its expression is refused.
 */
export function readMessage(cursor: Cursor, readArguments: () => string[], readItem: () => string): string {
  const { text, offset } = cursor.next();
  const [, hasCategory, severity] = MACRO.exec(text)!;
  if (hasCategory && cursor.peek(1).text === ")") throw new CppError(`${text} needs a logging category`, offset);
  const args = readArguments();
  const category = (hasCategory && args.shift()) || "undefined";
  const items = args.length > 0 ? [helper("format", ...args)] : [];
  while (cursor.accept(".")) {
    items.push(quote(cursor.accept(...MODIFIERS) ?? cursor.refuse(`'${cursor.peek().text}' on a message`)));
    cursor.expect("(");
    cursor.expect(")");
  }
  while (cursor.accept("<<")) {
    items.push(readManipulator(cursor) ?? helper("local", cursor.recovering(readItem, "<<", ";", ",") ?? ""));
  }
  const type = QtMsgType[`Qt${severity!}Msg` as keyof typeof QtMsgType];
  return helper("message", String(type), category, `() => [${items.join(", ")}]`);
}
