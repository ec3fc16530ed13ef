import type { AnyActorRef, AnyEventObject } from "xstate";
import { copyVariant } from "../../core/variant/plain-values.js";
import { isIdentifier, isVariableName, missing, setVariable } from "../../scxml/datamodel/scope.js";
import { dataNamesOf, hasInitialValue } from "../../scxml/datamodel/script-rules.js";
import { warn } from "../../scxml/categories.js";
import { parseDelay } from "../../scxml/events/delay.js";
import type { ContainerId, Instruction, SendRow, StringId } from "../../scxml/table.js";
import type { Chart } from "./chart.js";
import type { ChartData } from "./data.js";
import { EXECUTION_ERROR } from "./events.js";
import type { ChartContext } from "./options.js";
import { xstate } from "./peer.js";
import { firstStretch } from "./timers.js";

/** An XState action: a name, or what one of its action creators returns. */
export type Action = string | object;

/** Yields the XState actions that executable content comes to. Returns false if it stopped at an error. */
type Steps = Generator<Action, boolean>;

/** Turns blocks of executable content into XState actions. */
export class ActionConverter {
  constructor(
    private readonly chart: Chart,
    private readonly data: ChartData,
  ) {}

  /** One action for each block, since an error ends a block and not those after it. */
  actions(...blocks: (ContainerId | undefined)[]): Action[] {
    return blocks.flatMap((block) => (block === undefined ? [] : this.#resume(() => this.#block(block))));
  }

  /** The context that the chart's `<data>` and root scripts make. `onError` hears of the first that fails. */
  initialContext(input: unknown, onError: (instruction: Instruction, error: unknown) => never): ChartContext {
    const { table } = this.chart.plan;
    const given = copyVariant(Object(input ?? {}) as ChartContext);
    const values = [...dataNamesOf(table)].map((name) => [name, Object.hasOwn(given, name) ? given[name] : undefined]);
    this.data.load(Object.fromEntries(values) as ChartContext, { type: "xstate.init" });
    for (const instruction of table.blocks[table.initialSetup] ?? []) {
      if (instruction.op === "initialize" && hasInitialValue(table, instruction.id, given)) continue;
      try {
        this.#instruction(instruction).next();
      } catch (error) {
        onError(instruction, error);
      }
    }
    return this.data.save();
  }

  /** Says that something failed, where no transition would. */
  warn(error: unknown, context: StringId): void {
    if (!this.chart.hearsErrors) warn(`${this.chart.plan.table.strings[context]}: ${String(error)}`);
  }

  /** A custom action may assign, so what follows it runs in an action of its own, on the context as it is then. */
  #resume(start: () => Steps): Action {
    const hasData = this.chart.plan.table.dataModel !== "null";
    return xstate.enqueueActions(({ context, event, enqueue }) => {
      const steps = start();
      const actions: Action[] = [];
      this.data.load(this.data.copier.take(context), event);
      let step = steps.next();
      for (; !step.done && typeof step.value !== "string"; step = steps.next()) actions.push(step.value);
      if (!step.done)
        actions.push(
          step.value,
          this.#resume(() => steps),
        );
      const changed = this.data.copier.publish(this.data.save());
      if (hasData) enqueue.assign(() => changed);
      // XState can only merge. What it has just made of `changed` is in no snapshot yet.
      const deleted = Object.keys(context).filter((name) => !Object.hasOwn(changed, name));
      if (deleted.length > 0) enqueue.assign((merged) => (deleted.forEach((name) => delete merged.context[name]), {}));
      for (const action of actions) enqueue(action as never);
    });
  }

  *#block(id: ContainerId | undefined): Steps {
    for (const instruction of this.chart.plan.table.blocks[id ?? -1] ?? []) {
      try {
        if (!(yield* this.#instruction(instruction))) return false;
      } catch (error) {
        yield this.#fail(error, instruction.context);
        return false;
      }
    }
    return true;
  }

  /** As in Qt, some failures raise an error and go on with `fallback`. */
  *#attempt<Value>(context: StringId, evaluate: () => Value, fallback: Value): Generator<Action, Value> {
    try {
      return evaluate();
    } catch (error) {
      yield this.#fail(error, context);
      return fallback;
    }
  }

  #fail(error: unknown, context: StringId): Action {
    this.warn(error, context);
    return xstate.raise({ type: EXECUTION_ERROR });
  }

  *#instruction(instruction: Instruction): Steps {
    const { data, chart } = this;
    const { context } = instruction;
    switch (instruction.op) {
      case "raise":
        yield xstate.raise({ type: instruction.event });
        return true;
      case "send":
        return yield* this.#send(instruction);
      case "cancel":
        yield xstate.cancel(data.text(instruction.sendId));
        return true;
      case "log": {
        const message = yield* this.#attempt<string | undefined>(
          context,
          () => data.text(instruction.value),
          undefined,
        );
        yield xstate.log(() => message ?? "", instruction.label);
        return message !== undefined;
      }
      case "script":
        return yield* this.#script(instruction.id);
      case "assign":
      case "initialize": {
        const { dest, location, value } = chart.plan.table.assignments[instruction.id]!;
        const name = chart.plan.table.strings[dest] ?? "";
        // Qt does not evaluate the value for a name that does not exist.
        if (!(name in data.scope) && isIdentifier(name)) missing(name);
        data.run(location, data.run(value));
        return true;
      }
      case "if":
        for (const { condition, block } of instruction.branches) {
          const holds = condition === undefined || (yield* this.#attempt(context, () => !!data.run(condition), false));
          if (holds) return yield* this.#block(block);
        }
        return true;
      case "foreach":
        return yield* this.#foreach(instruction.id, instruction.block);
    }
  }

  *#script(id: number): Steps {
    const customAction = this.chart.customName(id);
    try {
      if (customAction) yield customAction;
      else this.data.run(id);
    } catch (thrown) {
      // Qt raises nothing for a value that is no Error.
      if (thrown instanceof Error) throw thrown;
    }
    return true;
  }

  *#foreach(id: number, body: ContainerId | undefined): Steps {
    const { loops, strings } = this.chart.plan.table;
    const loop = loops[id]!;
    const [item = "", index] = [strings[loop.item], strings[loop.index]];
    const items = this.data.run(loop.value);
    if (!Array.isArray(items) || !isVariableName(item))
      throw new TypeError("<foreach> needs an array and a variable's name");
    for (let position = 0, { length } = items; position < length; position++) {
      setVariable(this.data.scope, item, items[position]);
      if (index) setVariable(this.data.scope, index, position);
      if (!(yield* this.#block(body))) return false;
    }
    return true;
  }

  *#send(row: SendRow & { context: StringId }): Steps {
    const delay = parseDelay(this.data.text(row.delay));
    const type = yield* this.#attempt(row.context, () => this.data.text(row.event), "");
    const event: AnyEventObject = { type, data: yield* this.#attempt(row.context, () => this.data.payload(row), null) };
    // To itself and not raised, so that it waits in the external queue.
    const self = (action: { self: AnyActorRef }): AnyActorRef => action.self;
    const { cancelledIds, options } = this.chart;
    // XState forgets all but the last timer of an id when it persists them, so only what can be cancelled has one.
    const mayBeCancelled = cancelledIds.has(row.id ?? "") || Object.keys(options.customActions).length > 0;
    const timer = firstStretch({ event, delay, id: mayBeCancelled ? row.id : undefined });
    yield xstate.sendTo(self, timer.event, delay > 0 ? { delay: timer.delay, id: timer.id } : undefined);
    return true;
  }
}
