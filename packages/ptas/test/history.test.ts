import { solve } from "@poi/ptas";
import { expect, it } from "vitest";
import { randomOf } from "../../bounds/test/brute-force.js";
import { placesOf, valueOfPlaces } from "../../bounds/test/ruled-brute-force.js";

const [JOBS, WINDOWS, MACHINES] = [12, 96, 4];
const cluster = Array.from({ length: MACHINES }, (_, machine) => ({ name: `m${machine}`, capacity: 1 }));

/** `loadOf` takes a job and a window. */
const historyOf = (loadOf, windows = WINDOWS) => ({
  windows,
  loads: new Float64Array(JOBS * windows).map((_, at) => loadOf(Math.floor(at / windows), at % windows)),
});
const planFrom = (history, more) => solve({ history, cluster, objective: "history", ...more });
const peakOf = (plan, history) => valueOfPlaces({ history, cluster }, placesOf(plan));

/** Three shifts of four jobs. The means are nearly equal, and tell nothing of the shifts. */
const shiftOf = (job) => Math.floor(job / MACHINES);
const byShift = (job, window) => (window % 3 === shiftOf(job) ? 30 : 0) + ((job * 5) % JOBS) / 100;
const noisy = (loadOf, seed) => {
  const random = randomOf(seed);
  return (job, window) => loadOf(job, window) * (0.7 + 0.6 * random.uniform());
};

it("jobs that peak together are kept apart, and the gain lasts", async () => {
  const plan = await planFrom(historyOf(noisy(byShift, 1)));
  expect(new Set(Array.from(plan.assignment, (machine, job) => `${machine} ${shiftOf(job)}`)).size).toBe(JOBS);
  expect(plan.heldOut).toMatchObject({ windows: 24, verdict: "helps" });
  expect(peakOf(plan, historyOf(noisy(byShift, 2))) / plan.heldOut.peak).toBeCloseTo(1, 1);
  expect(plan.status).toBe("unproven");
});

it("noise is seldom said to help, and costs little later", async () => {
  const steady = (job) => 10 + job;
  const verdicts = [];
  let excess = 0;
  for (let seed = 0; seed < 8; seed++) {
    const [history, later] = [historyOf(noisy(steady, seed)), historyOf(noisy(steady, 100 + seed), 400)];
    const plan = await planFrom(history);
    const best = await solve({ rates: Array.from({ length: JOBS }, (_, job) => steady(job)), machines: MACHINES });
    verdicts.push(plan.heldOut.verdict);
    excess += (peakOf(plan, later) / peakOf(best, later) - 1) / 8;
  }
  expect(verdicts.filter((verdict) => verdict === "helps").length).toBeLessThanOrEqual(1);
  expect(excess).toBeLessThan(0.01);
});

it("a pattern that ends before the held-out windows is not trusted", async () => {
  const plan = await planFrom(historyOf((job, window) => (window < 72 ? byShift(job, window) : 10)));
  expect(plan.heldOut).toMatchObject({ verdict: "no-gain", trust: 0, peak: 30, meansOnlyPeak: 30 });
});

it("a gain from one busy spell could be chance, while the same gain spread out is not", async () => {
  const verdictIf = async (isBusy) => {
    const history = historyOf((job, window) => (window < 72 || isBusy(window) ? byShift(job, window) : 10));
    return (await planFrom(history)).heldOut.verdict;
  };
  expect(await verdictIf((window) => window >= 90)).toBe("unclear");
  expect(await verdictIf((window) => window % 4 === 0)).toBe("helps");
});

it("a short history is used but not tested", async () => {
  const plan = await planFrom(historyOf(byShift, 23));
  expect(plan.heldOut).toBeUndefined();
  expect(plan.expectedMaxLoad).toBeLessThan(31);
});

it.each([2 ** -200, 2 ** 30])("the plan is the same with every load times %d", async (scale) => {
  const history = historyOf(noisy(byShift, 3));
  const scaled = await planFrom({ ...history, loads: history.loads.map((load) => load * scale) });
  expect(scaled.assignment).toEqual((await planFrom(history)).assignment);
});

it("a history with no load has a plan of 0", async () => {
  const plan = await planFrom(historyOf(() => 0));
  expect(plan).toMatchObject({
    status: "certified",
    expectedMaxLoad: 0,
    heldOut: { verdict: "no-gain", uncertainty: 0 },
  });
});

it("copies share a hot job in every window", async () => {
  const history = historyOf((job, window) => (job === 0 ? 400 * (1 + (window % 5)) : byShift(job, window)));
  const plan = await planFrom(history, { copies: 3 });
  expect(placesOf(plan)[0].toSorted()).toEqual([0, 1, 2, 3]);
  expect(plan.expectedMaxLoad).toBeCloseTo(peakOf(plan, history), 9);
  expect(plan.gap).toBeLessThan(0.02);
});

it("copies go to a job with rare, tall peaks, though its mean is the least", async () => {
  const history = historyOf((job, window) => (job > 0 ? 50 + job : window % 12 === 0 ? 480 : 0));
  expect(placesOf(await planFrom(history, { copies: 3 }))[0].length).toBeGreaterThan(2);
});
