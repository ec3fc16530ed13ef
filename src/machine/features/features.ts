import type { Signal } from "../../core/signal.js";
import type { Instruction, PayloadRow, Table } from "../../table/table.js";
import type { Action } from "../actions.js";
import type { Configuration } from "../configuration.js";
import type { EventClass } from "../descriptors.js";
import type { Engine } from "../engine.js";
import type { Plan, State, Transition } from "../plan.js";
import type { Selection } from "../selection.js";
import type { QScxmlStateMachine } from "../state-machine.js";

/**
 * The parts of the engine that not every chart needs. A loaded chart gets all of them. Generated code names only those
 * that its chart uses, so that a bundler drops the others, and the engine calls each only where the chart has its
 * element.
 *
 * @stableNames Generated code has these keys.
 */
export interface Features {
  readonly parallel?: ParallelStates;
  readonly history?: HistoryStates;
  readonly final?: FinalStates;
  readonly content?: DataContent;
  readonly signals?: QtSignals;
}

export interface ParallelStates {
  selectInRegions(selection: Selection, engine: Engine, parallel: State, eventClass: EventClass): void;
  removeConflictingTransitions(selection: Selection, engine: Engine): void;
  /** A microstep of several transitions: each of its phases is done for all before the next begins. */
  microstep(engine: Engine, selection: Selection): void;
}

/** Takes the initial transition of `state`, or the default transition of one of its history states. */
export type Follow = (transition: Transition, state: State) => readonly State[];

export interface HistoryStates {
  /** Lets the history states of `first` and of its ancestors below `stop` remember what is active. */
  record(configuration: Configuration, first: State, stop: State): void;
  /** The specification's `getEffectiveTargetStates`. */
  resolve(configuration: Configuration, targets: readonly State[], follow: Follow): readonly State[];
  /** A copy of a transition to a history state, with the domain that it has just now. */
  withDomain(configuration: Configuration, transition: Transition): Transition;
  /** What such a transition enters, given a function for the states below an ancestor of its targets. */
  entrySet(configuration: Configuration, transition: Transition, enterBelow: (top: State) => State[]): State[];
}

export interface FinalStates {
  /** Called after the `<onentry>` of a final state. */
  reach(engine: Engine, state: State): void;
  /** Called at the end of the run in which a top-level final state was reached. */
  wrapUp(engine: Engine): void;
}

/** All executable content beyond `<send>` without data, `<raise>` and `<cancel>`. */
export interface DataContent {
  link(instruction: Instruction, plan: Plan): Action;
  evaluatePayload(engine: Engine, payload: PayloadRow, empty: unknown): unknown;
}

export interface QtSignals {
  /** The events that the chart sends with Qt 5.7's `type="qt:signal"`. */
  names(table: Table): string[];
  create(machine: QScxmlStateMachine, name: string): Signal<[unknown]>;
}
