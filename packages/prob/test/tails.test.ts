import { readFileSync } from "node:fs";
import { poissonLogCdf, poissonLogPmf, poissonLogSurvival } from "@poi/prob";
import { describe, expect, test } from "vitest";
import { expectClose, pmfTable, sum } from "./direct.js";

const TAILS = [poissonLogPmf, poissonLogCdf, poissonLogSurvival];
const tailsAt = (k, mean) => TAILS.map((tail) => tail(k, mean));

test.each([
  ["poisson-tails.csv", 158],
  ["large-means.csv", 48],
])("each logarithm is within 1e-11 of %s", (name, cases) => {
  const [, ...rows] = readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8")
    .trim()
    .split("\n");
  expect(rows).toHaveLength(cases);
  for (const row of rows) {
    const [mean, k, ...references] = row.split(",").map(Number);
    tailsAt(k, mean).forEach((found, i) => expectClose(found, references[i], 1e-11, row));
  }
});

test("every k agrees with a direct sum, across the borders of the regimes", () => {
  for (const mean of [0.003, 0.9, 1, 6.03, 18, 19, 19.999, 20, 21, 47.2, 130, 611.5]) {
    const pmf = pmfTable(mean);
    for (let k = 0; pmf[k + 1] > 1e-250; k++) {
      const [below, above] = [sum(pmf.slice(0, k + 1)), sum(pmf.slice(k + 1))];
      const logOf = (chance, rest) => (chance < 0.5 ? Math.log(chance) : Math.log1p(-rest));
      const direct = [Math.log(pmf[k]), logOf(below, above), logOf(above, below)];
      tailsAt(k, mean).forEach((found, i) => expectClose(found, direct[i], 1e-11, `k ${k}, mean ${mean}`));
    }
  }
});

test("at a whole mean n up to the limit, P(X ≤ n) follows Ramanujan's expansion", () => {
  for (const n of [1e7, 1e11, 8e15]) {
    const pmf = Math.exp(-1 / (12 * n)) / Math.sqrt(2 * Math.PI * n);
    expectClose(poissonLogCdf(n, n), Math.log(1 / 2 + (2 / 3 - 4 / (135 * n)) * pmf), 1e-13);
  }
});

describe("at the edges", () => {
  test("a mean of 0 puts everything at 0", () => {
    expect(tailsAt(0, 0)).toEqual([0, 0, -Infinity]);
    expect(tailsAt(3, 0)).toEqual([-Infinity, 0, -Infinity]);
  });

  test("nothing lies below 0, between whole numbers or at infinity", () => {
    for (const k of [-0.5, -1, -Infinity]) expect(tailsAt(k, 4)).toEqual([-Infinity, -Infinity, 0]);
    expect(tailsAt(2.9, 4)).toEqual([-Infinity, ...tailsAt(2, 4).slice(1)]);
    expect(tailsAt(Infinity, 4)).toEqual([-Infinity, 0, -Infinity]);
  });

  test("the least mean keeps its logarithms finite", () => {
    const logMean = -1074 * Math.LN2;
    const logFactorial = sum(Array.from({ length: 30 }, (_, i) => Math.log(i + 1)));
    expectClose(poissonLogSurvival(0, Number.MIN_VALUE), logMean, 1e-11);
    expectClose(poissonLogSurvival(29, Number.MIN_VALUE), 30 * logMean - logFactorial, 1e-11);
  });

  test.each(TAILS.map((tail) => [tail.name, tail]))("%s names a bad argument", (_, tail) => {
    for (const mean of [-1, NaN, Infinity, 9e15, "3", undefined]) expect(() => tail(1, mean)).toThrow(/^mean must/);
    for (const k of [NaN, "3", undefined]) expect(() => tail(k, 1)).toThrow(/^k must/);
  });
});
