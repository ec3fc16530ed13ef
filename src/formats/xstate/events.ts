// The names of events. XState has its own for those that the machine makes.
import type { AnyEventObject } from "xstate";
import { descriptorPrefix, matchesEvent, matchingPrefixes } from "../../scxml/events/descriptors.js";

/** What a failed action raises, and what a failed service sends. */
export const EXECUTION_ERROR = "error.execution";

/** The key of XState's `on` for a failed service. */
export const SERVICE_FAILURE = "xstate.error.actor.*";

/** SCXML's name and XState's for the start of each done event. */
const DONE_EVENTS = [
  ["done.state", "xstate.done.state"],
  ["done.invoke", "xstate.done.actor"],
] as const;

/** The keys of XState's `on` that stand for a descriptor, each with the SCXML name of the events that it gets. */
export function keysFor(descriptor: string): [key: string, name: string][] {
  const prefix = descriptorPrefix(descriptor);
  if (!prefix) return [["*", ""]];
  const keys: [string, string][] = [[`${prefix}.*`, prefix]];
  for (const [ours, theirs] of DONE_EVENTS) {
    if (matchesEvent(prefix, ours)) keys.push([`${theirs}.*`, ours]);
    else if (matchesEvent(ours, prefix)) keys.push([`${theirs}${prefix.slice(ours.length)}.*`, prefix]);
  }
  if (matchesEvent(prefix, EXECUTION_ERROR)) keys.push([SERVICE_FAILURE, EXECUTION_ERROR]);
  return keys;
}

/** An XState event as the chart sees it. There is none while the machine starts. */
export function chartEvent(event: AnyEventObject): { name: string; data: unknown } | undefined {
  if (event.type === "xstate.init") return undefined;
  if (matchesEvent(SERVICE_FAILURE, event.type)) return { name: EXECUTION_ERROR, data: undefined };
  const [ours, theirs] = DONE_EVENTS.find(([, name]) => matchesEvent(name, event.type)) ?? [];
  if (!theirs) return { name: event.type, data: event.data };
  return { name: ours + event.type.slice(theirs.length), data: event.output };
}

/** The prefixes of all descriptors that match a name. That of `*` is empty. */
export function prefixesOf(name: string): string[] {
  return ["", ...matchingPrefixes(name, ".")];
}
