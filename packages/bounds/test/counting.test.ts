import { lowerBound, machineLoads, Problem } from "@poi/bounds";
import { describe, expect, test } from "vitest";
import { casesOf, SETTINGS, valueOf } from "./brute-force.js";

const boundsOf = (stated) =>
  Promise.all(["water-filling", "pigeonhole"].map((kind) => lowerBound(new Problem(stated), { kind })));
const largestLoadBounds = (rates, machines, slots) => boundsOf({ rates, machines, slots, measure: "deterministic" });

test.each(SETTINGS)("water-filling ≤ pigeonhole ≤ the optimum: $name, slots $hasSlots", async (setting) => {
  for (const { stated, optimum, label } of casesOf(setting, 200)) {
    const [waterFilling, pigeonhole] = await boundsOf(stated);
    expect(waterFilling, label).toBeLessThanOrEqual(pigeonhole);
    expect(pigeonhole, label).toBeLessThanOrEqual(optimum);
  }
});

describe("the bounds are tight", () => {
  test.each([
    ["water-filling", "a big job beside level machines", { rates: [9, 2, 2, 3, 1], machines: 3 }, [9, 4, 4]],
    ["water-filling", "one machine", { rates: [1, 0, 2], machines: 1 }, [3]],
    ["water-filling", "more machines than jobs", { rates: [4, 0, 5], machines: 6 }, [4, 5]],
    ["pigeonhole", "equal jobs", { rates: Array(11).fill(3), machines: 4 }, [9, 9, 9, 6]],
    ["pigeonhole", "a big job that must share", { rates: [9, 1, 1, 1, 1, 1], machines: 2, slots: 3 }, [11, 3]],
  ])("%s on %s", async (kind, _, instance, loads) => {
    const ratio = (await lowerBound(new Problem(instance), { kind })) / valueOf(loads, "poisson");
    expect(ratio).toBeLessThan(1);
    expect(ratio).toBeGreaterThan(1 - 1e-11);
  });

  test("with no load at all", async () => {
    for (const rates of [[], [0, 0, 0]]) expect(await boundsOf({ rates, machines: 2 })).toEqual([0, 0]);
  });

  test("jobs of rate 0 take the slots beside a big job", async () => {
    expect(await largestLoadBounds([9, 1, 1, 1, 0, 0], 2, 3)).toEqual([9, 9]);
  });
});

describe("in floating point", () => {
  test("whole rates raise the largest load to a multiple of their divisor, and fractions do not", async () => {
    expect(await largestLoadBounds([6, 6, 3, 3, 3], 2)).toEqual([12, 12]);
    expect(await largestLoadBounds([6, 6, 3, 3], 2)).toEqual([9, 9]);
    expect((await largestLoadBounds([6, 6, 3, 3, 2.5, 0.5], 2))[1]).toBeLessThanOrEqual(10.5);
  });

  test("a million rates that drift when summed do not lift the bound", async () => {
    const [, bound] = await largestLoadBounds(new Float64Array(1e6).fill(0.1), 2);
    expect(bound).toBeLessThan(50_000);
    expect(bound).toBeGreaterThan(50_000 * (1 - 1e-11));
  });

  test("a mean load that underflows does not lift it either", async () => {
    const rates = Array(3).fill(Number.MIN_VALUE);
    for (const bound of await boundsOf({ rates, machines: 2 })) expect(bound).toBeLessThanOrEqual(3 * rates[0]);
  });

  test("at the limit of the total rate it is just under the closed form for two machines", async () => {
    const optimum = 5e14 + Math.sqrt(5e14 / Math.PI);
    const [, bound] = await boundsOf({ rates: [3e14, 3e14, 2e14, 2e14], machines: 2 });
    expect(bound).toBeLessThan(optimum);
    expect(bound).toBeGreaterThan(optimum * (1 - 1e-11));
  });

  test("machineLoads keeps small rates beside a huge one", () => {
    const rates = [1e15, ...Array(1000).fill(0.01)];
    expect([...machineLoads(rates, Array(1001).fill(1), 2)]).toEqual([0, 1e15 + 10]);
  });
});

test.each([
  [{ rates: [1, -1] }, /rates\[1\]/],
  [{ rates: [NaN] }, /rates\[0\]/],
  [{ rates: [Infinity] }, /rates\[0\]/],
  [{ rates: ["1"] }, /rates\[0\]/],
  [{ rates: [1e308, 1e308, 1e308] }, /total rate/],
  [{ machines: 0 }, /machines/],
  [{ machines: 1.5 }, /machines/],
  [{ slots: 1.5 }, /slots must/],
  [{ slots: 1 }, /too few slots/],
  [{ measure: "makespan" }, /measure/],
  [{ measure: { capacity: NaN } }, /measure/],
])("a problem with %o is refused", (change, message) => {
  expect(() => new Problem({ rates: [1, 2, 0], machines: 2, ...change })).toThrow(message);
});
