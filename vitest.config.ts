import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { defineConfig, type Plugin } from "vitest/config";

const source = fileURLToPath(new URL("src", import.meta.url));
const built = fileURLToPath(new URL("dist", import.meta.url));

/** The build renames members, so `npm test` gives the tests what is shipped in place of each source file. */
const builtFiles: Plugin = {
  name: "built-files",
  enforce: "pre",
  async resolveId(specifier, importer, options) {
    const resolved = await this.resolve(specifier, importer, options);
    if (!resolved?.id.startsWith(source)) return resolved;
    const file = built + resolved.id.slice(source.length).replace(/\.ts$/, ".js");
    return existsSync(file) ? file : resolved;
  },
};

export default defineConfig(({ mode }) => ({
  plugins: mode === "built" ? [builtFiles] : [],
  resolve: {
    alias: [
      { find: /^qscxml$/, replacement: `${source}/index.ts` },
      { find: /^qscxml\/(\w+)$/, replacement: `${source}/$1/index.ts` },
    ],
  },
  test: {
    include: ["{src,build,examples,compat-tests,api-docs}/**/*.test.ts"],
    // The default leaves a core idle, which on two cores doubles the time.
    maxWorkers: "100%",
    // Only a guard against hangs: no test measures time, and some start a compiler or a browser.
    testTimeout: 180_000,
    hookTimeout: 300_000,
    env: { QT_LOGGING_RULES: "scxml.statemachine.debug=false" },
  },
}));
