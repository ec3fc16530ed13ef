// The one format in which the compiler and the runtime meet. A table is plain, immutable JSON data, and generated
// code holds it as a literal: a change that an older table does not survive needs a new version and a migration.

/** The version of the format that this file describes. */
export const TABLE_VERSION = 1;

/** Stands for "no row" wherever a row has an index that Qt's API exposes. */
export const NONE = -1;

/** An index into the table's strings, or -1. */
export type StringId = number;
/** An index into the table's evaluators, assignments or loops, or -1. */
export type EvaluatorId = number;
/** An index into the table's blocks of executable content, or -1. */
export type ContainerId = number;

/** An expression or script of the chart. */
export interface EvaluatorInfo {
  /** Its text. */
  readonly expr: StringId;
  /** Its element and place, for messages. */
  readonly context: StringId;
}

/** An `<assign>`, or the value of a `<data>`. */
export interface AssignmentInfo extends EvaluatorInfo {
  /** The location that is written. */
  readonly dest: StringId;
}

/** A `<foreach>`. */
export interface ForeachInfo {
  /** The expression that gives the items. */
  readonly array: StringId;
  /** The variable for the item. */
  readonly item: StringId;
  /** The variable for the index, or -1. */
  readonly index: StringId;
  /** Its element and place, for messages. */
  readonly context: StringId;
}

/** A `<param>`. */
export interface ParameterInfo {
  /** Its name. */
  readonly name: StringId;
  /** What gives its value. It is -1 where `location` is a plain name. */
  readonly expr: EvaluatorId;
  /** Its `location`, or -1. */
  readonly location: StringId;
}

/** An `<invoke>`. */
export interface InvokeInfo {
  /** Its `id`, or -1. */
  readonly id: StringId;
  /** What a generated id begins with. */
  readonly prefix: StringId;
  /** Its `idlocation`, or -1. */
  readonly location: StringId;
  /** Its element and place, for messages. */
  readonly context: StringId;
  /** Its `srcexpr`, or -1. */
  readonly expr: EvaluatorId;
  /** Its `<finalize>`, or -1. */
  readonly finalize: ContainerId;
  /** Whether the parent's events are forwarded. */
  readonly autoforward: boolean;
}

/**
 * How an evaluator's text is read.
 * - `expression` and `script`: as what they say. `condition` is an expression in a `cond`.
 * - `location`: as the left side of an assignment.
 * - `content`: as an expression or, failing that, as plain text.
 * - `markup`: as the dialect reads a string payload.
 */
export type EvaluatorKind = "expression" | "condition" | "script" | "location" | "content" | "markup";

export interface EvaluatorRow extends EvaluatorInfo {
  readonly kind: EvaluatorKind;
}

export interface AssignmentRow extends AssignmentInfo {
  readonly value: EvaluatorId;
  readonly location: EvaluatorId;
}

export interface ForeachRow extends ForeachInfo {
  readonly value: EvaluatorId;
}

/** An attribute such as `event`, as its text, or its counterpart such as `eventexpr`, as an evaluator. */
export type TextOrEvaluator = string | EvaluatorId;

/** The data of a `<send>` or a `<donedata>`. */
export interface PayloadRow {
  readonly parameters?: readonly ParameterInfo[];
  readonly names?: readonly StringId[];
  readonly content?: TextOrEvaluator;
}

export interface SendRow extends PayloadRow {
  readonly op: "send";
  readonly event?: TextOrEvaluator;
  readonly target?: TextOrEvaluator;
  readonly type?: TextOrEvaluator;
  readonly delay?: TextOrEvaluator;
  readonly id?: string;
  readonly idLocation?: string;
  /** For a registered type: the `<content>` with its markup and white space, where `content` has lost them. */
  readonly writtenContent?: string;
}

export interface BranchRow {
  readonly condition?: EvaluatorId;
  readonly block?: ContainerId;
}

/** One element of executable content. */
export type Instruction = { readonly context: StringId } & (
  | SendRow
  | { readonly op: "raise"; readonly event: string }
  | { readonly op: "log"; readonly label: string; readonly value?: EvaluatorId }
  | { readonly op: "script" | "assign" | "initialize"; readonly id: EvaluatorId }
  | { readonly op: "if"; readonly branches: readonly BranchRow[] }
  | { readonly op: "foreach"; readonly id: EvaluatorId; readonly block?: ContainerId }
  | { readonly op: "cancel"; readonly sendId: TextOrEvaluator }
);

export interface InvokeRow extends InvokeInfo {
  readonly names: readonly StringId[];
  readonly parameters: readonly ParameterInfo[];
  readonly type?: TextOrEvaluator;
  readonly source?: string;
  readonly content?: TextOrEvaluator;
  /** The index of the invoked chart among the table's children, where it is known at compile time. */
  readonly child?: number;
  /** Whether the service's events are copied back to `names` and to the locations of `parameters`. */
  readonly copiesBack?: boolean;
}

/** The line and column of an element. */
export type TablePosition = readonly [line: number, column: number];

export interface TransitionRow {
  readonly source: number;
  readonly at: TablePosition;
  /** Descriptors without a trailing `.*`. Absent for an eventless transition. */
  readonly events?: readonly string[];
  readonly condition?: EvaluatorId;
  readonly targets?: readonly number[];
  readonly internal?: boolean;
  readonly block?: ContainerId;
  /** What its element says, where the fields above differ from that. Only `QScxmlStateMachineInfo` reads it. */
  readonly written?: Pick<TransitionRow, "events" | "targets" | "internal">;
}

export interface StateRow {
  /** `""` for the root and for a state without an id. */
  readonly id: string;
  readonly parent: number;
  readonly at: TablePosition;
  /** Absent for `<state>` and the root. */
  readonly type?: "parallel" | "final" | "shallow" | "deep";
  /** The initial transition of a compound state, or the default one of a history state. */
  readonly initial?: number;
  readonly transitions?: readonly number[];
  /** Its `<data>` under late binding. */
  readonly data?: ContainerId;
  readonly onEntry?: readonly ContainerId[];
  readonly onExit?: readonly ContainerId[];
  readonly invokes?: readonly number[];
  readonly doneData?: PayloadRow & { readonly context: StringId };
}

export interface Table {
  readonly version: number;
  readonly name: string;
  readonly fileName: string;
  /** The `datamodel` attribute, or `"null"`. */
  readonly dataModel: string;
  /** In document order, so that a state's descendants follow it. The root is state 0. */
  readonly states: readonly StateRow[];
  /** A transition that no state lists is never taken, as Qt ignores those directly under `<scxml>`. */
  readonly transitions: readonly TransitionRow[];
  readonly strings: readonly string[];
  readonly dataNames: readonly StringId[];
  /** The data that an `<invoke>` may set. Absent if it may set any. */
  readonly passableDataNames?: readonly StringId[];
  readonly initialSetup: ContainerId;
  readonly blocks: readonly (readonly Instruction[])[];
  readonly evaluators: readonly EvaluatorRow[];
  readonly assignments: readonly AssignmentRow[];
  readonly loops: readonly ForeachRow[];
  readonly invokes: readonly InvokeRow[];
}
