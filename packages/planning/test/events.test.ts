import { estimateRates, EventCounts, replay } from "@poi/planning";
import fc from "fast-check";
import { expect, test } from "vitest";
import { expectedMaxOf, poisson, seeded } from "./oracle.js";

const HOUR = 3_600_000;

/** `countsIn(window)` gives each key's count. */
function logOf(windows, countsIn) {
  const counts = new EventCounts(HOUR);
  for (let window = 0; window < windows; window++) {
    countsIn(window).forEach((count, key) => {
      for (let event = 0; event < count; event++) counts.add(`k${key}`, window * HOUR + event);
    });
  }
  return counts;
}

test("windows are aligned to UTC, and empty ones count", async () => {
  const counts = new EventCounts(HOUR);
  counts.add("b", Date.parse("2024-01-01T13:00:00.000Z"));
  counts.add("a", Date.parse("2024-01-01T10:59:59.999Z"));
  counts.add("b", Date.parse("2024-01-01T11:00:00.000Z"));
  expect([counts.windows, counts.start]).toEqual([4, Date.parse("2024-01-01T10:00Z")]);
  expect(await estimateRates(counts)).toEqual({
    jobs: ["b", "a"],
    rates: Float64Array.of(0.5, 0.25),
    tested: false,
    bursty: [],
  });
});

test("a replay agrees with counting every window, in any order of events", () => {
  const events = fc.array(fc.tuple(fc.nat(40), fc.integer({ min: -300, max: 300 })), {
    minLength: 1,
    maxLength: 1500,
    size: "max",
  });
  fc.assert(
    fc.property(events, (log) => {
      const counts = new EventCounts(10);
      for (const [key, time] of log) counts.add(String(key), time);
      const jobs = Array.from({ length: 38 }, (_, key) => String(key));
      const result = replay(counts, { jobs, assignment: jobs.map((_, key) => key % 3), machines: 3, capacity: 4 });

      const windows = log.map(([, time]) => Math.floor(time / 10));
      const first = Math.min(...windows);
      const loads = Array.from({ length: Math.max(...windows) - first + 1 }, () => [0, 0, 0]);
      log.forEach(([key], event) => key < 38 && loads[windows[event] - first][key % 3]++);
      const maxima = loads.map((load) => Math.max(...load));
      expect(result.realisedMeanMax).toBeCloseTo(maxima.reduce((a, b) => a + b) / maxima.length, 12);
      expect(result.worstMax).toBe(Math.max(...maxima));
      expect(result.overflowWindows).toBe(maxima.filter((most) => most > 4).length);
      expect(result.unknownEvents).toBe(log.filter(([key]) => key >= 38).length);
    }),
    { seed: 1, numRuns: 50 },
  );
});

test("a Poisson log realises the predicted maximum, within its standard error", () => {
  const random = seeded(1);
  const counts = logOf(5000, () => [3, 2, 1].map((rate) => poisson(random, rate)));
  const result = replay(counts, { jobs: ["k0", "k1", "k2"], assignment: [0, 1, 1], machines: 2 });
  expect(result.standardError).toBeLessThan(0.03);
  expect(Math.abs(result.realisedMeanMax - expectedMaxOf([3, 3]))).toBeLessThan(3 * result.standardError);
});

test.each([
  ["busy", 30, [40, 20, 10, 5]],
  ["rare", 300, new Array(60).fill(0.01)],
  ["short", 7, [5, 2, 1, 0.5]],
])("Poisson logs seldom raise an alarm: %s", async (_name, windows, rates) => {
  const random = seeded(windows);
  let [bursty, together] = [0, 0];
  for (let trial = 0; trial < 60; trial++) {
    const estimate = await estimateRates(logOf(windows, () => rates.map((rate) => poisson(random, rate))));
    bursty += Number(estimate.bursty.length > 0);
    together += Number(estimate.correlation?.moveTogether ?? false);
  }
  // At the 1% level, four or more alarms in 60 have a chance of 0.3%.
  expect(Math.max(bursty, together)).toBeLessThan(4);
});

test("a key whose events come in fours is named, and no other", async () => {
  const random = seeded(2);
  const { bursty } = await estimateRates(logOf(2000, () => [poisson(random, 4), 4 * poisson(random, 1)]));
  expect(bursty.map(({ job }) => job)).toEqual(["k1"]);
  expect(bursty[0].dispersion).toBeCloseTo(4, 0);
});

test("keys that share a source move together, though each is Poisson", async () => {
  const random = seeded(3);
  const counts = logOf(3000, () => {
    const shared = poisson(random, 3);
    return [shared + poisson(random, 3), poisson(random, 5), shared + poisson(random, 3)];
  });
  const { bursty, correlation } = await estimateRates(counts);
  expect(bursty).toEqual([]);
  expect(correlation.moveTogether).toBe(true);
  expect(correlation.strongestPair.jobs.toSorted()).toEqual(["k0", "k2"]);
  expect(correlation.strongestPair.correlation).toBeCloseTo(0.5, 1);
  expect(correlation.sharedVariance).toBeCloseTo(1.5 / 3, 1);
});

test("end windows that the log covers in part raise no alarm", async () => {
  const random = seeded(4);
  const counts = logOf(24, (window) => [0, 1, 2].map(() => poisson(random, window % 23 === 0 ? 20 : 500)));
  const { bursty, correlation } = await estimateRates(counts);
  expect([bursty, correlation.moveTogether]).toEqual([[], false]);
});

test("a trillion empty windows cost nothing", async () => {
  const counts = new EventCounts(1);
  for (const time of [0, 5, 1e12 - 1]) counts.add("a", time);
  expect((await estimateRates(counts)).rates[0]).toBe(3e-12);
  expect(replay(counts, { jobs: ["a"], assignment: [0], machines: 1 }).realisedMeanMax).toBe(3e-12);
});

test("bad input is refused", async () => {
  expect(() => new EventCounts(0)).toThrow("window");
  expect(() => new EventCounts(HOUR).add("a", NaN)).toThrow("time");
  await expect(estimateRates(new EventCounts(HOUR))).rejects.toThrow("no events");
});
