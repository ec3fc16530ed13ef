import { wrongArgument } from "../core/arguments.js";
import { reportRejection } from "../core/objects/slot-errors.js";
import { isResourceName } from "../core/resources/registry.js";
import { checkTreeLimits } from "../document/limits.js";
import { decodeText } from "../document/xml/decode.js";
import { parseDocument } from "../document/xml/parse.js";
import { type ElementNode, type Problem, problemAtEnd, type ScxmlDocument } from "../document/tree.js";
import { verifyDocument } from "../document/verify/verify.js";
import type { ScxmlSource } from "../scxml/chart-reader.js";
import { checkDialect, type Dialect, qtDialect, type Rules, rulesOf } from "../scxml/dialect.js";
import type { LoadOptions } from "../scxml/options.js";
import { isScxmlInvokeType } from "../scxml/invoke/invocations.js";
import { type Limits, withDefaultLimits } from "../scxml/limits.js";
import type { Loader } from "../scxml/loader.js";
import { defaultLoader, readFileOrResource, tooLargeFile } from "./loading/file-loader.js";
import { checkScripts } from "./languages.js";
import { folderOf, resolveName } from "./loading/paths.js";
import { type CompiledChart, type Sources, StructureCompiler } from "./structure.js";

/** A problem, with the file that it is in. */
export interface FileProblem extends Problem {
  readonly fileName: string;
}

export interface CompileOptions extends LoadOptions {
  /** Maps a file's name to the name that tables hold, which a running machine's messages show. */
  displayName?: (fileName: string) => string;
  /** Refuses the breaches of the standard that Qt lets pass, such as targets that exclude each other. */
  isStrict?: boolean;
}

type Refuse = (reason: string) => undefined;

function contentsOf(source: ScxmlSource): string | Uint8Array {
  const contents = typeof source === "object" && source && "readAll" in source ? source.readAll() : source;
  if (typeof contents === "string") return contents;
  if (ArrayBuffer.isView(contents)) return new Uint8Array(contents.buffer, contents.byteOffset, contents.byteLength);
  // Not `instanceof`, which fails for a buffer from another realm, as under Jest.
  if (Object.prototype.toString.call(contents) === "[object ArrayBuffer]") return new Uint8Array(contents);
  return wrongArgument("data", "a string, bytes or an object with readAll()", contents);
}

/** One run of the compiler over a chart and the files that it names. Each method gives nothing if there is an error. */
export class Compilation {
  readonly problems: FileProblem[] = [];
  /** Every file that was asked for, found or not. */
  readonly fileNames = new Set<string>();
  /** Whether a chart named a file, and the default loader was asked for it. */
  usedDefaultLoader = false;
  readonly dialect: Dialect;
  readonly limits: Limits;
  readonly #rules: Rules;
  readonly #loader: Loader;
  /** Whether the application supplies the scripts' model, as for a sandbox. Then only its loader may read files. */
  readonly #isConfined: boolean;
  readonly #isStrict: boolean | undefined;
  readonly #displayName: CompileOptions["displayName"];
  /** The charts that are being compiled, outermost first. */
  readonly #chain: string[] = [];
  /** By path, so that a file that is invoked twice is compiled once. */
  readonly #invoked = new Map<string, CompiledChart | undefined>();

  constructor(options: CompileOptions = {}) {
    if (typeof options !== "object" || !options) wrongArgument("options", "an object", options);
    const { dialect = qtDialect, loader = defaultLoader } = options;
    checkDialect(dialect);
    this.#rules = rulesOf(dialect);
    if (typeof loader?.load !== "function") wrongArgument("options.loader", "a Loader", loader);
    this.dialect = dialect;
    this.limits = withDefaultLimits(options.limits);
    this.#loader = loader;
    this.#isConfined = options.createScriptModel !== undefined;
    this.#isStrict = options.isStrict;
    this.#displayName = options.displayName;
  }

  /** As in Qt, the loader is not asked for this file, unless it is a resource that nobody has registered. */
  compileFile(fileName: string): CompiledChart | undefined {
    this.fileNames.add(fileName);
    const reasons: string[] = [];
    let contents: string | Uint8Array | undefined;
    try {
      contents = readFileOrResource(fileName, this.limits.documentSize);
    } catch (error) {
      reasons.push((error as Error).message);
      if (isResourceName(fileName) && this.#loader !== defaultLoader)
        contents = this.#ask(this.#loader, fileName, "", reasons);
    }
    return contents === undefined
      ? this.refuseFile(fileName, reasons.join("; "))
      : this.compileData(contents, fileName);
  }

  /** Compiles the file that the chart in `fromFileName` calls `name`. */
  compileSource(name: string, fromFileName: string): CompiledChart | undefined {
    const fileName = resolveName(name, folderOf(fromFileName));
    const contents = this.#load(name, fromFileName, (reason) => this.refuseFile(fileName, reason));
    return contents === undefined ? undefined : this.compileData(contents, fileName);
  }

  compileData(data: ScxmlSource, fileName: string): CompiledChart | undefined {
    const { document, problems, fragment } = parseDocument(contentsOf(data), this.limits);
    // As in Qt, the errors before a fault in the XML come first: a misspelt tag is often its cause.
    if (fragment) this.#verify(fragment.root, fileName, fragment.unclosed);
    return this.#report(problems, fileName) && document ? this.#compile(document.root, fileName) : undefined;
  }

  compileDocument({ root }: ScxmlDocument, fileName: string): CompiledChart | undefined {
    return this.#report(checkTreeLimits(root, this.limits), fileName) ? this.#compile(root, fileName) : undefined;
  }

  refuseFile(fileName: string, reason: string): undefined {
    this.problems.push({
      fileName,
      severity: "error",
      line: 0,
      column: 0,
      message: `cannot read the chart: ${reason}`,
    });
    return undefined;
  }

  /** Checks a chart and reads the files that it names. */
  #verify(root: ElementNode, fileName: string, unclosed?: ReadonlySet<ElementNode>): Sources | undefined {
    const sources: Sources = { files: new Map(), charts: new Map() };
    let hasAllSources = true;
    const onSource = (element: ElementNode): void => {
      hasAllSources = this.#addSource(element, fileName, sources) && hasAllSources;
    };
    this.#chain.push(fileName);
    const problems = verifyDocument({ root }, { rules: this.#rules, isStrict: this.#isStrict, onSource, unclosed });
    this.#chain.pop();
    return this.#report(problems, fileName) && hasAllSources ? sources : undefined;
  }

  #compile(root: ElementNode, fileName: string): CompiledChart | undefined {
    const sources = this.#verify(root, fileName);
    if (!sources) return undefined;
    const displayName = this.#displayName?.(fileName) ?? fileName;
    const chart = new StructureCompiler(root, displayName, this.#rules, sources).compile();
    return this.#report(checkScripts(chart, new Set(sources.charts.values())), fileName) ? chart : undefined;
  }

  /** Records the problems, and returns true if none of them is an error. */
  #report(problems: readonly Problem[], fileName: string): boolean {
    for (const problem of problems) this.problems.push({ ...problem, fileName });
    return problems.every(({ severity }) => severity !== "error");
  }

  /** Asks `loader` for a file. If that fails, it may add the reason to `reasons`. */
  #ask(loader: Loader, name: string, baseDir: string, reasons: string[]): string | Uint8Array | undefined {
    const { documentSize } = this.limits;
    const errors: string[] = [];
    try {
      const loaded =
        loader === defaultLoader
          ? defaultLoader.load(name, baseDir, errors, documentSize)
          : loader.load(name, baseDir, errors);
      reportRejection(loaded);
      if (errors.length === 0 && loaded !== null && loaded !== undefined) {
        const contents = contentsOf(loaded);
        if (contents.length <= documentSize) return contents;
        errors.push(tooLargeFile(documentSize));
      }
    } catch (error) {
      errors.push(error instanceof Error ? error.message : String(error));
    }
    reasons.push(...errors);
    return undefined;
  }

  /** Reads what the chart in `fromFileName` calls `name`. */
  #load(name: string, fromFileName: string, refuse: Refuse): string | Uint8Array | undefined {
    const baseDir = folderOf(fromFileName);
    const path = resolveName(name, baseDir);
    this.fileNames.add(path);
    const reasons: string[] = [];
    const loaders = isResourceName(path) && !this.#isConfined ? [this.#loader, defaultLoader] : [this.#loader];
    for (const loader of new Set(loaders)) {
      this.usedDefaultLoader ||= loader === defaultLoader;
      const contents = this.#ask(loader, name, baseDir, reasons);
      if (contents !== undefined) return contents;
    }
    return refuse(reasons.join("; ") || "the loader gave nothing");
  }

  #addSource(element: ElementNode, fileName: string, { files, charts }: Sources): boolean {
    const name = element.attributes.get("src")!;
    const path = resolveName(name, folderOf(fileName));
    const refuse = (reason: string): undefined =>
      void this.#report([problemAtEnd(element, `cannot use src="${name}" (${path}): ${reason}`)], fileName);

    if (element.name === "invoke") {
      // What `src` means to a type of the application's is for the application to say.
      if (!isScxmlInvokeType(element.attributes.get("type") ?? "") && !/\.(sc)?xml$/i.test(name)) return true;
      const chart = this.#compileInvoked(name, path, fileName, refuse);
      // As in Qt, `srcexpr` takes precedence over `src`.
      if (chart && !element.attributes.get("srcexpr")) charts.set(element, chart);
      return !!chart;
    }
    const contents = this.#load(name, fileName, refuse);
    if (contents === undefined) return false;
    const { text, problem } = decodeText(contents);
    if (problem) return this.#report([problem], path);
    files.set(element, text);
    return true;
  }

  #compileInvoked(name: string, path: string, fileName: string, refuse: Refuse): CompiledChart | undefined {
    const chain = this.#chain;
    if (chain.some((outer) => resolveName(outer, "") === path)) {
      return refuse(
        `the charts invoke each other without end (limits.invokeDepth): ${[...chain, path].join(" -> ")}; use srcexpr for recursion that ends`,
      );
    }
    if (chain.length > this.limits.invokeDepth) {
      return refuse(`charts invoke each other more than ${this.limits.invokeDepth} deep (limits.invokeDepth)`);
    }
    if (!this.#invoked.has(path)) {
      const contents = this.#load(name, fileName, refuse);
      if (contents === undefined) return undefined;
      this.#invoked.set(path, this.compileData(contents, path));
    }
    return this.#invoked.get(path);
  }
}
