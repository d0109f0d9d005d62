import { PlacementProblem, verify } from "@poi/bounds";
import { BrokenRulesError, compare, evaluate, rebalance, size } from "@poi/planning";
import { ImpossibleError } from "@poi/ptas";
import { describe, expect, test } from "vitest";
import { randomOf, sum } from "../../bounds/test/brute-force.js";
import {
  keepsRules,
  placementOf,
  placesOf,
  RULED_SETTINGS,
  ruledCasesOf,
  valueOfPlaces,
} from "../../bounds/test/ruled-brute-force.js";

const EPSILON = 0.01;
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const feasibleCasesOf = (...args) => [...ruledCasesOf(...args)].filter(({ optimum }) => optimum < Infinity);
const statusOf = async (plan, spec) =>
  (await verify({ ...plan, rates: new PlacementProblem(spec).jobRates }, { history: spec.history })).status;

/** Every way to put whole jobs on the machines, as `places`. */
const everyPlacement = (jobs, machines) =>
  times(machines ** jobs, (code) => times(jobs, (job) => [Math.floor(code / machines ** job) % machines]));

describe.each(RULED_SETTINGS)("$objective, copies $hasCopies", (setting) => {
  test("rebalancing repairs any start, and its moves lead to its plan", async () => {
    for (const { spec, optimum, places, random, label } of feasibleCasesOf(setting, 12, 300)) {
      const current = places.map(() => random.between(0, spec.cluster.length - 1));
      const plan = await rebalance({ ...spec, current, epsilon: EPSILON });
      const reached = current.map((machine) => new Set([machine]));
      for (const { job, from, to, adds } of plan.moves) {
        expect(adds ? reached[job].has(from) : reached[job].delete(from), label).toBe(true);
        reached[job].add(to);
      }
      expect(reached, label).toEqual(placesOf(plan).map((machines) => new Set(machines)));
      expect(keepsRules(spec, placesOf(plan)), label).toBe(true);
      expect(valueOfPlaces(spec, placesOf(plan)), label).toBeLessThanOrEqual(optimum * (1 + EPSILON + 1e-9));
      expect(plan.lowerBound, label).toBeLessThanOrEqual(optimum * (1 + 1e-11));
      expect([plan.status, await statusOf(plan, spec)], label).toEqual(["certified", "verified"]);
    }
  });

  test("evaluating a best placement gives its value, and a bound below it", async () => {
    for (const { spec, optimum, places, label } of feasibleCasesOf(setting, 8, 400)) {
      const { plan } = await evaluate({ ...spec, ...placementOf(places) });
      expect(Math.abs(plan.expectedMaxLoad - optimum), label).toBeLessThanOrEqual(1e-9 * optimum);
      expect(await statusOf(plan, spec), label).toBe("verified");
    }
  });
});

test("rebalancing under rules costs the least that brute force finds", async () => {
  for (const { spec, optimum, places, random, label } of feasibleCasesOf({ objective: "deterministic" }, 40, 500)) {
    const current = places.map(() => random.between(0, spec.cluster.length - 1));
    const moveCosts = places.map(() => random.pick([0, 1, 1, 5]));
    const costs = everyPlacement(places.length, spec.cluster.length)
      .filter((next) => keepsRules(spec, next) && valueOfPlaces(spec, next) <= optimum * (1 + EPSILON))
      .map((next) => sum(next.map(([machine], job) => (machine === current[job] ? 0 : moveCosts[job]))));
    const plan = await rebalance({ ...spec, current, moveCosts, epsilon: EPSILON });
    expect(plan.moveCost, label).toBe(Math.min(...costs));
  }
});

describe("two replicas of each of two shards", () => {
  const spec = {
    rates: [50, 50, 10, 10],
    cluster: [
      { name: "a", zone: "east" },
      { name: "b", zone: "east" },
      { name: "c", zone: "west" },
    ],
    rules: [{ kind: "spread", name: "shard", labels: ["x", "x", "y", "y"] }],
  };

  test("evaluate lists each broken group", async () => {
    const error = await evaluate({ ...spec, assignment: Int32Array.of(0, 1, 2, 2) }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(BrokenRulesError);
    expect(error.breaks.map(({ jobs }) => jobs.join())).toEqual(["0,1", "2,3"]);
  });

  test("compare marks just the baselines that break the rule", async () => {
    const { methods } = await compare(spec);
    for (const { method, placement, breaks } of methods) {
      expect(breaks === undefined, method).toBe(keepsRules(spec, placesOf(placement)));
    }
    expect(methods.find(({ method }) => method === "greedy").breaks).toBeUndefined();
    expect(methods.find(({ method }) => method === "lpt").breaks).toContain('spread "shard"');
  });

  test("a job that is immovable stays, and one that may use only a drained machine is impossible", async () => {
    const current = [0, 1, 0, 2];
    for (const job of [0, 1]) {
      expect((await rebalance({ ...spec, current, immovable: [job] })).assignment[job]).toBe(current[job]);
    }
    const rules = [{ kind: "only", name: "pin", labels: ["a", "", "", ""] }];
    await expect(rebalance({ ...spec, rules, current, drain: [0] })).rejects.toThrow(ImpossibleError);
  });
});

test("sizing under rules gives the fewest machines that brute force finds, with a proof that verifies", async () => {
  for (let seed = 0; seed < 25; seed++) {
    const random = randomOf(seed);
    const labels = (...choices) => times(5, () => random.pick(choices));
    const [rates, capacity] = [labels(1, 2, 3, 5), random.pick([5, 7, 10])];
    const rules = [
      { kind: "apart", name: "a", labels: labels("p", "q", "") },
      { kind: "limit", name: "l", sizes: labels(1, 2, 4), ceilings: random.pick([4, 6, 20]) },
    ];
    const fewest = [1, 2, 3, 4, 5].find((machines) => {
      const cluster = times(machines, (machine) => ({ name: `m${machine}`, capacity: 1 }));
      const spec = { rates, cluster, rules, objective: "deterministic" };
      return everyPlacement(5, machines).some(
        (places) => keepsRules(spec, places) && valueOfPlaces(spec, places) <= capacity,
      );
    });
    const plan = await size({ rates, rules, capacity, risk: 0, objective: "deterministic" });
    expect([plan.machines, plan.minimal], `seed ${seed}`).toEqual([fewest, true]);
    expect((await verify({ ...plan, rates })).status, `seed ${seed}`).toBe("verified");
  }
});

test("sizing for a risk counts the machines that a rule adds", async () => {
  const rates = times(12, () => 10);
  const labels = rates.map((_, job) => (job < 5 ? "p" : ""));
  expect((await size({ rates, capacity: 100, risk: 0.001 })).machines).toBe(2);
  const plan = await size({ rates, capacity: 100, risk: 0.001, rules: [{ kind: "apart", name: "a", labels }] });
  expect([plan.machines, plan.minimal, (await verify({ ...plan, rates })).status]).toEqual([5, true, "verified"]);
});
