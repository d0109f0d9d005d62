import { expect, test } from "vitest";
import { NODE_MATH } from "../src/node-math.js";

function* trialArguments() {
  yield* [0, 1, 2, Infinity, NaN, Number.MIN_VALUE, Number.MAX_VALUE, 709.782712893384, 745.1332191019411];
  let state = 1;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  // The functions change formula near these.
  const seams = [
    0.5,
    1,
    2,
    3,
    Math.LN2 / 2,
    1.5 * Math.LN2,
    56 * Math.LN2,
    Math.SQRT2,
    Math.SQRT2 - 1,
    1 - Math.SQRT1_2,
  ];
  for (let trial = 0; trial < 100_000; trial++) {
    yield* [3 * random(), 750 * random(), 2 ** (130 * random() - 65), 2 ** (2100 * random() - 1075)];
    yield seams[trial % seams.length] * (1 + (random() - 0.5) * 2 ** (-14 - 20 * random()));
  }
}

test.each(Object.keys(NODE_MATH))("%s gives the same bits as Node's own", (name) => {
  const misses = [];
  for (const size of trialArguments()) {
    for (const x of [size, -size]) if (!Object.is(NODE_MATH[name](x), Math[name](x))) misses.push(x);
  }
  expect(misses.slice(0, 10)).toEqual([]);
});
