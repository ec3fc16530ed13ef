import { isScxmlInvokeType } from "../../scxml/invoke/invocations.js";
import { chosenContent, GRAMMAR, type ElementRule, inlineCharts } from "../grammar.js";
import { quoted } from "../text.js";
import type { Report } from "./report.js";
import { type ElementNode, childrenNamed, ownChildren, SCXML_NAMESPACE, textOf } from "../tree.js";
import { prefixOf } from "../xml/namespaces.js";
import { isBlank } from "../xml/xml-syntax.js";

/** Reports an element that is unknown, or that `parent` cannot hold. */
export function reportMisplaced(element: ElementNode, parent: ElementNode, report: Report): void {
  const { name } = element;
  if (!GRAMMAR.has(name)) {
    const hint = report.suggest(name, GRAMMAR.get(parent.name)!.children!);
    return report.error(element, `unknown element ${quoted(name)} in <${parent.name}>${hint}`);
  }
  const homes = [...GRAMMAR].filter(([, rule]) => rule.children?.has(name)).map(([home]) => `<${home}>`);
  const advice = homes.length > 0 ? homes.join(", ") : "the <content> of an <invoke>";
  report.error(element, `<${name}> is not allowed in <${parent.name}>; it belongs in ${advice}`);
}

/** Checks that an element has the attributes that it needs and no unknown one. Returns whether it does. */
export function checkAttributes(element: ElementNode, rule: ElementRule, report: Report): boolean {
  for (const name of element.attributes.keys()) {
    if (rule.attributes.has(name) || name === "xmlns") continue;
    const prefix = prefixOf(name);
    if (prefix && element.attributeNamespaces?.get(prefix) !== SCXML_NAMESPACE) continue;
    if (prefix && rule.attributes.has(name.slice(prefix.length + 1))) {
      report.warn(element, `the attribute ${quoted(name)} is ignored; SCXML's attributes take no prefix`);
      continue;
    }
    report.error(element, `<${element.name}> has no attribute ${quoted(name)}${report.suggest(name, rule.attributes)}`);
    return false;
  }
  for (const name of rule.required) {
    if (element.attributes.has(name)) continue;
    report.error(element, `<${element.name}> needs the attribute '${name}'`);
    return false;
  }
  return true;
}

/** Checks what can be told from an element and its children alone. */
export function checkElement(element: ElementNode, report: Report): void {
  switch (element.name) {
    case "scxml":
      return checkRoot(element, report);
    case "transition":
      return checkChoice(element, "type", "external", "internal", report);
    case "history":
      return checkChoice(element, "type", "shallow", "deep", report);
    case "final":
      for (const extra of childrenNamed(element, "donedata").slice(1)) {
        report.error(extra, "a <final> can have only one <donedata>; merge them");
      }
      return;
    case "data":
      return checkOneSource(element, ["src", "expr"], report);
    case "script":
      return checkOneSource(element, ["src"], report);
    case "send":
    case "donedata":
      return checkContents(element, report);
    case "invoke":
      checkContents(element, report);
      return checkInvoke(element, report);
  }
}

function checkRoot(root: ElementNode, report: Report): void {
  const { attributes } = root;
  if (!root.namespace) report.warn(root, `<scxml> has no namespace; add xmlns="${SCXML_NAMESPACE}"`);
  if (!attributes.has("version")) report.warn(root, '<scxml> has no version; add version="1.0"');
  checkChoice(root, "binding", "early", "late", report);
  const model = attributes.get("datamodel");
  if (model && model !== "null" && model !== "ecmascript" && !/^cplusplus(:|$)/.test(model)) {
    report.error(root, `unknown data model ${quoted(model)}; use 'null', 'ecmascript' or 'cplusplus:Class:header'`);
  }
}

function checkChoice(element: ElementNode, name: string, first: string, second: string, report: Report): void {
  const value = element.attributes.get(name);
  if (!value || value === first || value === second) return;
  report.error(element, `the ${name} of <${element.name}> must be '${first}' or '${second}', not ${quoted(value)}`);
}

function checkOneSource(element: ElementNode, attributes: string[], report: Report): void {
  const sources = attributes.filter((name) => element.attributes.get(name)).map((name) => `'${name}'`);
  if (sources.length > 0 && !isBlank(textOf(element))) sources.push("content");
  if (sources.length > 1) report.errorAtEnd(element, `<${element.name}> has ${sources.join(" and ")}; keep one`);
}

function checkContents(element: ElementNode, report: Report): void {
  const chosen = chosenContent(element);
  for (const content of childrenNamed(element, "content")) {
    if (content !== chosen) report.warn(content, `only one <content> of a <${element.name}> counts; remove this one`);
  }
}

/** Checks the `<content>` of an `<invoke>`, in which the only element can be a chart. */
export function checkInvokeContent(content: ElementNode, report: Report): void {
  const charts = inlineCharts(content);
  for (const stray of ownChildren(content).filter(({ name }) => name !== "scxml")) {
    report.error(
      stray,
      `${quoted(`<${stray.name}>`)} is not allowed in the <content> of an <invoke>; move it out, or into the chart`,
    );
  }
  if (charts.length > 0 && content.attributes.get("expr"))
    report.error(content, "<content> has 'expr' and a chart; keep one");
}

/** Reports elements in a value, of which Qt's dialect would keep only the text around them. */
export function reportMarkupInValue(value: ElementNode, isError: boolean, report: Report): void {
  for (const markup of ownChildren(value)) {
    const cause = `${quoted(`<${markup.name}>`)} cannot be part of the value of <${value.name}> in Qt's dialect`;
    report[isError ? "error" : "warn"](markup, `${cause}; put it in CDATA, or load the chart with the w3c dialect`);
  }
}

function checkInvoke(invoke: ElementNode, report: Report): void {
  const { attributes } = invoke;
  if (attributes.get("src") && attributes.get("srcexpr")) report.warn(invoke, "'srcexpr' replaces 'src'; remove one");
  // A service of the application's own decides for itself what it needs.
  if (attributes.get("typeexpr") || !isScxmlInvokeType(attributes.get("type") ?? "")) return;
  const hasContent = childrenNamed(invoke, "content").some(
    (content) => content.attributes.get("expr") || inlineCharts(content).length > 0,
  );
  if (hasContent && attributes.get("src")) report.errorAtEnd(invoke, "<invoke> has 'src' and <content>; keep one");
  if (hasContent || attributes.get("src") || attributes.get("srcexpr")) return;
  report.error(invoke, "<invoke> has nothing to start; give it 'src', 'srcexpr', or a <content> that holds an <scxml>");
}
