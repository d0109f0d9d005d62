import { lowerBound, machineLoads, Problem, Search } from "@poi/bounds";
import { expectedMax } from "@poi/prob";
import { expect, test } from "vitest";
import { casesOf, everyPlan, instanceOf, randomOf, SETTINGS, valueOf } from "./brute-force.js";

/** A chance is rounded down by 1e-9 as a plan's value, and again as a bound. */
const marginOf = ({ name }) => (name === "capacity" ? 3e-9 : 1e-11);

test.each(SETTINGS)("the search ends on a best plan: $name, slots $hasSlots", (setting) => {
  for (const { stated, optimum, random, label } of casesOf({ ...setting, mostJobs: 9 }, 150)) {
    const problem = new Problem(stated);
    const search = new Search(problem, 1e300);
    let best;
    for (let step; step?.kind !== "finished";) {
      step = search.advance(random.between(1, 50));
      if (step.kind === "plan") best = step.assignment;
    }
    const loads = [...machineLoads(problem.descending, best, stated.machines)];
    const held = machineLoads(Array(best.length).fill(1), best, stated.machines);
    expect(Math.max(...held), label).toBeLessThanOrEqual(stated.slots ?? Infinity);
    expect(valueOf(loads, stated.measure), label).toBeLessThanOrEqual(optimum * (1 + marginOf(setting)));
    expect(problem.roundDown(search.cutoff), label).toBeLessThanOrEqual(optimum);
  }
});

test.each(SETTINGS)("a cutoff proves itself if true, else the optimum: $name, slots $hasSlots", async (setting) => {
  for (const { stated, optimum, label } of casesOf(setting, 100)) {
    for (const factor of [0.9, 1 - 1e-7, 1, 1 + 2e-11, 1 + 1e-7, 1.1]) {
      const bound = await lowerBound(new Problem(stated), { kind: "search", cutoff: optimum * factor });
      expect(bound, label).toBeLessThanOrEqual(optimum);
      expect(bound, label).toBeGreaterThanOrEqual(optimum * Math.min(factor, 1) * (1 - marginOf(setting)));
    }
  }
});

test.each([1e3, 1e6, 1e10, 2e14])("the table of tangents prunes no best plan at a mean load of %d", async (mean) => {
  for (let seed = 0; seed < 8; seed++) {
    // Rates within a few deviations of each other, so that no one machine decides the value.
    const { rates, machines } = instanceOf(randomOf(seed), { meanLoads: [3 * Math.sqrt(mean)], mostJobs: 6 });
    const padded = Array.from({ length: 2 * Math.min(machines, 3) }, (_, job) => mean / 2 + (rates[job] ?? 0));
    const stated = { rates: padded, machines: padded.length / 2 };
    const optimum = Math.min(...everyPlan(stated).map((loads) => expectedMax(loads)));
    for (const excess of [1e-11 * mean, 2e-4 * Math.sqrt(mean), Math.sqrt(mean)]) {
      const bound = await lowerBound(new Problem(stated), { kind: "search", cutoff: optimum + excess });
      expect(bound).toBeLessThanOrEqual(optimum);
      expect(bound).toBeGreaterThan(optimum * (1 - 1e-11));
    }
  }
});

test("nor at a round mean load, where a tangent is exact and the table's other errors show", async () => {
  for (const mean of [64, 256, 1024, 4096, 65_536]) {
    for (const machines of [2, 3, 4]) {
      const optimum = expectedMax([mean], [machines]);
      const problem = new Problem({ rates: Array(2 * machines).fill(mean / 2), machines });
      expect(await lowerBound(problem, { kind: "search", cutoff: optimum * (1 + 5e-12) })).toBeLessThanOrEqual(optimum);
    }
  }
});

test("it prefers the least expected maximum to the least largest load", async () => {
  const problem = new Problem({ rates: [22, 16, 9, 23, 11, 10, 14], machines: 4 });
  expect(await lowerBound(problem, { kind: "search", cutoff: 40 })).toBeCloseTo(32.88761081070823, 8);
});

test.each([
  [{ rates: [], machines: 2 }, 0],
  [{ rates: [4, 3], machines: 1 }, 7],
  [{ rates: [4, 0, 3], machines: 5 }, 4],
])("with one plan worth seeing, %j, it proves that plan's value", async (instance, value) => {
  const problem = new Problem({ ...instance, measure: "deterministic" });
  expect(await lowerBound(problem, { kind: "search", cutoff: 100 })).toBe(value);
});

test("a million rates that drift when summed do not hide the best plan", async () => {
  const problem = new Problem({ rates: new Float64Array(1e6).fill(0.1), machines: 2, measure: "deterministic" });
  expect(await lowerBound(problem, { kind: "search", cutoff: 50_000 * (1 + 8e-12) })).toBeLessThanOrEqual(50_000);
});

test("an unfinished search gives no bound", async () => {
  const rates = Array.from({ length: 60 }, randomOf(1).uniform);
  const problem = new Problem({ rates, machines: 7, measure: "deterministic" });
  const cutoff = (problem.totalRate / 7) * (1 + 1e-10);
  expect(new Search(problem, cutoff).advance(1000)).toEqual({ kind: "paused" });
  const stop = () => Promise.reject(new Error("stopped"));
  await expect(lowerBound(problem, { kind: "search", cutoff }, stop)).rejects.toThrow("stopped");
});

test("the cutoff only falls, and must be a finite number of at least 0", () => {
  const problem = new Problem({ rates: [3, 2, 2], machines: 2 });
  const search = new Search(problem, 5);
  for (const cutoff of [4, 4.5, NaN]) search.lowerCutoff(cutoff);
  expect(search.cutoff).toBe(4);
  for (const cutoff of [-1, NaN, Infinity, undefined]) expect(() => new Search(problem, cutoff)).toThrow(/cutoff/);
});
