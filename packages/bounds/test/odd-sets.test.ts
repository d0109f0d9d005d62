import { CutSet, lowerBound, Problem } from "@poi/bounds";
import { describe, expect, test } from "vitest";
import { everyPlan, instanceOf, optimumOf, randomOf, sum } from "./brute-force.js";
import { climb } from "./climb.js";

const pause = () => Promise.resolve();
const subsetsOf = (list) => list.reduce((all, item) => all.flatMap((rest) => [rest, [...rest, item]]), [[]]);

/** Problems with no peeled job, on a grid, with overlapping sets of classes. */
function* casesOf(hasSlots, count) {
  for (let seed = 0, found = 0; found < count; seed++) {
    const random = randomOf(seed);
    const instance = instanceOf(random, { meanLoads: [25], hasSlots });
    const stated = { ...instance, rates: instance.rates.map(Math.ceil).filter(Boolean), measure: "deterministic" };
    const problem = new Problem(stated);
    if (problem.peeling.big > 0 || stated.rates.length === 0) continue;
    const step = random.pick([1, 1, 2, 8]);
    const sizes = [...new Set(stated.rates.map((rate) => Math.floor(rate / step)))].sort((a, b) => a - b);
    const sets = Array.from({ length: random.between(1, 3) }, () =>
      [...sizes.keys()].filter(() => random.uniform() < 0.6),
    );
    found++;
    yield { stated, problem, grid: { step, sizes }, sets, random, label: JSON.stringify(stated) };
  }
}

describe.each([false, true])("with slots %s", (hasSlots) => {
  test("φ is the most that any jobs collect after penalties, and every plan collects the total", async () => {
    for (const { stated, problem, grid, sets, random, label } of casesOf(hasSlots, 150)) {
      const { step, sizes } = grid;
      const prices = sizes.map(() => random.pick([0, 1, random.uniform(), random.uniform()]));
      const oddSets = sets.map((classes) => ({ classes, penalty: random.pick([0.01, 0.3, 1, 5]) }));
      const cuts = new CutSet(problem, grid);
      await cuts.add(prices, pause, oddSets);

      const netOf = (jobs) =>
        sum(jobs.map((k) => prices[k])) -
        sum(
          oddSets.map(
            ({ classes, penalty }) => penalty * Math.floor(jobs.filter((k) => classes.includes(k)).length / 2),
          ),
        );
      const jobs = stated.rates.map((rate) => sizes.indexOf(Math.floor(rate / step)));
      const choices = subsetsOf(jobs).filter(({ length }) => length <= problem.slots);
      const { high } = problem.loadRange;
      for (let load = 0; load <= high; load += step) {
        const fitting = choices.filter((choice) => step * sum(choice.map((k) => sizes[k])) <= load);
        const excess = cuts.collectedAt(load)[0] - Math.max(...fitting.map(netOf));
        expect(excess >= 0 && excess < 1e-12, label).toBe(true);
      }
      expect(cuts.totals[0], label).toBeCloseTo(Math.max(0, netOf(jobs)), 12);
      const collected = everyPlan(stated)
        .filter((loads) => Math.max(...loads) <= high)
        .map((loads) => sum(loads.map((load) => cuts.collectedAt(load)[0])));
      expect(Math.min(...collected), label).toBeGreaterThanOrEqual(cuts.totals[0]);
    }
  });

  test("prices and penalties that are climbed together never pass the optimum, and often reach it", async () => {
    let reached = 0;
    for (const { stated, problem, grid, sets, random, label } of casesOf(hasSlots, 60)) {
      const certificateOf = (point) => ({
        kind: "prices",
        ...grid,
        cuts: [point.slice(sets.length).map((price) => Math.max(0, price))],
        oddSets: [sets.map((classes, s) => ({ classes, penalty: Math.max(1e-9, point[s]) }))],
        multipliers: [],
      });
      const optimum = optimumOf(stated, "deterministic");
      // The bound is flat almost everywhere, so the climb is on how near the best plan is to being ruled out.
      const start = [...sets.map(() => 0.05), ...grid.sizes.map((size) => (size + 1) / 10)];
      const { point } = await climb(random, start, 150, async (at) => {
        const {
          cuts: [prices],
          oddSets: [own],
        } = certificateOf(at);
        const cuts = new CutSet(problem, grid);
        await cuts.add(prices, pause, own);
        return cuts.totals[0] / (1e-9 + cuts.collectedAt(optimum - random.pick([0, 1]))[0]);
      });
      const bound = await lowerBound(problem, certificateOf(point));
      expect(bound, label).toBeLessThanOrEqual(optimum);
      if (bound === optimum && bound > (await lowerBound(problem, { kind: "pigeonhole" }))) reached++;
    }
    expect(reached).toBeGreaterThan(3);
  });
});

test("huge prices and penalties that cancel on paper prove nothing by their rounding", async () => {
  for (let trial = 0, random = randomOf(1); trial < 300; trial++) {
    // Every pair of the six equal jobs nets `small`, and three machines take a pair each.
    const [huge, small] = [10 ** (10 + 8 * random.uniform()), random.uniform()];
    const problem = new Problem({ rates: Array(6).fill(1), machines: 3, measure: "deterministic" });
    const oddSets = [0.3, 0.7].map((share) => ({ classes: [0], penalty: share * (2 * huge - small) }));
    const cuts = new CutSet(problem, { step: 1, sizes: [1] });
    await cuts.add([huge], pause, oddSets);
    expect(cuts.totals[0]).toBeLessThanOrEqual(3 * small);
  }
});

test("with too many choices of jobs to try, the penalties are left out of φ", async () => {
  const sizes = Array.from({ length: 40 }, (_, k) => k + 1);
  const cuts = new CutSet(new Problem({ rates: sizes, machines: 2 }), { step: 1, sizes });
  await cuts.add(sizes, pause, [{ classes: [...sizes.keys()], penalty: 1 }]);
  expect(cuts.collectedAt(400)[0]).toBeCloseTo(400, 9);
});
