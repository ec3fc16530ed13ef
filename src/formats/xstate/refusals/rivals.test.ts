import fc from "fast-check";
import { expect, test } from "vitest";
import { Compilation } from "../../../compiler/compilation.js";
import { linkChart } from "../../../compiler/link.js";
import { SCXML } from "../../../document/index.js";
import { chart } from "../../../testing/rig.js";
import { matchesEvent } from "../../../scxml/events/descriptors.js";
import { partsOf } from "../../../scxml/table-data.js";
import { areSelectedDifferently, findRivals } from "./rivals.js";

const { state } = fc.letrec((tie) => ({
  transition: fc.record({
    event: fc.constantFrom("", "a", "a.b", "c", "*", "c a.b"),
    target: fc.nat(30),
    acts: fc.boolean(),
  }),
  state: fc.record({
    name: fc.constantFrom("state", "parallel"),
    transitions: fc.array(tie("transition"), { maxLength: 2 }),
    children: fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie("state"), { minLength: 2, maxLength: 3 })),
  }),
}));

function toXml(top) {
  let count = 0;
  const write = ({ name, transitions, children }) => {
    const own = transitions.map(
      ({ event, target, acts }) =>
        `<transition event="${event}" target="@${target}">${acts ? "<log/>" : ""}</transition>`,
    );
    return `<${name} id="s${count++}">${own.join("")}${children.map(write).join("")}</${name}>`;
  };
  return chart(write(top).replace(/@(\d+)/g, (_, target) => (target % 3 ? `s${target % count}` : "")));
}

/** No list of descriptors stands for eventless. */
const canShareEvent = (first, second) =>
  first && second ? first.some((a) => second.some((b) => matchesEvent(a, b) || matchesEvent(b, a))) : first === second;

test("finds a rival for exactly the transitions for which comparing all pairs does", () => {
  let found = 0;
  for (const top of fc.sample(fc.noBias(state), { seed: 3, numRuns: 400 })) {
    const compilation = new Compilation();
    const plan = partsOf(
      linkChart(compilation.compileDocument(SCXML.parse(toXml(top)), ""), compilation.dialect),
    ).plan();
    const all = plan.states.flatMap(({ row }) => row.transitions ?? []).map((index) => plan.transitions[index]);
    const expected = all.filter((second, index) =>
      all
        .slice(0, index)
        .some((first) => canShareEvent(first.row.events, second.row.events) && areSelectedDifferently(first, second)),
    );
    expect(
      [...findRivals(all).keys()].map(({ index }) => index),
      toXml(top),
    ).toEqual(expected.map(({ index }) => index));
    found += expected.length;
  }
  expect(found).toBeGreaterThan(200);
});
