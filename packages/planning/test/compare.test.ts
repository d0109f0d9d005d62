import { compare, graham, hashing, roundRobin } from "@poi/planning";
import fc from "fast-check";
import { expect, test } from "vitest";
import { expectedMaxOf, loadsOf } from "./oracle.js";

test("Graham's rule puts each job on a lightest machine", () => {
  fc.assert(
    fc.property(fc.array(fc.nat(50)), fc.integer({ min: 1, max: 6 }), (rates, machines) => {
      const loads = new Array(machines).fill(0);
      graham(rates, machines).forEach((machine, job) => {
        expect(loads[machine]).toBe(Math.min(...loads));
        loads[machine] += rates[job];
      });
    }),
    { seed: 1 },
  );
});

test("round robin deals the jobs in turn", () => {
  expect([...roundRobin(5, 3)]).toEqual([0, 1, 2, 0, 1]);
});

test("hashing depends on the name alone, and spreads names as chance would", () => {
  const names = Array.from({ length: 64_000 }, (_, index) => `shard-${index}`);
  const assignment = hashing(names, 64);
  expect(hashing(names.toReversed(), 64).reverse()).toEqual(assignment);
  const counts = loadsOf(new Array(names.length).fill(1), assignment, 64);
  const chiSquared = counts.reduce((sum, count) => sum + (count - 1000) ** 2 / 1000, 0);
  // The 0.1% and 99.9% points with 63 degrees of freedom.
  expect(chiSquared).toBeGreaterThan(33.9);
  expect(chiSquared).toBeLessThan(103.5);
});

test("each method is valued on the same jobs, against one bound", async () => {
  const rates = [2, 30, 2, 30, 20, 20, 20];
  const names = [..."abcdefg"];
  const { plan, methods } = await compare({ rates, names, machines: 2 });
  const expected = {
    poi: [62, 62],
    lpt: [70, 54],
    graham: [54, 70],
    "round-robin": [44, 80],
    hashing: loadsOf(rates, hashing(names, 2), 2),
  };
  expect(methods.map(({ method }) => method)).toEqual(Object.keys(expected));
  for (const { method, expectedMaxLoad, largestMeanLoad, gap } of methods) {
    expect(expectedMaxLoad).toBeCloseTo(expectedMaxOf(expected[method]), 9);
    expect(largestMeanLoad).toBe(Math.max(...expected[method]));
    expect(gap).toBeCloseTo(expectedMaxLoad / plan.lowerBound - 1, 12);
  }
});

test("the rules that depend on order take the jobs in their turns", async () => {
  const { methods } = await compare({ rates: [4, 3, 1], turns: [2, 0, 1], machines: 2 });
  const loadsBy = Object.fromEntries(methods.map(({ method, loads }) => [method, [...loads]]));
  expect([loadsBy.graham, loadsBy["round-robin"]]).toEqual([
    [3, 5],
    [7, 1],
  ]);
});

test("bad input is refused", async () => {
  expect(() => hashing(["a"], 0)).toThrow("machines");
  await expect(compare({ rates: [1, 2], turns: [1, 1], machines: 2 })).rejects.toThrow("turns");
  expect(() => graham([-1], 2)).toThrow("rate of job 0");
  await expect(compare({ rates: [1, 2], names: ["a"], machines: 2 })).rejects.toThrow("2 rates but 1 names");
});
