// A minifier shortens variables but never members, so the build does that for the engine's internal ones.
import MagicString from "magic-string";
import ts from "typescript";
import { InternalMembers, type MemberName } from "./internal-members.js";

/** In the order in which minifiers hand them out, which compresses best. */
const LETTERS = "tesinroaclhudfpmgyxvbESwkTICMORDNAPQLjzGFBVUqWHXYKJZ";

const shortName = (index: number): string =>
  (index < LETTERS.length ? "" : shortName(Math.floor(index / LETTERS.length) - 1)) + LETTERS[index % LETTERS.length];

/** Gives each name the first short one that no member of the same class or interface has. */
function chooseShortNames(owners: readonly string[][]): Map<string, string> {
  const chosen = new Map<string, string>();
  for (const name of new Set(owners.flat())) {
    const siblings = owners.filter((members) => members.includes(name)).flat();
    const taken = new Set(siblings.map((sibling) => chosen.get(sibling)));
    let index = 0;
    while (taken.has(shortName(index))) index++;
    chosen.set(name, shortName(index));
  }
  return chosen;
}

function replacement({ parent, text, kind }: MemberName, short: string): string {
  if (kind === ts.SyntaxKind.StringLiteral) return `"${short}"`;
  const isShorthand = ts.isShorthandPropertyAssignment(parent) || (ts.isBindingElement(parent) && !parent.propertyName);
  return isShorthand ? `${short}: ${text}` : short;
}

function namesIn(node: ts.Node, found: MemberName[] = []): MemberName[] {
  if (ts.isIdentifier(node) || ts.isStringLiteral(node)) found.push(node);
  ts.forEachChild(node, (child) => void namesIn(child, found));
  return found;
}

function placeOf(name: MemberName): string {
  const file = name.getSourceFile();
  return `${file.fileName}:${file.getLineAndCharacterOfPosition(name.getStart()).line + 1}`;
}

/** The text of each source file of `program`, by its name, with short names for the internal members. */
export function shortenNames(program: ts.Program, entryPoints: readonly string[]): Map<string, string> {
  const members = new InternalMembers(program, entryPoints);
  const files = program.getSourceFiles().filter((file) => !file.isDeclarationFile);
  const names = files.flatMap((file) => namesIn(file));
  const uses = names.filter((name) => members.isNamedBy(name));
  const shortNames = chooseShortNames(files.flatMap((file) => members.byOwner(file)));

  const doubtful = names.find((name) => shortNames.has(name.text) && members.isUntyped(name));
  if (doubtful) throw new Error(`${placeOf(doubtful)}: '${doubtful.text}' may be internal; give its object a type`);

  const texts = new Map(files.map((file) => [file, new MagicString(file.text)]));
  for (const name of uses) {
    texts.get(name.getSourceFile())!.update(name.getStart(), name.end, replacement(name, shortNames.get(name.text)!));
  }
  return new Map([...texts].map(([file, text]) => [file.fileName, text.toString()]));
}
