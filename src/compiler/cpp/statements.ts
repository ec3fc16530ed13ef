import type { Cursor } from "./cursor.js";
import { ExpressionParser } from "./expressions.js";
import { helper, quote, test } from "./helper-calls.js";
import { type Declarator, initialValue, Locals } from "./locals.js";
import { CppError, refusal, unsupported } from "./tokenizer.js";
import { readTypeName, type TypeName } from "./type-names.js";

/** The types that a port cannot be expected to supply. */
const LIBRARY_TYPE = /^(Q[A-Z]|Qt::|std::)/;

/** Parses statements and gives their translation at once. */
export class StatementParser {
  readonly #cursor: Cursor;
  readonly #locals = new Locals();
  readonly #expressions: ExpressionParser;
  /** The loops and switches around the current statement, within its function. */
  #enclosing: ("loop" | "switch")[] = [];
  /** Whether the innermost scope has constructed an object, which it must destroy however it ends. */
  #ownsObjects = false;

  constructor(cursor: Cursor, classPath: readonly string[]) {
    this.#cursor = cursor;
    this.#expressions = new ExpressionParser(cursor, this.#locals, classPath, () => this.#lambdaBody());
  }

  /** A whole text that is one expression, as the body of a function that returns it. */
  result(): string {
    const { code } = this.#expressions.expression();
    // Qt puts the text between `return` and a semicolon, where one more does no harm.
    while (this.#cursor.accept(";"));
    this.#cursor.expect("");
    return `{ return ${code}; }`;
  }

  /** The statements up to `end`, in a scope of their own. The end of the script is `""`. */
  block(end: string): string {
    return this.#scoped(() => {
      const statements: string[] = [];
      while (!this.#cursor.sees(end, "")) {
        statements.push(this.#statement());
        // Skips a surplus `}`, which has been reported already.
        if (!end && statements.at(-1) === "") this.#cursor.accept("}");
      }
      this.#cursor.expect(end);
      return `{ ${statements.join(" ")} }`;
    });
  }

  #scoped(parse: () => string): string {
    const outer = this.#ownsObjects;
    this.#ownsObjects = false;
    try {
      const code = this.#locals.inBlock(() => this.#cursor.nested(parse));
      return this.#ownsObjects
        ? `{ const owned = []; try { ${code} } finally { ${helper("destruct", "owned")}; } }`
        : code;
    } finally {
      this.#ownsObjects = outer;
    }
  }

  #lambdaBody(): string {
    this.#cursor.expect("{");
    return this.#within([], () => this.block("}"));
  }

  #within(enclosing: ("loop" | "switch")[], parse: () => string): string {
    const outer = this.#enclosing;
    this.#enclosing = enclosing;
    try {
      return parse();
    } finally {
      this.#enclosing = outer;
    }
  }

  /** Parses a statement. After an error it resumes at the next statement, or at a block such as that of a `try`. */
  #statement(): string {
    const cursor = this.#cursor;
    const lineBreaks = cursor.lineBreaks();
    const isBlockNext = cursor.sees("try", "catch", "forever", "Q_FOREVER");
    const code = cursor.recovering(() => this.#keywordStatement(), ";", ...(isBlockNext ? "{" : []));
    if (code !== undefined) return lineBreaks + code;
    cursor.accept(";", ")", "]");
    return "";
  }

  #keywordStatement(): string {
    const cursor = this.#cursor;
    const { offset } = cursor.peek();
    if (this.#skipUsingDirective()) return this.#terminated("");
    if (cursor.accept("foreach", "Q_FOREACH")) return this.#scoped(() => this.#foreach());
    const keyword = cursor.accept("{", "if", "for", "while", "do", "switch", "break", "continue", "return");
    switch (keyword) {
      case "{":
        return this.block("}");
      case "if":
        return this.#scoped(() => this.#if());
      case "for":
        return this.#scoped(() => this.#for());
      case "while":
        return `while (${this.#condition()}) ${this.#loopBody()}`;
      case "do":
        return this.#doWhile();
      case "switch":
        return this.#scoped(() => this.#switch());
      case "break":
      case "continue":
        if (!this.#enclosing.some((kind) => kind === "loop" || keyword === "break")) {
          throw new CppError(`'${keyword}' is outside a loop`, offset);
        }
        return this.#terminated(keyword);
      case "return":
        return this.#terminated(cursor.sees(";", "") ? keyword : `return ${this.#expressions.expression().code}`);
      default:
        return this.#terminated(this.#simpleStatement());
    }
  }

  /** Names are looked up in the model whatever their namespace, so `using namespace` changes nothing. */
  #skipUsingDirective(): boolean {
    const cursor = this.#cursor;
    if (!cursor.seesSequence("using", "namespace")) return false;
    cursor.position += 2;
    cursor.path();
    return true;
  }

  /** The last semicolon of a script may be left out. */
  #terminated(code: string): string {
    if (!this.#cursor.sees("")) this.#cursor.expect(";");
    return `${code};`;
  }

  /** A declaration, an expression or nothing. */
  #simpleStatement(): string {
    const cursor = this.#cursor;
    if (cursor.sees(";")) return "";
    const isEmit = cursor.sees("Q_EMIT") || (cursor.sees("emit") && cursor.peek(1).kind === "name");
    if (isEmit && cursor.next()) return this.#expressions.emission();
    const declarator = this.#declarationStart();
    if (declarator) return this.#declaration(declarator);
    const { offset } = cursor.peek();
    const { code, form } = this.#expressions.expression();
    // A `<<` or `>>` whose result is dropped must be a stream operator, not a shift.
    if (form === "shift") cursor.report(refusal("a stream", offset));
    return code;
  }

  /** Takes the type and first name of a declaration, if one is next. */
  #declarationStart(): Declarator | undefined {
    const cursor = this.#cursor;
    const start = cursor.position;
    const type = readTypeName(cursor);
    if (type && !this.#locals.has(type.spelling)) {
      const after = cursor.afterTemplateArguments();
      if (after && (after.kind === "name" || after.text === "*" || after.text === "&")) cursor.refuse("a template");
      const afterType = cursor.position;
      const indirection = cursor.accept("*", "&", "&&");
      cursor.accept("const");
      // `a && b();` and `a * b;` are expressions.
      const isCertain = !indirection || type.known || ["auto", "QScxmlEvent"].includes(type.spelling);
      const isDeclaration = cursor.seesName() && (isCertain || ["=", ":"].includes(cursor.peek(1).text));
      cursor.position = afterType;
      if (isDeclaration) return this.#declarator(type);
    }
    cursor.position = start;
    return undefined;
  }

  #declarator(type: TypeName): Declarator {
    const cursor = this.#cursor;
    const indirection = cursor.accept("*", "&", "&&");
    cursor.accept("const");
    const { offset } = cursor.peek();
    return { type, indirection, offset, name: cursor.name() };
  }

  #declaration(first: Declarator): string {
    const bindings = [this.#binding(first)];
    while (this.#cursor.accept(",")) bindings.push(this.#binding(this.#declarator(first.type)));
    return `const ${bindings.join(", ")}`;
  }

  /** A name is in scope in its own initializer, which lets a lambda call itself. */
  #binding(declarator: Declarator): string {
    const local = this.#locals.declare(declarator);
    return `${local} = ${initialValue(declarator, this.#initializer(declarator))}`;
  }

  #initializer({ type, indirection, offset }: Declarator): string {
    const cursor = this.#cursor;
    if (cursor.sees("[")) cursor.refuse("an array");
    const hasEquals = cursor.accept("=");
    const known = indirection === "*" ? undefined : type.known;
    if (known && (cursor.sees("{") || (!hasEquals && cursor.sees("(")))) return this.#expressions.construction(known);
    if (known && !hasEquals) return helper("cast", quote(known));
    const isEvent = type.spelling === "QScxmlEvent" && !indirection;
    if (isEvent) return hasEquals ? helper("event", this.#expressions.assignment().code) : this.#expressions.event();
    const takesAnyValue = indirection === "*" || type.spelling === "auto";
    const readValue = (): string => this.#expressions.assignment().code;
    if (takesAnyValue && !hasEquals && cursor.sees("(")) return cursor.between("(", ")", readValue);
    if (takesAnyValue && !hasEquals && cursor.sees("{")) return cursor.between("{", "}", readValue);
    if (indirection === "*" && !hasEquals) return helper("literal", "null");
    const hasArguments = !hasEquals && cursor.sees("(") && cursor.peek(1).text !== ")";
    if (hasArguments && !indirection && !LIBRARY_TYPE.test(type.spelling)) {
      this.#ownsObjects = true;
      return this.#expressions.instance(type.spelling);
    }
    const value = hasEquals ? this.#expressions.assignment() : undefined;
    // Anything but a copy would run a constructor that only the header knows.
    const isLiteral = value?.form === "text" || value?.form === "number";
    const isCopy = value && (known || takesAnyValue || !isLiteral);
    return isCopy ? value.code : unsupported(`the construction of a '${type.spelling}'`, offset);
  }

  #body(): string {
    return this.#cursor.accept("{") ? this.block("}") : this.#scoped(() => `{ ${this.#statement()} }`);
  }

  #loopBody(): string {
    return this.#within(["loop"], () => this.#body());
  }

  #condition(): string {
    return this.#cursor.between("(", ")", () => test(this.#expressions.expression().code));
  }

  /** An `if`, which may declare a local, as in `if (auto a = b)` and `if (auto a = b; c)`. */
  #if(): string {
    const cursor = this.#cursor;
    let declaration = "";
    const condition = cursor.between("(", ")", () => {
      const declarator = this.#declarationStart();
      if (declarator) declaration = this.#declaration(declarator);
      const isDeclared = declarator && !cursor.accept(";");
      return test(isDeclared ? this.#locals.use(declarator.name)! : this.#expressions.expression().code);
    });
    const code = `if (${condition}) ${this.#body()}${cursor.accept("else") ? ` else ${this.#body()}` : ""}`;
    return declaration ? `{ ${declaration}; ${code} }` : code;
  }

  #for(): string {
    const cursor = this.#cursor;
    let binding = "";
    const head = cursor.between("(", ")", () => {
      const declarator = this.#declarationStart();
      if (!declarator || !cursor.accept(":")) return this.#counting(declarator);
      const items = helper("items", this.#expressions.expression().code);
      binding = this.#itemBinding(declarator);
      return `const item of ${items}`;
    });
    return `for (${head}) ${binding ? `{ ${binding} ${this.#loopBody()} }` : this.#loopBody()}`;
  }

  /** Qt's `foreach`, which runs over a copy, so its body may change the container. */
  #foreach(): string {
    const cursor = this.#cursor;
    let binding = "";
    const items = cursor.between("(", ")", () => {
      const type = readTypeName(cursor) ?? cursor.fail("a type");
      const declarator = this.#declarator(type);
      cursor.expect(",");
      const container = helper("local", this.#expressions.assignment().code);
      binding = this.#itemBinding(declarator);
      return helper("items", container);
    });
    return `for (const item of ${items}) { ${binding} ${this.#loopBody()} }`;
  }

  #itemBinding(declarator: Declarator): string {
    return `const ${this.#locals.declare(declarator)} = ${initialValue(declarator, "item")};`;
  }

  /** The three parts of an ordinary `for`. */
  #counting(declarator: Declarator | undefined): string {
    const cursor = this.#cursor;
    const start = declarator ? this.#declaration(declarator) : this.#simpleStatement();
    cursor.expect(";");
    const condition = cursor.sees(";") ? "" : test(this.#expressions.expression().code);
    cursor.expect(";");
    return `${start}; ${condition}; ${cursor.sees(")") ? "" : this.#expressions.expression().code}`;
  }

  #doWhile(): string {
    const body = this.#loopBody();
    this.#cursor.expect("while");
    return this.#terminated(`do ${body} while (${this.#condition()})`);
  }

  #switch(): string {
    const cursor = this.#cursor;
    const subject = cursor.between("(", ")", () => this.#label());
    const cases = cursor.between("{", "}", () => this.#within([...this.#enclosing, "switch"], () => this.#cases()));
    return `switch (${subject}) { ${cases} }`;
  }

  #label(): string {
    return helper("label", this.#expressions.expression().code);
  }

  #cases(): string {
    const cursor = this.#cursor;
    const parts: string[] = [];
    while (!cursor.sees("}", "")) {
      const { offset } = cursor.peek();
      const keyword = cursor.accept("case", "default");
      if (!keyword && parts.length === 0) cursor.fail("'case'");
      if (keyword === "default" && parts.includes("default:")) throw new CppError("there are two defaults", offset);
      if (keyword) {
        parts.push(keyword === "case" ? `case ${cursor.recovering(() => this.#label(), ":") ?? ""}:` : "default:");
        cursor.expect(":");
      } else if (!this.#skipFallthrough()) {
        parts.push(this.#statement());
      }
    }
    return parts.join(" ");
  }

  /** Takes a mark that only tells the C++ compiler that a missing `break` is meant. */
  #skipFallthrough(): boolean {
    const cursor = this.#cursor;
    const marks = [
      ["Q_FALLTHROUGH", "(", ")", ";"],
      ["[", "[", "fallthrough", "]", "]", ";"],
    ];
    const mark = marks.find((texts) => cursor.seesSequence(...texts));
    cursor.position += mark?.length ?? 0;
    return !!mark;
  }
}
