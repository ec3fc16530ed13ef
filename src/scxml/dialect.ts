import { markAsOwn, wrongArgument } from "../core/arguments.js";
import type { Transition } from "./engine/plan.js";
import type { EventFields, EventType } from "./events/event.js";

/** The type of SCXML's own event processor. */
export const SCXML_PROCESSOR = "http://www.w3.org/TR/scxml/#SCXMLEventProcessor";

/**
 * How a chart is read where Qt and the W3C's specification both have a meaning. Qt's reading is the default, and
 * `qscxml/w3c` exports the other. The policies inside are not public.
 */
export interface Dialect {
  /** `"qt"` or `"w3c"`. */
  readonly name: string;
}

/** The machine that sends an event, as far as addresses need it. */
export interface Sender {
  readonly invokeId: string;
  readonly parent: Sender | undefined;
  sessionId(): string;
}

/** A member that is absent means "as Qt". */
export interface Rules {
  // What the compiler asks.
  readonly skipsHistoryAsDefaultInitial?: boolean;
  /** Qt gives the `<data>` of states their values before those of `<scxml>`. */
  readonly bindsRootDataFirst?: boolean;
  readonly readsDotStarAsWildcard?: boolean;
  readonly appliesRootTransitions?: boolean;
  readonly sharesLexicalDeclarations?: boolean;
  /** A script is strict only if it says so. */
  readonly allowsNonStrictCode?: boolean;
  /** Inline content is JSON, XML or text, and never an expression. */
  readonly readsContentAsMarkup?: boolean;
  readonly allowsSemicolonAfterExpression?: boolean;
  readonly copiesBackOnEmptyFinalize?: boolean;
  /** An `<invoke>` can set only the `<data>` directly under the child's `<scxml>`. */
  readonly passesTopLevelDataOnly?: boolean;

  // What the machine asks.
  /** The characters at which a descriptor may end inside an event's name. */
  readonly descriptorBoundaries: string;
  /** Orders the enabled transitions and says how many are left. An earlier one runs first, and wins a conflict. */
  prioritise?(transitions: Transition[], count: number): number;
  /** Invokes start at the end of a macrostep; `<finalize>` and autoforward happen when an external event is taken. */
  readonly invokesPerMacrostep?: boolean;
  readonly exitsCancelledChildren?: boolean;
  readonly refusesUnknownInvokeTypes?: boolean;
  /** A `<send>` of which any part fails is not sent, and the error has its id. */
  readonly dropsFailedSends?: boolean;
  /** A send to a finished child, to a missing parent, or to whoever has gone during its delay is `error.communication`. */
  readonly reportsUnreachableSessions?: boolean;
  /** A `<param>` of `<donedata>` that fails is left out, and the others are kept. */
  readonly skipsFailedDoneParameters?: boolean;
  readonly continuesAfterFailedData?: boolean;
  readonly cancelsAllWithSendId?: boolean;
  /** The data of a `<send>` or a done event that has none. */
  readonly emptyPayload: unknown;
  /** The data of an event whose data failed. */
  readonly failedPayload: unknown;
  /** The type of `done.state` events. */
  readonly doneEventType?: EventType;
  /** The `origintype` of errors and done events. */
  readonly platformOriginType: string;
  /** The values of `<send type>` that mean SCXML's own processor. */
  readonly scxmlSendTypes: readonly string[];
  /** Completes an event that `sender` sends to `target`: its type, its origin, its invoke id and its copy of the data. */
  address(event: EventFields, sender: Sender, target: string): void;

  // What data models ask.
  readonly loopsOverCopy?: boolean;
  /** `<foreach>` checks and declares `item` and `index` before it loops, so for an empty array too. */
  readonly declaresLoopVariables?: boolean;
  readonly nullModelHasNoValues?: boolean;
  /** A script fails whatever it throws, not only for an `Error`. */
  readonly failsOnAnyThrow?: boolean;
  readonly values?: ValueRules;
}

export interface ValueRules {
  /** Turns a payload into `_event.data`. */
  readonly readPayload: (payload: unknown) => unknown;
  /** Turns the value of an expression into a log message, an event name or a target. */
  readonly toText: (value: unknown) => string;
}

const RULES = Symbol("rules");

export function defineDialect(name: string, rules: Rules): Dialect {
  const dialect = { name, [RULES]: rules };
  markAsOwn({ prototype: dialect });
  return dialect;
}

export function rulesOf(dialect: Dialect): Rules {
  return (dialect as Dialect & { [RULES]: Rules })[RULES];
}

/** Guards callers that have no type checker. */
export function checkDialect(dialect: Dialect): void {
  if (!(RULES in Object(dialect))) wrongArgument("options.dialect", "a dialect, such as w3c from qscxml/w3c", dialect);
}

export const qtDialect: Dialect = /* @__PURE__ */ defineDialect("qt", {
  descriptorBoundaries: ".(",
  emptyPayload: "",
  failedPayload: null,
  platformOriginType: SCXML_PROCESSOR,
  scxmlSendTypes: [SCXML_PROCESSOR, "qt:signal"],
  address(event, sender, target) {
    event.origin = target || "#_internal";
    event.invokeId = sender.invokeId;
  },
});

const qtValues: ValueRules = {
  readPayload(payload) {
    if (typeof payload === "number" || typeof payload === "boolean") return String(payload);
    if (typeof payload !== "string" || !/^\s*[[{]/.test(payload)) return payload;
    try {
      return JSON.parse(payload) as unknown;
    } catch {
      return payload;
    }
  },
  toText: (value) => String((value as { toString(): unknown }).toString()),
};

/** Qt's rules for values are not a member of {@link qtDialect}, so that they drop out of the bundle of a chart without scripts. */
export function valueRules({ values = qtValues }: Rules): ValueRules {
  return values;
}
