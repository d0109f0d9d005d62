import { expectedMax, expectedPeak, peakOverflowProbability, peakQuantile, poissonLogCdf } from "@poi/prob";
import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose } from "./direct.js";

/** The definition: a sum over every value that the peak can take, from `deviations` below the fullest machine. */
function bySteps(loads, capacities, deviations = 10) {
  const floor = Math.max(0, ...loads.map((load, j) => (load - deviations * Math.sqrt(load)) / capacities[j]));
  const levels = new Set([floor]);
  loads.forEach((load, j) => {
    for (let k = Math.ceil(floor * capacities[j]); k < load + 10 * Math.sqrt(load) + 40; k++)
      levels.add(k / capacities[j]);
  });
  const steps = Float64Array.from(levels).sort();
  let sum = 0;
  for (let i = 0; i + 1 < steps.length; i++) {
    const between = (steps[i] + steps[i + 1]) / 2;
    const logCdf = loads.reduce((total, load, j) => total + poissonLogCdf(between * capacities[j], load), 0);
    sum -= (steps[i + 1] - steps[i]) * Math.expm1(logCdf);
  }
  return floor + sum;
}

const machine = fc.record({ capacity: fc.constantFrom(0.1, 1, 1.1, 1.5, 2, 3.7, 49), fill: fc.nat(40) });
const fleet = fc.array(machine, { minLength: 1, maxLength: 6 });

test("the expected peak is the sum over every value that it can take", () => {
  fc.assert(
    fc.property(fleet, fc.constantFrom(1e-7, 0.02, 1, 30, 900), (machines, level) => {
      const capacities = machines.map(({ capacity }) => capacity);
      const loads = machines.map(({ capacity, fill }) => (fill === 0 ? 0 : capacity * level * (0.8 + fill / 100)));
      expectClose(expectedPeak(loads, capacities), bySteps(loads, capacities), 1e-11);
    }),
    { seed: 1, numRuns: 150 },
  );
});

test.each([
  ["interpolated steps", [2e5, 3.001e5, 2.002e5], [1, 1.5, 1]],
  ["smoothed steps on lattices that coincide", [4.1e6, 8.2e6, 8.201e6], [1, 2, 2]],
  ["a small machine beside a smoothed one", [1e7, 2, 990], [1e7, 2, 1000]],
])("large means keep ten digits: %s", (_, loads, capacities) => {
  expectClose(expectedPeak(loads, capacities), bySteps(loads, capacities), 1e-10);
});

test("at a mean of 1e14 the peak of two machines is that of two normal laws", () => {
  const spread = Math.sqrt(1e14 + 3e14 / 9);
  expectClose(expectedPeak([1e14, 3e14], [1, 3]) - 1e14, spread / Math.sqrt(2 * Math.PI), 1e-6);
});

test("one capacity only scales the expected maximum", () => {
  expect(expectedPeak([3, 0, 7.5], [2, 9, 2])).toBe(expectedMax([3, 7.5]) / 2);
});

test("a quantile is the least level that is passed seldom enough", () => {
  fc.assert(
    fc.property(fleet, fc.constantFrom(0.01, 0.5, 0.99), (machines, p) => {
      const capacities = machines.map(({ capacity }) => capacity);
      const loads = machines.map(({ capacity, fill }) => capacity * fill);
      const level = peakQuantile(p, loads, capacities);
      expect(peakOverflowProbability(level, loads, capacities)).toBeLessThanOrEqual(1 - p);
      expect(peakOverflowProbability(level * (1 - 1e-12) - 1e-12, loads, capacities)).toBeGreaterThan(1 - p);
    }),
    { seed: 2 },
  );
});

test("a count on the level is within it, though the level times the capacity rounds below", () => {
  expect((1 / 49) * 49).toBeLessThan(1);
  expectClose(peakOverflowProbability(1 / 49, [1], [49]), 1 - 2 / Math.E, 1e-12);
});

test("a capacity that is missing or not above 0 is refused", () => {
  expect(() => expectedPeak([1, 2], [1])).toThrow(/one entry for each load/);
  expect(() => expectedPeak([1, 2], [1, 0])).toThrow(/capacities\[1\]/);
});
