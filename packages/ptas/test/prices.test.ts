import { Problem, verify } from "@poi/bounds";
import { Clock, IdenticalSearcher, lptOfSorted } from "@poi/placement";
import { solve } from "@poi/ptas";
import { describe, expect, test } from "vitest";
import { PriceStage } from "../src/prices/price-stage.js";
import { Run } from "../src/run.js";
import { drawn } from "./instances.js";

test("the LP's own prices, odd sets and coupling come within ε of the optimum, and never pass it", async () => {
  const epsilon = 1e-4;
  const goal = {
    isMet: (value, bound) => value <= bound * (1 + epsilon),
    neededBound: (value) => value / (1 + epsilon),
    neededValue: (bound) => bound * (1 + epsilon),
    // Above the optimum, so that the ceiling cannot hide a false bound.
    cutoff: (value) => value * (1 + epsilon),
  };
  const used = new Set();
  for (const [seed, meanLoad, slots = Infinity] of [
    [12, 1000, 3],
    [17, 1e5],
    [19, 1000],
  ]) {
    const { rates, machines } = drawn({ jobs: 27, machines: 12, meanLoad, seed });
    const problem = new Problem({ rates, machines, slots });
    const run = new Run(problem, slots, goal, new Clock(Infinity), lptOfSorted(problem.descending, machines, slots));
    const stage = new PriceStage(run, "highs", new IdenticalSearcher(run));
    for (let level = 1; level < 4 && !run.isDone(); level++) await stage.work(level);

    const exhausted = await solve({ rates, machines, slots, epsilon: 1e-9, timeLimitSeconds: Infinity });
    const optimum = exhausted.expectedMaxLoad;
    expect(run.bound).toBeLessThanOrEqual(optimum);
    expect(run.bound * (1 + epsilon)).toBeGreaterThanOrEqual(optimum);
    for (const field of Object.keys(run.certificate)) used.add(field);
  }
  expect([...used]).toEqual(expect.arrayContaining(["oddSets", "coupling"]));
});

describe("a plan that halves of machines would beat", async () => {
  const instance = drawn({ jobs: 58, machines: 26, meanLoad: 1e5 });
  const plan = await solve({ ...instance, epsilon: 1e-4, maxRounds: 5, timeLimitSeconds: Infinity });
  const { certificate } = plan;
  const verdictWith = async (change) =>
    (await verify({ ...plan, rates: instance.rates, certificate: { ...certificate, ...change } })).status;

  test("is certified, and verifies with its jobs in another order", async () => {
    expect(plan.status).toBe("certified");
    const reversed = { ...plan, rates: instance.rates.toReversed(), assignment: plan.assignment.toReversed() };
    expect((await verify(reversed)).status).toBe("verified");
  });

  const eachSet = (change) => certificate.oddSets.map((sets) => sets.map((set) => ({ ...set, ...change(set) })));
  test.each([
    ["no odd sets", () => ({ oddSets: undefined })],
    ["larger penalties", () => ({ oddSets: eachSet(({ penalty }) => ({ penalty: 2 * penalty })) })],
    ["sets made even", () => ({ oddSets: eachSet(({ classes }) => ({ classes: classes.slice(1) })) })],
    ["no coupling", () => ({ coupling: undefined })],
    ["a lower ceiling", () => ({ coupling: { ...certificate.coupling, ceiling: 0.9999 * plan.lowerBound } })],
    ["a far higher ceiling", () => ({ coupling: { ...certificate.coupling, ceiling: 2 * plan.lowerBound } })],
  ])("fails with %s", async (_, change) => {
    expect(await verdictWith(change())).toBe("false");
  });
});

test("a thousand machines are certified in the first round with prices, on a grid as fine as it asks for", async () => {
  const plan = await solve({
    ...drawn({ jobs: 2200, machines: 1000, meanLoad: 1e5 }),
    maxRounds: 3,
    timeLimitSeconds: Infinity,
  });
  expect([plan.status, plan.certificate.kind]).toEqual(["certified", "prices"]);
});
