import type { AnyNode, Node, VariableDeclaration } from "acorn";
import MagicString from "magic-string";
import { append } from "../../core/collections.js";
import { BUILT_IN_NAMES, SYSTEM_NAMES } from "../../scxml/datamodel/scope.js";
import { findNames, isLexical, type ParsedScript, type ScriptNames } from "./analyse.js";
import { LITERAL_NAMES, needsNonStrictMode } from "./non-strict.js";
import type { Binding, LexicalScope, Reference } from "./scopes.js";
import { findUsage, isMember, isOptional, isWrite, type Usage, type Use } from "./usage.js";

/** What is known of the chart that a script belongs to. */
export interface ChartNames {
  /** The ids of the chart's `<data>`, which are always there and need no check. */
  readonly dataNames: ReadonlySet<string>;
  readonly sharesLexicalDeclarations: boolean;
  /** The names that no script may assign to, unless it declares them. */
  readonly constantNames?: ReadonlySet<string>;
}

const ALWAYS_DEFINED = new Set([...BUILT_IN_NAMES, ...SYSTEM_NAMES.filter((name) => name !== "_event")]);

export const quote = (text: string): string => JSON.stringify(text);

/** Turns each free name of one script into a property of the machine's scope. It keeps the script's line breaks. */
export class Rewriter {
  readonly #parsed: ParsedScript;
  readonly #chart: ChartNames;
  readonly #names: ScriptNames;
  readonly #usage: Usage;
  readonly #code: MagicString;
  /** The names of the generated function's parameters. */
  readonly #scope: string;
  readonly #helpers: string;
  readonly #value: string;
  /** The script's own `var`s and functions, which exist before it starts. */
  readonly #hoisted: ReadonlySet<string>;

  /** `isLocation` says that the expression is going to be assigned to. */
  constructor(parsed: ParsedScript, prefix: string, chart: ChartNames, isLocation: boolean) {
    this.#parsed = parsed;
    this.#chart = chart;
    this.#names = findNames(parsed, chart.sharesLexicalDeclarations);
    this.#usage = findUsage(parsed.program, isLocation ? parsed.expression : undefined);
    this.#code = new MagicString(parsed.text);
    this.#scope = `${prefix}scope`;
    this.#helpers = `${prefix}helpers`;
    this.#value = `${prefix}value`;
    this.#hoisted = new Set(this.#names.shared.filter((binding) => !isLexical(binding)).map(({ name }) => name));
  }

  get isStrict(): boolean {
    return this.#names.top.isStrict;
  }

  needsNonStrictMode(): boolean {
    return needsNonStrictMode(this.#names, this.#usage);
  }

  /** With `runsStrictly`, code that is not strict is made to behave the same although the host will take it as strict. */
  rewrite(runsStrictly: boolean): string {
    const { expression, start, end, text, impliedSemicolons, comments } = this.#parsed;
    const code = this.#code;
    // Some comments are legal only outside modules, and generated code is a module.
    for (const { start, end } of comments) code.update(start, end, ` ${text.slice(start, end).replace(/[^\n]/g, "")}`);
    this.#replaceNames();
    for (const { start, end } of this.#names.nonStrictThis) {
      code.update(start, end, this.#nonStrictThis(runsStrictly ? `${this.#helpers}.box(this)` : "this"));
    }
    // Inner nodes come first, so that what is wrapped around them nests properly.
    for (const node of this.#usage.nodes) {
      if (runsStrictly) this.#ignoreFailedWrite(node);
      this.#confineConstructor(node);
      this.#keepFunctionName(node);
      this.#shareDeclaration(node);
    }
    // A replacement may begin with a parenthesis, which would join it to a line that has no semicolon.
    for (const offset of impliedSemicolons) code.appendLeft(offset, ";");
    const [opening, closing] = expression ? [start - 1, text.length - 1] : [start, end];
    return this.#hoist() + code.remove(0, opening).remove(end, closing).toString();
  }

  #wrap({ start, end }: Node, before: string, after: string): void {
    this.#code.prependRight(start, before).appendLeft(end, after);
  }

  /** Where the host would supply its global object, or in strict mode nothing, a script gets the scope. */
  #nonStrictThis(otherwise: string): string {
    return `(this == null || this === ${this.#helpers}.host ? ${this.#scope} : ${otherwise})`;
  }

  #replaceNames(): void {
    const insideWith = new Map<Node, Reference[]>();
    for (const reference of this.#names.free.values()) {
      const { identifier, scope } = reference;
      if (LITERAL_NAMES.has(identifier.name)) continue;
      const statement = this.isStrict ? undefined : [...scope.chain()].findLast(({ kind }) => kind === "with");
      if (statement) {
        append(insideWith, statement.node, reference);
      } else {
        const key = this.#usage.shorthands.has(identifier.start) ? `[${quote(identifier.name)}]: ` : "";
        this.#code.update(
          identifier.start,
          identifier.end,
          key + this.#access(reference, this.#usage.uses.get(identifier)),
        );
      }
    }
    for (const [statement, references] of insideWith) this.#backWith(statement, references);
  }

  /** Whether a `with`'s object has a name shows only at run time, so a second `with` supplies the machine's names. */
  #backWith(statement: Node, references: readonly Reference[]): void {
    const probed = references.filter(({ identifier }) => this.#usage.uses.get(identifier) === "typeof");
    const byName = new Map([...references, ...probed].map((reference) => [reference.identifier.name, reference]));
    const accessors = [...byName].map(([name, reference]) => {
      const read = this.#access(reference, probed.includes(reference) ? "typeof" : undefined);
      return `get ${name}() { return ${read}; }, set ${name}(${this.#value}) { ${this.#access(reference, "assign")} = ${this.#value}; }`;
    });
    this.#code.prependRight(statement.start, `with ({ __proto__: null, ${accessors.join(", ")} }) `);
  }

  #access({ identifier: { name }, binding, scope, isDeclaration }: Reference, use: Use | undefined): string {
    const key = quote(name);
    const property = `${this.#scope}.${name}`;
    const missing = `${this.#helpers}.missing(${key})`;
    const isCertain = this.#hoisted.has(name) || ALWAYS_DEFINED.has(name) || this.#chart.dataNames.has(name);
    // The check is written out at each place, so that V8 can fold it there.
    const read = isCertain ? property : `${this.#scope}[${key} in ${this.#scope} ? ${key} : ${missing}]`;
    if (isDeclaration) return property;

    const isConstant = binding ? binding.kind === "const" : this.#chart.constantNames?.has(name);
    // A declared variable cannot be deleted. Deleting `[].length` fails in the same way.
    if (use === "delete") return binding || isConstant || this.#chart.dataNames.has(name) ? "[].length" : property;
    if (isConstant && isWrite(use)) {
      const failure = `throw new TypeError(${quote(`${name} is read-only`)})`;
      return `({ get ${name}() { return ${read}; }, set ${name}(_) { ${failure}; } }).${name}`;
    }
    switch (use) {
      case "typeof":
        return binding ? read : property;
      case "assign":
        if (isCertain || (!scope.isStrict && !binding)) return property;
        // Assigning to a missing name fails in a setter, since the value must be evaluated first.
        return `(${key} in ${this.#scope} ? ${this.#scope} : { set ${name}(_) { ${missing}; } }).${name}`;
      case "directCall":
      case "call":
        return name === "eval" && use === "directCall" ? this.#directEval(scope) : `(0, ${read})`;
      default:
        return read;
    }
  }

  /** A function that evaluates text as if at this place. */
  #directEval(scope: LexicalScope): string {
    const shared = new Set(this.#names.shared);
    const value = this.#value;
    const visible = new Set([...scope.chain()].flatMap(({ bindings }) => [...bindings.keys()]));
    const locals = [...visible].flatMap((name) => {
      const binding = scope.resolve(name)!;
      if (shared.has(binding)) return [];
      // Inside a getter, `arguments` would be the getter's own.
      if (name === "arguments") return name;
      const isReadOnly = binding.kind === "const" || binding.kind === "self";
      return `get ${name}() { return ${name}; }${isReadOnly ? "" : `, set ${name}(${value}) { ${name} = ${value}; }`}`;
    });
    const receiver = scope.isStrict ? "this" : this.#nonStrictThis("this");
    const place = `${this.#scope}, ${receiver}, { __proto__: null, ${locals.join(", ")} }, ${scope.isStrict}`;
    return `((${value}) => ${this.#helpers}.evaluate(${place}, ${value}))`;
  }

  /** Outside strict mode, a write to what is frozen or read-only does nothing and throws nothing. */
  #ignoreFailedWrite(node: AnyNode): void {
    const isDelete = node.type === "UnaryExpression" && node.operator === "delete";
    const member = isDelete ? node.argument : node;
    if (member.type !== "MemberExpression" || member.object.type === "Super") return;
    if (!this.#names.nonStrictMembers.has(member)) return;
    const use = this.#usage.uses.get(node);
    if (isDelete) this.#code.update(node.start, node.start + "delete".length, "!!");
    else if (use !== "assign" && use !== "update") return;
    // The space keeps the call apart from a keyword, as in `return[a][0] = 1`.
    this.#wrap(member.object, ` ${this.#helpers}.${isDelete ? "deleting" : "lenient"}((`, "))");
  }

  /** A function's `constructor` is the host's `Function`, and scripts must find their own there. */
  #confineConstructor(node: AnyNode): void {
    const member = node.type === "ChainExpression" ? node.expression : node;
    if (member.type !== "MemberExpression" || !isMember(member, "constructor")) return;
    const use = this.#usage.uses.get(node);
    // A call such as `this.constructor()` needs its receiver.
    const isFunctions = member.object.type.endsWith("FunctionExpression") || isMember(member.object, "constructor");
    if (isOptional(node) || isWrite(use) || (use && !isFunctions)) return;
    this.#wrap(node, `(${this.#helpers}.own(${this.#scope}, `, "))");
  }

  /** A function takes the name of the variable that it is first assigned to, but not that of a property. */
  #keepFunctionName(node: AnyNode): void {
    const isAssignment = node.type === "AssignmentExpression" && /^(=|&&=|\|\|=|\?\?=)$/.test(node.operator);
    const [target, value] =
      node.type === "VariableDeclarator"
        ? [node.id, node.init]
        : isAssignment || node.type === "AssignmentPattern"
          ? [node.left, node.right]
          : [];
    if (target?.type !== "Identifier" || !this.#names.free.has(target) || !value) return;
    const isAnonymous = /(Function|Class)Expression$/.test(value.type) && !("id" in value && value.id);
    const key = `[${quote(target.name)}]`;
    if (isAnonymous) this.#wrap(value, `{ ${key}: `, ` }${key}`);
  }

  /** Turns a declaration of shared names into assignments to the scope. */
  #shareDeclaration(node: AnyNode): void {
    const { top, topLevelDeclarations, blockFunctions } = this.#names;
    const isVar = node.type === "VariableDeclaration" && node.kind === "var";
    const isShared = topLevelDeclarations.has(node) && (isVar || this.#chart.sharesLexicalDeclarations);
    if (node.type === "VariableDeclaration" && isShared) this.#shareVariables(node);
    if (node.type === "ClassDeclaration" && isShared) this.#code.appendLeft(node.end, ` ${this.#store(node.id!.name)}`);
    if (node.type === "FunctionDeclaration" && node.id && blockFunctions.get(node)?.scope === top) {
      this.#code.appendLeft(node.end, ` ${this.#store(node.id.name)}`);
    }
    if (node.type !== "IfStatement") return;
    for (const branch of [node.consequent, node.alternate]) {
      if (branch?.type === "FunctionDeclaration") this.#wrap(branch, "{ ", " }");
    }
  }

  #shareVariables(statement: VariableDeclaration): void {
    const { start, kind, declarations } = statement;
    const isLoopHead = this.#usage.loopHeads.has(statement);
    this.#code.update(start, start + kind.length, isLoopHead ? " " : "void (");
    // Unlike `var a`, `let a` resets the variable to undefined.
    for (const { init, end } of declarations) if (!init && kind !== "var") this.#code.appendLeft(end, " = void 0");
    if (!isLoopHead) this.#code.appendLeft(declarations.at(-1)!.end, ")");
  }

  #store(name: string): string {
    return `${this.#scope}.${name} = ${name}; `;
  }

  /** The code that makes the script's functions and `var`s before it starts. */
  #hoist(): string {
    const create = ({ name, kind }: Binding): string => {
      if (kind === "function") return this.#store(name);
      return kind === "var" ? `if (!(${quote(name)} in ${this.#scope})) ${this.#scope}.${name} = undefined; ` : "";
    };
    return this.#names.shared.map(create).join("");
  }
}
