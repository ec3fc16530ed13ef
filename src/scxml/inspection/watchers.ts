import type { Engine } from "../engine/engine.js";
import type { EventFields } from "../events/event.js";
import type { Observer } from "../engine/observer.js";
import type { State, Transition } from "../engine/plan.js";

/** What one inspector hears. No list is empty. */
export interface Watcher {
  eventTaken(event: EventFields, isHandled: boolean): void;
  statesExited(states: readonly State[]): void;
  transitionsTriggered(transitions: readonly Transition[]): void;
  statesEntered(states: readonly State[]): void;
  logged(label: string, message: string): void;
}

/** Shares an engine's one observer among any number of watchers. */
class Watchers implements Observer {
  readonly all = new Set<Watcher>();
  #exited: State[] = [];

  eventTaken(event: EventFields, isHandled: boolean): void {
    for (const watcher of [...this.all]) watcher.eventTaken(event, isHandled);
  }

  stateExited(state: State): void {
    this.#exited.push(state);
  }

  statesExited(): void {
    const states = this.#exited;
    this.#exited = [];
    if (states.length > 0) for (const watcher of [...this.all]) watcher.statesExited(states);
  }

  transitionsTriggered(transitions: readonly Transition[]): void {
    for (const watcher of [...this.all]) watcher.transitionsTriggered(transitions);
  }

  statesEntered(states: readonly State[]): void {
    if (states.length > 0) for (const watcher of [...this.all]) watcher.statesEntered(states);
  }

  logged(label: string, message: string): void {
    for (const watcher of [...this.all]) watcher.logged(label, message);
  }
}

/** Returns the function that stops the watching. With its last watcher the engine loses its observer. */
export function watch(engine: Engine, watcher: Watcher): () => void {
  const watchers = (engine.observer ??= new Watchers()) as Watchers;
  watchers.all.add(watcher);
  return () => {
    watchers.all.delete(watcher);
    if (watchers.all.size === 0) engine.observer = undefined;
  };
}
