import { qtDialect, type Rules, rulesOf } from "../../scxml/dialect.js";
import {
  type ElementRule,
  GRAMMAR,
  initialTransition,
  inlineCharts,
  invokedChart,
  isEventDescriptor,
  isEventName,
  isNameToken,
  isStateName,
} from "../grammar.js";
import { quoted } from "../text.js";
import { Report } from "./report.js";
import { childrenNamed, type ElementNode, listAttribute, type Problem, SCXML_NAMESPACE } from "../tree.js";
import {
  checkAttributes,
  checkElement,
  checkInvokeContent,
  reportMarkupInValue,
  reportMisplaced,
} from "./verify-elements.js";
import { StateHierarchy, type StateNode } from "./verify-states.js";

/** The document's chart, or one that is inline in it. */
interface Chart {
  states: StateHierarchy;
  hasDataModel: boolean;
}

/** An element of a chart, with what surrounds it. */
interface Visit {
  element: ElementNode;
  rule: ElementRule;
  parent: Visit | undefined;
  chart: Chart;
  /** The element itself if it is a state, or else the state around it. */
  state: StateNode;
  /** Whether the element is, or lies in, one that a later element replaces. Qt follows no reference there. */
  isReplaced: boolean;
  /** The initial transition or inline chart that is used, of those in the element, or else the element. Set lazily. */
  chosen?: ElementNode;
  /** The index of the next child, or inline chart, to visit. */
  next: number;
  inlineCharts: ElementNode[] | undefined;
}

/** What the check of a document depends on. */
export interface VerifyOptions {
  /** The rules of the dialect that will read it. Without them, what only some dialects refuse is a warning. */
  rules?: Rules;
  /** Makes errors of the breaches of the standard that Qt tolerates. */
  isStrict?: boolean;
  /** Called for each `<script>`, `<data>` and `<invoke>` that has a `src`. */
  onSource?: (element: ElementNode) => void;
  /** Says that the XML broke off inside these elements. As in Qt, references are then not followed. */
  unclosed?: ReadonlySet<ElementNode>;
}

/**
 * Everything that is wrong with a chart and with the charts inline in it. As in Qt, the faults of single elements
 * come first, and those of references between them afterwards.
 */
export function verifyDocument({ root }: { root: ElementNode }, options: VerifyOptions = {}): Problem[] {
  const report = new Report(!!options.isStrict);
  if (root.name !== "scxml") {
    report.error(root, `the root element must be <scxml>, not ${quoted(root.name)}`);
  } else if (root.namespace && root.namespace !== SCXML_NAMESPACE) {
    report.error(root, `<scxml> is in the namespace ${quoted(root.namespace)}; it must be '${SCXML_NAMESPACE}'`);
  } else {
    new Verifier(report, options).verify(root);
  }
  return report.problems;
}

/** Whether the values in `owner` keep their elements. A `<send>` to a type of the application's does in any dialect. */
function keepsMarkup({ name, attributes }: ElementNode, rules: Rules | undefined): boolean {
  if (rules?.readsContentAsMarkup) return true;
  const type = attributes.get("type");
  const isOwnType = !type || (rules ?? rulesOf(qtDialect)).scxmlSendTypes.includes(type);
  return name === "send" && (!isOwnType || !!attributes.get("typeexpr"));
}

class Verifier {
  readonly #charts: Chart[] = [];
  /** The elements whose references are checked after the walk. */
  readonly #visits: Visit[] = [];
  readonly #report: Report;
  readonly #options: VerifyOptions;

  constructor(report: Report, options: VerifyOptions) {
    this.#report = report;
    this.#options = options;
  }

  verify(root: ElementNode): void {
    // A loop, so that no nesting can overflow the stack.
    for (let visit: Visit | undefined = this.#enter(root, undefined); visit;) visit = this.#advance(visit);
    if (this.#options.unclosed) return;
    for (const visit of this.#visits) this.#checkReferences(visit);
    for (const chart of this.#charts) chart.states.finish();
  }

  /** Takes one step of the walk, and returns the visit to go on with. */
  #advance(visit: Visit): Visit | undefined {
    const { element, rule, state } = visit;
    const child = (rule.children ? element.children : visit.inlineCharts)?.[visit.next++];
    if (!child) {
      if (state.element === element) visit.chart.states.close(state);
      return visit.parent;
    }
    if (child.kind !== "element") return visit;
    if (!rule.children) return this.#enter(child, visit);
    if (child.namespace !== element.namespace) return visit;
    if (rule.children.has(child.name)) return this.#enter(child, visit);
    // Qt takes an <invoke> among a state's executable content as that state's own.
    if (child.name === "invoke" && rule.children.has("log") && /^(state|parallel)$/.test(state.element.name)) {
      this.#report.flaw(
        child,
        `<invoke> is no executable content and starts with its state; move it out of <${element.name}>`,
      );
      return this.#enter(child, visit);
    }
    reportMisplaced(child, element, this.#report);
    return visit;
  }

  #enter(element: ElementNode, parent: Visit | undefined): Visit {
    const { name, attributes } = element;
    const { rules, onSource, unclosed } = this.#options;
    const rule = GRAMMAR.get(name)!;
    // If the XML broke off inside an <invoke>, what it lacks may have been in the part that was not read.
    const isCutShort = name === "invoke" && unclosed?.has(element);
    if (checkAttributes(element, rule, this.#report) && !isCutShort) checkElement(element, this.#report);
    if (rule.attributes.has("src") && attributes.get("src")) onSource?.(element);
    const holdsCharts = name === "content" && parent!.element.name === "invoke";
    if (holdsCharts) checkInvokeContent(element, this.#report);
    else if (!rule.children && !keepsMarkup(parent!.element, rules))
      reportMarkupInValue(element, !!rules, this.#report);

    const outer = name === "scxml" ? undefined : parent;
    const chart = outer?.chart ?? this.#addChart(element);
    const state = !outer || isStateName(name) ? chart.states.open(element, outer?.state) : outer.state;
    const isReplaced = !!parent && (parent.isReplaced || this.#checkReplaced(element, parent));
    const charts = holdsCharts ? inlineCharts(element) : undefined;
    const visit = { element, rule, parent, chart, state, isReplaced, next: 0, inlineCharts: charts };
    if (!isReplaced) this.#visits.push(visit);
    return visit;
  }

  /** Warns of an initial transition or an inline chart that another one overrides. Returns whether it warned. */
  #checkReplaced(element: ElementNode, parent: Visit): boolean {
    const isChart = element.name === "scxml";
    if (!isChart && parent.element.name !== "initial") return false;
    const owner = parent.parent!;
    owner.chosen ??= (isChart ? invokedChart : initialTransition)(owner.element) ?? owner.element;
    if (element === owner.chosen) return false;
    const advice = isChart
      ? "this chart gives way to a later one or to 'srcexpr'"
      : "a later initial transition replaces this one";
    this.#report.warn(element, `${advice}; remove one`);
    return true;
  }

  #addChart(root: ElementNode): Chart {
    const hasDataModel = (root.attributes.get("datamodel") || "null") !== "null";
    const chart = { states: new StateHierarchy(this.#report), hasDataModel };
    this.#charts.push(chart);
    return chart;
  }

  #checkReferences(visit: Visit): void {
    const { element, parent, chart, state } = visit;
    if (state.element === element) chart.states.checkId(element);
    switch (element.name) {
      case "transition":
        return this.#checkTransition(visit);
      case "scxml":
        this.#checkName(element);
        return this.#checkInitial(visit);
      case "state":
        return this.#checkInitial(visit);
      case "history":
        for (const extra of childrenNamed(element, "transition").slice(1)) {
          this.#report.error(extra, "a <history> can have only one <transition>; remove this one");
        }
        return;
      case "send":
        return this.#checkSend(element, chart);
      case "cancel":
        return this.#checkExpression(element, "sendidexpr", chart);
      case "content":
        if (parent!.element.name === "donedata") this.#checkExpression(element, "expr", chart, parent!.element);
    }
  }

  #checkName(root: ElementNode): void {
    const name = root.attributes.get("name");
    if (!name || isNameToken(name)) return;
    this.#report.error(root, `${quoted(name)} is not a valid name; use letters, digits, '_', '-', '.' and ':'`);
  }

  #checkInitial({ element, chart: { states }, state }: Visit): void {
    if (!element.attributes.get("initial")) return;
    if (initialTransition(element)) {
      this.#report.error(element, "a state cannot have both an 'initial' attribute and an <initial>; keep one");
    }
    states.checkDefaults(state, element, states.resolve(element, "initial"));
  }

  #checkTransition({ element, parent, chart: { states }, state }: Visit): void {
    const targets = states.resolve(element, "target");
    const parentName = parent!.element.name;
    if (parentName === "initial" && state.firstChild && listAttribute(element, "target").length === 0) {
      this.#report.flaw(element, "the <transition> in an <initial> needs a 'target'");
    } else if (parentName === "scxml") {
      this.#report.warn(element, "Qt ignores a <transition> directly under <scxml>; move it into a state");
    }
    if (parentName === "initial" || parentName === "history") states.checkDefaults(state, element, targets);
    for (const descriptor of listAttribute(element, "event")) {
      if (!isEventDescriptor(descriptor)) this.#reportEvent(element, descriptor);
    }
  }

  #checkSend(send: ElementNode, chart: Chart): void {
    const event = send.attributes.get("event");
    if (event && !isEventName(event)) this.#reportEvent(send, event);
    this.#checkExpression(send, "eventexpr", chart);
  }

  #reportEvent(element: ElementNode, event: string): void {
    const advice = "use words of letters, digits, '_', '-' and ':', joined by single dots";
    this.#report.error(element, `${quoted(event)} is not a valid event; ${advice}`);
  }

  /** Qt refuses only a few expressions under the null data model; the others fail when they are evaluated. */
  #checkExpression(element: ElementNode, attribute: string, chart: Chart, place = element): void {
    if (chart.hasDataModel || !element.attributes.get(attribute)) return;
    const advice = 'add datamodel="ecmascript" to <scxml>';
    this.#report.error(place, `'${attribute}' in <${element.name}> needs a data model; ${advice}`);
  }
}
