import { expectedMax, maxCdf, maxQuantile, transitionPoint2, transitionPoint3, transitionPoint4 } from "@poi/prob";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

/** P(Poi(mean) ≥ t), term by term. */
function atLeast(t, mean) {
  let below = 0;
  for (let k = 0, term = Math.exp(-mean); k < t; term *= mean / ++k) below += term;
  return 1 - below;
}

test("Propositions 3 and 4: levelling two loads never makes their maximum likelier to pass t", () => {
  fc.assert(
    fc.property(fc.nat(60), fc.nat(4000), fc.nat(4000), fc.nat(100), (t, a, b, percent) => {
      const shift = ((a - b) * percent) / 200;
      const chance = (...loads) =>
        maxCdf(
          t,
          loads.map((load) => load / 100),
        );
      expect(chance(a - shift, b + shift)).toBeGreaterThanOrEqual(chance(a, b) * (1 - 1e-9));
    }),
    { seed: 4 },
  );
});

describe("transition points", () => {
  test("t₂ is the largest integer that meets inequality (8)", () => {
    const machines = fc.array(fc.tuple(fc.nat(5000), fc.integer({ min: 1, max: 1000 })), { minLength: 1 });
    fc.assert(
      fc.property(machines, (groups) => {
        const [loads, counts] = [groups.map(([load]) => load / 100), groups.map(([, count]) => count)];
        const reaching = (t) => loads.reduce((sum, load, i) => sum + counts[i] * atLeast(t, load), 0);
        const t2 = transitionPoint2(loads, counts);
        expect(reaching(t2)).toBeGreaterThanOrEqual(1 / 3);
        expect(reaching(t2 + 1)).toBeLessThan(1 / 3);
      }),
      { seed: 8 },
    );
  });

  test("t₂ of one huge load is the normal law's upper third", () => {
    expect((transitionPoint2([1e15]) - 1e15) / Math.sqrt(1e15)).toBeCloseTo(0.430727, 5);
    expect([transitionPoint2([]), transitionPoint2([0, 0])]).toEqual([0, 0]);
  });

  test("t₃ and t₄ follow their formulas, in natural logarithms", () => {
    // log m = 20, so μ = 20/e^k makes the denominator k.
    expect(transitionPoint3(Math.exp(20), 20 / Math.exp(8))).toBeCloseTo(2.5, 12);
    expect(transitionPoint4(Math.exp(20), 80 / Math.exp(8))).toBe(3);
    expect(transitionPoint4(4, 100)).toBeLessThan(1);
    expect(transitionPoint3(1, 0)).toBe(0);
  });

  test("bad arguments are refused", () => {
    expect(() => transitionPoint2([NaN])).toThrow(RangeError);
    expect(() => transitionPoint3(0, 1)).toThrow(/machines/);
    expect(() => transitionPoint4(2, -1)).toThrow(/meanLoad/);
  });
});

describe.each([0.1, 0.01, 1e-4])("with δ = %d", (delta) => {
  test.each([2, 1000, 1e12])("Lemma 7: on %d machines the maximum is within 1+5δ of the largest load", (m) => {
    const mean = 1.001 * (6 / delta ** 2) * Math.log(m);
    for (const spread of [0, delta, 0.5]) {
      const ratio = expectedMax([mean * (1 + spread), mean * (1 - spread)], [m / 2, m / 2]) / (mean * (1 + spread));
      expect(ratio).toBeGreaterThanOrEqual(1 - 1e-12);
      expect(ratio).toBeLessThanOrEqual(1 + 5 * delta);
    }
    // Far below the lemma's range the claim is false.
    const low = mean / 1e4;
    expect(expectedMax([low], [m]) / low).toBeGreaterThan(1 + 5 * delta);
  });

  test.each([1, 1000])("Lemma 11: at %d times its least m, the maximum is 0 or 1", (times) => {
    const m = 5 * Math.ceil((times * (1000 / delta) * Math.log(1 / delta) ** 2) / 5);
    for (const mean of [(8 * Math.log(m)) / m, 1 / m, 1e-6 / m]) {
      // The most uneven loads that the lemma allows, and the most even. A last machine is the lemma's X.
      for (const loads of [
        [4 * mean, mean / 4],
        [mean, mean],
      ]) {
        for (const x of [0, 0.5]) {
          const counts = [m / 5, (4 * m) / 5, 1];
          const value = expectedMax([...loads, x], counts);
          // E max(W, X) = E X + P(X = 0) E W.
          const proxy = x - Math.exp(-x) * Math.expm1(-m * mean);
          expect(value / proxy).toBeGreaterThanOrEqual(1 - 1e-10);
          expect(value / proxy).toBeLessThanOrEqual(1 + 10 * delta);
          const dilated = expectedMax([...loads.map((load) => load * (1 + delta)), x], counts);
          expect(dilated / value).toBeLessThanOrEqual(1 + 10 * delta);
        }
      }
    }
  });
});

describe("the focusing effect", () => {
  /** The chance of the likeliest two neighbouring values of the maximum. */
  function focus(m, mean) {
    const median = maxQuantile(0.5, [mean], [m]);
    return Math.max(...[median, median + 1].map((k) => maxCdf(k, [mean], [m]) - maxCdf(k - 2, [mean], [m])));
  }

  // The chance oscillates with m, so take its worst over three powers of ten.
  const worstFocus = (power, mean) =>
    Math.min(...Array.from({ length: 61 }, (_, k) => focus(Math.round(10 ** (power - k / 20)), mean)));

  test.each([0.1, 1, 10])("the maximum of m loads of %d gathers on two values as m grows to 10¹²", (mean) => {
    const chances = [3, 6, 9, 12].map((power) => worstFocus(power, mean));
    chances.slice(1).forEach((chance, k) => expect(chance).toBeGreaterThan(chances[k]));
    expect(chances[3]).toBeGreaterThan(mean <= 1 ? 0.85 : 0.6);
  });

  test.each([0.1, 1, 10])("on 10¹² machines with loads of %d, t₂ is within 1 of the expected maximum", (mean) => {
    expect(Math.abs(transitionPoint2([mean], [1e12]) - expectedMax([mean], [1e12]))).toBeLessThan(1);
  });
});
