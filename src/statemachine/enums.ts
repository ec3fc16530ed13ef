import { checkArgument } from "../core/arguments.js";

/** How a state treats its children. */
export const ChildMode = {
  /** One child is active at a time, beginning with the initial state. */
  ExclusiveStates: 0,
  /** All children are active together. */
  ParallelStates: 1,
} as const;
/** One of the values of {@link ChildMode:var}. */
export type ChildMode = (typeof ChildMode)[keyof typeof ChildMode];

/** What happens to an assigned property when its state is left. */
export const RestorePolicy = {
  /** It keeps the assigned value. */
  DontRestoreProperties: 0,
  /** It gets its earlier value back, unless the next state assigns it too. */
  RestoreProperties: 1,
} as const;
/** One of the values of {@link RestorePolicy:var}. */
export type RestorePolicy = (typeof RestorePolicy)[keyof typeof RestorePolicy];

/** How much a history state remembers. */
export const HistoryType = {
  /** The active children of its parent. */
  ShallowHistory: 0,
  /** The active descendants of its parent, at every depth. */
  DeepHistory: 1,
} as const;
/** One of the values of {@link HistoryType:var}. */
export type HistoryType = (typeof HistoryType)[keyof typeof HistoryType];

/** Whether a transition from a group to one of its descendants leaves the group. */
export const TransitionType = {
  /** The group is exited and entered again. */
  ExternalTransition: 0,
  /** The group stays active. */
  InternalTransition: 1,
} as const;
/** One of the values of {@link TransitionType:var}. */
export type TransitionType = (typeof TransitionType)[keyof typeof TransitionType];

/** Which queue a posted event joins. */
export const EventPriority = {
  /** The queue of delayed events and DOM events. */
  NormalPriority: 0,
  /** The queue of signals, which is emptied first. */
  HighPriority: 1,
} as const;
/** One of the values of {@link EventPriority:var}. */
export type EventPriority = (typeof EventPriority)[keyof typeof EventPriority];

/** What can go wrong while a machine runs. It stands for `QStateMachine::Error`. */
export const StateMachineError = {
  /** Nothing. */
  NoError: 0,
  /** A group without an initial state was entered. */
  NoInitialStateError: 1,
  /** A history state was entered that remembers nothing and has no default. */
  NoDefaultStateInHistoryStateError: 2,
  /** A transition has nowhere to lead. For a target outside the machine, Qt reports the next code, and so do we. */
  NoCommonAncestorForTransitionError: 3,
  /** No exclusive group holds both ends of a transition: the machine is parallel, or a target is outside it. */
  StateMachineChildModeSetToParallelError: 4,
} as const;
/** One of the values of {@link StateMachineError:var}. */
export type StateMachineError = (typeof StateMachineError)[keyof typeof StateMachineError];

/** Throws unless `value` is one of the enum's, for callers without a type checker. */
export function checkEnum(name: string, values: Record<string, number>, value: number): void {
  checkArgument(name, "number", value);
  if (Object.values(values).includes(value)) return;
  throw new RangeError(`argument '${name}' must be ${Object.keys(values).join(" or ")}, not ${value}`);
}
