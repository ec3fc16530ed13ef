import { resolve } from "node:path";
import { createUnplugin, type UnpluginBuildContext, type UnpluginContext } from "unplugin";
import type { SourceMap } from "../codegen/source-map.js";
import { HANDLED_ID, type LoadedModule, loadModule } from "./load-module.js";
import type { ScxmlPluginOptions } from "./options.js";
import { DevelopmentServer, resolveWorkerScript } from "./vite-server.js";

type Context = UnpluginBuildContext & UnpluginContext;

/** What a `load` or `transform` hook returns. `moduleType` and `moduleSideEffects` are for Rollup and Vite. */
interface HookResult {
  code: string;
  map?: SourceMap;
  moduleType?: "js";
  moduleSideEffects?: true | null;
}

const NO_MAP: SourceMap = { version: 3, names: [], sources: [], sourcesContent: [], mappings: "" };

/** Reports to the bundler, and returns the result of a `load` or `transform` hook. */
function handOver(context: Context, loaded: LoadedModule): HookResult {
  for (const file of loaded.files.slice(1)) context.addWatchFile(file);
  for (const warning of loaded.warnings) context.warn(warning);
  if ("error" in loaded) {
    context.error(loaded.error);
    // Under webpack and esbuild `error` returns. Code without `export` keeps them from blaming the importers too.
    return { code: `throw new Error(${JSON.stringify(loaded.error.message)});` };
  }
  const isResource = loaded.files[0]!.endsWith(".qrc");
  return { code: loaded.code, map: loaded.map ?? NO_MAP, moduleType: "js", moduleSideEffects: isResource || null };
}

/**
 * The plugin for every bundler. Each entry gives out one form of it. A `.qrc` is imported only for its effect, so each
 * bundler is told to keep it, whatever the `sideEffects` of its package say.
 */
export const plugin = createUnplugin<Required<ScxmlPluginOptions>, false>((options) => {
  const server = new DevelopmentServer(options);
  let isServing = false;
  return {
    name: "qscxml",
    enforce: "pre",
    loadInclude: (id) => HANDLED_ID.test(id) && !isServing,
    // Not `transform`: a bundler could not read a chart that is not UTF-8.
    load(id) {
      return handOver(this, loadModule(id, options));
    },
    esbuild: {
      onLoadFilter: /\.(scxml|qrc)$/,
      setup: (build) =>
        build.onResolve({ filter: /^\.\.?\/.*\.qrc$/ }, ({ resolveDir, path }) => ({
          path: resolve(resolveDir, path),
          sideEffects: true,
        })),
    },
    webpack(compiler: { options: { module: { rules: object[] } } }) {
      // Unplugin's rule would also take `new URL("a.scxml", import.meta.url)`, which asks for the file itself.
      Object.assign(compiler.options.module.rules[0]!, { dependency: { not: ["url"] }, resourceQuery: /^$/ });
      compiler.options.module.rules.push({ test: /\.qrc$/, sideEffects: true });
    },
    vite: {
      configResolved: ({ command }) => void (isServing = command === "serve"),
      configureServer: (viteServer) => server.attach(viteServer),
      resolveId: resolveWorkerScript,
      watchChange: (file) => server.fileChanged(file),
      // The server reads the file first, and so applies `server.fs.allow`.
      transform(_text, id) {
        return HANDLED_ID.test(id) && isServing ? handOver(this as never, server.load(id)) : null;
      },
    },
  };
});
