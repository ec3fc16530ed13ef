// Builds `dist/`.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { buildEmitter, buildSax } from "./browser-files.js";
import { compile } from "./compile.js";

const manifest = JSON.parse(readFileSync("package.json", "utf8")) as { exports: Record<string, { default?: string }> };
const entryPoints = Object.values(manifest.exports).flatMap((entry) =>
  entry.default ? resolve(entry.default.replace(/^\.\/dist\/(.*)\.js$/, "src/$1.ts")) : [],
);

compile(resolve("tsconfig.build.json"), entryPoints);
buildSax();
buildEmitter();
