import { verify } from "@poi/bounds";
import { expectedMax } from "@poi/prob";
import { InputError, lpt, solve } from "@poi/ptas";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { allLoads, allLoadsWithin, least, loadsOf } from "./brute-force.js";
import { drawn, jobsOnEach, smallInstances } from "./instances.js";

const VALUES = { poisson: (loads) => expectedMax(loads), deterministic: (loads) => Math.max(...loads) };
const descending = (loads) => loads.toSorted((a, b) => b - a);

async function expectProved(options, optimum) {
  const { rates, machines, objective = "poisson" } = options;
  const plan = await solve({ ...options, timeLimitSeconds: Infinity });
  const value = VALUES[objective](loadsOf(rates, plan.assignment, machines));
  expect(plan.status).toBe("certified");
  expect(Math.abs(plan.expectedMaxLoad - value)).toBeLessThanOrEqual(1e-10 * value);
  expect(plan.lowerBound).toBeLessThanOrEqual((optimum ?? value) * (1 + 1e-13));
  expect(value).toBeLessThanOrEqual(plan.lowerBound * (1 + plan.epsilon) * (1 + 1e-13));
  expect((await verify({ ...plan, rates })).status).toBe("verified");
  return plan;
}

describe.each(["poisson", "deterministic"])("the %s objective", (objective) => {
  const instances = smallInstances([1e-9, 0.03, 1, 400, 1e12]);
  const epsilons = fc.constantFrom(1e-9, 1e-6, 1e-3, 0.2);

  test("is certified, with a bound that brute force confirms", async () => {
    const property = fc.asyncProperty(instances, epsilons, async ({ rates, machines }, epsilon) => {
      const optimum = least(allLoads(rates, machines).map(VALUES[objective]));
      const plan = await expectProved({ rates, machines, epsilon, objective }, optimum);
      const held = jobsOnEach(plan.assignment, machines);
      expect(held.includes(0) && held.some((jobs) => jobs > 1)).toBe(false);
      const greedy = VALUES[objective](loadsOf(rates, lpt({ rates, machines }), machines));
      expect(plan.expectedMaxLoad).toBeLessThanOrEqual(greedy * (1 + 1e-6));
    });
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test("is certified within slots, with a bound that brute force confirms", async () => {
    const property = fc.asyncProperty(instances, epsilons, fc.nat(1), async ({ rates, machines }, epsilon, spare) => {
      const slots = Math.max(1, Math.ceil(rates.length / machines)) + spare;
      const optimum = least(allLoadsWithin(slots, rates, machines).map(VALUES[objective]));
      const plan = await expectProved({ rates, machines, slots, epsilon, objective }, optimum);
      expect(Math.max(...jobsOnEach(plan.assignment, machines))).toBeLessThanOrEqual(slots);
    });
    await fc.assert(property, { seed: 2, numRuns: 200 });
  });

  test.each(["highs", "glpk", "jslp"])("is certified by prices on %s, where counting falls short", async (backend) => {
    const instance = { ...drawn({ jobs: 55, machines: 24, meanLoad: 1e5 }), objective, backend, epsilon: 2e-3 };
    expect((await expectProved(instance)).certificate.kind).toBe("prices");
  });

  test("finds an even split that is hidden among the jobs", async () => {
    const machines = 20;
    const triples = Array.from({ length: machines }, (_, j) =>
      drawn({ jobs: 3, machines: 1, meanLoad: 1e5, seed: j + 1 }),
    );
    const optimum = VALUES[objective](new Array(machines).fill(1e5));
    await expectProved({ rates: descending(triples.flatMap(({ rates }) => rates)), machines, objective }, optimum);
  });
});

test.each([1e9, 1e11, 1e13])("prices certify a mean load of %d, whose noise is far below ε", async (meanLoad) => {
  const plan = await solve({
    ...drawn({ jobs: 88, machines: 40, meanLoad }),
    maxRounds: 6,
    timeLimitSeconds: Infinity,
  });
  expect([plan.status, plan.certificate.kind]).toEqual(["certified", "prices"]);
});

test("the least makespan is not the least expected maximum", async () => {
  const instance = { rates: [22, 16, 9, 23, 11, 10, 14], machines: 4, epsilon: 1e-6 };
  const plan = await solve(instance);
  expect(descending(plan.loads)).toEqual([31, 26, 25, 23]);
  expect(plan.expectedMaxLoad).toBeCloseTo(32.88761, 5);
  expect((await solve({ ...instance, objective: "deterministic" })).expectedMaxLoad).toBe(30);
});

test("slots can force a big job to share its machine", async () => {
  const plan = await expectProved({ rates: [9, 1, 1, 1, 1, 1], machines: 2, slots: 3 });
  expect(descending(plan.loads)).toEqual([11, 3]);
});

test.each([
  ["no jobs", [], 3, [0, 0, 0]],
  ["only zero rates", [0, 0, 0], 2, [0, 0]],
  ["one machine", [1, 2, 4], 1, [7]],
  ["more machines than jobs", [3, 1], 4, [3, 1, 0, 0]],
  ["equal rates", new Array(11).fill(2), 3, [8, 8, 6]],
])("%s give the plan that one expects", async (_, rates, machines, loads) => {
  expect(descending((await expectProved({ rates, machines })).loads)).toEqual(loads);
});

test("many jobs a machine are certified at once, and within 1e-6 of LPT", async () => {
  const { rates, machines } = drawn({ jobs: 50_000, machines: 50, meanLoad: 1e4, low: 0 });
  const plan = await expectProved({ rates: Float64Array.from(rates), machines, maxRounds: 0 });
  expect(plan.expectedMaxLoad).toBeLessThanOrEqual(
    expectedMax(loadsOf(rates, lpt({ rates, machines }), machines)) * (1 + 1e-6),
  );
});

test("lpt gives each job, from the largest, to a lightest machine with room", () => {
  const property = fc.property(
    fc.array(fc.nat(50)),
    fc.integer({ min: 1, max: 5 }),
    fc.nat(3),
    (rates, machines, spare) => {
      const slots = Math.max(1, Math.ceil(rates.length / machines)) + spare;
      const assignment = lpt({ rates, machines, slots });
      const [loads, held] = [new Array(machines).fill(0), new Array(machines).fill(0)];
      for (const job of [...rates.keys()].sort((a, b) => rates[b] - rates[a])) {
        expect(loads[assignment[job]]).toBe(least(loads.filter((_, j) => held[j] < slots)));
        loads[assignment[job]] += rates[job];
        expect(++held[assignment[job]]).toBeLessThanOrEqual(slots);
      }
    },
  );
  fc.assert(property, { seed: 3 });
});

test("lpt ranks rates of any magnitude, and equal ones in their given order", () => {
  const rate = fc.oneof(
    fc.double({ min: 0, max: 1e9, noNaN: true }),
    fc.constantFrom(0, -0, 1, Number.MIN_VALUE),
    fc.nat(99).map((ulps) => 1 + ulps * Number.EPSILON),
  );
  const property = fc.property(fc.array(rate, { maxLength: 3000, size: "max" }), (rates) => {
    // With a machine for each job, a job's machine is its rank.
    const ranks = lpt({ rates: Float64Array.of(7, ...rates).subarray(1), machines: rates.length + 1 });
    const order = [...rates.keys()].sort((a, b) => rates[b] - rates[a]);
    expect(order.map((job) => ranks[job])).toEqual([...rates.keys()]);
  });
  fc.assert(property, { seed: 4, numRuns: 50 });
});

test.each([
  [{ rates: [1, -1] }, /rate/],
  [{ rates: [1, NaN] }, /rate/],
  [{ rates: [Infinity] }, /rate/],
  [{ rates: ["1"] }, /rate/],
  [{ rates: undefined }, /array/],
  [{ rates: [6e14, 6e14] }, /1e15/],
  [{ rates: new Float32Array(1e7 + 1) }, /10,000,000 jobs/],
  [{ machines: 0 }, /machines/],
  [{ machines: 1.5 }, /machines/],
  [{ machines: 1e7 + 1 }, /10,000,000 machines/],
  [{ slots: 1 }, /slots/],
  [{ epsilon: 1 }, /epsilon/],
  [{ epsilon: 1e-10 }, /epsilon/],
  [{ timeLimitSeconds: -1 }, /time limit/],
  [{ backend: "cplex" }, /backend/],
  [{ objective: "mean" }, /objective/],
  [{ delta: 0.1 }, /paper/],
])("bad input %# is refused with its cause", async (change, cause) => {
  const error = await solve({ rates: [1, 2, 3], machines: 2, ...change }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(cause);
});
