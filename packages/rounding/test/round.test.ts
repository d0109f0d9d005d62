import { lift, peel, roundAssignment, roundedSizes, roundJobs } from "@poi/rounding";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const RUNS = { seed: 14, numRuns: 400 };
const NOISE = 1 + 1e-12;

/** Peeled jobs over many scales, with the δ of a demonstration, of Algorithm 1 and of the dynamic program. */
const instances = fc
  .record({
    draws: fc.array(fc.oneof(fc.nat(1000), fc.nat(30), fc.nat(3)), { minLength: 1, maxLength: 80, size: "max" }),
    scale: fc.constantFrom(1e-9, 0.37, 1, 1e9),
    machines: fc.integer({ min: 1, max: 6 }),
    delta: fc.constantFrom(0.9, 0.3, 0.2, 0.1, 1 / 49, 1e-4, 1e-9, 1e-19),
  })
  .map(({ draws, scale, machines, delta }) => {
    const rates = draws.map((draw) => draw * scale).sort((a, b) => b - a);
    const peeled = peel(rates, machines);
    return { ...peeled, jobs: rates.slice(peeled.big), delta };
  })
  .filter(({ meanLoad }) => meanLoad > 0)
  .map((instance) => ({ ...instance, rounding: roundJobs(instance.jobs, instance.meanLoad, instance.delta) }));

const picks = fc.array(fc.nat(59), { minLength: 80, maxLength: 80 });

function loadsOf(sizes, assignment, machines) {
  expect(assignment).toHaveLength(sizes.length);
  const loads = new Array(machines).fill(0);
  sizes.forEach((size, job) => (loads[assignment[job]] += size));
  expect(Object.keys(loads)).toHaveLength(machines);
  return loads;
}

const inUnits = (rounding) => roundedSizes(rounding).map((size) => size * rounding.step);

describe("Algorithm 2", () => {
  test("gives the sizes worked by hand for μ = 25 and δ = 1/5", () => {
    // The step is 1 and the powers are 5, 6, 7.2, 8.64, 10.37, 12.44, 14.93, 17.92, 21.5 and 25.8.
    const { types, large, blocks, step } = roundJobs([25, 13, 12.5, 6.1, 6, 5, 4, 1.5, 0], 25, 0.2);
    expect({ large, blocks, step }).toEqual({ large: 6, blocks: 2, step: 1 });
    expect(types.map(({ size, count }) => `${count}×${size}`)).toEqual(["1×26", "2×15", "1×8", "1×6", "3×5"]);
  });

  test("takes δ down to the inverse of a whole number, and no further", () => {
    expect([0.3, 0.9, 1 / 49].map((delta) => roundJobs([1], 1, delta).delta)).toEqual([1 / 4, 1 / 2, 1 / 49]);
  });

  test("makes few sizes, each a whole number of steps and just above its job", () => {
    fc.assert(
      fc.property(instances, ({ jobs, machines, rounding }) => {
        const { delta, types, large, blocks } = rounding;
        for (const { size } of types) {
          expect(Number.isInteger(size)).toBe(true);
          expect(size * delta * NOISE).toBeGreaterThanOrEqual(1);
          expect(size * delta ** 2).toBeLessThanOrEqual(2);
        }
        expect(new Set(types.map(({ size }) => size)).size).toBe(types.length);
        expect(types.length).toBeLessThanOrEqual(2 + Math.log(1 / delta) / Math.log1p(delta));
        expect(large + blocks).toBeLessThanOrEqual(Math.min(jobs.length, machines / delta + 1));
        for (const [job, size] of inUnits(rounding).subarray(0, large).entries()) {
          expect(size * NOISE).toBeGreaterThanOrEqual(jobs[job]);
          expect(size).toBeLessThanOrEqual(jobs[job] * (1 + 2 * delta) * NOISE);
        }
      }),
      RUNS,
    );
  });

  test.each([
    [[1, 2], 5, 0.1, /sizes\[1\] is 2/],
    [[6], 5, 0.1, /sizes\[0\] is 6/],
    [[NaN], 5, 0.1, /sizes\[0\] is NaN/],
    [[0], 0, 0.1, /meanLoad/],
    [[1], 5, 1, /delta/],
    [[1], 5, 0, /delta/],
  ])("refuses %j with μ = %d and δ = %d", (sizes, meanLoad, delta, message) => {
    expect(() => roundJobs(sizes, meanLoad, delta)).toThrow(message);
  });
});

describe("Lemma 14", () => {
  function expectWithinLemma(after, before, { meanLoad, rounding: { delta } }, growth) {
    after.forEach((load, j) => {
      expect(load).toBeLessThanOrEqual((before[j] * growth + delta * meanLoad) * NOISE);
      if (before[j] >= meanLoad / 2) expect(load).toBeLessThanOrEqual(before[j] * (1 + 5 * delta) * NOISE);
    });
  }

  test("any assignment of the jobs has a rounded one with loads within 1+5δ", () => {
    fc.assert(
      fc.property(instances, picks, (instance, picked) => {
        const { jobs, machines, rounding } = instance;
        const assignment = jobs.map((_, job) => picked[job] % machines);
        const rounded = loadsOf(inUnits(rounding), roundAssignment(rounding, assignment, machines), machines);
        expectWithinLemma(rounded, loadsOf(jobs, assignment, machines), instance, 1 + 2 * rounding.delta);
      }),
      RUNS,
    );
  });

  test("any assignment of the rounded jobs lifts to one with loads within 1+5δ", () => {
    fc.assert(
      fc.property(instances, picks, (instance, picked) => {
        const { jobs, machines, rounding } = instance;
        const sizes = inUnits(rounding);
        const rounded = sizes.map((_, job) => picked[job] % machines);
        const lifted = loadsOf(jobs, lift(rounding, rounded, machines), machines);
        expectWithinLemma(lifted, loadsOf(sizes, rounded, machines), instance, 1);
      }),
      RUNS,
    );
  });

  test("the factor fails for a load far below μ/2", () => {
    const jobs = [1, 0.99, 0.01];
    const rounding = roundJobs(jobs, 1, 0.1);
    const [, light] = loadsOf(inUnits(rounding), roundAssignment(rounding, [0, 0, 1], 2), 2);
    expect(light / 0.01).toBeGreaterThan(1 + 5 * 0.1);
  });

  test("an assignment of the wrong length or to a missing machine is refused", () => {
    const rounding = roundJobs([1, 1], 1, 0.5);
    expect(() => lift(rounding, [0], 2)).toThrow(/2 jobs, got 1/);
    expect(() => roundAssignment(rounding, [0, 2], 2)).toThrow(/machine 2/);
  });
});
