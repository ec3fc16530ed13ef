import { EventEmitter } from "eventemitter3";

/** What signals use of eventemitter3. In a browser bundle this file is replaced by one that has no other methods. */
export type Emitter = Pick<EventEmitter, "on" | "emit">;
export const Emitter: new () => Emitter = EventEmitter;
