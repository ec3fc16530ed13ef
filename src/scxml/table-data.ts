import { markAsOwn } from "../core/arguments.js";
import type { QAbstractEventDispatcher } from "../core/event-loop/dispatcher.js";
import {
  type AssignmentInfo,
  type ContainerId,
  type EvaluatorId,
  type EvaluatorInfo,
  type ForeachInfo,
  type StringId,
  type Table,
  TABLE_VERSION,
} from "./table.js";
import type { QScxmlDataModel } from "./datamodel/data-model.js";
import type { DynamicCode } from "./datamodel/dynamic-code.js";
import { type Dialect, qtDialect, rulesOf } from "./dialect.js";
import type { Features } from "./engine/features/features.js";
import type { QScxmlInvokableServiceFactory } from "./invoke/invokable-service.js";
import type { Invoker } from "./invoke/invocations.js";
import { Plan } from "./engine/plan.js";

/**
 * An evaluator as a function. It gets the object that holds the data, also as `this`; the helpers of its data model;
 * and, for a location, the value to store.
 */
export type Script = (this: never, scope: never, helpers: never, value: never) => unknown;

/** The parts of a chart that are code. Generated code has these keys, and names only those that its chart needs. */
export interface ChartCode extends Features {
  readonly dialect?: Dialect;
  /** Absent where the application has to supply the model. */
  readonly dataModel?: new (parent: null, dispatcher: QAbstractEventDispatcher) => QScxmlDataModel;
  /** By evaluator id. */
  readonly scripts?: readonly Script[];
  /** Absent if no script uses `eval` or `Function`. */
  readonly dynamicCode?: DynamicCode;
  readonly invoker?: Invoker;
  /** The layout that was made in Qt Creator, as JSON. Only diagrams read it. */
  readonly layout?: string;
}

function rowAt<Row>(rows: readonly Row[], id: number): Row {
  const row = rows[id];
  if (!row) throw new RangeError(`argument 'id': the table has no row ${id}`);
  return row;
}

/** What a `QScxmlTableData` holds. */
class ChartParts {
  readonly table: Table;
  readonly code: ChartCode;
  /** Whether the default loader read a file that the chart names. The sandbox refuses such a chart. */
  holdsLocalFiles = false;
  #plan: Plan | undefined;

  constructor(table: Table, code: ChartCode) {
    if (table.version !== TABLE_VERSION) {
      throw new RangeError(`table version ${table.version} is not ${TABLE_VERSION}; update qscxml`);
    }
    this.table = table;
    this.code = code;
  }

  plan(): Plan {
    return (this.#plan ??= new Plan(this.table, rulesOf(this.code.dialect ?? qtDialect), this.code));
  }
}

/** The inside of a table. It is not a member, since a subclass may want any name. */
export let partsOf: {
  (tableData: QScxmlTableData): ChartParts;
  (tableData: QScxmlTableData | null | undefined): ChartParts | undefined;
};

/**
 * A compiled chart, which never changes and which any number of machines can share. Data models use it to find the
 * text behind an id. Qt's raw integer arrays, `instructions()` and `stateMachineTable()`, have no counterpart.
 */
export class QScxmlTableData {
  readonly #parts: ChartParts;

  static {
    partsOf = ((tableData?: QScxmlTableData) => (tableData ? tableData.#parts : undefined)) as typeof partsOf;
    markAsOwn(this);
  }

  /**
   * Only for the compiler and the code that it generates.
   *
   * @param table - The chart's data, in a versioned format that is not public.
   * @param code - The chart's scripts and the classes that it needs.
   */
  constructor(table: object, code: object = {}) {
    this.#parts = new ChartParts(table as Table, code);
  }

  /** The chart's `name`. */
  name(): string {
    return this.#parts.table.name;
  }

  /** The text behind a string id; `""` for -1. */
  string(id: StringId): string {
    return this.#parts.table.strings[id] ?? "";
  }

  /** Describes an expression or a script. */
  evaluatorInfo(id: EvaluatorId): EvaluatorInfo {
    return rowAt(this.#parts.table.evaluators, id);
  }

  /** Describes an `<assign>` or the value of a `<data>`. */
  assignmentInfo(id: EvaluatorId): AssignmentInfo {
    return rowAt(this.#parts.table.assignments, id);
  }

  /** Describes a `<foreach>`. */
  foreachInfo(id: EvaluatorId): ForeachInfo {
    return rowAt(this.#parts.table.loops, id);
  }

  /** The ids of all `<data>` elements. The list's length stands for Qt's `count`. */
  dataNames(): StringId[] {
    return [...this.#parts.table.dataNames];
  }

  /** The id of the content that `init()` runs, or -1. */
  initialSetup(): ContainerId {
    return this.#parts.table.initialSetup;
  }

  /** Makes the factory for an `<invoke>`. They are numbered from 0. A subclass may return factories of its own. */
  serviceFactory(id: number): QScxmlInvokableServiceFactory {
    return this.#parts.code.invoker!.createFactory(rowAt(this.#parts.table.invokes, id));
  }
}
