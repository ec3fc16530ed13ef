import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { transformSync } from "esbuild";
import { median } from "./measure.js";
import { chartFile, compileChart } from "./ours.js";
import type { Timing } from "./race.js";
import { chart, toggleChart } from "./workloads.js";

/** One process varies by more than the contestants differ, so it takes many to tell them apart. */
const RUNS_PER_ROUND = 5;

const SCRIPTED = chart(
  `<datamodel><data id="n" expr="0"/></datamodel>
   <state id="a"><transition event="t" cond="n === 0" target="b"/></state><state id="b"/>`,
  "ecmascript",
);

const FIRST_EVENT = `machine.start();
machine.submitEvent("t");
QCoreApplication.processEvents();
console.log(machine.activeStateNames()[0]);`;

const XSTATE = `import { createActor, createMachine } from "xstate";
const actor = createActor(createMachine({ initial: "a", states: { a: { on: { t: "b" } }, b: { on: { t: "a" } } } }));
actor.start().send({ type: "t" });
console.log(actor.getSnapshot().value);`;

const loading = (file: string): string => `import { QCoreApplication, QScxmlStateMachine } from "qscxml";
const machine = QScxmlStateMachine.fromFile(${JSON.stringify(file)});
${FIRST_EVENT}`;

function compiled(): string {
  const source = compileChart("start-up", toggleChart);
  writeFileSync(source.replace(/ts$/, "js"), transformSync(readFileSync(source, "utf8"), { loader: "ts" }).code);
  return `import { QCoreApplication } from "qscxml/runtime";
import { Chart } from "./start-up.js";
const machine = new Chart();
${FIRST_EVENT}`;
}

function timeProcess(file: string): number {
  const start = performance.now();
  const output = execFileSync(process.execPath, [file], { encoding: "utf8" });
  if (output !== "b\n") throw new Error(`${file} did not take its event, and printed ${output}`);
  return performance.now() - start;
}

/** The milliseconds that a process needs to take one event, beyond those of an empty one. XState comes first. */
export function measureStartUp({ rounds }: Timing): [name: string, milliseconds: number][] {
  const toggleFile = chartFile("start-up", toggleChart);
  const programs = Object.entries({
    "Bare Node": 'console.log("b");',
    XState: XSTATE,
    Compiled: compiled(),
    Loaded: loading(toggleFile),
    "Loaded, with scripts": loading(chartFile("start-up-scripts", SCRIPTED)),
  }).map(([name, text], index) => {
    const file = join(dirname(toggleFile), `start-up-${index}.js`);
    writeFileSync(file, text);
    return { name, file, times: [] as number[] };
  });
  for (let round = 0; round < rounds * RUNS_PER_ROUND; round++) {
    for (const { file, times } of programs) times.push(timeProcess(file));
  }
  const [bare, ...others] = programs;
  return others.map(({ name, times }) => [name, median(times.map((time, run) => time - bare!.times[run]!))]);
}
