import { childrenNamed, type ElementNode, hasChildElements, SCXML_NAMESPACE, textOf } from "./tree.js";
import { isBlank } from "./xml/xml-syntax.js";

/** What one of SCXML's elements may have. */
export interface ElementRule {
  attributes: ReadonlySet<string>;
  required: readonly string[];
  /** Absent where the content is a value, in which any markup may stand. */
  children: ReadonlySet<string> | undefined;
}

const ACTIONS = "raise send log script assign if foreach cancel";
const STATE_CHILDREN = "state parallel history transition onentry onexit datamodel invoke";

/** Takes space-separated names; `!` marks a required attribute. */
function rule(attributes: string, children?: string): ElementRule {
  const names = (list: string): Set<string> => new Set(list.match(/\w+/g));
  return {
    attributes: names(attributes),
    required: attributes.match(/\w+(?=!)/g) ?? [],
    children: children === undefined ? undefined : names(children),
  };
}

/** SCXML's elements by name. */
export const GRAMMAR: ReadonlyMap<string, ElementRule> = new Map(
  Object.entries({
    scxml: rule("initial name version datamodel binding", "state parallel final datamodel script transition"),
    state: rule("id initial", `${STATE_CHILDREN} initial final`),
    parallel: rule("id", STATE_CHILDREN),
    final: rule("id", "onentry onexit donedata"),
    history: rule("id type", "transition"),
    initial: rule("", "transition"),
    transition: rule("event cond target type", ACTIONS),
    onentry: rule("", ACTIONS),
    onexit: rule("", ACTIONS),
    datamodel: rule("", "data"),
    data: rule("id! src expr"),
    donedata: rule("", "content param"),
    content: rule("expr"),
    param: rule("name! expr location", ""),
    invoke: rule("type typeexpr src srcexpr id idlocation namelist autoforward", "content param finalize"),
    finalize: rule("", ACTIONS),
    raise: rule("event!", ""),
    send: rule(
      "event eventexpr target targetexpr type typeexpr id idlocation delay delayexpr namelist",
      "content param",
    ),
    log: rule("label expr", ""),
    script: rule("src", ""),
    assign: rule("location! expr"),
    if: rule("cond!", `${ACTIONS} elseif else`),
    elseif: rule("cond!", ""),
    else: rule("", ""),
    foreach: rule("array! item! index", ACTIONS),
    cancel: rule("sendid sendidexpr", ""),
  }),
);

/** The elements that are executable content. */
export const ACTION_NAMES: ReadonlySet<string> = new Set(ACTIONS.split(" "));

/** Whether an element of this name is a state, which a transition can target. */
export function isStateName(name: string): boolean {
  return name === "state" || name === "parallel" || name === "final" || name === "history";
}

const NAME_CHARACTER = "\\p{L}\\p{N}\\p{M}\\xB7_\\-";
const ID = new RegExp(`^[\\p{L}\\p{Nl}_][.${NAME_CHARACTER}]*$`, "u");
const NAME_TOKEN = new RegExp(`^[.:${NAME_CHARACTER}]+$`, "u");

/** Whether `text` can be a state's id. */
export function isId(text: string): boolean {
  return /^[A-Za-z_][\w.-]*$/.test(text) || ID.test(text);
}

/** Whether `text` can be a chart's name. */
export function isNameToken(text: string): boolean {
  return /^[\w.:-]+$/.test(text) || NAME_TOKEN.test(text);
}

/** Whether `text` can be the name of an event that is sent. */
export function isEventName(text: string): boolean {
  return isNameToken(text) && text[0] !== "." && !text.endsWith(".") && !text.includes("..");
}

/** Whether `text` can stand in a transition's `event`. The standard allows a last dot, though Qt does not. */
export function isEventDescriptor(text: string): boolean {
  if (isEventName(text) || text === ".*") return true;
  const parts = text.replace(/\.$/, "").split(".");
  return parts.every((part) => part === "*" || isNameToken(part));
}

/** The charts that are written inside the `<content>` of an `<invoke>`. */
export function inlineCharts(content: ElementNode): ElementNode[] {
  return content.children.filter(
    (child): child is ElementNode =>
      child.kind === "element" &&
      child.name === "scxml" &&
      (child.namespace === content.namespace || child.namespace === SCXML_NAMESPACE),
  );
}

/** Whether an `<invoke>` has `autoforward` on, in any of the spellings that Qt takes. */
export function isAutoforwarding({ attributes }: ElementNode): boolean {
  return /^(true|yes|t|y|1)$/i.test(attributes.get("autoforward") ?? "");
}

// Where a chart gives one thing twice, Qt takes the last. The verifier and the compiler share these rules.

/** The inline chart that an `<invoke>` starts. As in Qt, a `srcexpr` takes precedence. */
export function invokedChart(invoke: ElementNode): ElementNode | undefined {
  return invoke.attributes.get("srcexpr") ? undefined : childrenNamed(invoke, "content").flatMap(inlineCharts).at(-1);
}

/** The `<content>` that counts among the children of `element`. */
export function chosenContent(element: ElementNode): ElementNode | undefined {
  const contents = childrenNamed(element, "content");
  const isFilled = (content: ElementNode): boolean =>
    !!content.attributes.get("expr") || !isBlank(textOf(content)) || hasChildElements(content);
  return contents.findLast(isFilled) ?? contents[0];
}

/** The `<transition>` that counts among those in the `<initial>` of a state. */
export function initialTransition(state: ElementNode): ElementNode | undefined {
  return childrenNamed(state, "initial")
    .flatMap((initial) => childrenNamed(initial, "transition"))
    .at(-1);
}
