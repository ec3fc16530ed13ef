import { readFileSync } from "node:fs";
import { join } from "node:path";
import { bundle, gzippedSize, XSTATE_CORE } from "../support/bundle.js";
import { projectDir } from "../support/needs.js";
import { compileChart, trafficLightChart } from "./ours.js";

export function measureSizes(): [name: string, bytes: number][] {
  const compiled = (name: string, scxml: string): string =>
    `export * from ${JSON.stringify(compileChart(name, scxml))};`;
  const mediaPlayer = readFileSync(join(projectDir, "examples/media-player/media-player.scxml"), "utf8");
  const modules = {
    "The compiled traffic light with its runtime": compiled("traffic-light", trafficLightChart()),
    "XState's `createMachine` and `createActor`": XSTATE_CORE,
    "The compiled media player, with the ECMAScript model": compiled("media-player", mediaPlayer),
    "`QScxmlStateMachine` from `qscxml`, with the parsers": 'export { QScxmlStateMachine } from "qscxml";',
  };
  return Object.entries(modules).map(([name, contents]) => [name, gzippedSize(bundle(contents))]);
}
