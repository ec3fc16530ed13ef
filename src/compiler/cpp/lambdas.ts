import type { Cursor } from "./cursor.js";
import { helper, quote } from "./helper-calls.js";
import { type Declarator, initialValue, type Locals } from "./locals.js";
import { readTypeName } from "./type-names.js";

/** An item of a capture list. The default, `=` or `&`, has the name `""`. */
interface Capture {
  readonly name: string;
  readonly offset: number;
  readonly isReference: boolean;
  /** Present in `name = value`. */
  readonly initializer?: string;
}

function readCapture(cursor: Cursor, readExpression: () => string): Capture {
  if (cursor.seesSequence("*", "this")) cursor.refuse("a copy of the model, '*this'");
  const isReference = !!cursor.accept("&");
  const { offset } = cursor.peek();
  if (isReference ? cursor.sees(",", "]") : cursor.accept("=")) return { name: "", offset, isReference };
  const capture = { name: cursor.name(), offset, isReference };
  if (cursor.accept("=")) return { ...capture, initializer: readExpression() };
  if (cursor.sees("(")) return { ...capture, initializer: cursor.between("(", ")", readExpression) };
  return cursor.sees("{") ? { ...capture, initializer: cursor.between("{", "}", readExpression) } : capture;
}

/** The type of a parameter or a result. A type with template arguments is taken as the application's own. */
function readType(cursor: Cursor): Pick<Declarator, "type" | "indirection"> {
  const type = readTypeName(cursor) ?? cursor.fail("a type");
  const after = cursor.afterTemplateArguments();
  while (after && cursor.peek() !== after) cursor.next();
  cursor.accept("const");
  const indirection = cursor.accept("*", "&", "&&");
  cursor.accept("const");
  return { type, indirection };
}

/** Declares the parameters. It gives the list of a JavaScript function, and the statements that bind its items. */
function readParameters(cursor: Cursor, locals: Locals, readExpression: () => string): [string, string] {
  if (cursor.seesSequence("(", "void", ")")) cursor.position += 3;
  if (!cursor.sees("(")) return ["", ""];
  const bindings: string[] = [];
  const parameters = cursor.list("(", ")", () => {
    const declarator = {
      ...readType(cursor),
      offset: cursor.peek().offset,
      name: cursor.seesName() ? cursor.name() : "",
    };
    const fallback = cursor.accept("=") ? readExpression() : helper("literal", "undefined");
    const local = locals.declare(declarator);
    bindings.push(`${local} = ${initialValue(declarator, local)};`);
    return `${local} = ${fallback}`;
  });
  return [parameters.join(", "), bindings.join(" ")];
}

/** Reads what stands between the parameters and the body, and gives the further arguments of `cpp.lambda`. */
function readResultType(cursor: Cursor): string[] {
  // These change nothing here: valid C++ changes the captured copies only in a `mutable` lambda.
  while (cursor.accept("mutable", "constexpr", "noexcept"));
  const result = cursor.accept("->") ? readType(cursor) : undefined;
  return result?.type.known && result.indirection !== "*" ? [quote(result.type.known)] : [];
}

/**
 * Translates a lambda to `cpp.lambda([a, b], (a, b) => (parameters) => { body })`, where `a` and `b` are what it
 * copies. What it captures by reference needs nothing, since JavaScript's closures do that.
 */
export function readLambda(
  cursor: Cursor,
  locals: Locals,
  readExpression: () => string,
  readBody: () => string,
): string {
  const list = cursor.list("[", "]", () => readCapture(cursor, readExpression));
  const captureOf = (name: string): Capture | undefined => list.find((capture) => capture.name === name);
  const isCopied = (name: string): boolean => !(captureOf(name) ?? captureOf(""))?.isReference;
  const copies = new Set<string>();
  /** The initializer of each capture that has one, by its JavaScript name. */
  const initializers = new Map<string, string>();
  const references: string[] = [];
  const read = (): string => {
    for (const capture of list) {
      if (capture.initializer === undefined) continue;
      const local = locals.declare(capture);
      initializers.set(local, capture.initializer);
      if (capture.isReference) references.push(local);
      else copies.add(local);
    }
    const [parameters, bindings] = readParameters(cursor, locals, readExpression);
    const resultType = readResultType(cursor);
    const body = `(${parameters}) => { ${bindings} ${readBody()} }`;
    const valuesOf = (names: string[]): string => names.map((name) => initializers.get(name) ?? name).join(", ");
    const lambda = helper(
      "lambda",
      `[${valuesOf([...copies])}]`,
      `(${[...copies].join(", ")}) => ${body}`,
      ...resultType,
    );
    return references.length > 0 ? `((${references.join(", ")}) => ${lambda})(${valuesOf(references)})` : lambda;
  };
  return locals.inBlock(read, { isCopied, copies });
}
