// A comparison means something only if the peers are what they claim to be.
import { readFileSync } from "node:fs";
import { machineLoads, PlacementProblem } from "@poi/bounds";
import { loadBackend } from "@poi/solver-adapters";
import fc from "fast-check";
import partition from "greedy-number-partitioning";
import { expect, test } from "vitest";
import { ALL_SHAPES, drawRates } from "../dist/instances.js";
import { replaceBetweenMarkers } from "../dist/markdown.js";
import { karmarkarKarp } from "../dist/peers/karmarkar-karp.js";
import { makespanMip } from "../dist/peers/makespan-mip.js";
import { tunedLpt } from "../dist/peers/tuned-lpt.js";
import { measure } from "../dist/trial.js";

const sum = (values) => values.reduce((total, value) => total + value, 0);
const descending = (values) => [...values].sort((a, b) => b - a);
const loadsOf = (rates, assignment, machines) => descending(machineLoads(rates, assignment, machines));
const bestOf = async (spec, start) => makespanMip(new PlacementProblem(spec), start, await loadBackend("highs"), 100);

function expectLpt(rates, machines) {
  const assignment = tunedLpt(rates, machines);
  const held = Array.from({ length: machines }, (_, machine) => rates.filter((_, job) => assignment[job] === machine));
  const loads = held.map((jobs) => sum(descending(jobs)));
  expect(descending(loads)).toEqual(descending(partition([...rates], machines).map(sum)));
}

test.each(ALL_SHAPES)("the tuned LPT gives the loads of a plain LPT on %s jobs", (shape) => {
  for (const machines of [1, 2, 7, 64, 600]) {
    expectLpt(drawRates({ shape, jobs: 500, machines, meanLoad: 100, seed: machines }), machines);
  }
});

test.each([20, 500])("the tuned LPT orders %i rates that differ only in their lower bits", (jobs) => {
  const noise = drawRates({ shape: "uniform", jobs, machines: jobs, meanLoad: 1e-8, seed: 1 });
  expectLpt(
    noise.map((rate) => 1 + rate),
    7,
  );
});

test("Karmarkar–Karp gives the loads of differencing on full tuples", () => {
  const spread = (tuple) => tuple[0] - tuple.at(-1);
  function differencing(rates, machines) {
    const tuples = [...rates].map((rate) => [rate, ...new Array(machines - 1).fill(0)]);
    while (tuples.length > 1) {
      const [a, b] = tuples.sort((a, b) => spread(b) - spread(a)).splice(0, 2);
      tuples.push(descending(a.map((load, rank) => load + b[machines - 1 - rank])));
    }
    return tuples[0];
  }
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: 9 }), fc.nat(), (jobs, machines, seed) => {
      const rates = drawRates({ shape: "lognormal", jobs, machines, meanLoad: 10, seed });
      const expected = differencing(rates, machines).map((load) => expect.closeTo(load, 9));
      expect(loadsOf(rates, karmarkarKarp(rates, machines), machines)).toEqual(expected);
    }),
    { seed: 1 },
  );
});

test("given time, the MIP finds the split that LPT and Karmarkar–Karp miss", async () => {
  const rates = Float64Array.of(8, 7, 6, 5, 4);
  expect(loadsOf(rates, tunedLpt(rates, 2), 2)).toEqual([17, 13]);
  expect(loadsOf(rates, karmarkarKarp(rates, 2), 2)).toEqual([16, 14]);
  expect(loadsOf(rates, await bestOf({ rates, machines: 2 }, tunedLpt(rates, 2)), 2)).toEqual([15, 15]);
});

test("the MIP heeds capacities and rules", async () => {
  const rates = [8, 7, 6, 5, 4];
  const start = Int32Array.of(0, 1, 0, 0, 0);
  const cluster = [{ name: "a", capacity: 2 }, { name: "b" }];
  expect(loadsOf(rates, await bestOf({ rates, cluster }, start), 2)).toEqual([20, 10]);
  const rules = [{ kind: "apart", name: "pair", labels: ["x", "x", "", "", ""] }];
  expect(loadsOf(rates, await bestOf({ rates, machines: 2, rules }, start), 2)).toEqual([16, 14]);
});

test("a trial values the plan, and sees the memory that its input takes", () => {
  const recipe = { shape: "uniform", jobs: 4e6, machines: 1, meanLoad: 1000, seed: 1 };
  const { value, peakBytes } = measure({ method: "round robin", recipe });
  expect(value).toBeCloseTo(1000, 6);
  expect(peakBytes).toBeGreaterThan(8 * recipe.jobs);
});

test.each(["peers", "rules", "greedy", "scale", "growth"])(
  "--write replaces the %s tables and nothing else",
  (name) => {
    const page = readFileSync(new URL("../../../docs/benchmarks.md", import.meta.url), "utf8");
    const outside = (text) =>
      text.replace(new RegExp(`(?<=<!-- bench:${name} -->).*(?=<!-- /bench:${name} -->)`, "s"), "");
    const written = replaceBetweenMarkers(page, name, "new $& table");
    expect(written).toContain(`<!-- bench:${name} -->\n\nnew $& table\n\n<!-- /bench:${name} -->`);
    expect(outside(written)).toBe(outside(page));
    expect(() => replaceBetweenMarkers("no markers", name, "")).toThrow(name);
  },
);
