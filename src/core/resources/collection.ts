// Reads `.qrc` files by pattern, since `qscxml/runtime` has no XML parser and the format has three elements.
import { joinResourcePath } from "./registry.js";

/** A `<file>` of a `.qrc`. */
interface Entry {
  readonly path: string;
  /** As written: relative to the `.qrc`. */
  readonly file: string;
  readonly hasLanguage: boolean;
}

const ENTITIES: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };
const MARKUP = /<!--[^]*?-->|<[?!][^>[]*>|<(\/?)(\w+)((?:\s+[\w:-]+\s*=\s*(?:"[^"]*"|'[^']*'))*)\s*(\/?)>([^<]*)|</g;
const PARENTS: Record<string, string> = { RCC: "", qresource: "RCC", file: "qresource" };

/** UTF-16 with a byte-order mark, Latin-1 where that is declared, or else UTF-8. */
function decode(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return bytes.toString("utf16le");
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return bytes.swap16().toString("utf16le");
  const isLatin1 = /^<\?xml[^>]*encoding=.(iso-8859-1|windows-1252)/i.test(bytes.toString("latin1", 0, 100));
  const text = bytes.toString(isLatin1 ? "latin1" : "utf8");
  if (text.startsWith("qres")) throw new Error("a compiled .rcc cannot be read; register its .qrc");
  if (/[\0\uFFFD]/.test(text)) throw new Error("it is not valid UTF-8; save it as that");
  return text;
}

function replaceReferences(text: string): string {
  return text.replace(/&(?:#(x[\da-fA-F]+|\d+)|(lt|gt|amp|quot|apos));/g, (_, code?: string, name?: string) =>
    code ? String.fromCodePoint(Number(`0${code}`)) : ENTITIES[name!]!,
  );
}

function readAttributes(text: string): Map<string, string> {
  const pairs = [...text.matchAll(/([\w:-]+)\s*=\s*("[^"]*"|'[^']*')/g)];
  return new Map(pairs.map(([, name, value]) => [name!, replaceReferences(value!.slice(1, -1))]));
}

function readEntries(text: string): Entry[] {
  const entries: Entry[] = [];
  const open: string[] = [];
  let group = new Map<string, string>();
  let hasRoot = false;
  for (const match of text.matchAll(MARKUP)) {
    const [markup, isEnd, name, attributeText = "", isEmpty, content = ""] = match;
    const refuse = (reason: string): never => {
      throw new Error(`line ${text.slice(0, match.index).split("\n").length}: ${reason}`);
    };
    if (markup === "<") refuse("malformed markup");
    if (!name) continue;
    if (isEnd) {
      if (open.pop() !== name) refuse(`</${name}> does not match its start tag`);
      continue;
    }
    if (PARENTS[name] !== (open.at(-1) ?? "")) refuse(`expected <RCC><qresource><file>, not <${name}> here`);
    if (!isEmpty) open.push(name);
    hasRoot = true;
    const attributes = readAttributes(attributeText);
    if (name === "qresource") group = attributes;
    if (name !== "file") continue;
    const file = (isEmpty ? "" : replaceReferences(content.trim())) || refuse("<file> names nothing");
    const path = joinResourcePath(group.get("prefix") ?? "", joinResourcePath(attributes.get("alias") || file));
    entries.push({ path, file, hasLanguage: group.has("lang") });
  }
  if (!hasRoot) throw new Error("it has no <RCC>");
  if (open.length > 0) throw new Error(`<${open.at(-1)}> is never closed`);
  return entries;
}

/**
 * The files of a `.qrc` or a folder: their absolute paths by their resource paths, such as `/charts/a.scxml`. A folder
 * counts with all that is not hidden in it. It throws if something is missing or malformed.
 */
export function listResourceFiles(source: string): Map<string, string> {
  // Not imports, which bundlers would have to resolve for the browser.
  const fs = globalThis.process?.getBuiltinModule?.("node:fs");
  if (!fs) throw new Error("there is no file system here; register texts, or import the .qrc through the plugin");
  const { dirname, join, resolve } = process.getBuiltinModule("node:path");
  const files = new Map<string, string>();

  /** `outerFolders` are the real paths of the folders around `file`, to which a link may lead back. */
  function add(path: string, file: string, outerFolders: string[]): void {
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    if (!stats && outerFolders.length === 0) throw new Error(`there is no file '${file}'`);
    if (stats?.isFile()) files.set(path, file);
    if (!stats?.isDirectory()) return;
    const folder = fs.realpathSync(file);
    if (outerFolders.includes(folder)) return;
    for (const name of fs.readdirSync(file).sort()) {
      if (!name.startsWith(".")) add(joinResourcePath(path, name), join(file, name), [...outerFolders, folder]);
    }
  }

  const stats = fs.statSync(source, { throwIfNoEntry: false });
  if (!stats) throw new Error("there is no such file or folder");
  if (!stats.isFile()) {
    add("/", resolve(source), []);
    return files;
  }
  const entries = readEntries(decode(fs.readFileSync(source)));
  // There are no locales here: what is meant for all languages comes last, and so replaces what is meant for one.
  entries.sort((first, second) => Number(second.hasLanguage) - Number(first.hasLanguage));
  for (const { path, file } of entries) add(path, resolve(dirname(source), file), []);
  return files;
}
