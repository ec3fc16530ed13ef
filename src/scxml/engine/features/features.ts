import type { Instruction, PayloadRow, Table } from "../../table.js";
import type { Action } from "../actions.js";
import type { Configuration } from "../configuration.js";
import type { EventClass } from "../events/descriptor-index.js";
import type { Parameter } from "../../events/event.js";
import type { Engine } from "../engine.js";
import type { Entry } from "../entry.js";
import type { Plan, State, Transition } from "../plan.js";
import type { Selection } from "../selection.js";
import type { QScxmlStateMachine } from "../../state-machine.js";

/**
 * The parts of the engine that not every chart needs. A loaded chart gets all of them. Generated code names only those
 * that its chart uses, so that a bundler drops the others, and the engine calls each only where the chart has its
 * element.
 */
export interface Features {
  readonly parallel?: ParallelStates;
  readonly history?: HistoryStates;
  readonly final?: FinalStates;
  readonly content?: DataContent;
  readonly signals?: QtSignals;
}

export interface ParallelStates {
  /** Marks the parallel states of a new plan, and begins a chain at each region. */
  prepare(plan: Plan): void;
  selectInRegions(selection: Selection, engine: Engine, parallel: State, eventClass: EventClass): void;
  removeConflictingTransitions(selection: Selection, engine: Engine): void;
  /** A microstep of several transitions: each of its phases is done for all before the next begins. */
  microstep(engine: Engine, selection: Selection): void;
}

export interface HistoryStates {
  /** Takes the history states of a new plan out of their parents' children. */
  prepare(plan: Plan): void;
  /** Lets the history states of `first` and of its ancestors below `stop` remember what is active. */
  record(configuration: Configuration, first: State, stop: State): void;
  /** A copy of a transition to a history state, with the domain that it has just now. */
  withDomain(configuration: Configuration, transition: Transition): Transition;
  /** Does for a chart with history states what `planEntry` does for others. */
  planEntry(configuration: Configuration, transition: Transition): Entry;
}

export interface FinalStates {
  /** Called after the `<onentry>` of a final state. */
  reach(engine: Engine, state: State): void;
  /** Called at the end of the run in which a top-level final state was reached. */
  wrapUp(engine: Engine): void;
}

/** All executable content beyond `<send>` without data, `<raise>` and `<cancel>`. */
export interface DataContent {
  /** Gives the late-bound `<data>` of a state their values, the first time that it is entered. */
  bindData(engine: Engine, state: State): void;
  link(instruction: Instruction, plan: Plan): Action;
  evaluatePayload(engine: Engine, payload: PayloadRow, empty: unknown, all?: Parameter[]): unknown;
}

/** The events that the chart sends with Qt 5.7's `type="qt:signal"`. */
export interface QtSignals {
  create(machine: QScxmlStateMachine): QScxmlStateMachine["signals"];
  defineMembers(target: object, table: Table): void;
}
