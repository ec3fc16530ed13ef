import type { CppTypeName } from "../../scxml/datamodel/cpp/operand.js";
import type { Cursor } from "./cursor.js";

/** The other spellings of each type. `long` has 64 bits, as on Linux and macOS. */
const SPELLINGS: Record<CppTypeName, string> = {
  bool: "",
  char: "",
  qint8: "int8_t",
  quint8: "uint8_t uchar",
  short: "qint16 int16_t",
  ushort: "quint16 uint16_t",
  int: "qint32 int32_t",
  uint: "quint32 uint32_t",
  qint64: "qlonglong qsizetype int64_t",
  quint64: "qulonglong ulong size_t uint64_t",
  float: "",
  double: "qreal",
  "const char*": "",
  QChar: "QLatin1Char",
  QString: "QStringLiteral QLatin1String QLatin1StringView QStringView std::string",
  QStringList: "",
  QVariant: "",
  QVariantList: "",
  QVariantMap: "QVariantHash",
};

const TYPES = new Map(
  Object.entries(SPELLINGS).flatMap(([type, others]) =>
    [type, ...others.split(" ").filter(Boolean)].map((spelling) => [spelling, type as CppTypeName]),
  ),
);

const FUNDAMENTAL_WORDS = ["signed", "unsigned", "short", "long", "int", "char", "double"];

export interface TypeName {
  /** As written, for messages. */
  readonly spelling: string;
  /** Absent for `auto` and for the application's own types. */
  readonly known: CppTypeName | undefined;
}

function fundamentalType(words: string[]): CppTypeName | undefined {
  const isUnsigned = words.includes("unsigned");
  if (words.includes("double")) return words.length === 1 ? "double" : undefined;
  if (words.includes("char")) return isUnsigned ? "quint8" : words.includes("signed") ? "qint8" : "char";
  if (words.includes("short")) return isUnsigned ? "ushort" : "short";
  if (words.includes("long")) return isUnsigned ? "quint64" : "qint64";
  return isUnsigned ? "uint" : "int";
}

export function typeNamed(spelling: string): CppTypeName | undefined {
  return TYPES.get(spelling) ?? (spelling.endsWith("_t") ? TYPES.get(spelling.replace("std::", "")) : undefined);
}

/** Skips the `<void(int)>` of a `std::function`. The lambda that it holds declares the same types. */
function skipSignature(cursor: Cursor): void {
  for (let open = cursor.accept("<") ? 1 : 0; open > 0 && !cursor.sees("");) {
    const { text } = cursor.next();
    open += text === "<" ? 1 : text === ">" || text === ">>" ? -text.length : 0;
  }
}

/** Reads what could be a type, without its `*` or `&`. If there is none, the caller puts the cursor back. */
export function readTypeName(cursor: Cursor): TypeName | undefined {
  while (cursor.accept("const", "constexpr"));
  const words: string[] = [];
  while (cursor.sees(...FUNDAMENTAL_WORDS)) words.push(cursor.next().text);
  const spelling = words.join(" ") || cursor.accept("auto") || (cursor.seesName() && cursor.path().join("::"));
  if (!spelling) return undefined;
  if (spelling === "std::function") skipSignature(cursor);
  const known = words.length > 0 ? fundamentalType(words) : typeNamed(spelling);
  if (words.length > 0 && !known) cursor.refuse(`the type '${spelling}'`);
  cursor.accept("const");
  return { spelling, known };
}

export const isContainer = (type: CppTypeName): boolean =>
  type === "QStringList" || type === "QVariantList" || type === "QVariantMap";
