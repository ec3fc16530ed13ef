import type { EvaluatorKind } from "../../scxml/table.js";
import { parseScript } from "./analyse.js";
import { type ChartNames, quote, Rewriter } from "./rewriter.js";

export interface RewriteOptions extends ChartNames {
  /** If set, code is strict only if it says so. Otherwise all code is, as in Qt. */
  readonly allowsNonStrictCode?: boolean;
  /** The function is to be written into a module, where the host takes all code as strict. */
  readonly isForModule?: boolean;
}

const STRICT = '"use strict"; ';

/**
 * Turns an evaluator into the source of a function `(scope, helpers, value)` in which each free name is a property of
 * `scope`. A syntax error becomes a function that throws it, since Qt reports it only when it is evaluated.
 */
export function rewriteEvaluator(kind: EvaluatorKind, source: string, options: RewriteOptions): string {
  // Picks a prefix for the parameters that no name in the script uses.
  const taken = new Set(source.match(/\$\$\d*(?=scope|helpers|value)/g));
  let prefix = "$$";
  for (let n = 0; taken.has(prefix); n++) prefix = `$$${n}`;
  return `function (${prefix}scope, ${prefix}helpers, ${prefix}value) { ${functionBody(kind, source, prefix, options)} }`;
}

function isValidStrictCode(source: string, isExpression: boolean): boolean {
  try {
    return !!parseScript(`${source}\n`, isExpression);
  } catch {
    return false;
  }
}

function functionBody(kind: EvaluatorKind, source: string, prefix: string, options: RewriteOptions): string {
  if (kind === "markup") return `${STRICT}return ${prefix}helpers.read(${quote(source)});`;
  // An id such as `a-b` is no expression, but it is a location.
  if (kind === "location" && options.dataNames.has(source)) {
    return `${STRICT}${prefix}scope[${quote(source)}] = ${prefix}value;`;
  }
  const asPlainText = (): string => `return ${quote(source.trim().replace(/\s+/g, " "))};`;
  try {
    const isExpression = kind !== "script";
    // An `<assign>` that cannot take effect must fail, in every dialect.
    const parsed = parseScript(source, isExpression, !options.allowsNonStrictCode || kind === "location");
    const rewriter = new Rewriter(parsed, prefix, options, kind === "location");
    const isEmulated = !rewriter.isStrict && !!options.isForModule;
    if (isEmulated && (rewriter.needsNonStrictMode() || !isValidStrictCode(source, isExpression))) {
      const text = rewriteEvaluator(kind, source, { ...options, isForModule: false });
      return `${STRICT}return ${prefix}helpers.runNonStrict(${quote(text)}, ${prefix}scope, ${prefix}helpers);`;
    }
    const directive = rewriter.isStrict || isEmulated ? STRICT : "";
    const code = rewriter.rewrite(isEmulated);
    if (kind === "script") return directive + code;
    if (kind === "content") return `${directive}try { return ${code}; } catch { ${asPlainText()} }`;
    if (kind !== "location") return `${directive}return ${code};`;
    const type = parsed.expression?.type;
    if (type !== "Identifier" && type !== "MemberExpression") throw new SyntaxError(`'${source}' is not a location`);
    return `${directive}${code} = ${prefix}value;`;
  } catch (error) {
    return STRICT + (kind === "content" ? asPlainText() : `throw new SyntaxError(${quote((error as Error).message)});`);
  }
}
