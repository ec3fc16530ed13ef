import type { CppTypeName } from "../../scxml/datamodel/cpp/operand.js";
import type { Cursor } from "./cursor.js";
import { helper, literal, quote, test, THIS } from "./helper-calls.js";
import { readLambda } from "./lambdas.js";
import { readLiteral } from "./literals.js";
import type { Locals } from "./locals.js";
import { isMessageMacro, readMessage } from "./messages.js";
import { readSlotName } from "./slot-names.js";
import { refusal, unsupported } from "./tokenizer.js";
import { isContainer, readTypeName, typeNamed } from "./type-names.js";
import { readVariantCast } from "./variant-casts.js";

/** A translated expression. */
export interface Expression {
  /** JavaScript that gives an operand. */
  readonly code: string;
  /** The kind of expression, where the parser treats it specially. */
  readonly form?: "text" | "number" | "shift" | "name" | "list";
}

/** Binary operators, from the loosest to the tightest. */
const LEVELS = ["||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %"];
const PRECEDENCE = new Map(LEVELS.flatMap((level, index) => level.split(" ").map((operator) => [operator, index])));
const ASSIGNMENTS = "= += -= *= /= %= &= |= ^= <<= >>=".split(" ");
const STREAMS = /^(Q(Text|Data)Stream|(std::)?(cout|cerr|clog|cin))$/;
/** The functions whose arguments may be `&Class::member`, `SLOT(f())` or `SIGNAL(f())`. */
const SLOT_TAKERS = ["singleShot", "connect", "connectToState", "connectToEvent"];

/** Parses expressions and gives their translation at once. */
export class ExpressionParser {
  readonly #cursor: Cursor;
  readonly #locals: Locals;
  /** The parts of the model's class name, with its namespaces. */
  readonly #classPath: readonly string[];
  readonly #readLambdaBody: () => string;
  #isEmitting = false;

  constructor(cursor: Cursor, locals: Locals, classPath: readonly string[], readLambdaBody: () => string) {
    this.#cursor = cursor;
    this.#locals = locals;
    this.#classPath = classPath;
    this.#readLambdaBody = readLambdaBody;
  }

  expression(): Expression {
    const parts = [this.assignment()];
    while (this.#cursor.accept(",")) parts.push(this.assignment());
    return parts.length === 1 ? parts[0]! : { code: `(${parts.map(({ code }) => code).join(", ")})` };
  }

  /** What follows `Q_EMIT`. */
  emission(): string {
    this.#isEmitting = true;
    const { code } = this.expression();
    this.#isEmitting = false;
    return code;
  }

  /** An expression without a comma. */
  assignment(): Expression {
    const cursor = this.#cursor;
    return cursor.nested(() => {
      const left = this.#binary(0);
      if (cursor.accept("?")) {
        const chosen = this.expression();
        cursor.expect(":");
        const other = this.assignment();
        const code = `${test(left.code)} ? ${chosen.code} : ${other.code}`;
        const isText = chosen.form === "text" && other.form === "text";
        return isText ? { code: `(${code})`, form: "text" } : { code: helper("branch", code) };
      }
      const operator = cursor.accept(...ASSIGNMENTS);
      if (!operator) return left;
      const { code } = this.assignment();
      // The value is read before the target's side effects, as in `list[i++] = i`.
      return {
        code: helper("assign", quote(operator), left.form === "name" ? code : helper("local", code), left.code),
      };
    });
  }

  /** The `(a)` or `{a, b}` that follows a type. */
  construction(type: CppTypeName): string {
    const cursor = this.#cursor;
    const { offset, text } = cursor.peek();
    if (text === "{" && isContainer(type)) return this.#initializerList(type);
    if (cursor.peek(1).text === "{" && isContainer(type))
      return this.#list("(", ")", () => this.#initializerList(type))[0]!;
    const args = text === "{" ? this.#list("{", "}") : this.#list("(", ")");
    if (args.length > 1) unsupported(`a ${type} made from ${args.length} arguments`, offset);
    return helper("cast", quote(type), ...args);
  }

  /** What follows the type where a `QScxmlEvent` is made: nothing, or at most one argument in brackets. */
  event(): string {
    const cursor = this.#cursor;
    const args = cursor.sees("(") ? this.#list("(", ")") : cursor.sees("{") ? this.#list("{", "}") : [];
    return helper("event", ...args);
  }

  /** The `(a, b)` that constructs a local of an application's class. The generated `owned` holds the object. */
  instance(className: string): string {
    const path = this.#withoutOwnClass(className.split("::")).map(quote);
    return helper("construct", "owned", THIS, `[${path.join(", ")}]`, ...this.#list("(", ")"));
  }

  #initializerList(type: CppTypeName): string {
    const entry = (): string => {
      const { offset } = this.#cursor.peek();
      const pair = this.#list("{", "}");
      if (pair.length !== 2) unsupported("a map entry that is not {key, value}", offset);
      return helper("list", quote("QVariantList"), ...pair);
    };
    return helper("list", quote(type), ...this.#list("{", "}", type === "QVariantMap" ? entry : undefined));
  }

  #list(open: string, close: string, readItem = (): string => this.assignment().code): string[] {
    return this.#cursor.list(open, close, readItem);
  }

  #arguments(functionName: string): string[] {
    const takesSlots = SLOT_TAKERS.includes(functionName);
    return this.#list("(", ")", () => (takesSlots ? readSlotName(this.#cursor) : undefined) ?? this.assignment().code);
  }

  #binary(loosest: number): Expression {
    const cursor = this.#cursor;
    const start = cursor.peek().offset;
    let left = this.#unary();
    for (let level; (level = PRECEDENCE.get(cursor.peek().text) ?? -1) >= loosest;) {
      const operator = cursor.next().text;
      cursor.deepen();
      const right = cursor.nested(() => this.#binary(level + 1));
      if (operator === "&&" || operator === "||") {
        left = { code: literal(`${test(left.code)} ${operator} ${test(right.code)}`, "bool") };
      } else if (operator === "<<" && left.form === "list") {
        left = { code: helper("binary", quote("+"), left.code, right.code), form: "list" };
      } else {
        const isShift = operator === "<<" || operator === ">>";
        const isStream = isShift && (left.form === "shift" || right.form === "text");
        if (isStream) cursor.report(refusal("a stream", start));
        left = { code: helper("binary", quote(operator), left.code, right.code), form: isShift ? "shift" : undefined };
      }
    }
    return left;
  }

  #unary(): Expression {
    const cursor = this.#cursor;
    const { text, offset } = cursor.peek();
    if (cursor.sees("*", "&")) cursor.report(refusal(`the pointer operator '${text}'`, offset));
    const operator = cursor.accept("!", "-", "+", "~", "++", "--", "*", "&");
    const type = operator ? undefined : this.#castType();
    if (!operator && !type) return this.#postfix(this.#primary());
    const { code } = cursor.nested(() => this.#unary());
    if (type === "void") return { code };
    return { code: operator ? helper("prefix", quote(operator), code) : helper("cast", quote(type!), code) };
  }

  /** Takes the `(int)` of a cast, if that is next. */
  #castType(): CppTypeName | "void" | undefined {
    const cursor = this.#cursor;
    const start = cursor.position;
    const type = cursor.accept("(") ? readTypeName(cursor) : undefined;
    const known = type?.spelling === "void" ? "void" : type?.known;
    if (known && !this.#locals.has(type!.spelling) && cursor.accept(")")) return known;
    cursor.position = start;
    return undefined;
  }

  #postfix(primary: Expression): Expression {
    const cursor = this.#cursor;
    let { code } = primary;
    for (let operator; (operator = cursor.accept(".", "->", "[", "++", "--")); cursor.deepen()) {
      if (operator === "[") {
        code = helper("item", code, this.expression().code);
        cursor.expect("]");
      } else if (operator === "++" || operator === "--") {
        code = helper("postfix", quote(operator), code);
      } else {
        code = this.#member(operator === "->" ? helper("dereference", code) : code);
      }
    }
    if (cursor.sees("(")) cursor.refuse("a call of something that is not a method's name");
    return code === primary.code ? primary : { code };
  }

  #member(object: string): string {
    const cursor = this.#cursor;
    const name = cursor.name();
    if (name === "value" && cursor.afterTemplateArguments()?.text === "(") {
      const cast = readVariantCast(cursor);
      return cursor.between("(", ")", () => cast(object));
    }
    this.#refuseTemplate();
    return cursor.sees("(")
      ? helper("method", object, quote(name), ...this.#arguments(name))
      : helper("field", object, quote(name));
  }

  #refuseTemplate(): void {
    const after = this.#cursor.afterTemplateArguments();
    if (after && ["(", "{", "::"].includes(after.text)) this.#cursor.refuse("a template");
  }

  #primary(): Expression {
    const cursor = this.#cursor;
    const { text } = cursor.peek();
    const constant = readLiteral(cursor);
    if (constant) return constant;
    if (cursor.seesSequence("(", "[")) return { code: this.#called(this.#parenthesized()) };
    if (text === "(") return { code: this.#parenthesized() };
    if (text === "[") return { code: this.#called(this.#lambda()) };
    if (isMessageMacro(cursor)) return { code: this.#message() };
    if (cursor.seesSequence("new", "QScxmlEvent")) {
      cursor.position += 2;
      return { code: this.event() };
    }
    if (cursor.accept("Q_FUNC_INFO", "__PRETTY_FUNCTION__", "__FUNCTION__", "__func__"))
      return { code: helper("here") };
    if (this.#acceptPrivateSignal()) return { code: helper("literal", "undefined") };
    if (text === "{") cursor.refuse("a list in braces whose type is not written before it");
    if (cursor.accept("true", "false")) return { code: literal(text, "bool") };
    if (cursor.accept("nullptr", "NULL", "Q_NULLPTR")) return { code: helper("literal", "null") };
    if (cursor.accept("this")) return { code: THIS };
    if (cursor.accept("static_cast")) return { code: this.#staticCast() };
    if (cursor.accept("qvariant_cast")) return { code: readVariantCast(cursor)(this.#parenthesized()) };
    if (cursor.accept("Q_UNUSED")) return { code: this.#parenthesized() };
    return cursor.seesName() || text === "::" ? this.#named() : cursor.fail("an expression");
  }

  #lambda(): string {
    return readLambda(this.#cursor, this.#locals, () => this.assignment().code, this.#readLambdaBody);
  }

  #message(): string {
    const cursor = this.#cursor;
    const readItem = (): string => cursor.nested(() => this.#binary(PRECEDENCE.get("<<")! + 1).code);
    return cursor.nested(() => readMessage(cursor, () => this.#list("(", ")"), readItem));
  }

  /** Takes the arguments that may follow a lambda or a local. */
  #called(callee: string): string {
    return this.#cursor.sees("(") ? helper("invoke", callee, ...this.#list("(", ")")) : callee;
  }

  /** Takes the `{}` of `Q_EMIT changed(a, {});`, which is how a `QPrivateSignal` is passed. */
  #acceptPrivateSignal(): boolean {
    const cursor = this.#cursor;
    const isLast = cursor.seesSequence("{", "}", ")", ";") || cursor.seesSequence("{", "}", ")", "");
    if (this.#isEmitting && isLast) cursor.position += 2;
    return this.#isEmitting && isLast;
  }

  #parenthesized(): string {
    return this.#cursor.between("(", ")", () => this.expression().code);
  }

  /** A cast to a type of the application's, which is an enum or a pointer, changes nothing. */
  #staticCast(): string {
    const cursor = this.#cursor;
    cursor.expect("<");
    const { known } = readTypeName(cursor) ?? cursor.fail("a type");
    if (cursor.sees("<")) cursor.refuse("a template");
    const isPointer = cursor.accept("*");
    cursor.expect(">");
    return known && !isPointer ? helper("cast", quote(known), this.#parenthesized()) : this.#parenthesized();
  }

  #named(): Expression {
    const cursor = this.#cursor;
    const { offset } = cursor.peek();
    const isGlobal = cursor.accept("::");
    const path = cursor.path();
    const spelling = path.join("::");
    const local = this.#locals.use(spelling);
    if (isGlobal && path.length === 1) unsupported(`the global name '::${spelling}'`, offset);
    if (local) return { code: this.#called(local), form: "name" };
    if (STREAMS.test(spelling)) unsupported(`the stream '${spelling}'`, offset);
    this.#refuseTemplate();
    const type = typeNamed(spelling) ?? (spelling === "unsigned" ? "uint" : spelling === "long" ? "qint64" : undefined);
    if (type && cursor.sees("(", "{")) {
      return { code: this.construction(type), form: type.endsWith("List") ? "list" : undefined };
    }
    if (spelling === "QScxmlEvent" && cursor.sees("(", "{")) return { code: this.event() };
    if (cursor.sees("{") && !path.includes("chrono")) unsupported(`the construction of a '${spelling}'`, offset);
    return { code: this.#modelMember(this.#withoutOwnClass(path)), form: "name" };
  }

  /** A name that is looked up in the model, with its arguments if it is called. */
  #modelMember(path: readonly string[]): string {
    const cursor = this.#cursor;
    const names = path.map(quote);
    const args = cursor.sees("(") ? this.#arguments(path.at(-1)!) : cursor.sees("{") && this.#list("{", "}");
    if (args) return helper("call", THIS, `[${names.join(", ")}]`, ...args);
    const name = names.pop()!;
    for (let count = names.length; count > 0; count--) cursor.deepen();
    return helper(
      "field",
      names.reduce((outer, inner) => helper("scope", outer, inner), THIS),
      name,
    );
  }

  /** In the model `Ns::Model`, `Ns::Model::a`, `Model::a` and `Ns::a` all mean `a`. */
  #withoutOwnClass(path: readonly string[]): string[] {
    const rest = [...path];
    for (const part of this.#classPath) if (rest.length > 1 && rest[0] === part) rest.shift();
    return rest;
  }
}
