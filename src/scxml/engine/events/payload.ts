import { copyVariant, type QVariantMap, setEntry } from "../../../core/variant/plain-values.js";
import { NONE, type ParameterInfo, type PayloadRow } from "../../table.js";
import type { Parameter } from "../../events/event.js";
import type { Engine } from "../engine.js";

/** Reads a location that is a plain name, and throws if the data model has no such thing. */
export function readLocation(engine: Engine, name: string): unknown {
  if (!engine.model.hasScxmlProperty(name)) throw new ReferenceError(`${name} is not in the data model`);
  return engine.model.scxmlProperty(name);
}

/** Throws at the first parameter that fails. Of a repeated name the last value counts, and `all` gets each. */
export function evaluateParameters(
  engine: Engine,
  parameters: readonly ParameterInfo[],
  read = readLocation,
  all?: Parameter[],
): QVariantMap {
  const { strings } = engine.plan.table;
  const values: QVariantMap = {};
  for (const { name, expr, location } of parameters) {
    const value = expr === NONE ? read(engine, strings[location] ?? "") : engine.model.evaluateToVariant(expr);
    const copy = copyVariant(value);
    setEntry(values, strings[name]!, copy);
    all?.push([strings[name]!, copy]);
  }
  return values;
}

/** The data of a `<send>` or `<donedata>`, as a copy; `empty` if it has none. */
export function evaluatePayload(
  engine: Engine,
  { parameters, names, content }: PayloadRow,
  empty: unknown,
  all?: Parameter[],
): unknown {
  if (!parameters && !names) {
    return typeof content === "number" ? copyVariant(engine.model.evaluateToVariant(content)) : (content ?? empty);
  }
  const values = evaluateParameters(engine, parameters ?? [], readLocation, all);
  for (const id of names ?? []) {
    const name = engine.plan.table.strings[id]!;
    const copy = copyVariant(engine.model.scxmlProperty(name));
    setEntry(values, name, copy);
    all?.push([name, copy]);
  }
  return values;
}
