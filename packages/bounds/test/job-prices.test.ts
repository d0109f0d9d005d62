import { CutPool, placementBound, PlacementProblem } from "@poi/bounds";
import { describe, expect, it } from "vitest";
import { RULED_SETTINGS, ruledCasesOf } from "./ruled-brute-force.js";

const noPause = () => Promise.resolve();
const CELLS = 24;
const cutsOf = (cut) => ({ kind: "cuts", cuts: [cut], levels: [], choices: [] });

/** A coarse grid, so that rounding and the tail past the grid both matter, with prices that start as the sizes. */
function startingPrices(problem, optimum, random) {
  const isCapped = random.uniform() < 0.5;
  const peak = optimum * random.pick(isCapped ? [0.97, 1, 1.001, 1.3] : [0.3, 0.9, 1.5]);
  const kinds = [...Array(problem.kinds).keys()];
  const sizes = [...Array(CELLS).keys()].filter(() => random.uniform() < 0.7);
  const tariffs = [kinds.slice(0, 1), kinds.slice(1), kinds].map((own) => ({ kinds: own, sizes, prices: sizes }));
  const step = (peak * Math.max(...problem.capacities)) / CELLS;
  return { kind: "job-prices", step, peak, isCapped, tariffs, copyPrice: 0 };
}

/** Keeps each random change that does not lower the peak which the prices prove. */
async function climbed(problem, start, random) {
  const nudge = (price, floor = 0) => Math.max(floor, price + (random.uniform() - 0.5) * random.pick([2, 10]));
  let [best, most] = [start, 0];
  for (let step = 0; step < 60; step++) {
    const from = random.between(0, CELLS);
    const rise = nudge(0, -Infinity);
    const next = {
      ...best,
      tariffs: best.tariffs.map((tariff) =>
        random.uniform() < 0.3
          ? tariff
          : { ...tariff, prices: tariff.prices.map((price, k) => (k < from ? price : Math.max(0, price + rise))) },
      ),
      copyPrice: random.uniform() < 0.5 ? best.copyPrice : nudge(best.copyPrice, problem.fillsSlots ? -Infinity : 0),
    };
    const peak = await new CutPool(problem, noPause).add(next);
    if (peak >= most) [best, most] = [next, peak];
  }
  return best;
}

describe.each(RULED_SETTINGS)("$objective, copies $hasCopies", (setting) => {
  it("no job prices or multipliers lift the bound above the optimum", async () => {
    let gains = 0;
    for (const { spec, optimum, random, label } of ruledCasesOf(
      setting,
      setting.objective === "history" ? 48 : 24,
      500,
    )) {
      if (optimum === 0 || optimum === Infinity) continue;
      const problem = new PlacementProblem(spec);
      const goal = { tolerance: 1e-3, ceilings: [optimum * 1.01], work: 100 };
      const pool = new CutPool(problem, noPause);
      const peak = await pool.add(await climbed(problem, startingPrices(problem, optimum, random), random));
      const { bound, certificate } = await pool.prove(goal);
      expect(bound, label).toBeLessThanOrEqual(optimum * (1 + 1e-11));
      expect(await placementBound(problem, JSON.parse(JSON.stringify(certificate))), label).toBe(bound);
      if (peak > 1.01 * (await placementBound(problem, { kind: "even-split" }))) gains++;
    }
    // Prices that add nothing to the even split would test nothing.
    expect(gains).toBeGreaterThan(3);
  });
});

describe("on two machines of two slots, with rates 10, 3 and 2 and one extra copy", () => {
  const spec = { rates: [10, 3, 2], machines: 2, slots: 2, copies: "fill", objective: "deterministic" };
  // Each half of the 10 shares a machine, and one of them with the 3.
  const tariffs = [{ kinds: [0], sizes: [2, 3, 5], prices: [0, 1, 2] }];
  const prices = { kind: "job-prices", step: 1, peak: 9, isCapped: true, tariffs, copyPrice: 0 };

  it("prices prove the best peak, 8, in any order of the jobs", async () => {
    for (const rates of [spec.rates, [2, 10, 3]]) {
      expect(await placementBound(new PlacementProblem({ ...spec, rates }), cutsOf(prices))).toBeCloseTo(8, 9);
    }
  });

  it.each([
    ["a step of 0", { step: 0 }],
    ["too many cells", { step: 1e-9 }],
    ["a peak that is text", { peak: "9" }],
    ["no tariffs", { tariffs: undefined }],
    ["a tariff that is null", { tariffs: [null] }],
    ["a kind that does not exist", { tariffs: [{ ...tariffs[0], kinds: [1] }] }],
    ["sizes that descend", { tariffs: [{ ...tariffs[0], sizes: [5, 3, 2] }] }],
    ["a price below 0", { tariffs: [{ ...tariffs[0], prices: [-1, 1, 2] }] }],
    ["too few prices", { tariffs: [{ ...tariffs[0], prices: [1] }] }],
    ["no price of a copy", { copyPrice: null }],
  ])("%s is refused", async (_, change) => {
    await expect(placementBound(new PlacementProblem(spec), cutsOf({ ...prices, ...change }))).rejects.toThrow(
      RangeError,
    );
  });

  it("a copy may have a price below 0 only where the copies must all be used", async () => {
    const paid = cutsOf({ ...prices, copyPrice: -1 });
    expect(await placementBound(new PlacementProblem(spec), paid)).toBeCloseTo(8, 9);
    await expect(placementBound(new PlacementProblem({ ...spec, copies: 1 }), paid)).rejects.toThrow(RangeError);
  });
});
