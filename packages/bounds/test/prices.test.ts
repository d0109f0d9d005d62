// Random multipliers give bounds far too weak to expose a fault, so these tests climb towards the strongest.
import { CoupledCost, CutSet, lowerBound, Problem } from "@poi/bounds";
import { describe, expect, test } from "vitest";
import { casesOf, everyPlan, optimumOf, randomOf, SETTINGS, sum, valueOf } from "./brute-force.js";
import { climb } from "./climb.js";

const pause = () => Promise.resolve();

/** From one to twelve cells up to the mean load, with some classes merged or left out. */
function coarseGrid(random, { rates, machines }) {
  const step = (sum(rates) / machines || 1) / (1 + 11 * random.uniform() ** 2);
  return { step, sizes: sizesOf(rates, step).filter(() => random.uniform() < 0.9) };
}

const sizesOf = (rates, step) => [...new Set(rates.map((rate) => Math.floor(rate / step)))].sort((a, b) => a - b);

/**
 * Cases with a grid. In the first half the rates fall anywhere in their cells. In the second they are on the edges,
 * and pigeonhole is loose, so that prices can beat it and come close to the optimum.
 */
async function* griddedCasesOf(setting, count) {
  let found = 0;
  for (const { stated, optimum, random } of casesOf(setting, Infinity)) {
    const grid = coarseGrid(random, stated);
    if (found < count / 2) yield { stated, optimum, random, grid };
    else {
      const rates = stated.rates.map((rate) => Math.round(rate / grid.step) * grid.step * (1 + 1e-15));
      const onEdges = { ...stated, rates };
      const least = optimumOf(onEdges, stated.measure);
      if (least <= 1.003 * (await pigeonholeOf(new Problem(onEdges)))) continue;
      yield { stated: onEdges, optimum: least, random, grid: { ...grid, sizes: sizesOf(rates, grid.step) } };
    }
    if (++found === count) return;
  }
}

const pigeonholeOf = (problem) => lowerBound(problem, { kind: "pigeonhole" });

/** No bound passes its optimum; and enough beat pigeonhole for that to be a test of prices. */
async function expectSoundAndStrong(setting, count, boundOf) {
  let stronger = 0;
  for await (const each of griddedCasesOf({ meanLoads: [2, 6], ...setting }, count)) {
    const problem = new Problem(each.stated);
    const bound = await boundOf(problem, each);
    expect(bound, JSON.stringify(each.stated)).toBeLessThanOrEqual(each.optimum);
    if (bound > 1.0001 * (await pigeonholeOf(problem))) stronger++;
  }
  expect(stronger).toBeGreaterThan(count / 10);
}

const pricesOf = (point) => point.map((price) => Math.max(0, price));

/** One or two cuts and the slope at one threshold, climbed together. Free prices make the weights' size irrelevant. */
async function climbedCertificate(random, problem, grid, threshold) {
  const weights = random.pick([[1], [1], [0.5, 2]]);
  const classes = grid.sizes.length;
  const certificateOf = ([slope, ...prices]) => ({
    kind: "prices",
    ...grid,
    cuts: weights.map((_, cut) => pricesOf(prices.slice(cut * classes, (cut + 1) * classes))),
    multipliers: [{ threshold, weights, slope }],
  });
  const start = [0, ...weights.flatMap(() => grid.sizes.map((size) => 0.01 * size * grid.step))];
  const { point } = await climb(random, start, 600, async (at) => {
    const certificate = certificateOf(at);
    return (await cutSetOf(problem, certificate)).boundAt(certificate.multipliers[0]).exponent;
  });
  return certificateOf(point);
}

async function cutSetOf(problem, certificate) {
  const cuts = new CutSet(problem, certificate);
  for (const [c, prices] of certificate.cuts.entries()) await cuts.add(prices, pause, certificate.oddSets?.[c]);
  return cuts;
}

/** The same cuts, with multipliers climbed at every threshold that matters. */
async function withStaircase(random, problem, certificate, last, steps = 60) {
  const cuts = await cutSetOf(problem, certificate);
  const multipliersOf = (threshold, [slope, ...weights]) => ({ threshold, slope, weights: weights.map(Math.abs) });
  const multipliers = [];
  for (let t = 0, point = [1, ...certificate.cuts.map(() => 0)]; t <= last; t++) {
    ({ point } = await climb(random, point, steps, (at) => cuts.boundAt(multipliersOf(t, at)).exponent));
    multipliers.push(multipliersOf(t, point));
  }
  return { ...certificate, multipliers };
}

/** The same certificate, with multipliers climbed for the cost that couples its thresholds. */
async function withCoupling(random, problem, certificate, ceiling) {
  const cuts = await cutSetOf(problem, certificate);
  const known = certificate.multipliers.map((each) => ({
    threshold: each.threshold,
    exponent: cuts.wholeExponent(each.threshold, cuts.boundAt(each).exponent),
  }));
  const cost = new CoupledCost(problem, known, ceiling);
  const couplingOf = ([slope, ...weights]) => ({ ceiling, slope, weights: weights.map(Math.abs) });
  const start = [0, ...certificate.cuts.map(() => 1)];
  const { point } = await climb(random, start, 150, (at) => cuts.boundOn(cost, couplingOf(at)).exponent);
  return { ...certificate, coupling: couplingOf(point) };
}

describe.each([false, true])("optimised on coarse grids, with slots %s", (hasSlots) => {
  test("prices never bound a chance of overflow above the least", () =>
    expectSoundAndStrong({ name: "capacity", hasSlots }, 60, async (problem, { random, grid }) => {
      const threshold = Math.floor(problem.measure.capacity);
      return lowerBound(problem, await climbedCertificate(random, problem, grid, threshold));
    }));

  test("prices never bound the expected maximum above the optimum", () =>
    expectSoundAndStrong({ name: "poisson", hasSlots }, 24, async (problem, { random, grid, optimum }) => {
      const cuts = await climbedCertificate(random, problem, grid, Math.floor(optimum));
      return lowerBound(problem, await withStaircase(random, problem, cuts, 2 * optimum + 10));
    }));

  test("coupled thresholds never bound it above the optimum, whatever the ceiling", async () => {
    let gains = 0;
    await expectSoundAndStrong({ name: "poisson", hasSlots }, 16, async (problem, { random, grid, optimum }) => {
      const cuts = await climbedCertificate(random, problem, grid, Math.floor(optimum));
      const apart = await withStaircase(random, problem, cuts, 2 * optimum + 10, 25);
      const coupled = await lowerBound(
        problem,
        await withCoupling(random, problem, apart, optimum * random.pick([1.0001, 1.01, 2])),
      );
      if (coupled > (await lowerBound(problem, apart))) gains++;
      return coupled;
    });
    expect(gains).toBeGreaterThan(3);
  });

  test("prices never bound the largest load above the optimum", () =>
    expectSoundAndStrong({ name: "deterministic", hasSlots }, 200, async (problem, { random, grid }) => {
      const start = grid.sizes.map((size) => (size + 1) / (grid.sizes.at(-1) + 1));
      const { height } = await climb(random, start, 100, (point) =>
        lowerBound(problem, { kind: "prices", ...grid, cuts: [pricesOf(point)], multipliers: [] }),
      );
      return height;
    }));
});

test.each(SETTINGS.filter(({ name }) => name === "poisson"))(
  "the minimum over loads is the least of a fine scan, inside cells too: slots $hasSlots",
  async (setting) => {
    for (const { stated, optimum, random, label } of casesOf({ ...setting, meanLoads: [3, 12] }, 40)) {
      const problem = new Problem(stated);
      const grid = coarseGrid(random, stated);
      const cuts = await cutSetOf(problem, { ...grid, cuts: [grid.sizes.map(random.uniform)] });
      const [threshold, weight, slope] = [Math.ceil(optimum), random.uniform() ** 3, random.uniform() / 2 - 0.1];
      const { machines, meanLoad } = problem.peeling;
      const { low, high } = problem.loadRange;
      const scan = Array.from({ length: 501 }, (_, i) => {
        const load = low + ((high - low) * i) / 500;
        const cost = -Math.log1p(-valueOf([load], { capacity: threshold }));
        return (
          weight * (cuts.totals[0] - machines * cuts.collectedAt(load)[0]) +
          machines * (cost + slope * (meanLoad - load))
        );
      });
      const loss = Math.min(...scan) - cuts.boundAt({ threshold, weights: [weight], slope }).exponent;
      expect(loss, label).toBeGreaterThanOrEqual(0);
      // g_t has a slope of at most 1, so the scan misses little.
      expect(loss, label).toBeLessThanOrEqual((1.1 * machines * (high - low)) / 500 + 1e-9);
    }
  },
);

test("with the true least G_t at each threshold, the coupled cost is under every plan, and gains on the best", () => {
  for (const { stated, optimum, random, label } of casesOf(
    { name: "poisson", hasSlots: true, meanLoads: [0.3, 4, 25], mostJobs: 6 },
    40,
  )) {
    if (new Problem(stated).peeling.big > 0) continue;
    const plans = everyPlan(stated);
    const exponentOf = (loads, t) => -Math.log1p(-Math.min(1 - 1e-6, valueOf(loads, { capacity: t })));
    const known = Array.from({ length: 2 * optimum + 10 }, (_, threshold) => threshold)
      .filter(() => random.uniform() < 0.9)
      .map((threshold) => ({ threshold, exponent: Math.min(...plans.map((loads) => exponentOf(loads, threshold))) }));
    const cost = new CoupledCost(new Problem(stated), known, optimum * (1 + random.uniform() ** 4));
    const apart = sum(
      known.map(({ threshold, exponent }, i) => -Math.expm1(-exponent) * (threshold - (known[i - 1]?.threshold ?? -1))),
    );
    for (const loads of plans) {
      const bound = cost.boundFrom(sum(loads.map((load) => cost.tangentAt(load).height)));
      expect(bound, label).toBeLessThanOrEqual(valueOf(loads, "poisson"));
      expect(bound, label).toBeGreaterThanOrEqual(apart * (1 - 1e-8));
    }
  }
});

describe("on 9, 5, 5 and 5, with two machines", () => {
  const instance = { rates: [9, 5, 5, 5], machines: 2 };
  const problem = new Problem(instance);
  const prices = { kind: "prices", step: 1, sizes: [5, 9], cuts: [[1, 2]], multipliers: [] };
  const at = (change) => ({ multipliers: [{ threshold: 12, weights: [1], slope: 0, ...change }] });

  test("prices prove the largest load that pigeonhole cannot", async () => {
    const deterministic = new Problem({ ...instance, measure: "deterministic" });
    expect(await lowerBound(deterministic, { kind: "pigeonhole" })).toBe(12);
    expect(await lowerBound(deterministic, prices)).toBe(14);
  });

  test("prices close nine tenths of pigeonhole's gap on the expected maximum", async () => {
    const optimum = optimumOf(instance, "poisson");
    const gap = optimum - (await lowerBound(problem, await withStaircase(randomOf(1), problem, prices, 40, 400)));
    expect(gap).toBeGreaterThan(0);
    expect(gap).toBeLessThan((optimum - (await lowerBound(problem, { kind: "pigeonhole" }))) / 10);
  });

  test.each(SETTINGS)(
    "no mutation of a strong certificate passes the optimum: $name, slots $hasSlots",
    async (setting) => {
      const measure = setting.name === "capacity" ? { capacity: 14 } : setting.name;
      const stated = { ...instance, slots: setting.hasSlots ? 2 : undefined, measure };
      const [own, optimum, random] = [new Problem(stated), optimumOf(stated, measure), randomOf(2)];
      const staircase = await withStaircase(
        random,
        own,
        { ...prices, oddSets: [[{ classes: [0], penalty: 0.01 }]] },
        24,
      );
      const strong = await withCoupling(random, own, staircase, 1.01 * optimum);
      const wild = [
        0,
        -0,
        -1,
        0.5,
        7,
        NaN,
        Infinity,
        -Infinity,
        5e-324,
        1e-99,
        1e15,
        9e15,
        1e99,
        -1e99,
        1e308,
        null,
        "3",
      ];
      const edits = [
        () => random.pick(wild),
        (x) => x + 1,
        (x) => x - 1,
        (x) => x * 1e17,
        (x) => x * 2 * random.uniform(),
      ];
      const mutate = (part, chance) => {
        if (typeof part === "number") return random.uniform() < chance ? random.pick(edits)(part) : part;
        if (typeof part === "string") return part;
        if (!Array.isArray(part)) return Object.fromEntries(Object.entries(part).map(([k, v]) => [k, mutate(v, 0.2)]));
        const kept = part[0].threshold === undefined ? part : part.filter(() => random.uniform() < 0.9);
        return kept.map((each) => (each.threshold === undefined || random.uniform() < 0.1 ? mutate(each, 0.2) : each));
      };
      let accepted = 0;
      for (let trial = 0; trial < 900; trial++) {
        const certificate = mutate(strong, 0);
        const bound = await lowerBound(own, certificate).catch((error) => error);
        if (bound instanceof RangeError) continue;
        expect(bound, JSON.stringify(certificate)).toBeLessThanOrEqual(optimum);
        accepted++;
      }
      expect(accepted).toBeGreaterThan(100);
    },
  );

  test.each([
    [{ step: 0 }, /step/],
    [{ step: -1 }, /step/],
    [{ step: NaN }, /step/],
    [{ step: 1e-9 }, /cells/],
    [{ sizes: [9, 5] }, /sizes/],
    [{ sizes: [4.5, 9] }, /sizes/],
    [{ sizes: Array(2) }, /sizes/],
    [{ cuts: [[1]] }, /one price for each size/],
    [{ cuts: [[-1, 2]] }, /one price for each size/],
    [{ cuts: [[Infinity, 2]] }, /one price for each size/],
    [{ cuts: undefined }, /lists/],
    [at({ weights: [-1] }), /weight/],
    [at({ weights: [] }), /weight/],
    [at({ slope: NaN }), /slope/],
    [at({ threshold: 1.5 }), /whole number/],
    [{ multipliers: [...at().multipliers, ...at().multipliers] }, /ascending/],
    [{ oddSets: 3 }, /lists/],
    [{ oddSets: [null] }, /odd sets/],
    [{ oddSets: [[null]] }, /odd sets/],
    [{ oddSets: [[{ classes: [0, 0], penalty: 1 }]] }, /ascending classes/],
    [{ oddSets: [[{ classes: [2], penalty: 1 }]] }, /ascending classes/],
    [{ oddSets: [[{ penalty: 1 }]] }, /ascending classes/],
    [{ oddSets: [[{ classes: [0], penalty: -1 }]] }, /penalty/],
    [{ oddSets: [Array(65).fill({ classes: [0], penalty: 1 })] }, /64 odd sets/],
    [{ coupling: { ceiling: NaN, weights: [1], slope: 0 } }, /ceiling/],
    [{ coupling: { ceiling: 20, weights: [-1], slope: 0 } }, /weight/],
    [{ coupling: { ceiling: 20, weights: [1] } }, /slope/],
    [{ kind: "theorem" }, /no known kind/],
  ])("%o is refused", async (change, message) => {
    await expect(lowerBound(problem, { ...prices, ...change })).rejects.toThrow(message);
  });
});

test("huge multipliers that cancel on paper prove nothing by their rounding", async () => {
  // Each rate is on the grid and priced at itself, so α·φ(s) and β·s cancel at the loads of the level plan.
  for (let trial = 0, random = randomOf(3); trial < 300; trial++) {
    const [step, weight] = [0.1 + random.uniform(), 10 ** (8 + 12 * random.uniform())];
    const stated = { rates: [2, 2, 1, 1, 1, 1, 1].map((size) => size * step), machines: 3, measure: { capacity: 5 } };
    const multipliers = [{ threshold: 5, weights: [weight], slope: -weight }];
    const certificate = { kind: "prices", step, sizes: [1, 2], cuts: [[step, 2 * step]], multipliers };
    expect(await lowerBound(new Problem(stated), certificate)).toBeLessThanOrEqual(
      valueOf(Array(3).fill(3 * step), stated.measure),
    );
  }
});
