// Makes the copies of sax and eventemitter3 that the `browser` field of package.json names.
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { type ModuleDeclaration, parse, type Statement } from "acorn";
import { buildSync, transformSync } from "esbuild";

/** sax asks for Node's `stream`, which bundlers trip on. */
export function buildSax(): void {
  buildSync({
    entryPoints: ["src/document/sax.ts"],
    bundle: true,
    format: "esm",
    alias: { stream: "./src/document/no-stream.ts" },
    banner: { js: "/*! sax, under https://blueoakcouncil.org/license/1.0.0 */" },
    outfile: "dist/document/sax.browser.js",
  });
}

/** A bundler can drop neither methods nor the wrapping of a CommonJS module, and they are half of eventemitter3. */
export function buildEmitter(): void {
  const main = createRequire(import.meta.url).resolve("eventemitter3");
  const source = readFileSync(main, "utf8");
  const textOf = ({ start, end }: Statement | ModuleDeclaration): string => source.slice(start, end);
  const isUnused = (statement: string): boolean =>
    /^EventEmitter\.(?!prototype\.(on|emit) )/.test(statement) || statement.includes("module.exports");
  const used = parse(source, { ecmaVersion: 5 })
    .body.map(textOf)
    .filter((statement) => !isUnused(statement));
  const { code } = transformSync([...used, "export { EventEmitter as Emitter };"].join("\n"), {
    format: "esm",
    treeShaking: true,
    mangleProps: /^_|^(fn|context|once)$/,
    // The letters that the engine uses most, which compress best.
    mangleCache: { fn: "t", context: "e", once: "s", _events: "t", _eventsCount: "e" },
  });
  const licence = readFileSync(main.replace(/index\.js$/, "LICENSE"), "utf8");
  writeFileSync("dist/core/emitter.browser.js", `/* Made from eventemitter3.\n\n${licence}*/\n${code}`);
}
