import { type QVariantMap, setEntry } from "../../core/variant/plain-values.js";
import { SCXML_PROCESSOR, type ValueRules } from "../dialect.js";
import { engineOf } from "../engine-of.js";
import { fieldsOf, type QScxmlEvent } from "../events/event.js";
import type { Session } from "../session.js";

/** The value of `_event`, with Qt's fields in Qt's order. */
export function describeEvent(event: QScxmlEvent, readPayload: ValueRules["readPayload"]): QVariantMap {
  const description: QVariantMap = {
    data: readPayload(event.data()),
    invokeid: event.invokeId() || undefined,
    origintype: event.originType() || undefined,
    origin: event.origin() || undefined,
    sendid: event.sendId() || undefined,
    type: event.scxmlType(),
    name: event.name(),
    raw: fieldsOf(event).raw ?? "unsupported",
  };
  if (event.isErrorEvent()) description.errorMessage = event.errorMessage();
  return description;
}

/** The value of `_ioprocessors`. */
export function describeProcessors({ machine }: Session): QVariantMap {
  const engine = engineOf(machine);
  const scxml = { location: `#_scxml_${engine.sessionId()}` };
  const processors: QVariantMap = { scxml };
  if (engine.plan.rules.scxmlSendTypes.includes("scxml")) processors[SCXML_PROCESSOR] = scxml;
  for (const [type, sendType] of engine.family.sendTypes ?? []) {
    setEntry(processors, type, { location: sendType.location(engine) });
  }
  return processors;
}
