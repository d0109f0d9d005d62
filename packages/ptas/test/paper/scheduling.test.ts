import { expectedMax } from "@poi/prob";
import { InputError, solve } from "@poi/ptas";
import { peel } from "@poi/rounding";
import { loadBackend } from "@poi/solver-adapters";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { allLoads, least, sum } from "../brute-force.js";

const paper = (options) => solve({ method: "paper", timeLimitSeconds: Infinity, ...options });
const largest = (loads) => Math.max(...loads);
const distinct = (jobs) => Array.from({ length: jobs }, (_, job) => 1 + ((job * job * Math.SQRT2) % 1));

const instances = fc
  .record({
    draws: fc.array(fc.oneof(fc.nat(1000), fc.nat(100)), { minLength: 1, maxLength: 8 }),
    scale: fc.constantFrom(2 ** -30, 2 ** -9, 2 ** -4, 4),
    machines: fc.integer({ min: 1, max: 4 }),
  })
  .map(({ draws, scale, machines }) => ({ rates: draws.map((draw) => draw * scale).sort((a, b) => b - a), machines }));

function expectWithin(plan, optimum) {
  expect(plan.status).toBe("certified");
  expect(plan.lowerBound).toBeLessThanOrEqual(optimum * (1 + 1e-10));
  expect(plan.expectedMaxLoad).toBeLessThanOrEqual(optimum * (1 + plan.epsilon));
}

describe("against brute force", () => {
  test("Theorem 1: the plan is within 1+ε, also where sizes pass 2⁵³ grid steps", async () => {
    await fc.assert(
      fc.asyncProperty(instances, fc.constantFrom(0.9, 0.05, 1e-4, 1e-9), async ({ rates, machines }, epsilon) => {
        const optimum = least(allLoads(rates, machines).map((loads) => expectedMax(loads)));
        expectWithin(await paper({ rates, machines, epsilon }), optimum);
      }),
      { seed: 1, numRuns: 120 },
    );
  });

  test.each(["highs", "glpk", "jslp"])("Theorem 13: the makespan is within 1+ε on %s", async (backend) => {
    await fc.assert(
      fc.asyncProperty(instances, fc.constantFrom(0.9, 0.05, 1e-9), async ({ rates, machines }, epsilon) => {
        const plan = await paper({ rates, machines, epsilon, backend, objective: "deterministic" });
        expectWithin(plan, least(allLoads(rates, machines).map(largest)));
      }),
      { seed: 13, numRuns: 150 },
    );
  });

  test("Observations 17 and 18: some best plan has each big job alone, and the other loads in [μ/2, 2μ]", () => {
    fc.assert(
      fc.property(instances, ({ rates, machines }) => {
        const optimum = least(allLoads(rates, machines).map((loads) => expectedMax(loads)));
        const { big, machines: left, meanLoad } = peel(rates, machines);
        const alone = allLoads(rates.slice(big), left);
        const bounded = alone.filter((loads) => loads.every((load) => load >= meanLoad / 2 && load <= 2 * meanLoad));
        for (const plans of [alone, bounded]) {
          const best = least(plans.map((loads) => expectedMax([...rates.slice(0, big), ...loads])));
          expect(best).toBeLessThanOrEqual(optimum * (1 + 1e-11));
        }
      }),
      { seed: 17, numRuns: 120 },
    );
  });

  test("the dynamic program prefers the least expected maximum to the least makespan", async () => {
    const plan = await paper({ rates: [22, 16, 9, 23, 11, 10, 14], machines: 4, epsilon: 1e-6 });
    expect(plan.loads.toSorted((a, b) => b - a)).toEqual([31, 26, 25, 23]);
    expect(plan).toMatchObject({ certificate: { kind: "theorem" }, paper: { case: "dp", forced: false } });
  });
});

describe("the choice of case", () => {
  test("Case 1 is reached with no override on rates near 10⁹ with ε = 0.5", async () => {
    const rates = [1.5, 1.5, 1.2, 1.2, 0.9, 0.9, 0.9].map((rate) => rate * 1e9);
    const plan = await paper({ rates, machines: 3, epsilon: 0.5 });
    expect(plan.paper).toMatchObject({ case: 1, forced: false, delta: expect.closeTo(0.000495, 9) });
    expect(plan.paper.integerPrograms).toBeGreaterThan(0);
    expect(plan.loads).toEqual([2.7e9, 2.7e9, 2.7e9]);
    expect(plan.status).toBe("certified");
  });

  test("Case 0 gives each job a machine", async () => {
    const plan = await paper({ rates: [2, 0, 2, 1], machines: 3 });
    expect(plan).toMatchObject({ status: "certified", paper: { case: 0 } });
    expect(plan.loads.toSorted()).toEqual([1, 2, 2]);
  });

  // With δ = 0.95: Case 2 needs m ≥ 487 and 0.241 ln m < μ ≤ 6.65 ln m; Case 3, m ≥ 3 and μ > m^−0.95; Case 5, m ≥ 3.
  test.each([
    [1, 500, 41.4],
    [2, 500, 41.2],
    ["dp", 480, 20],
    [2, 500, 1.51],
    [3, 500, 1.48],
    [3, 500, 0.0028],
    [5, 500, 0.0027],
    ["dp", 2, 0.0027],
  ])("the conditions choose %s on %d machines with μ = %d", async (expected, machines, meanLoad) => {
    const rates = new Array(machines + 1).fill((meanLoad * machines) / (machines + 1));
    const plan = await paper({ rates, machines, delta: 0.95 });
    expect(plan.paper).toMatchObject({ case: expected, forced: false });
  });

  test("thresholds past the largest double are still stated", async () => {
    const plan = await paper({ rates: [3, 2, 2], machines: 2, delta: 1e-4 });
    const thresholds = plan.paper.conditions.filter(({ statement }) => statement.startsWith("m ≥"));
    expect(thresholds.map(({ threshold }) => threshold)).toEqual([
      "10^59600",
      "10^(10^9030)",
      "10^3010000000",
      "848000000",
    ]);
  });

  test("an override voids the theorem", async () => {
    const plan = await paper({ rates: [22, 16, 9, 23, 11, 10, 14], machines: 4, epsilon: 1e-9, forceCase: 1 });
    expect(plan.status).toBe("unproven");
    expect(plan.lowerBound).toBeLessThan(32.88762);
  });

  test.each([{ delta: 0 }, { delta: 1 }, { forceCase: 6 }, { forceCase: 2, objective: "deterministic" }])(
    "%j is refused",
    async (override) => {
      await expect(paper({ rates: [3, 2, 2], machines: 2, ...override })).rejects.toThrow(InputError);
    },
  );
});

describe("large inputs", () => {
  test.each([
    [{ rates: distinct(1000), machines: 10 }, /sets of jobs/],
    [{ rates: distinct(50), machines: 3 }, /500000 states/],
    [
      { rates: distinct(1000), machines: 10, objective: "deterministic", epsilon: 0.01 },
      /50000 machine configurations/,
    ],
    [{ rates: distinct(1000), machines: 10, forceCase: 2 }, /50000 machine configurations/],
  ])("are refused with the reason and the way out (%#)", async (instance, reason) => {
    const error = await paper(instance).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(reason);
    expect(error.message).toContain("default method");
  });

  test("are solved when they round to few sizes", async () => {
    const rates = [...new Array(300).fill(3), ...new Array(3).fill(2)];
    const plan = await paper({ rates, machines: 100, epsilon: 0.1 });
    expect(plan).toMatchObject({ status: "certified", paper: { case: "dp", sizeTypes: 2 } });
  });

  test.each(["poisson", "deterministic"])(
    "end with a valid plan and no theorem when stopped (%s)",
    async (objective) => {
      const rates = distinct(9);
      const plan = await paper({ rates, machines: 4, epsilon: 1e-9, objective, signal: AbortSignal.abort() });
      expect(plan).toMatchObject({ status: "interrupted", paper: { finished: false } });
      expect(plan.certificate.kind).not.toBe("theorem");
      expect(sum(plan.loads)).toBeCloseTo(sum(rates), 9);
    },
  );

  test("a backend that stops is asked again with more time, and never taken to mean infeasible", async () => {
    const highs = await loadBackend("highs");
    const slow = {
      ...highs,
      solve: async (model, options) =>
        options.timeLimitSeconds < 4 ? { status: "stopped", limit: "time" } : highs.solve(model),
    };
    const plan = await paper({ rates: [3, 3, 2, 2, 2], machines: 2, objective: "deterministic", backend: slow });
    expect(plan.loads).toEqual([6, 6]);
  });

  test.each([2, 4])("a backend that calls every program infeasible is caught in Case %d", async (forceCase) => {
    const backend = { ...(await loadBackend("jslp")), solve: async () => ({ status: "infeasible" }) };
    await expect(paper({ rates: [3, 2, 2], machines: 2, forceCase, backend })).rejects.toThrow("called a feasible");
  });

  test("a backend's failure is reported", async () => {
    const broken = { ...(await loadBackend("jslp")), solve: async () => ({ status: "failed", detail: "no memory" }) };
    await expect(paper({ rates: [3, 2, 2], machines: 2, forceCase: 4, backend: broken })).rejects.toThrow("no memory");
  });
});
