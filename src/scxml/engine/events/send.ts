import type { SendRow, StringId, TextOrEvaluator } from "../../table.js";
import { warn } from "../../categories.js";
import { countEvent } from "../backlog-limit.js";
import { SCXML_PROCESSOR } from "../../dialect.js";
import type { Engine } from "../engine.js";
import { type EventFields, eventFields, EXTERNAL_EVENT, type Parameter } from "../../events/event.js";
import { parseDelay, readDelay } from "../../events/delay.js";
import { idCounters } from "../id-counters.js";

/** Before a session id, it makes the address of a machine. */
export const SESSION_PREFIX = "#_scxml_";

/** An event on its way out. */
export interface Envelope {
  readonly event: EventFields;
  readonly target: string;
  /** A type that the application registered, or `""` for SCXML's own processor. */
  readonly type: string;
  /** The `<send>` that made it, or -1. */
  readonly context: StringId;
}

/** Whoever a target names. */
export interface Receiver {
  post(event: EventFields): void;
  hasFinished(): boolean;
}

export function evaluateText(engine: Engine, attribute: TextOrEvaluator | undefined): string {
  return typeof attribute === "number" ? engine.model.evaluateToString(attribute) : (attribute ?? "");
}

type SendInstruction = SendRow & { context: StringId };

function storeSendId(engine: Engine, { idLocation, context }: SendInstruction, event: EventFields): boolean {
  if (!idLocation) return true;
  event.sendId = `id-${++idCounters.send}`;
  return engine.model.setScxmlProperty(idLocation, event.sendId, engine.plan.table.strings[context]);
}

export function linkSend(row: SendInstruction): (engine: Engine) => boolean {
  // A valid delay that is written out is parsed once.
  const fixedDelay = typeof row.delay === "number" ? undefined : readDelay(row.delay ?? "");
  return (engine) => executeSend(engine, row, fixedDelay);
}

function executeSend(engine: Engine, row: SendInstruction, fixedDelay: number | undefined): boolean {
  const { rules } = engine.plan;
  const event = eventFields("", EXTERNAL_EVENT, rules.failedPayload, engine.currentCause());
  event.sendId = row.id ?? "";
  if (!rules.dropsFailedSends) return evaluateAndSend(engine, row, fixedDelay, event);
  try {
    // The id comes first, so that any error can carry it.
    return storeSendId(engine, row, event) && evaluateAndSend(engine, row, fixedDelay, event);
  } catch (error) {
    return engine.fail(error, row.context, event.sendId);
  }
}

/** Evaluates the attributes in Qt's order, since that decides which errors are raised. */
function evaluateAndSend(
  engine: Engine,
  row: SendInstruction,
  fixedDelay: number | undefined,
  event: EventFields,
): boolean {
  const { rules, features } = engine.plan;
  const { context } = row;
  const { sendTypes } = engine.family;
  const parameters: Parameter[] | undefined = sendTypes && [];
  event.delay = fixedDelay ?? parseDelay(evaluateText(engine, row.delay));
  try {
    event.name = evaluateText(engine, row.event);
  } catch (error) {
    if (rules.dropsFailedSends) throw error;
    engine.fail(error, context);
  }
  try {
    event.data = features.content
      ? features.content.evaluatePayload(engine, row, rules.emptyPayload, parameters)
      : rules.emptyPayload;
  } catch (error) {
    if (rules.dropsFailedSends) throw error;
    engine.fail(error, context);
  }
  if (!rules.dropsFailedSends && !storeSendId(engine, row, event)) return false;

  const target = evaluateText(engine, row.target);
  // Qt checks the target before it evaluates the type. But a registered type has targets of its own.
  const earlyType = sendTypes && evaluateText(engine, row.type);
  const registeredType = earlyType && sendTypes.has(earlyType) ? earlyType : "";
  if (registeredType) {
    sendTypes!.get(registeredType)!.complete?.(event, row, parameters!);
  } else {
    if (target && !findReceiver(engine, target) && !mayBeMissing(engine, target)) {
      return target.startsWith("#")
        ? engine.fail(`nothing answers to the target '${target}'`, context, event.sendId, "error.communication")
        : engine.fail(`illegal target '${target}'`, context, event.sendId);
    }
    const type = earlyType ?? evaluateText(engine, row.type);
    if (type && !rules.scxmlSendTypes.includes(type))
      return engine.fail(`unknown type '${type}'`, context, event.sendId);
    event.originType = SCXML_PROCESSOR;
    rules.address(event, engine, target);
  }
  engine.send({ event, target, type: registeredType, context });
  if (event.delay > 0) countEvent(engine, event.data);
  return true;
}

export function findReceiver(engine: Engine, target: string): Receiver | undefined {
  if (target === "#_parent") return engine.parent;
  if (target === "#_internal" || target === SESSION_PREFIX + engine.sessionId()) return engine;
  const receiver = engine.family.relatives?.find(engine, target);
  return engine.plan.rules.reportsUnreachableSessions && receiver?.hasFinished() ? undefined : receiver;
}

/** A chart may be written to run both alone and invoked, so in Qt a missing parent is no fault. */
function mayBeMissing(engine: Engine, target: string): boolean {
  return target === "#_parent" && !engine.plan.rules.reportsUnreachableSessions;
}

/** Hands an event to whoever its target names. */
export function deliver(engine: Engine, envelope: Envelope): void {
  const { event, target, type, context } = envelope;
  if (type) return engine.family.sendTypes?.get(type)?.deliver(engine, envelope);
  const receiver = target.startsWith("#_") ? findReceiver(engine, target) : engine;
  if (receiver || mayBeMissing(engine, target)) return receiver?.post(event);
  const message = `the event '${event.name}' was dropped, since nothing answers to '${target}'`;
  if (engine.plan.rules.reportsUnreachableSessions) engine.fail(message, context, event.sendId, "error.communication");
  else warn(`${engine.describe()}: ${message}`);
}
