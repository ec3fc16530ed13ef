import { expect, it } from "vitest";
import { copyVariant, isSameVariant } from "./plain-values.js";

it("copies plain objects and arrays, and passes all else by reference", () => {
  const original = { list: [{ n: 1 }], date: new Date(0), call() {} };
  const copy = copyVariant(original);
  expect(copy).toEqual(original);
  expect([copy.list[0] === original.list[0], copy.date === original.date, copy.call === original.call]).toEqual([
    false,
    true,
    true,
  ]);
});

it("copies cycles and a key named __proto__", () => {
  const original = JSON.parse('{"__proto__": {"polluted": true}}');
  original.self = original;
  const copy = copyVariant(original);
  expect([copy.self === copy, copy.polluted, Object.keys(copy)]).toEqual([true, undefined, ["__proto__", "self"]]);
});

it("compares by value", () => {
  expect([isSameVariant({ a: [1] }, { a: [1] }), isSameVariant({ a: [1] }, { a: [2] }), isSameVariant([], {})]).toEqual(
    [true, false, false],
  );
});
