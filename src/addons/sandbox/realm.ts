import type { QuickJSContext, QuickJSHandle } from "quickjs-emscripten";
import { GUEST_SOURCE } from "./guest.js";
import type { Instance } from "./instance.js";

/** Small enough that QuickJS notices a script's endless recursion before the host's own stack is used up. */
const STACK_SIZE = 128 * 1024;
const ROOM_FOR_A_REALM = 512 * 1024;
const ROOM_FOR_A_CALL = 16 * 1024;

/** What a script threw, as text that was made inside the sandbox. */
export class ScriptFailure extends Error {
  override readonly name = "";
  /** Whether the thrown value was an `Error`. */
  readonly wasError: boolean;

  constructor(message: string, wasError: boolean) {
    super(message);
    this.wasError = wasError;
  }
}

/** The QuickJS context of one machine's scripts. Only strings pass in and out, and the answer of `In()`. */
export class Realm {
  readonly #instance: Instance;
  #guest: { context: QuickJSContext; serve: QuickJSHandle } | undefined;
  #deadline = Infinity;
  #wasInterrupted = false;

  constructor(instance: Instance, isActive: (state: string) => boolean) {
    this.#instance = instance;
    this.#guest = instance.enter(() => {
      if (!instance.hasRoom(ROOM_FOR_A_REALM)) return undefined;
      const context = instance.quickJs.newContext();
      context.runtime.setMaxStackSize(STACK_SIZE);
      context.runtime.setInterruptHandler(() => (this.#wasInterrupted ||= performance.now() > this.#deadline));
      const inState = context.newFunction("In", (id) =>
        isActive(context.getString(id)) ? context.true : context.false,
      );
      const start = context.evalCode(GUEST_SOURCE, "sandbox", { type: "global" }).unwrap();
      const serve = context.callFunction(start, context.undefined, inState).unwrap();
      start.dispose();
      inState.dispose();
      return { context, serve };
    });
  }

  /** Asks the code in `guest.ts` to do something, and returns its answer of at most `longest` characters. */
  call(request: readonly unknown[], longest: number): string {
    const text = JSON.stringify([longest, ...request]);
    const answer = this.#instance.enter(() => this.#exchange(text));
    if (answer instanceof Error) throw answer;
    if (answer.startsWith("+")) return answer.slice(1);
    throw new ScriptFailure(answer.slice(1), answer.startsWith("!"));
  }

  dispose(): void {
    try {
      this.#instance.enter(() => this.#free());
    } catch {
      // The memory of a broken instance goes with the instance.
    }
  }

  #free(): void {
    const guest = this.#guest;
    this.#guest = undefined;
    guest?.serve.dispose();
    guest?.context.dispose();
  }

  #exchange(text: string): string | Error {
    const instance = this.#instance;
    const { timeLimit } = instance.settings;
    if (!this.#guest || !instance.hasRoom(ROOM_FOR_A_CALL + 5 * text.length)) return this.#outOfMemory();
    const { context, serve } = this.#guest;
    this.#deadline = performance.now() + timeLimit;
    this.#wasInterrupted = false;
    const argument = context.newString(text);
    const result = context.callFunction(serve, context.undefined, argument);
    const answer = instance.isFull || result.error ? "" : context.getString(result.value);
    result.dispose();
    argument.dispose();
    if (instance.isFull) {
      if (instance.releaseReserve()) return this.#outOfMemory();
      // The reserve was released the last time, and the chart has filled that too.
      this.#free();
      return this.#outOfMemory();
    }
    if (this.#wasInterrupted) return new RangeError(`the script ran for more than ${timeLimit} ms (timeLimit)`);
    return answer || new Error("the script failed, and so did describing the failure");
  }

  #outOfMemory(): Error {
    const loss = this.#guest ? "" : ", and the machine has no data until it is restarted";
    return new RangeError(`the sandbox has used its ${this.#instance.settings.memoryLimit} bytes (memoryLimit)${loss}`);
  }
}
