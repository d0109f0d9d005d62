import { expectedMax, transitionPoint2, transitionPoint3, transitionPoint4 } from "@poi/prob";
import { solve } from "@poi/ptas";
import { roundedSizes, roundJobs } from "@poi/rounding";
import { describe, expect, test } from "vitest";
import { allLoads, atMost, least, loadsOf, sum } from "../brute-force.js";

const MACHINES = 4;
const DELTA = 0.2;

/** Twelve jobs with mean load 1 that greedy placement gets wrong. None is pooled, so a plan shows its rounded loads. */
const SHAPE = [56, 50, 42, 41, 34, 33, 30, 25, 23, 23, 22, 21].map((size) => size / 100);
const SIZES = roundedSizes(roundJobs(SHAPE, 1, DELTA));
const PROFILES = allLoads(SIZES, MACHINES);

async function run(forceCase, backend, meanLoad, shape = SHAPE) {
  const rates = shape.map((size) => size * meanLoad);
  const options = { method: "paper", delta: DELTA, forceCase, backend, timeLimitSeconds: Infinity } as const;
  const plan = await solve({ rates, machines: MACHINES, ...options });
  expect(plan.paper).toMatchObject({ case: forceCase, forced: true, roundingDelta: DELTA });
  expect(plan.certificate.kind).not.toBe("theorem");
  expect(plan.assignment).toHaveLength(12);
  expect([...plan.assignment].every((machine) => machine >= 0 && machine < MACHINES)).toBe(true);
  expect(plan.expectedMaxLoad / expectedMax(loadsOf(rates, plan.assignment, MACHINES))).toBeCloseTo(1, 9);
  const inUnits = (steps) => steps.map((load) => load * DELTA ** 2 * meanLoad);
  return { paper: plan.paper, loads: inUnits(loadsOf(SIZES, plan.assignment, MACHINES)), all: PROFILES.map(inUnits) };
}

function expectLeast(measure, { loads, all }) {
  const values = all.map(measure);
  expect(measure(loads) / least(values)).toBeCloseTo(1, 7);
  expect(values.some((value) => value > 1.001 * measure(loads))).toBe(true);
}

describe.each(["highs", "glpk", "jslp"] as const)("on 12 jobs and 4 machines with δ = 0.2 and %s", (backend) => {
  test.each([1, 3] as const)("Case %d has the least makespan of the rounded jobs", async (forceCase) => {
    const result = await run(forceCase, backend, 0.5);
    expectLeast((loads) => Math.max(...loads), result);
    expect(result.paper.integerPrograms).toBeGreaterThan(0);
    expect(result.paper.transitionPoint).toBe(forceCase === 3 ? transitionPoint3(MACHINES, 0.5) : undefined);
  });

  test.each([0.3, 30])("Case 2 has the least t₂, and the least tail sum there, at μ = %d", async (meanLoad) => {
    const { paper, loads, all } = await run(2, backend, meanLoad);
    const t2 = paper.transitionPoint;
    const tails = (t) => (profile) => sum(profile.map((load) => 1 - atMost(t, load)));
    expect(transitionPoint2(loads)).toBe(t2);
    expect(least(all.map(tails(t2 - 1)))).toBeGreaterThanOrEqual(1 / 3);
    expect(tails(t2)(loads) / least(all.map(tails(t2)))).toBeCloseTo(1, 7);
  });

  test("Case 4 has the best chance that every load is below t₄", async () => {
    const result = await run(4, backend, 3);
    expect([result.paper.transitionPoint, transitionPoint4(MACHINES, 3)]).toEqual([3, 3]);
    expectLeast((loads) => 1 / loads.reduce((chance, load) => chance * atMost(2, load), 1), result);
  });

  test("Case 5 has the best chance that every load is 0, as every plan does", async () => {
    const { loads, all, paper } = await run(5, backend, 0.1);
    const chance = (profile) => profile.reduce((product, load) => product * atMost(0, load), 1);
    expect(chance(loads)).toBeCloseTo(-least(all.map((profile) => -chance(profile))), 12);
    expect(paper.integerPrograms).toBe(1);
  });

  test.each([1, 2, 3, 4, 5] as const)("Case %d places big and pooled jobs too", async (forceCase) => {
    const { paper } = await run(
      forceCase,
      backend,
      40,
      [9, 0.9, 0.7, 0.5, 0.3, 0.19, 0.15, 0.1, 0.08, 0.05, 0.02, 0.01],
    );
    expect(paper).toMatchObject({ peeledJobs: 1, machines: 3, roundedJobs: expect.toBeOneOf([7, 8]) });
  });
});

test.each([0.01, 2, 300])(
  "the dynamic program has the least expected maximum of the rounded jobs at μ = %d",
  async (mean) => {
    expectLeast((loads) => expectedMax(loads), await run("dp", "highs", mean));
  },
);

test("Case 2 finds t₂ when the paper's interval holds no integer", async () => {
  expect((await run(2, "glpk", 0.001)).paper.transitionPoint).toBe(0);
});

test("Case 5 keeps every rounded load within 4μ", async () => {
  const rates = new Array(30).fill(0.01);
  const plan = await solve({ rates, machines: 10, method: "paper", delta: DELTA, forceCase: 5 });
  expect(plan.paper.configurations).toBe(13);
  expect(Math.max(...plan.loads)).toBeLessThan(0.1201);
});

test("a forced t₄ is clamped to a finite value of at least 1", async () => {
  for (const meanLoad of [4 * Math.log(4), 1000]) {
    const { paper } = await run(4, "highs", meanLoad);
    expect(Number.isSafeInteger(paper.transitionPoint) && paper.transitionPoint >= 1).toBe(true);
  }
});
