import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { qtDialect, rulesOf } from "../../scxml/dialect.js";
import { chart, load, messages, run } from "../../testing/harness.js";
import { w3c } from "../../addons/w3c/index.js";
import { Checker } from "./checker.js";
import { groupOf, RULE_NAMES } from "./rule-names.js";

const folder = mkdtempSync(join(tmpdir(), "qscxml-check-"));
afterAll(() => rmSync(folder, { recursive: true }));

function check(xml, dialect = qtDialect) {
  const file = join(folder, "chart.scxml");
  writeFileSync(file, xml);
  const checker = new Checker(dialect);
  checker.check((compilation) => compilation.compileFile(file));
  return checker.diagnostics();
}

const DATA = `<datamodel><data id="n" expr="1"/><data id="o" expr="({})"/><data id="list" expr="[1]"/><data id="unset"/></datamodel>`;
const states = (body) => chart(DATA + body);
const inState = (body) => states(`<state id="a">${body}</state>`);
const actions = (body) => inState(`<onentry>${body}</onentry>`);
const nullModel = (body) => chart(`<state id="a">${body}</state>`, "");
const guard = (cond) => inState(`<transition event="e" cond="${cond}"/>`);
const payload = (content) => actions(`<send event="e">${content}</send>`);
const invoke = (child, attributes = "") => `<invoke ${attributes}><content>${chart(child)}</content></invoke>`;
const regions = (first, second) =>
  states(
    `<parallel id="p"><state id="a">${first}</state><state id="b"><state id="c">${second}</state></state></parallel>`,
  );
const inData = (content) => inState(`<datamodel><data id="d">${content}</data></datamodel>`);
const LOG = '<log label="x"/>';
const IDLE = '<state id="c"/>';
const LEAVE = '<transition event="e" target="a"/>';
const timer = '<send id="t" event="e" delay="1s"/>';

/** A rule, a chart that breaks it, and a similar one that does not. */
const CASES = [
  [
    "unreachable-state",
    states('<state id="a"/><state id="b"><state id="c"/></state>'),
    states('<parallel><state id="a"/><state id="b"/></parallel>'),
  ],
  [
    "unreachable-state",
    states('<state id="a"/><state id="b"><transition event="e" target="b"/></state>'),
    states('<state id="a"><transition event="e" cond="n" target="b"/></state><state id="b"/>'),
  ],
  [
    "shadowed-transition",
    inState('<transition event="e"/><transition event="e.f"/>'),
    inState('<transition event="e.f"/><transition event="e"/>'),
  ],
  [
    "shadowed-transition",
    inState('<transition event="*" cond="n"/><transition event="e" cond="n"/>'),
    inState('<transition event="e" cond="n"/><transition event="e"/>'),
  ],
  [
    "shadowed-transition",
    inState('<transition event="e"/><transition event="e f"/>'),
    inState('<transition event="e"/><transition event="ef"/>'),
  ],
  [
    "shadowed-transition",
    inState('<transition event="e"/><state><transition event="e"/></state>'),
    inState('<transition event="e"/><state><transition event="e" cond="n"/></state>'),
  ],
  ["syntax", guard("n +"), guard("n + 1")],
  ["syntax", actions('<assign location="n + 1" expr="1"/>'), actions('<assign location="n" expr="1"/>')],
  ["syntax", actions("<script>with (o) {}</script>"), actions("<script>if (o) {}</script>")],
  ["undeclared-name", guard("m"), guard("typeof m != 'undefined' &amp;&amp; Math.abs(m)")],
  [
    "undeclared-name",
    actions("<script>x = 1</script>"),
    actions('<script>var x; this.y = 1</script><log expr="x + y"/>'),
  ],
  [
    "undeclared-name",
    actions('<send event="e" namelist="n item"/>'),
    actions('<foreach array="list" item="item"><send event="e" namelist="item"/></foreach>'),
  ],
  ["unknown-state", guard("In('b')"), guard("In('a')")],
  ["unknown-state", guard("(Other => In('b'))(String)"), guard("(In => In('b'))(String)")],
  ["null-model", nullModel('<datamodel><data id="n" expr="1"/></datamodel>'), nullModel("<datamodel/>")],
  ["null-model", nullModel('<transition event="e" cond="true"/>'), nullModel('<transition event="e" cond="In(a)"/>')],
  ["null-model", nullModel("<onentry><script>1</script></onentry>"), nullModel(`<onentry>${LOG}</onentry>`)],
  ["load", inState("").replace(' version="1.0"', ""), inState("")],
  ["load", inState("").replace(/xmlns="[^"]*"/, ""), inState("")],

  [
    "mended/history-default",
    inState(`<state id="b"><transition event="e" target="h"/></state><history id="h"/>`),
    inState(
      `<state id="b"><transition event="e" target="h"/></state><history id="h"><transition target="b"/></history>`,
    ),
  ],
  ["mended/delay", actions('<send event="e" delay="1.5s"/>'), actions('<send event="e" delay="1500ms"/>')],
  ["mended/delay", actions(`<send event="e" delayexpr="500"/>`), actions(`<send event="e" delayexpr="n + 's'"/>`)],
  ["mended/list-or-null-payload", payload('<content expr="list"/>'), payload('<content expr="o"/>')],
  ["mended/list-or-null-payload", payload('<content expr="null"/>'), payload('<param name="p" expr="null"/>')],
  ["mended/data-access", actions('<assign location="o.b" expr="1"/>'), actions("<script>o.b = 1</script>")],
  ["mended/data-access", actions('<assign location="n">2</assign>'), actions('<assign location="n" expr="2"/>')],
  ["mended/data-access", payload('<param name="p" location="o.b"/>'), payload('<param name="p" expr="o.b"/>')],
  ["mended/data-access", actions('<foreach array="[1]" item="i"/>'), actions('<foreach array="list" item="i"/>')],
  [
    "mended/data-access",
    inState('<datamodel><data id="d">hello</data></datamodel>'),
    inState('<datamodel><data id="d">{"a": 1}</data></datamodel>'),
  ],
  [
    "mended/session-target",
    actions(`<send event="e" targetexpr="'#_scxml_' + _sessionid"/>`),
    actions('<send event="e" target="#_parent"/>'),
  ],
  ["mended/quoted-in", nullModel(`<transition event="e" cond="In('a')"/>`), guard("In('a')")],
  [
    "mended/child-donedata",
    inState(invoke('<final><donedata><param name="p" expr="1"/></donedata></final>')),
    states('<final><donedata><param name="p" expr="1"/></donedata></final>'),
  ],
  ["mended/invoke-content", inState('<invoke><content expr="n"/></invoke>'), inState('<invoke srcexpr="n"/>')],
  ["mended/qt-signal", actions('<send event="e" type="qt:signal"/>'), actions('<send event="e"/>')],
  ["mended/cplusplus", chart(IDLE, 'datamodel="cplusplus:Model:model.h"'), chart(IDLE)],
  [
    "mended/endless-loop",
    states('<state id="a"><transition target="b"/></state><state id="b"><transition target="a"/></state>'),
    states('<state id="a"><transition target="b"/></state><state id="b"><transition cond="n" target="a"/></state>'),
  ],
  [
    "mended/endless-loop",
    states(
      `<state id="a"><onentry><raise event="e"/></onentry>${LEAVE}<transition event="f" target="c"/></state>${IDLE}`,
    ),
    states(
      `<state id="a"><onentry><raise event="e"/><raise event="f"/></onentry>${LEAVE}<transition event="f" target="c"/></state>${IDLE}`,
    ),
  ],
  [
    "mended/endless-loop",
    regions("<transition/>", ""),
    regions("<transition/>", '<transition cond="n" target="out"/>').replace(
      "</parallel>",
      '</parallel><state id="out"/>',
    ),
  ],
  [
    "mended/endless-loop",
    inState(`<onentry><raise event="e"/></onentry>${LEAVE}`),
    inState('<onentry><raise event="e"/></onentry><transition event="e"/>'),
  ],
  [
    "mended/endless-loop",
    inState('<transition event="e"><raise event="e"/></transition>'),
    inState('<transition event="e"><raise event="f"/></transition>'),
  ],

  [
    "dialect/transition-order",
    regions(`<transition event="e">${LOG}</transition>`, `<transition event="e">${LOG}</transition>`),
    regions(`<transition event="f">${LOG}</transition>`, `<transition event="e">${LOG}</transition>`),
  ],
  [
    "dialect/transition-order",
    regions(LEAVE, '<transition event="*" target="c"/>'),
    regions('<transition event="e"/>', '<transition event="e" target="c"/>'),
  ],
  [
    "dialect/history-first",
    inState(`<history><transition target="c"/></history>${IDLE}`),
    states(`<state initial="h"><history id="h"><transition target="c"/></history>${IDLE}</state>`),
  ],
  ["dialect/scalar-payload", payload('<content expr="n + 1"/>'), payload(`<content expr="n + 'px'"/>`)],
  ["dialect/scalar-payload", guard("_event.data === 5"), guard("_event.data == 5")],
  ["dialect/text-payload", payload("<content>12</content>"), payload('<content>{"a": 12}</content>')],
  [
    "dialect/empty-payload",
    inState('<onentry><send event="e"/></onentry><transition event="e" cond="_event.data.x"/>'),
    guard("_event.data.x"),
  ],
  ["dialect/internal-target", actions('<send event="e" target="#_internal"/>'), actions('<raise event="e"/>')],
  ["dialect/send-type", actions('<send event="e" type="scxml"/>'), actions('<send event="e"/>')],
  ["dialect/event-origin", guard("_event.origin"), guard("_event.name")],
  [
    "dialect/invoke-start",
    inState(`<onentry><send event="e"/></onentry>${invoke(IDLE)}`),
    inState(`<onentry>${timer}</onentry>${invoke(IDLE)}`),
  ],
  ["dialect/finalize", inState(`<invoke srcexpr="n"><finalize>${LOG}</finalize></invoke>`), inState(invoke(IDLE))],
  ["dialect/finalize", inState(invoke(IDLE, 'autoforward="true"')), inState(invoke(IDLE, 'autoforward="false"'))],
  [
    "dialect/cancelled-child",
    inState(invoke(`<state><onexit>${LOG}</onexit></state>`) + LEAVE),
    inState(invoke(IDLE) + LEAVE),
  ],
  [
    "dialect/log-of-nothing",
    actions('<log expr="unset"/>'),
    actions('<assign location="unset" expr="1"/><log expr="unset"/>'),
  ],
  [
    "dialect/foreach-change",
    actions('<foreach array="list" item="i"><script>list.pop()</script></foreach>'),
    actions('<foreach array="list" item="i"><script>list.at(i)</script></foreach>'),
  ],
  [
    "dialect/shared-send-id",
    actions(`${timer}${timer}<cancel sendid="t"/>`),
    actions(`<cancel sendid="t"/><if cond="n">${timer}<else/>${timer}</if>`),
  ],
  [
    "dialect/lexical-declaration",
    actions('<script>let x = 1</script><log expr="x"/>'),
    actions("<script>let x = 1; n = x</script>"),
  ],
  ["dialect/null-model-log", nullModel('<onentry><log expr="hello"/></onentry>'), actions(`<log expr="'hello'"/>`)],
  [
    "dialect/parenthesis",
    inState(`<onentry><send eventexpr="'e(' + n + ')'"/></onentry><transition event="e"/>`),
    inState(`<onentry><send eventexpr="'e.' + (n)"/></onentry><transition event="e"/>`),
  ],
  ["dialect/wildcard", inState('<transition event=".*"/>'), inState('<transition event="e.*"/>')],
  ["dialect/shared-payload", payload('<param name="p" expr="new Map()"/>'), payload('<param name="p" expr="[]"/>')],
  [
    "dialect/unreachable-session",
    inState('<onentry><send event="e" target="#_parent"/></onentry><transition event="error"/>'),
    inState('<onentry><send event="e"/></onentry><transition event="error"/>'),
  ],
  ["dialect/event-field", inState('<transition event="done" cond="_event.type"/><final/>'), guard("_event.type")],
  ["dialect/event-field", guard("_event.origintype"), guard("_event.invokeid")],
  ["dialect/invoke-type", inState(invoke(IDLE, 'type="other"')), inState(invoke(IDLE, 'type="scxml"'))],
  [
    "dialect/child-data",
    inState(invoke(`<state>${DATA}</state>`, 'namelist="n"')),
    inState(invoke(DATA + IDLE, 'namelist="n"')),
  ],
  ["dialect/inline-content", inData("{ retries: 3 }"), inData('{ "retries": 3 }')],
  ["dialect/inline-content", inData('<list xmlns=""/>'), inData("")],
  [
    "dialect/data-order",
    inState('<datamodel><data id="d" expr="n"/></datamodel>'),
    states(`<datamodel><data id="d" expr="n"/></datamodel>${IDLE}`),
  ],
  [
    "dialect/loop-variable",
    actions('<foreach array="list" item="i"/><log label="" expr="i"/>'),
    actions('<foreach array="list" item="i"><log expr="i"/></foreach>'),
  ],
  ["dialect/thrown-value", actions("<script>throw 'no'</script>"), actions("<script>throw new Error('no')</script>")],
  [
    "dialect/null-model-log",
    nullModel('<onentry><send event="e" delayexpr="1s"/></onentry>'),
    nullModel('<onentry><send event="e" delay="1s"/></onentry>'),
  ],
  [
    "dialect/send-type",
    guard("_ioprocessors['http://www.w3.org/TR/scxml/#SCXMLEventProcessor']"),
    guard("_ioprocessors.scxml"),
  ],
  ...[
    ["(function () { n = this })()", "(function () { n = this }).call(this)"],
    ["function f() { return () => this } f()", "function f() { return { m() { return this } } } f()"],
    ["function f() { return this } f()", "function f() { 'use strict'; return this } f()"],
    ["function f() { return arguments.callee }", "function f() { return arguments.length }"],
    ["function f(a) { arguments[0] = 2 }", "function f(a) { a = arguments[1] }"],
    ["eval('var x = 1')", "eval('1')"],
  ].map((scripts) => ["dialect/non-strict-code", ...scripts.map((script) => actions(`<script>${script}</script>`))]),
  ["too-large", guard(`o${".o".repeat(50_000)}`), guard("o.o")],
];

/** The same, read in the w3c dialect. */
const W3C_CASES = [
  ["dialect/non-strict-code", actions("<script>x = 1; n = x</script>"), actions("<script>var x = 1</script>")],
  ["dialect/non-strict-code", actions("<script>with (o) { x }</script>"), actions("<script>o.x</script>")],
  ["dialect/non-strict-code", guard("n;"), guard("n")],
  ["dialect/inline-content", inData("{ retries: 3 }"), inData('{ "retries": 3 }')],
];

/** The rule that knows each policy in which the dialects differ, or a chart with a failure and what its message says. */
const DIFFERENCES = {
  skipsHistoryAsDefaultInitial: "dialect/history-first",
  bindsRootDataFirst: "dialect/data-order",
  readsDotStarAsWildcard: "dialect/wildcard",
  appliesRootTransitions: [states('<transition event="e"/><state id="a"/>'), /only the w3c dialect applies/],
  sharesLexicalDeclarations: "dialect/lexical-declaration",
  allowsNonStrictCode: "dialect/non-strict-code",
  readsContentAsMarkup: "dialect/inline-content",
  allowsSemicolonAfterExpression: [guard("n;"), /only the w3c dialect allows a semicolon/],
  copiesBackOnEmptyFinalize: [inState('<invoke srcexpr="n"><finalize/></invoke>'), /copies returned values back/],
  passesTopLevelDataOnly: "dialect/child-data",
  descriptorBoundaries: "dialect/parenthesis",
  prioritise: "dialect/transition-order",
  invokesPerMacrostep: "dialect/invoke-start",
  exitsCancelledChildren: "dialect/cancelled-child",
  refusesUnknownInvokeTypes: "dialect/invoke-type",
  dropsFailedSends: [payload('<param name="p" expr="m"/>'), /still sends the event/],
  reportsUnreachableSessions: "dialect/unreachable-session",
  skipsFailedDoneParameters: [
    inState('<final><donedata><param name="p" expr="m"/></donedata></final>'),
    /keeps the other/,
  ],
  continuesAfterFailedData: [inState('<datamodel><data id="d" expr="1 +"/></datamodel>'), /skips the later <data>/],
  cancelsAllWithSendId: "dialect/shared-send-id",
  emptyPayload: "dialect/empty-payload",
  failedPayload: [payload('<param name="p" expr="m"/>'), /with null data/],
  doneEventType: "dialect/event-field",
  platformOriginType: "dialect/event-field",
  scxmlSendTypes: "dialect/send-type",
  address: "dialect/event-origin",
  loopsOverCopy: "dialect/foreach-change",
  declaresLoopVariables: "dialect/loop-variable",
  nullModelHasNoValues: "dialect/null-model-log",
  failsOnAnyThrow: "dialect/thrown-value",
  values: "dialect/scalar-payload",
};

describe("a predicted error", () => {
  const script = (source) => `<onentry><script>${source}</script></onentry>`;
  it.each([
    [true, script("missing")],
    [true, script("if (missing) n = 2")],
    [true, script("missing = 1")],
    [true, '<onentry><assign location="missing" expr="1"/></onentry>'],
    [false, script("(function (root) { root.made = 1 })(this); made")],
    [false, script("globalThis.made = 1; made")],
    [false, script("this['ma' + 'de'] = 1; made")],
    [false, script("Object.assign(this, { made: 1 }); made")],
    [false, script("try { missing } catch {}")],
    [false, script("function never() { missing }")],
    [false, script("n || missing; n ? 0 : missing; if (!n) missing")],
    [false, `<onentry><if cond="typeof missing != 'undefined'"><log expr="missing"/></if></onentry>`],
    [false, '<onentry><if cond="!n"><log expr="missing"/></if></onentry>'],
    [false, `<state/><state>${script("missing")}</state>`],
  ])("is %s, as is the real one, for %s", (fails, body) => {
    run(load(`${DATA}<state id="a">${body}</state>`));
    const mentionsError = (text) => text.includes("error.execution");
    const predicted = check(inState(body)).some(({ message }) => mentionsError(message));
    expect([predicted, messages.some(mentionsError)]).toEqual([fails, fails]);
  });
});

describe("the rules", () => {
  it.each(CASES)("%s (%#)", (rule, faulty, sound) => {
    expect(check(faulty).map((found) => found.rule)).toEqual([rule]);
    expect(check(sound)).toEqual([]);
  });

  it.each(W3C_CASES)("%s, in the w3c dialect (%#)", (rule, faulty, sound) => {
    expect(check(faulty, w3c).map((found) => found.rule)).toEqual([rule]);
    expect(check(sound, w3c)).toEqual([]);
  });

  it("know every policy in which the dialects differ", () => {
    const policies = Object.keys({ ...rulesOf(qtDialect), ...rulesOf(w3c) });
    expect(Object.keys(DIFFERENCES).sort()).toEqual(policies.sort());
    const tested = [...CASES, ...W3C_CASES].map(([rule]) => rule);
    for (const known of Object.values(DIFFERENCES)) {
      if (typeof known === "string") expect(tested).toContain(known);
      else expect(check(known[0]).at(-1).message).toMatch(known[1]);
    }
  });

  it("are all in the manual", () => {
    const pages = { mended: "differences.md", dialect: "conformance.md" };
    const isListed = (rule) => {
      const path = join(import.meta.dirname, "../../../api-docs", pages[groupOf(rule)] ?? "command-line.md");
      return readFileSync(path, "utf8").includes(`| \`${rule.split("/").at(-1)}\` `);
    };
    expect(RULE_NAMES.filter((rule) => !isListed(rule))).toEqual([]);
  });

  it("end on a history state whose default leads back to it", () => {
    const body = '<state id="t"><history id="h"><transition target="t"/></history><state id="a"/></state>';
    expect(
      check(states(body))
        .map(({ rule }) => rule)
        .sort(),
    ).toEqual(["dialect/history-first", "load"]);
  });

  it("suggest a near name", () => {
    const messageOf = (xml) => check(xml)[0].message;
    expect(messageOf(inState('<transition event="error" cond="lisst"/>'))).toBe(
      "'lisst' is not declared; did you mean 'list'",
    );
  });

  it("know that shallow history enters a remembered state by its default", () => {
    const body = (
      type,
    ) => `<state id="a"><transition event="e" target="deep"/><transition event="f" target="h"/></state>
      <state initial="deep"><history id="h" type="${type}"><transition target="deep"/></history>
        <state><state id="default"/><state id="deep"/></state></state>`;
    expect(["shallow", "deep"].map((type) => check(states(body(type))).length)).toEqual([0, 1]);
  });
});

describe("the place", () => {
  const pointedAt = ({ source, column }) => source.slice(column - 1, column + 3);

  it("is the character itself, past entities, comments and CDATA", () => {
    const script = "<script>var a = 1 &lt; 2; <!-- &amp; -->\r\n<![CDATA[ a = '&amp;' < oops ]]></script>";
    const found = check(inState(`<onentry>${script}</onentry><transition event='e'\n cond='n &amp;&amp;\n typo'/>`));
    expect(found.map((each) => [each.line, pointedAt(each)])).toEqual([
      [2, "oops"],
      [4, "typo"],
    ]);
  });

  it("is in the code, not in another attribute with the same text", () => {
    const [{ source, column }] = check(payload('<param name="typo" expr="typo"/>'));
    expect(source.slice(0, column - 1)).toMatch(/expr="$/);
  });

  it("is in an expression that ends in a semicolon", () => {
    const found = check(actions('<log expr="1 + typo;"/>'), w3c).find(({ rule }) => rule === "undeclared-name");
    expect(pointedAt(found)).toBe("typo");
  });

  it("has only its part of a very long line", () => {
    const [{ source, column, sourceColumn }] = check(guard(`${"n + ".repeat(500)}typo`));
    expect([source.length < 600, source.slice(column - sourceColumn).slice(0, 4)]).toEqual([true, "typo"]);
  });

  it("is in the script or the invoked chart that has the fault", () => {
    mkdirSync(join(folder, "sub"));
    writeFileSync(join(folder, "sub/code.js"), "var a;\na = typo;");
    writeFileSync(join(folder, "sub/child.scxml"), chart(`<script src="code.js"/>${IDLE}`));
    const found = check(inState('<invoke src="sub/child.scxml"/><invoke src="sub/child.scxml"/>'));
    expect(found.map((each) => [each.file, each.rule, pointedAt(each)])).toEqual([
      [join(folder, "sub/child.scxml"), "mended/child-src", "src="],
      [join(folder, "sub/code.js"), "undeclared-name", "typo"],
    ]);
  });
});
