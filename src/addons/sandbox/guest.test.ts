// The code that runs inside QuickJS is kept as text, where `npm run lint` cannot see it.
import js from "@eslint/js";
import { Linter } from "eslint";
import { expect, it } from "vitest";
import { GUEST_GRAPH_SOURCE } from "./guest-graph.js";
import { GUEST_SOURCE } from "./guest.js";

it.each([
  ["the guest", GUEST_SOURCE],
  ["the guest's part of snapshots", GUEST_GRAPH_SOURCE],
])("%s passes the recommended lint rules, and names nothing that the language lacks", (_name, source) => {
  const problems = new Linter().verify(`(${source})`, [
    js.configs.recommended,
    { languageOptions: { sourceType: "script" } },
  ]);
  expect(problems.map(({ line, message }) => `${message} ${source.split("\n")[line - 1].trim()}`)).toEqual([]);
});
