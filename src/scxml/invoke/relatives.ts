import type { Connection } from "../../core/objects/connection.js";
import { ConnectionType } from "../../core/qt.js";
import type { Engine } from "../engine/engine.js";
import { type Receiver, SESSION_PREFIX } from "../engine/events/send.js";

/** Operations across invoked machines. A family gets them with its first service, so that other charts' bundles lack them. */
export interface Relatives {
  find(engine: Engine, target: string): Receiver | undefined;
  /** All machines of the family, parents first. */
  members(engine: Engine): Engine[];
  /** Stops the rest of the family of a machine that has reached a limit. Each resumes when its parent does. */
  stopOthers(culprit: Engine, stateNames: string[]): void;
}

/** The machine with the address `#_scxml_…`, among those that one top-level machine has invoked. */
function findSession(engine: Engine, target: string): Engine | undefined {
  if (target === SESSION_PREFIX + engine.sessionId()) return engine;
  return engine.invocations?.findSession(target) ?? (engine.parent && findSession(engine.parent, target));
}

function members(engine: Engine): Engine[] {
  if (engine.parent) return members(engine.parent);
  const found = [engine];
  for (const member of found) for (const child of member.invocations?.children() ?? []) found.push(child);
  return found;
}

const resumptions = /* @__PURE__ */ new WeakMap<Engine, Connection>();

export const waitsForParent = (engine: Engine): boolean => !!resumptions.get(engine)?.isConnected();

/** Lets a machine that was stopped at a limit go on when its parent does. */
export function resumeWithParent(engine: Engine): void {
  if (!engine.parent || waitsForParent(engine)) return;
  const { runningChanged } = engine.parent.machine;
  resumptions.set(engine, runningChanged.connect(engine.machine, "resume", ConnectionType.SingleShotConnection));
}

export const relatives: Relatives = {
  find: (engine, target) =>
    engine.invocations?.servicesAt(target) ??
    (target.startsWith(SESSION_PREFIX) ? findSession(engine, target) : undefined),
  members,

  stopOthers(culprit, stateNames) {
    const paused = members(culprit).filter((member) => member === culprit || member.machine.isRunning());
    for (const member of paused) member.stop();
    for (const member of paused) resumeWithParent(member);
    for (let ancestor = culprit.parent; ancestor; ancestor = ancestor.parent) {
      ancestor.signals?.stepLimitReached?.emit(stateNames);
    }
  },
};
