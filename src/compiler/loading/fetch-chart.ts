import { wrongArgument } from "../../core/arguments.js";
import { LONGEST_TIMEOUT } from "../../core/event-loop/host.js";
import { isResourceName } from "../../core/resources/registry.js";
import type { UrlOptions } from "../../scxml/options.js";
import { Compilation } from "../compilation.js";
import type { CompiledChart } from "../structure.js";
import { resolveName } from "./paths.js";

type Download = { bytes: Uint8Array; url: string } | { reason: string };
type Fetched = [Compilation, CompiledChart | undefined];

const DEFAULT_TIMEOUT = 30_000;

/** Stops reading once there is more than `limit`, which the compiler then refuses. */
async function download(url: string, limit: number, signal: AbortSignal): Promise<Download> {
  try {
    const response = await fetch(url, { signal });
    const reader = response.body?.getReader();
    const chunks: Uint8Array<ArrayBuffer>[] = [];
    for (let size = 0, chunk; response.ok && size <= limit && (chunk = (await reader?.read())?.value);) {
      chunks.push(chunk);
      size += chunk.length;
    }
    await reader?.cancel();
    if (!response.ok) return { reason: `the server answered ${response.status} ${response.statusText}`.trim() };
    return { bytes: new Uint8Array(await new Blob(chunks).arrayBuffer()), url: response.url || url };
  } catch (error) {
    const { message, cause } = (signal.aborted ? signal.reason : error) as Error;
    return { reason: cause instanceof Error ? `${message}: ${cause.message}` : message };
  }
}

/** The compiler is synchronous, so it runs again each time that it has asked for files which are not here yet. */
async function fetchWithSources(address: string, options: UrlOptions, signal: AbortSignal): Promise<Fetched> {
  let compilation = new Compilation(options);
  if (signal.aborted) return [compilation, compilation.refuseFile(address, (signal.reason as Error).message)];
  if (isResourceName(address)) return [compilation, compilation.compileFile(address)];
  const { documentSize } = compilation.limits;
  const base = globalThis.document?.baseURI ?? globalThis.location?.href;
  const href = URL.canParse(address, base) ? new URL(address, base).href : address;
  // Node does not fetch files, and `new URL(name, import.meta.url)` should work there as it does in a page.
  if (href.startsWith("file:") && !base) return [compilation, compilation.compileFile(resolveName(href, ""))];
  const main = await download(href, documentSize, signal);
  if ("reason" in main) return [compilation, compilation.refuseFile(address, main.reason)];

  const downloads = new Map<string, Download>();
  for (;;) {
    const wanted = new Set<string>();
    const load = (name: string, baseDir: string, errors: string[]): Uint8Array | undefined => {
      const url = resolveName(name, baseDir);
      const found = downloads.get(url);
      if (found && "bytes" in found) return found.bytes;
      if (found) errors.push(found.reason);
      else if (!isResourceName(url)) wanted.add(url);
      return undefined;
    };
    compilation = new Compilation({ ...options, loader: options.loader ?? { load } });
    const chart = compilation.compileData(main.bytes, main.url);
    if (wanted.size === 0) return [compilation, chart];
    await Promise.all([...wanted].map(async (url) => downloads.set(url, await download(url, documentSize, signal))));
  }
}

/** Throws for a `signal` or a `timeout` that cannot be honoured. */
export function checkUrlOptions(options: UrlOptions): void {
  if (typeof options !== "object" || !options) wrongArgument("options", "an object", options);
  const { signal, timeout = DEFAULT_TIMEOUT } = options;
  if (signal !== undefined && typeof signal?.addEventListener !== "function")
    wrongArgument("options.signal", "an AbortSignal", signal);
  if (typeof timeout !== "number" || !(timeout > 0)) wrongArgument("options.timeout", "a positive number", timeout);
}

/** Fetches and compiles a chart and the files that it names, unless the signal or the time-out comes first. */
export async function fetchChart(address: string, options: UrlOptions): Promise<Fetched> {
  checkUrlOptions(options);
  const { signal, timeout = DEFAULT_TIMEOUT } = options;
  const controller = new AbortController();
  const cancel = (): void => controller.abort(new Error("the loading was cancelled", { cause: signal!.reason }));
  const expire = (): void => controller.abort(new Error(`the loading took more than ${timeout} ms (options.timeout)`));
  const timer = timeout <= LONGEST_TIMEOUT ? setTimeout(expire, timeout) : undefined;
  if (signal?.aborted) cancel();
  signal?.addEventListener("abort", cancel);
  try {
    return await fetchWithSources(address, options, controller.signal);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", cancel);
  }
}
