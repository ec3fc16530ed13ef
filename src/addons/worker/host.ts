// All that differs between Node and a browser.
import type { MessagePort as NodePort, Worker as NodeWorker } from "node:worker_threads";
import { OWN_SCRIPT_ADVICE } from "./load-options.js";

/** A `Worker` of `node:worker_threads` or of the browser. */
export interface WorkerLike {
  /** Sends a message to the worker. */
  postMessage(message: unknown): void;
  /** Ends the worker. */
  terminate(): unknown;
}

/** Loads `node:worker_threads` without an import, which bundlers would have to resolve for the browser. */
function nodeThreads(): typeof import("node:worker_threads") | undefined {
  return globalThis.process?.getBuiltinModule?.("node:worker_threads");
}

/** A structured clone, also in Jest's jsdom, which hides that function. */
export function clone<Value>(value: Value): Value {
  if (typeof structuredClone === "function") return structuredClone(value);
  const { deserialize, serialize } = process.getBuiltinModule("node:v8");
  return deserialize(serialize(value)) as Value;
}

/** Starts the worker that loads whichever chart it is told to. */
export function startChartWorker(isSandboxed: boolean): WorkerLike {
  const threads = nodeThreads();
  if (threads) {
    // The base is in a variable so that a bundler for the browser does not follow the script's address.
    const base = import.meta.url;
    const script = new URL(isSandboxed ? "./sandbox-worker.node.js" : "./chart-worker.node.js", base);
    // The application's flags, such as `--input-type`, are not for this script.
    return new threads.Worker(script, { execArgv: [] });
  }
  if (isSandboxed) throw new TypeError(`in a browser the built-in worker has no sandbox; ${OWN_SCRIPT_ADVICE}`);
  // Bundlers look for exactly this expression.
  return new Worker(new URL("./chart-worker.js", import.meta.url), { type: "module" });
}

/** Listens to a worker from the thread that made it. */
export function watchWorker(
  worker: WorkerLike,
  onMessage: (message: unknown) => void,
  onDeath: (error: Error) => void,
): void {
  if ("on" in worker) {
    (worker as NodeWorker)
      .on("message", onMessage)
      .on("error", (cause) => onDeath(new Error(`the worker failed: ${cause?.message ?? cause}`, { cause })))
      .on("exit", (code) => onDeath(new Error(`the worker ended with the exit code ${code}`)));
    return;
  }
  const webWorker = worker as Worker;
  webWorker.addEventListener("message", ({ data }) => onMessage(data));
  webWorker.addEventListener("error", ({ message }) =>
    onDeath(new Error(`the worker failed: ${message ?? "its script could not be loaded"}`)),
  );
}

/** The way from inside a worker to the thread that made it. */
export interface Parent {
  post(message: unknown): void;
  listen(onMessage: (message: unknown) => void): void;
}

export function connectToParent(): Parent {
  const port = nodeThreads()?.parentPort ?? ("WorkerGlobalScope" in globalThis ? globalThis : undefined);
  if (!port) throw new Error("serveStateMachine must be called inside a worker");
  return {
    post: (message) => (port as NodePort).postMessage(message),
    listen: (onMessage) => port.addEventListener("message", (event) => onMessage((event as MessageEvent).data)),
  };
}

// A browser has no event for the end of a worker, but it releases the locks that the worker held.

/** Holds a lock for the life of this Web Worker. Node and pages that are not secure contexts get none. */
export function holdLifeLock(onReady: (lock?: string) => void): void {
  if (nodeThreads() || !globalThis.navigator?.locks) return onReady();
  const lock = `qscxml-worker-${crypto.randomUUID()}`;
  const hold = (): Promise<never> => new Promise(() => onReady(lock));
  navigator.locks.request(lock, hold).catch(() => onReady());
}

export function whenLifeLockIsFree(lock: string, callback: () => void): void {
  navigator.locks.request(lock, callback).catch(() => {});
}
