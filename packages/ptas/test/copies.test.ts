import { verify } from "@poi/bounds";
import { solve } from "@poi/ptas";
import { describe, expect, it } from "vitest";
import { randomOf } from "../../bounds/test/brute-force.js";
import { keepsRules, placesOf, valueOfPlaces } from "../../bounds/test/ruled-brute-force.js";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const clusterOf = (machines, traits) => times(machines, (m) => ({ name: `m${m}`, capacity: 1, ...traits(m) }));

/** Every way to share so many extra copies among the jobs. */
function* countsOf(jobs, extra) {
  if (jobs === 1) return yield [1 + extra];
  for (let own = 0; own <= extra; own++) for (const rest of countsOf(jobs - 1, extra - own)) yield [1 + own, ...rest];
}

/** Gives each machine the largest copy left, and the smallest of another job. */
function paired(rates, counts) {
  const left = counts.flatMap((count, job) => times(count, () => job));
  left.sort((a, b) => rates[a] / counts[a] - rates[b] / counts[b]);
  const places = rates.map(() => []);
  let peak = 0;
  for (let machine = 0; left.length > 0; machine++) {
    const large = left.pop();
    const at = left.findIndex((job) => job !== large);
    if (at < 0) return { peak: Infinity };
    const [small] = left.splice(at, 1);
    for (const job of [large, small]) places[job].push(machine);
    peak = Math.max(peak, rates[large] / counts[large] + rates[small] / counts[small]);
  }
  return { peak, places };
}

describe.each(["deterministic", "poisson"])("with two slots a machine, %s", (objective) => {
  it.each([1, 3])("the plan and the job prices agree with a trial of all numbers of copies, seed %i", async (seed) => {
    const random = randomOf(seed);
    const rates = times(25, () => 60 + 200 * random.uniform() ** 2);
    const spec = { rates, cluster: clusterOf(14, () => ({ slots: 2 })), rules: [], copies: "fill", objective };
    const plans = [...countsOf(25, 3)].map((counts) => paired(rates, counts)).sort((a, b) => a.peak - b.peak);
    const known = Math.min(...plans.slice(0, 20).map(({ places }) => valueOfPlaces(spec, places)));

    const plan = await solve({ ...spec, epsilon: 1e-4, maxRounds: 4 });
    expect(plan.certificate.cuts).toMatchObject([{ kind: "job-prices", tariffs: { length: 1 } }]);
    expect(keepsRules(spec, placesOf(plan))).toBe(true);
    expect(valueOfPlaces(spec, placesOf(plan))).toBeLessThanOrEqual(known * 1.001);
    expect(plan.lowerBound).toBeLessThanOrEqual(known);
    expect(plan.lowerBound).toBeGreaterThan(known * 0.99);
    expect((await verify({ ...plan, rates })).status).toBe("verified");
  });
});

it("copies go to a small job where that packs better than splitting the largest", async () => {
  // The halves of a 10 would each join a whole job, and one of them the other 10.
  const plan = await solve({ rates: [10, 10, 2], machines: 2, slots: 2, copies: "fill", objective: "deterministic" });
  expect(plan).toMatchObject({ status: "certified", expectedMaxLoad: 11, extraCopies: [{ job: 2 }] });
});

it("a layer with no load fills every slot, with no expert twice on a machine", async () => {
  const spec = { rates: times(12, () => 0), cluster: clusterOf(4, () => ({ slots: 5 })), rules: [], copies: "fill" };
  const plan = await solve(spec);
  expect(plan).toMatchObject({ status: "certified", expectedMaxLoad: 0 });
  expect(keepsRules(spec, placesOf(plan))).toBe(true);
  expect(placesOf(plan).every((machines) => new Set(machines).size === machines.length)).toBe(true);
});

it("a hot job is shared among just the machines that it may use, and the bound knows it", async () => {
  const only = { kind: "only", name: "needs", labels: times(200, (job) => (job === 0 ? "m0|m1|m2" : "")) };
  const rates = times(200, (job) => (job === 0 ? 3000 : 1 + (job % 9)));
  const plan = await solve({
    rates,
    cluster: clusterOf(10, () => ({})),
    rules: [only],
    copies: 30,
    objective: "deterministic",
  });
  expect(plan.status).toBe("certified");
  expect(plan.lowerBound).toBeCloseTo(1000, 6);
  expect(placesOf(plan)[0].toSorted()).toEqual([0, 1, 2]);
});

it("room under a limit, and not the copies allowed, can set the peak", async () => {
  // The 40 small jobs take 40 of the 80, which leaves room for four copies of the hot one.
  const limit = { kind: "limit", name: "memory", sizes: times(41, (job) => (job === 0 ? 10 : 1)), ceilings: 10 };
  const rates = times(41, (job) => (job === 0 ? 1000 : 2));
  const spec = { rates, cluster: clusterOf(8, () => ({})), rules: [limit], copies: 20, objective: "deterministic" };
  const plan = await solve({ ...spec, maxRounds: 5 });
  expect(plan).toMatchObject({ status: "certified", expectedMaxLoad: 250 });
  expect(keepsRules(spec, placesOf(plan))).toBe(true);
});
