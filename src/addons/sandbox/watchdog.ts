import type { Context, Script } from "node:vm";

let runner: { script: Script; context: Context } | undefined;

/**
 * Calls `work`, and on Node tears it down after `timeout` milliseconds, throwing. QuickJS looks at the clock only
 * between a script's own steps, so nothing else can end a long call of a built-in function. Browsers have no such
 * means.
 */
export function withWatchdog<Result>(timeout: number, work: () => Result): Result {
  // Not an import, which bundlers would have to resolve for the browser.
  const vm = globalThis.process?.getBuiltinModule?.("node:vm");
  if (!vm) return work();
  const { script, context } = (runner ??= { script: new vm.Script("work()"), context: vm.createContext() });
  context.work = work;
  try {
    return script.runInContext(context, { timeout: Math.ceil(timeout) }) as Result;
  } finally {
    context.work = undefined;
  }
}
