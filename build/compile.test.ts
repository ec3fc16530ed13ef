import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { compile } from "./compile.js";

const compilerOptions = {
  target: "es2022",
  module: "nodenext",
  lib: ["es2022"],
  types: [],
  strict: true,
  skipLibCheck: true,
  declaration: true,
  rootDir: "src",
  outDir: "dist",
};

/** Builds a project of one engine file and an entry point that exports `result`. */
function build(engine, entry = 'export { result } from "./machine/part.js";') {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "qscxml-build-")));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const files = {
    "package.json": '{ "type": "module" }',
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "src/machine/part.ts": engine,
    "src/index.ts": entry,
    "main.js": 'import { result } from "./dist/index.js"; console.log(JSON.stringify(result));',
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  compile(join(folder, "tsconfig.json"), [join(folder, "src/index.ts")]);
  return {
    result: JSON.parse(execFileSync(process.execPath, [join(folder, "main.js")], { encoding: "utf8" })),
    read: (name) => readFileSync(join(folder, "dist", name), "utf8"),
  };
}

test("shortens a member wherever it is named, but not in the declarations", () => {
  const { result, read } = build(
    "export interface Point { across: number; down?: number; twice(): number }",
    `import type { Point } from "./machine/part.js";
    class Origin implements Point { across = 0; own = 1; twice() { return this.across; } }
    const across = 2;
    const point: Point = { across, down: 3, twice() { return this.across * 2; } };
    const { down = 0, across: x } = point;
    const typed: Point["across"] = point["across"];
    export const result: unknown = [point, new Origin(), down, x, typed, point?.twice(), "down" in point, "across"];`,
  );
  expect(result).toEqual([{ t: 2, e: 3 }, { t: 0, own: 1 }, 3, 2, 2, 4, true, "across"]);
  expect(read("machine/part.d.ts")).toContain("across: number");
});

test("keeps the names of what is exported, tagged, inherited from such a type, or outside the engine", () => {
  const { result } = build(
    `export interface Public { size: number }
    export interface Extended extends Public { weight: number }
    /** @stableNames */
    export interface Stored { weight: number }`,
    `import type { Extended, Stored } from "./machine/part.js";
    export type { Public } from "./machine/part.js";
    interface Elsewhere { weight: number }
    export const result: unknown = [{ size: 1, weight: 2 }, { weight: 3 }, { weight: 4 }] satisfies [Extended, Stored, Elsewhere];`,
  );
  expect(result).toEqual([{ size: 1, t: 2 }, { weight: 3 }, { weight: 4 }]);
});

test("has enough names for a large class", () => {
  const members = Array.from({ length: 120 }, (_, index) => `member${index} = ${index};`);
  const { result } = build(`class Large { ${members.join(" ")} } export const result: object = new Large();`);
  expect(Object.values(result)).toEqual([...members.keys()]);
});

test.each([
  ["const made = { across: 1 }; export const result: Point = made;", /do not fit[^]*part\.ts\(2,/],
  ["const loose: any = { across: 1 }; export const result: Point = loose;", /part\.ts:2: 'across' may be internal/],
  ["export const result = (point: Point) => (point as any).across;", /part\.ts:2: 'across' may be internal/],
  ["export const result: Point = {};", /The source has errors[^]*'across' is missing/],
])("refuses %s", (code, message) => {
  expect(() => build(`interface Point { across: number }\n${code}`)).toThrow(message);
});
