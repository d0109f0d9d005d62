import { peel } from "@poi/rounding";
import fc from "fast-check";
import { expect, test } from "vitest";

const sum = (terms) => terms.reduce((total, term) => total + term, 0);
const ratesOf = (maxLength) =>
  fc.array(fc.nat(12), { minLength: 1, maxLength }).map((roots) => roots.map((n) => n * n).sort((a, b) => b - a));

/** The loads of every assignment, heaviest first. */
function everyPlan(rates, machines) {
  let plans = [Array(machines).fill(0)];
  for (const rate of rates) plans = plans.flatMap((loads) => loads.map((load, j) => loads.with(j, load + rate)));
  return plans.map((loads) => loads.sort((a, b) => b - a));
}

test("peeling goes on while the mean of the rest falls below the next job", () => {
  // 20 is below the first mean, 33, and above the second.
  expect(peel([100, 20, 4, 4, 2, 2], 4)).toEqual({ big: 2, machines: 2, meanLoad: 6 });
});

test("it agrees with Algorithm 1's loop in exact arithmetic", () => {
  fc.assert(
    fc.property(ratesOf(12), fc.integer({ min: 1, max: 14 }), (rates, machines) => {
      let big = 0;
      while (rates[big] * (machines - big) > sum(rates.slice(big))) big++;
      const meanLoad = sum(rates.slice(big)) / (machines - big);
      expect(peel(rates, machines)).toEqual({ big, machines: machines - big, meanLoad });
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test("Observations 17 and 18: the most level plans have the peeled jobs alone, and other loads in [μ/2, 2μ]", () => {
  fc.assert(
    fc.property(ratesOf(6), fc.integer({ min: 1, max: 4 }), (rates, machines) => {
      const { big, meanLoad } = peel(rates, machines);
      const plans = everyPlan(rates, machines);
      const costs = plans.map((loads) => sum(loads.map((load) => load * load)));
      const least = Math.min(...costs);
      for (const loads of plans.filter((_, plan) => costs[plan] === least)) {
        for (const rate of rates.slice(0, big)) {
          expect(loads).toContain(rate);
          loads.splice(loads.indexOf(rate), 1);
        }
        expect(loads[0]).toBeLessThanOrEqual(2 * meanLoad);
        expect(loads.at(-1)).toBeGreaterThanOrEqual(meanLoad / 2);
      }
    }),
    { seed: 2, numRuns: 200 },
  );
});

test("a job that equals the mean stays, however the sum is rounded", () => {
  for (const rate of [0.1, 0.7, 1 / 3, 1e-310]) {
    for (const jobs of [3, 10, 49, 100_000]) expect(peel(Array(jobs).fill(rate), jobs).big).toBe(0);
  }
});

test("a huge job does not swallow the rest", () => {
  expect(peel([1e15, 2 ** -20, 2 ** -20, 2 ** -20], 3)).toEqual({ big: 1, machines: 2, meanLoad: 1.5 * 2 ** -20 });
});

test("a machine is always left", () => {
  expect(peel([], 3)).toEqual({ big: 0, machines: 3, meanLoad: 0 });
  expect(peel([5, 3], 4)).toEqual({ big: 2, machines: 2, meanLoad: 0 });
  expect(peel([5, 3], 2)).toEqual({ big: 1, machines: 1, meanLoad: 3 });
  expect(peel([5, 3], 1)).toEqual({ big: 0, machines: 1, meanLoad: 8 });
});

test("unsorted or bad rates, and a bad number of machines, are refused", () => {
  for (const rates of [[1, 2], [-1], [NaN], [Infinity, 1]]) expect(() => peel(rates, 2)).toThrow(/rates\[0\] is/);
  for (const machines of [0, 1.5, NaN]) expect(() => peel([1], machines)).toThrow(/^machines must/);
});
