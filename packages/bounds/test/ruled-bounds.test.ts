import { CutPool, GroupCap, placementBound, PlacementProblem, PlacementSearch } from "@poi/bounds";
import { describe, expect, it } from "vitest";
import {
  expectedPeakOf,
  keepsRules,
  placesOf,
  RULED_SETTINGS,
  ruledCasesOf,
  valueOfPlaces,
} from "./ruled-brute-force.js";

const noPause = () => Promise.resolve();
/** The error of the brute force itself. */
const atMost = (optimum) => optimum * (1 + 1e-11);

/** Keeps each random change that raises the score. */
async function climb(start, changed, scoreOf, steps) {
  let [best, most] = [start, await scoreOf(start)];
  for (let step = 0; step < steps && most < Infinity; step++) {
    const next = changed(best);
    const score = await scoreOf(next);
    if (score >= most) [best, most] = [next, score];
  }
  return best;
}

function everyPenalty(problem) {
  const named = new Map();
  for (const constraint of problem.constraints) {
    for (let unit = 0; unit < problem.units.count; unit++) {
      for (let machine = 0; machine < problem.machines; machine++) {
        constraint.visitRows(unit, machine, (row) => {
          named.set(`${constraint.rule} ${row}`, { rule: constraint.rule, ...constraint.nameOf(row), price: 0 });
        });
      }
    }
  }
  return [...named.values()];
}

/** Machine prices that are climbed until they prove as large a peak as they can. */
function climbedPrices(problem, random) {
  const groups = problem.constraints.filter((each) => each instanceof GroupCap).map(({ rule }) => rule);
  const start = {
    kind: "machine-prices",
    prices: Array(problem.kinds).fill(0.5),
    matched: random.pick([groups, groups.toReversed(), []]),
    penalties: random.pick([[], everyPenalty(problem)]),
  };
  const nudge = (price, scale) =>
    random.uniform() < 0.35 ? Math.max(0, price + scale * (random.uniform() - 0.5) * random.pick([2, 0.2])) : price;
  const changed = (old) => ({
    ...old,
    prices: old.prices.map((price) => nudge(price, 1)),
    penalties: old.penalties.map((each) =>
      random.uniform() < 0.4 ? { ...each, price: nudge(each.price, problem.totalRate / 10) } : each,
    ),
  });
  return climb(start, changed, (prices) => new CutPool(problem, noPause).add(prices), 60);
}

describe.each(RULED_SETTINGS)("$objective, copies $hasCopies", (setting) => {
  const cases = [...ruledCasesOf(setting, 40)];

  it("the search finds the optimum, or that the rules conflict", () => {
    for (const { spec, optimum, label } of cases) {
      const search = new PlacementSearch(new PlacementProblem(spec), Infinity);
      let found = Infinity;
      for (let step; (step = search.advance(1e4)).kind !== "finished";) {
        if (step.kind !== "plan") continue;
        expect(keepsRules(spec, placesOf(step.placement)), label).toBe(true);
        found = valueOfPlaces(spec, placesOf(step.placement));
      }
      expect(found, label).toBeLessThanOrEqual(optimum * (1 + 1e-9));
      expect(search.bound, label).toBeLessThanOrEqual(atMost(optimum));
      expect(search.bound, label).toBeGreaterThanOrEqual(optimum * (1 - 1e-9));
    }
    expect(cases.some(({ optimum }) => optimum === Infinity)).toBe(true);
  });

  it("a search from a false cutoff proves only what is true", async () => {
    for (const { spec, optimum, label } of cases.filter((each) => each.optimum < Infinity)) {
      const bound = await placementBound(new PlacementProblem(spec), { kind: "search", cutoff: optimum * (1 + 1e-7) });
      expect(bound, label).toBeLessThanOrEqual(atMost(optimum));
    }
  });

  it("no prices, multipliers or ceiling lift a cut above the optimum", async () => {
    let close = 0;
    for (const { spec, optimum, random, label } of cases) {
      const problem = new PlacementProblem(spec);
      const pool = new CutPool(problem, noPause);
      await pool.add(await climbedPrices(problem, random));
      await pool.addPigeonhole((await pool.prove({ tolerance: 1e-2 })).costOf);
      const ceilings = optimum < Infinity ? [optimum * random.pick([1.0001, 1.01, 1.2])] : [];
      const { bound, certificate } = await pool.prove({ tolerance: 1e-4, ceilings, work: 300 });
      expect(bound, label).toBeLessThanOrEqual(atMost(optimum));
      expect(await placementBound(problem, JSON.parse(JSON.stringify(certificate))), label).toBe(bound);
      if (bound > 0.99 * optimum) close++;
    }
    // Bounds far below the optimum would test nothing.
    expect(close).toBeGreaterThan(setting.objective === "history" ? 0 : 5);
  });

  it("counting bounds hold, or are refused where their reasoning fails", async () => {
    for (const { spec, optimum, label } of cases) {
      const problem = new PlacementProblem(spec);
      expect(await placementBound(problem, { kind: "even-split" }), label).toBeLessThanOrEqual(atMost(optimum));
      const identical = placementBound(problem, { kind: "identical", certificate: { kind: "search", cutoff: 1e6 } });
      if (problem.mostCopies > 0 || new Set(problem.capacities).size > 1)
        await expect(identical).rejects.toThrow(RangeError);
      else expect(await identical, label).toBeLessThanOrEqual(atMost(optimum));
    }
  });
});

describe.each([1, 10])("one large machine among small ones, at a mean of %d", (mean) => {
  const capacities = [8, 1, 1, 1, 1, 1, 1, 1, 1];
  const total = 16 * mean;
  const cluster = capacities.map((capacity, machine) => ({ name: `m${machine}`, capacity }));
  const problem = new PlacementProblem({ rates: Array(4000).fill(total / 4000), cluster });
  // Each of these splits is a plan, with the same number of jobs on each small machine.
  const valueWith = (each) =>
    expectedPeakOf(
      [4000 - 8 * each, ...Array(8).fill(each)].map((jobs) => (jobs * total) / 4000),
      capacities,
    );
  const reached = Math.min(...Array.from({ length: 200 }, (_, step) => valueWith(50 + step)));

  it("is proved by cases where coupling falls short, and no change to them proves too much", async () => {
    const pool = new CutPool(problem, noPause);
    const goal = { tolerance: 2e-5, ceilings: [reached / 1.0002] };
    const coupled = await pool.prove(goal);
    expect(coupled.bound).toBeLessThan(reached / 1.001);
    const { bound, certificate } = await pool.proveByCases(goal, coupled.costOf, 30);
    expect(bound).toBeCloseTo(reached / 1.0002, 7);
    expect(await placementBound(problem, certificate)).toBe(bound);

    const { splits, cases } = certificate;
    const lifted = cases.map((each) => ({
      ...each,
      coupling: each.coupling && { ...each.coupling, ceiling: reached * 1.0001 },
    }));
    for (const shift of [0.98, 0.995, 1, 1.005, 1.02]) {
      const changed = { ...certificate, cases: lifted, splits: splits.map((split) => split * shift) };
      expect(await placementBound(problem, changed)).toBeLessThanOrEqual(reached);
    }
    await expect(placementBound(problem, { ...certificate, cases: cases.slice(1) })).rejects.toThrow("one case more");
  });
});
