import { readFileSync } from "node:fs";
import {
  expectedMax,
  machineOverflowProbabilities,
  maxCdf,
  maxQuantile,
  overflowProbability,
  poissonLogCdf,
} from "@poi/prob";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { chancesAbove, expectClose, pmfTable, sum } from "./direct.js";

const share = fc.nat(1000).map((n) => n / 1000);
/** Up to six loads, of a size between these powers of ten, and either far apart or within a few deviations. */
const loadsBetween = (least, most) =>
  fc.tuple(share, fc.boolean(), fc.array(share, { minLength: 2, maxLength: 6 })).map(([power, close, shares]) => {
    const top = 10 ** (least + power * (most - least));
    return shares.map((each) => top - each * (close ? Math.min(top, 4 * Math.sqrt(top)) : top));
  });
const holds = (...args) => fc.assert(fc.property(...args), { seed: 1, numRuns: 200 });

describe("expectedMax", () => {
  test("is within 1e-12 of the references", () => {
    const references = JSON.parse(readFileSync(new URL("fixtures/expected-max.json", import.meta.url), "utf8"));
    expect(references).toHaveLength(49);
    for (const { loads, counts, expectedMax: reference } of references) {
      expectClose(expectedMax(loads, counts), reference, 1e-12, `${loads[0]} × ${counts[0]}`);
    }
  });

  test("agrees with a direct sum", () => {
    holds(loadsBetween(-9, 2.8), (loads) => expectClose(expectedMax(loads), sum(chancesAbove(loads)), 1e-12));
  });

  test.each([1e-4, 0.9, 30, 1e4])("loses nothing by condensing 400 loads near %d", (mean) => {
    const loads = Array.from({ length: 400 }, (_, i) => mean - (Math.min(mean, Math.sqrt(mean)) * i) / 500);
    const counts = loads.map((_, i) => 1 + (i % 3));
    const first = Math.max(0, mean - 10 * Math.sqrt(mean)) | 0;
    const terms = Array.from({ length: 40 + 22 * Math.sqrt(mean) }, (_, t) => {
      return -Math.expm1(sum(loads.map((load, i) => counts[i] * poissonLogCdf(first + t, load))));
    });
    expectClose(expectedMax(loads, counts), first + sum(terms), 1e-12);
  });

  test("follows the closed forms for one and two machines, up to the limit", () => {
    for (const mean of [1e6 + 0.5, 1e9, 1e12 + 0.25, 1e15]) {
      expectClose(expectedMax([mean]), mean, 1e-14);
      expectClose(expectedMax([mean, mean]), mean + Math.sqrt(mean / Math.PI) * (1 - 1 / (16 * mean)), 1e-14);
    }
  });

  test.each([[[0.2, 0.5, 0.1]], [[31, 26, 25, 23]], [Array(20).fill(3)]])("agrees with simulation on %j", (loads) => {
    let state = 1;
    const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
    const arrivals = (mean) => {
      let count = 0;
      for (let time = -Math.log(uniform()); time < mean; time -= Math.log(uniform())) count++;
      return count;
    };
    const draws = Array.from({ length: 40_000 }, () => Math.max(...loads.map(arrivals)));
    const mean = sum(draws) / draws.length;
    const standardError = Math.sqrt(sum(draws.map((draw) => (draw - mean) ** 2))) / draws.length;
    expect(Math.abs(expectedMax(loads) - mean)).toBeLessThan(4 * standardError);
  });

  test("never rises when two loads are brought closer", () => {
    holds(loadsBetween(-9, 14), share, ([a, b, ...rest], part) => {
      const shift = ((a - b) * part) / 2;
      const levelled = expectedMax([a - shift, b + shift, ...rest]);
      expect(levelled).toBeLessThanOrEqual(expectedMax([a, b, ...rest]) * (1 + 2e-12));
    });
  });

  test("grows with the loads, and at most in proportion", () => {
    holds(loadsBetween(-9, 14), share, (loads, power) => {
      const factor = 1 + 10 ** (1 - 8 * power);
      const [before, after] = [expectedMax(loads), expectedMax(loads.map((load) => factor * load))];
      expect(after).toBeGreaterThanOrEqual(before);
      expect(after).toBeLessThanOrEqual(factor * before * (1 + 2e-12));
    });
  });

  test("ignores idle machines and loads that no machine carries", () => {
    expect([expectedMax([]), expectedMax([0, 0]), expectedMax([5], [0])]).toEqual([0, 0, 0]);
    expectClose(expectedMax([1e9, 0, 7], [0, 4, 1]), 7, 1e-12);
  });
});

describe("the law of the maximum", () => {
  const loadsAndCapacity = [loadsBetween(-3, 2.3), share];
  const capacityFor = (loads, part) => Math.floor(part * (2 * Math.max(...loads) + 20));
  const atMost = (k, load) => sum(pmfTable(load).slice(0, k + 1));

  test("the CDF is the product of the machines' own", () => {
    holds(...loadsAndCapacity, (loads, part) => {
      const k = capacityFor(loads, part / 2);
      const direct = loads.reduce((product, load) => product * atMost(k, load), 1);
      if (direct > 1e-300) expectClose(maxCdf(k + 0.5, loads), direct, 1e-11);
    });
  });

  test("chances of overflow keep their digits, however small", () => {
    holds(...loadsAndCapacity, (loads, part) => {
      const capacity = capacityFor(loads, part);
      expectClose(overflowProbability(capacity, loads), chancesAbove(loads)[capacity] ?? 0, 1e-11);
      const own = machineOverflowProbabilities(capacity, loads);
      loads.forEach((load, i) => expectClose(own[i], sum(pmfTable(load).slice(capacity + 1)), 1e-11));
    });
  });

  test("a quantile is the least k at which the direct CDF reaches p", () => {
    holds(loadsBetween(-3, 2.8), fc.constantFrom(1e-9, 0.01, 0.5, 0.99, 1 - 1e-9), (loads, p) => {
      expect(maxQuantile(p, loads)).toBe(chancesAbove(loads).findIndex((above) => above <= 1 - p));
    });
  });

  test("quantiles invert the CDF at huge means and in the far lower tail", () => {
    holds(loadsBetween(3, 15), fc.constantFrom(1e-200, 0.01, 0.99), (loads, p) => {
      const k = maxQuantile(p, loads);
      expect(maxCdf(k, loads)).toBeGreaterThanOrEqual(p);
      expect(maxCdf(k - 1, loads)).toBeLessThan(p);
    });
  });

  test("counts stand for repeated loads", () => {
    for (const [law, at] of [
      [maxCdf, 9],
      [overflowProbability, 9],
      [maxQuantile, 0.9],
    ]) {
      expectClose(law(at, [4, 7, 90], [3, 2, 0]), law(at, [4, 4, 4, 7, 7]), 1e-14);
    }
  });

  test("the ends of the range are exact", () => {
    expect([maxCdf(-1, [3]), maxCdf(Infinity, [3]), maxCdf(0, [])]).toEqual([0, 1, 1]);
    expect([-1, 0, Infinity].map((capacity) => overflowProbability(capacity, [0]))).toEqual([1, 0, 0]);
    expect([maxQuantile(0, [900]), maxQuantile(1, [3]), maxQuantile(1, [0])]).toEqual([0, Infinity, 0]);
  });
});

test("a bad argument is refused by name", () => {
  const laws = [maxCdf, maxQuantile, overflowProbability].map((law) => law.bind(undefined, 0.5));
  for (const law of [expectedMax, ...laws]) {
    for (const bad of [-1, NaN, Infinity, "2"]) {
      expect(() => law([1, bad])).toThrow(/^loads\[1\] must/);
      expect(() => law([1, 2], [1, bad])).toThrow(/^counts\[1\] must/);
    }
    expect(() => law([1, 2], [1])).toThrow(/one entry for each load/);
  }
  expect(() => machineOverflowProbabilities(1, [-1])).toThrow(/^loads\[0\] must/);
  expect(() => machineOverflowProbabilities(NaN, [1])).toThrow(/^capacity must/);
  expect(() => overflowProbability(NaN, [1])).toThrow(/^capacity must/);
  expect(() => maxCdf(NaN, [1])).toThrow(/^k must/);
  for (const p of [-0.1, 1.1, NaN]) expect(() => maxQuantile(p, [1])).toThrow(/^p must/);
});
