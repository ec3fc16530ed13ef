import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { projectDir } from "./needs.js";

/** The least that a program takes from XState. */
export const XSTATE_CORE = 'export { createActor, createMachine } from "xstate";';

/** A module and all that it imports, minified for browsers. */
export function bundle(contents: string, resolveDir = projectDir): string {
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    // An empty tsconfig, so that `qscxml` means the built package.
    tsconfigRaw: {},
  });
  return outputFiles[0]!.text;
}

export function gzippedSize(code: string): number {
  return gzipSync(code, { level: 9 }).length;
}
