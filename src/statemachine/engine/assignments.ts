import type { QAbstractAnimation } from "../animation/abstract-animation.js";
import type { Animator } from "../animation/animator.js";
import { cached } from "../../core/collections.js";
import { animatorClass } from "./animation-list.js";
import { callGuarded } from "../../core/objects/slot-errors.js";
import type { StateNode } from "./nodes.js";
import { type Property, readProperty, writeProperty } from "./property.js";

/** A value that an entered state gives a property: its own, or an earlier one that it restores. */
export interface Assignment {
  readonly property: Property;
  readonly value: unknown;
  readonly isRestoration: boolean;
}

/** The property writes of one step. */
export interface AssignmentPlan {
  readonly exits: Set<StateNode>;
  /** What each entered state assigns, as it stood when the step began. */
  readonly assignments: Map<StateNode, Assignment[]>;
  /** What the exited states saved and no entered state assigns. */
  readonly restorations: Assignment[];
  /** The exited states that saved each property, outermost first. */
  readonly savers: Map<Property, StateNode[]>;
  /** All that the step assigns or restores. */
  readonly written: Set<Property>;
}

/** Assigns the properties of entered states, and keeps their earlier values until they are restored. */
export class PropertyKeeper {
  readonly #saved = new WeakMap<StateNode, Map<Property, unknown>>();
  /** Made when the first animation is used. */
  animator: Animator | undefined;

  /** Plans a step's property writes; undefined if there are none. Both lists of states are in the order of entry. */
  plan(exits: StateNode[], entries: StateNode[]): AssignmentPlan | undefined {
    const assigns = entries.some((state) => state.assignments.size > 0);
    if (!assigns && !exits.some((state) => this.#saved.has(state))) return undefined;
    const plan: AssignmentPlan = {
      exits: new Set(exits),
      assignments: new Map(),
      restorations: [],
      savers: new Map(),
      written: new Set(),
    };
    for (const state of entries) {
      for (const [property, value] of state.assignments) {
        cached(plan.assignments, state, () => []).push({ property, value, isRestoration: false });
        plan.written.add(property);
      }
    }
    for (const state of exits) {
      for (const [property, value] of this.#saved.get(state) ?? []) {
        cached(plan.savers, property, () => []).push(state);
        if (entries.length === 0 || plan.written.has(property)) continue;
        plan.restorations.push({ property, value, isRestoration: true });
        plan.written.add(property);
      }
    }
    return plan;
  }

  /** Writes or animates one entered state's properties. A step's first state also restores the saved values. */
  apply(plan: AssignmentPlan, state: StateNode, shouldSave: boolean, animations: QAbstractAnimation[]): void {
    let assignments = [...(plan.assignments.get(state) ?? []), ...plan.restorations.splice(0)];
    if (assignments.length === 0) return;
    const save = (property: Property): void => {
      if (shouldSave) callGuarded(() => this.#save(plan, state, property));
    };
    if (animations[0]) {
      this.animator ??= new animations[0][animatorClass](this);
      assignments = this.animator.animate(state, assignments, animations, save);
    }
    for (const { property, value, isRestoration } of assignments) {
      if (!isRestoration) save(property);
      else if (shouldSave) this.#forgetInExited(plan, property);
      callGuarded(() => writeProperty(property, value));
    }
  }

  /** Drops the earlier value that `state` keeps for a property. */
  forget(state: StateNode, property: Property): void {
    this.#saved.get(state)?.delete(property);
  }

  /** Has `state` keep the earlier value of a property: the one that an exited state kept, or else the current one. */
  #save(plan: AssignmentPlan, state: StateNode, property: Property): void {
    const saved = cached(this.#saved, state, () => new Map());
    if (saved.has(property)) return;
    const saver = plan.savers.get(property)?.find((exited) => this.#saved.get(exited)!.has(property));
    const value = saver ? this.#saved.get(saver)!.get(property) : readProperty(property);
    this.#forgetInExited(plan, property);
    saved.set(property, value);
    // As in Qt, a state that is entered again in this step still counts as exited, so a child can take its value.
    if (plan.exits.has(state)) plan.savers.set(property, [state]);
  }

  #forgetInExited(plan: AssignmentPlan, property: Property): void {
    for (const exited of plan.savers.get(property) ?? []) this.forget(exited, property);
  }
}
