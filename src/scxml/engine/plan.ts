import { getTransitionDomain } from "../../core/statechart/domain.js";
import { ATOMIC, COMPOUND, HISTORY, type NodeKind, type StateNode } from "../../core/statechart/node.js";
import type { ContainerId, EvaluatorId, StateRow, Table, TransitionRow } from "../table.js";
import { type Block, linkBlock } from "./actions.js";
import { DescriptorIndex } from "./events/descriptor-index.js";
import { qtDialect, type Rules, rulesOf } from "../dialect.js";
import type { Entry } from "./entry.js";
import type { Features, HistoryStates } from "./features/features.js";
import type { Selection } from "./selection.js";

// Fields that the constructor sets are only declared: starting as `undefined` would hide their type from V8.

/** A row of the table with its indices turned into references. */
export class State implements StateNode<State> {
  declare readonly index: number;
  declare readonly id: string;
  declare readonly row: StateRow;
  declare readonly parent: State | undefined;
  /** How many ancestors it has. */
  declare readonly depth: number;
  /** Numbers its chain: the root, or a region of a parallel state, with its descendants down to the next parallel states. */
  chain = 0;
  declare readonly isFinal: boolean;
  children: State[] = [];
  kind: NodeKind = ATOMIC;
  /** The index of its last descendant, which makes ancestry a range check. */
  declare last: number;
  /** The children of a parallel state. */
  regions: State[] | undefined;
  histories: State[] | undefined;
  initial: Transition | undefined;
  onEntry: Block | undefined;
  onExit: Block | undefined;
  /** Whether entering or leaving it does more than change the configuration and signal. */
  declare hasWork: boolean;
  /** For the conflict check: the number of the latest selection in which this state was a chosen transition's domain. */
  claimedIn = 0;
  /** The same for this state or any descendant. */
  holdsClaimIn = 0;

  constructor(index: number, row: StateRow, plan: Plan) {
    this.index = this.last = index;
    this.id = row.id;
    this.row = row;
    this.parent = index > 0 ? plan.states[row.parent] : undefined;
    this.depth = this.parent ? this.parent.depth + 1 : 0;
    this.onEntry = sequence(row.onEntry, plan);
    this.onExit = sequence(row.onExit, plan);
    this.isFinal = row.type === "final";
    this.hasWork = this.isFinal || (row.onEntry ?? row.onExit ?? row.invokes ?? row.data) !== undefined;
  }

  contains(other: State): boolean {
    return other.index > this.index && other.index <= this.last;
  }
}

/** Blocks that run one after the other, each whether or not the one before failed. */
function sequence(ids: readonly ContainerId[] | undefined, plan: Plan): Block | undefined {
  const blocks = ids?.map((id) => plan.block(id)!);
  if (!blocks || blocks.length === 1) return blocks?.[0];
  return (engine) => {
    for (const block of blocks) block(engine);
    return true;
  };
}

export interface Transition {
  readonly index: number;
  readonly row: TransitionRow;
  readonly source: State;
  readonly targets: readonly State[];
  readonly condition: EvaluatorId | undefined;
  readonly action: Block | undefined;
  /** If it does, the domain depends on the history, and the stepper works on a copy that has it filled in. */
  readonly targetsHistory: boolean;
  /** Absent for a targetless transition. */
  readonly domain: State | undefined;
  /** What it enters. It is cached at its first use, unless it depends on what a history state remembers. */
  entry: Entry | undefined;
  /** The number of the latest selection that listed it, since several regions can enable one transition of an ancestor. */
  seenIn: number;
}

/** A table made ready to run. All machines of a chart share one plan, which holds nothing of any one of them. */
export class Plan {
  declare readonly table: Table;
  declare readonly rules: Rules;
  declare readonly features: Features;
  readonly states: State[] = [];
  readonly statesById = new Map<string, State>();
  declare readonly root: State;
  /** Absent unless the chart has a history state. */
  history: HistoryStates | undefined;
  declare readonly transitions: Transition[];
  declare readonly descriptors: DescriptorIndex;
  chainCount = 1;
  /** Runs can nest, so each borrows a selection. No machine keeps one. */
  readonly spareSelections: Selection[] = [];
  /** For the null model: the state that each `In()` names, by evaluator. */
  readonly statesAskedFor: string[] = [];
  readonly #blocks: Block[] = [];

  constructor(table: Table, rules: Rules, features: Features) {
    this.features = features;
    this.table = table;
    this.rules = rules;
    const { states } = this;
    for (const row of table.states) {
      const state = new State(states.length, row, this);
      states.push(state);
      if (row.id) this.statesById.set(row.id, state);
      state.parent?.children.push(state);
    }
    this.root = states[0]!;
    for (let index = states.length - 1; index > 0; index--) {
      const { parent, last } = states[index]!;
      parent!.kind = COMPOUND;
      parent!.last = Math.max(parent!.last, last);
    }
    // History first: a `<parallel>` must not count its history states as regions.
    features.history?.prepare(this);
    features.parallel?.prepare(this);
    this.transitions = table.transitions.map((row, index) => this.#linkTransition(row, index));
    for (const state of states) {
      if (state.row.initial !== undefined) state.initial = this.transitions[state.row.initial];
    }
    this.descriptors = new DescriptorIndex(this);
  }

  block(id: ContainerId | undefined): Block | undefined {
    const rows = id === undefined || id < 0 ? undefined : this.table.blocks[id];
    return rows && (this.#blocks[id!] ??= linkBlock(rows, this));
  }

  #linkTransition(row: TransitionRow, index: number): Transition {
    const source = this.states[row.source]!;
    const targets = row.targets?.map((target) => this.states[target]!) ?? [];
    return {
      index,
      row,
      source,
      targets,
      condition: row.condition,
      action: this.block(row.block),
      targetsHistory: targets.some((target) => target.kind === HISTORY),
      domain: targets.length > 0 ? getTransitionDomain(source, targets, !!row.internal) : undefined,
      entry: undefined,
      seenIn: 0,
    };
  }
}

const EMPTY_TABLE: Partial<Table> = {
  name: "",
  fileName: "",
  states: [{ id: "", parent: -1, at: [0, 0] }],
  transitions: [],
};
let empty: Plan | undefined;

/** The plan of a machine that has no chart. */
export function emptyPlan(): Plan {
  return (empty ??= new Plan(EMPTY_TABLE as Table, rulesOf(qtDialect), {}));
}
