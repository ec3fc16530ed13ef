import type { QuickJSWASMModule } from "quickjs-emscripten";
import type { SandboxSettings } from "./options.js";
import { withWatchdog } from "./watchdog.js";

const PAGE_SIZE = 64 * 1024;
const INITIAL_PAGES = 256;
/** Held back until memory runs out, so that the chart can still handle the error. */
const RESERVE_SIZE = 1024 * 1024;
/** How long past the time limit a built-in function may run. */
const GRACE_TIME = 1000;

interface Allocator {
  _malloc(size: number): number;
  _free(pointer: number): void;
}

async function importQuickJs(): Promise<typeof import("quickjs-emscripten")> {
  try {
    return await import("quickjs-emscripten");
  } catch (error) {
    throw new Error("qscxml/sandbox needs the package quickjs-emscripten: npm install quickjs-emscripten", {
      cause: error,
    });
  }
}

/**
 * One WebAssembly instance of QuickJS. Its memory is capped from outside, because QuickJS's own limit cannot tell the
 * size of allocations in this build.
 */
export class Instance {
  readonly quickJs: QuickJSWASMModule;
  readonly settings: SandboxSettings;
  /** Whether the memory could not grow when it last had to. */
  isFull = false;
  /** Why the instance can no longer be used. */
  breakdown: string | undefined;
  readonly #allocator: Allocator;
  readonly #onBreakdown: () => void;
  #reserve = 0;

  static async load(settings: SandboxSettings, onBreakdown: () => void): Promise<Instance> {
    const { newQuickJSWASMModule, newVariant, RELEASE_SYNC } = await importQuickJs();
    const maximum = Math.floor(settings.memoryLimit / PAGE_SIZE);
    const wasmMemory = new WebAssembly.Memory({ initial: INITIAL_PAGES, maximum });
    const quickJs = await newQuickJSWASMModule(newVariant(RELEASE_SYNC, { wasmMemory }));
    return new Instance(quickJs, wasmMemory, settings, onBreakdown);
  }

  constructor(
    quickJs: QuickJSWASMModule,
    memory: WebAssembly.Memory,
    settings: SandboxSettings,
    onBreakdown: () => void,
  ) {
    this.quickJs = quickJs;
    this.settings = settings;
    this.#allocator = (quickJs as unknown as { module: Allocator }).module;
    this.#onBreakdown = onBreakdown;
    const grow = memory.grow.bind(memory);
    memory.grow = (pages) => {
      this.isFull = true;
      const before = grow(pages);
      this.isFull = false;
      return before;
    };
  }

  /** Whether `size` bytes are free. Ask before copying anything in: the bindings do not check their allocations. */
  hasRoom(size: number): boolean {
    if (!this.#reserve && this.#canAllocate(4 * RESERVE_SIZE)) this.#reserve = this.#allocator._malloc(RESERVE_SIZE);
    const hasRoom = this.#canAllocate(size);
    this.isFull = false;
    return hasRoom;
  }

  /** Frees the memory that was held back, and says whether there was any. */
  releaseReserve(): boolean {
    const reserve = this.#reserve;
    this.#allocator._free(reserve);
    this.#reserve = 0;
    return reserve !== 0;
  }

  /** Runs `work` in QuickJS. An exception leaves QuickJS in an unknown state, so it ends the instance. */
  enter<Result>(work: () => Result): Result {
    if (this.breakdown === undefined) {
      try {
        return withWatchdog(this.settings.timeLimit + GRACE_TIME, work);
      } catch (error) {
        const isTimeout = (error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT";
        this.breakdown = isTimeout ? "a built-in function ran on past the timeLimit" : String(error);
        this.#onBreakdown();
      }
    }
    throw new Error(`the sandbox was shut down and its data is lost: ${this.breakdown}`);
  }

  #canAllocate(size: number): boolean {
    const pointer = this.#allocator._malloc(size);
    this.#allocator._free(pointer);
    return pointer !== 0;
  }
}
