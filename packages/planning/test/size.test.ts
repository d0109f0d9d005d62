import { verify } from "@poi/bounds";
import { size, UnreachableRiskError } from "@poi/planning";
import fc from "fast-check";
import { expect, test } from "vitest";
import { assignments, loadsOf, overflowOf, seeded } from "./oracle.js";

function canFit({ rates, capacity, risk, slots }, machines) {
  for (const assignment of assignments(rates.length, machines, slots)) {
    if (overflowOf(loadsOf(rates, assignment, machines), capacity) <= risk) return true;
  }
  return false;
}

test("the number of machines agrees with brute force, and the proof verifies", async () => {
  const problems = fc.record({
    rates: fc.array(fc.integer({ min: 0, max: 20 }), { minLength: 1, maxLength: 6 }),
    capacity: fc.integer({ min: 20, max: 55 }),
    risk: fc.constantFrom(0.3, 0.01, 0.0001),
    slots: fc.constantFrom(undefined, undefined, 2, 3),
  });
  await fc.assert(
    fc.asyncProperty(problems, async (problem) => {
      const { rates, capacity, risk } = problem;
      if (overflowOf(rates, capacity) > risk) {
        await expect(size(problem)).rejects.toThrow(UnreachableRiskError);
        return;
      }
      const plan = await size(problem);
      const overflow = overflowOf(loadsOf(rates, plan.assignment, plan.machines), capacity);
      expect(overflow).toBeLessThanOrEqual(risk);
      expect(plan.overflowProbability).toBeCloseTo(overflow, 12);
      expect(canFit(problem, plan.machines - 1)).toBe(false);
      expect(plan.minimal).toBe(true);
      expect((await verify({ ...plan, rates })).status).toBe("verified");
    }),
    { seed: 3, numRuns: 150 },
  );
});

test("it saves the machine that the greedy rule wastes", async () => {
  const problem = { rates: [300, 300, 200, 200, 200], capacity: 690, risk: 0.001 };
  expect(await size(problem)).toMatchObject({ machines: 2, loads: [600, 600], minimal: true });
});

test("a run cut short still meets the risk, and claims no more than it proved", async () => {
  const problem = { rates: [300, 300, 200, 200, 200], capacity: 690, risk: 0.001 };
  const plan = await size({ ...problem, maxRounds: 0 });
  expect(plan).toMatchObject({ machines: 3, minimal: false });
  expect(plan.overflowProbability).toBeLessThanOrEqual(0.001);
});

test("an interrupted run on many jobs stops at the first count that fits", async () => {
  const random = seeded(5);
  const problem = { rates: Array.from({ length: 12_000 }, () => 20 + 80 * random()), capacity: 180, risk: 0.001 };
  const counts = new Set([problem.rates.length]);
  const onProgress = ({ enough }) => counts.add(enough);
  const hurried = await size({ ...problem, signal: AbortSignal.abort(), onProgress });
  const greedy = await size({ ...problem, maxRounds: 0 });
  expect([...counts]).toEqual([problem.rates.length, hurried.machines]);
  expect(hurried.machines).toBeLessThan(1.25 * greedy.machines);
  expect(hurried.minimal).toBe(false);
  expect(overflowOf(loadsOf(problem.rates, hurried.assignment, hurried.machines), 180)).toBeLessThanOrEqual(0.001);
});

test("thousands of jobs are sized with a proof", async () => {
  const random = seeded(4);
  const rates = Array.from({ length: 5000 }, () => -Math.log(random()));
  const plan = await size({ rates, capacity: 100, risk: 0.001 });
  const evenly = (machines) => new Array(machines).fill(rates.reduce((a, b) => a + b) / machines);
  expect(plan.minimal).toBe(true);
  expect(overflowOf(plan.loads, 100)).toBeLessThanOrEqual(0.001);
  expect(overflowOf(evenly(plan.machines - 1), 100)).toBeGreaterThan(0.001);
});

test("an unreachable risk comes with the least one and the jobs to blame", async () => {
  const rates = [1, 28, 0, 30, 2];
  const error = await size({ rates, capacity: 35, risk: 0.01 }).catch((thrown) => thrown);
  expect(error.leastRisk).toBeCloseTo(overflowOf(rates, 35), 12);
  expect(error.blame.map(({ job }) => job)).toEqual([3, 1]);
  expect(error.blame[0].overflowProbability).toBeCloseTo(overflowOf([30], 35), 12);
});

test("no jobs need one machine", async () => {
  expect(await size({ rates: [], capacity: 0, risk: 0.5 })).toMatchObject({ machines: 1, minimal: true });
});

test.each([{ risk: 0 }, { risk: 1 }, { capacity: -1 }, { capacity: NaN }, { slots: 0 }, { epsilon: 1 }])(
  "%j is refused by name",
  async (change) => {
    await expect(size({ rates: [1], capacity: 9, risk: 0.1, ...change })).rejects.toThrow(Object.keys(change)[0]);
  },
);
