// Decides which members are internal to the engine, and finds each place that names one.
import { relative, sep } from "node:path";
import ts from "typescript";

/** The folders that the bundle of every compiled chart draws on. */
const ENGINE_FOLDERS = ["core", "statechart", "machine"];

type Owner = ts.ClassDeclaration | ts.InterfaceDeclaration;
export type MemberName = ts.Identifier | ts.StringLiteral;

const isOwner = (node: ts.Node): node is Owner => ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node);

/**
 * A member is internal if it belongs to a class or an interface of the engine that no entry point exports and that has
 * no `@stableNames` tag, or if it implements such a member.
 */
export class InternalMembers {
  readonly #checker: ts.TypeChecker;
  readonly #sourceDir: string;
  readonly #exported = new Set<ts.Node>();

  constructor(program: ts.Program, entryPoints: readonly string[]) {
    const checker = (this.#checker = program.getTypeChecker());
    this.#sourceDir = program.getCompilerOptions().rootDir!;
    for (const entryPoint of entryPoints) {
      const module = checker.getSymbolAtLocation(program.getSourceFile(entryPoint)!)!;
      for (const symbol of checker.getExportsOfModule(module)) {
        const original = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
        for (const declaration of original.declarations ?? []) this.#exported.add(declaration);
      }
    }
  }

  /** For each class and interface in `file`, the names of its internal members, inherited ones too. */
  byOwner(file: ts.SourceFile): string[][] {
    return file.statements.filter(isOwner).map((owner) =>
      this.#checker
        .getPropertiesOfType(this.#checker.getTypeAtLocation(owner))
        .filter((member) => this.#isInternal(member))
        .map(({ name }) => name),
    );
  }

  /** Whether `name` declares, reads or writes an internal member. */
  isNamedBy(name: MemberName): boolean {
    return this.#membersNamedBy(name).some((member) => this.#isInternal(member));
  }

  /** Whether `name` names a member of an object of type `any`, of which nobody can tell whether it is internal. */
  isUntyped(name: MemberName): boolean {
    const { parent } = name;
    if ((parent as ts.NamedDeclaration).name !== name) return false;
    const type = ts.isPropertyAccessExpression(parent)
      ? this.#checker.getTypeAtLocation(parent.expression)
      : ts.isObjectLiteralExpression(parent.parent)
        ? this.#checker.getContextualType(parent.parent)
        : ts.isObjectBindingPattern(parent.parent) && this.#checker.getTypeAtLocation(parent.parent);
    return !!type && !!(type.flags & ts.TypeFlags.Any);
  }

  #membersNamedBy(name: MemberName): ts.Symbol[] {
    const checker = this.#checker;
    const { parent } = name;
    if (ts.isObjectLiteralElement(parent) && ts.isObjectLiteralExpression(parent.parent)) {
      return parent.name === name ? this.#membersOf(checker.getContextualType(parent.parent), name.text) : [];
    }
    if (ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent)) {
      const isKey = (parent.propertyName ?? parent.name) === name && !parent.dotDotDotToken;
      return isKey ? this.#membersOf(checker.getTypeAtLocation(parent.parent), name.text) : [];
    }
    if (ts.isStringLiteral(name)) {
      const isTested = ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InKeyword;
      const object = isTested ? parent.right : ts.isElementAccessExpression(parent) && parent.expression;
      if (object) return this.#membersOf(checker.getTypeAtLocation(object), name.text);
    }
    const isMember = ts.isPropertyAccessExpression(parent) || ts.isClassElement(parent) || ts.isTypeElement(parent);
    const namesMember = isMember ? parent.name === name : ts.isLiteralTypeNode(parent);
    const symbol = namesMember ? checker.getSymbolAtLocation(name) : undefined;
    return symbol ? [symbol] : [];
  }

  #membersOf(type: ts.Type | undefined, name: string): ts.Symbol[] {
    if (type?.isUnion()) return type.types.flatMap((each) => this.#membersOf(each, name));
    const member = type && this.#checker.getApparentType(type).getProperty(name);
    return member ? [member] : [];
  }

  #isInternal({ name, declarations = [] }: ts.Symbol): boolean {
    if (name.startsWith("#")) return false;
    return declarations.some(({ parent }) => {
      if (!parent || !isOwner(parent)) return false;
      const bases = parent.heritageClauses?.flatMap(({ types }) => types) ?? [];
      const inherited = bases.flatMap((base) => this.#membersOf(this.#checker.getTypeAtLocation(base), name));
      return inherited.length > 0 ? inherited.some((member) => this.#isInternal(member)) : this.#isHidden(parent);
    });
  }

  #isHidden(owner: Owner): boolean {
    const [folder = ""] = relative(this.#sourceDir, owner.getSourceFile().fileName).split(sep);
    const isStable = ts.getJSDocTags(owner).some(({ tagName }) => tagName.text === "stableNames");
    return ENGINE_FOLDERS.includes(folder) && !this.#exported.has(owner) && !isStable;
  }
}
