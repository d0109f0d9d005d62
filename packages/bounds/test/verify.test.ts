import { verify } from "@poi/bounds";
import { describe, expect, test } from "vitest";
import { casesOf, optimumOf, randomOf, SETTINGS, sum, valueOf } from "./brute-force.js";

/** A plan whose figures are right, and which claims this bound. */
function planOf({ rates, machines, slots, measure = "poisson" }, assignment, lowerBound, certificate) {
  const loads = Array.from({ length: machines }, (_, j) => sum(rates.filter((_, job) => assignment[job] === j)));
  const expectedMaxLoad = valueOf(loads, measure);
  const gap = expectedMaxLoad && expectedMaxLoad / lowerBound - 1;
  const status = gap <= 0.001 ? "certified" : "unproven";
  const figures = { expectedMaxLoad, lowerBound, gap, loads };
  return { status, objective: measure, epsilon: 0.001, machines, slots, ...figures, rates, assignment, certificate };
}

/** The verdict, then the claims that did not hold. */
async function verdictOf(plan, options) {
  const { status, checks } = await verify(plan, options);
  return [status, ...checks.filter((check) => check.status !== "verified").map(({ claim }) => claim)];
}

const instance = { rates: [22, 16, 9, 23, 11, 10, 14], machines: 4 };
const best = planOf(instance, [0, 1, 0, 3, 2, 1, 2], 32.88, { kind: "search", cutoff: 32.881 });
/** Its value is 33.38. */
const worse = (bound, certificate) => planOf(instance, [0, 1, 2, 3, 2, 2, 1], bound, certificate);

describe("verified", () => {
  test("a true plan has each claim checked", async () => {
    const { status, checks } = await verify(best);
    expect([best.status, status]).toEqual(["certified", "verified"]);
    expect(checks.map(({ claim }) => claim).join()).toBe("assignment,loads,expectedMaxLoad,gap,status,lowerBound");
  });

  test("so has the form in which it is saved", async () => {
    const assignment = best.rates.map((rate, job) => ({ job: `job ${job}`, rate, machine: best.assignment[job] }));
    expect(await verify(JSON.parse(JSON.stringify({ ...best, rates: undefined, assignment })))).toEqual(
      await verify(best),
    );
  });

  test("a plan with an honest gap, or with no jobs", async () => {
    expect(await verdictOf(worse(30, { kind: "water-filling" }))).toEqual(["verified"]);
    expect(await verdictOf(planOf({ rates: [], machines: 2 }, [], 0, { kind: "pigeonhole" }))).toEqual(["verified"]);
  });

  test("a theorem that pigeonhole makes needless", async () => {
    expect(await verdictOf(worse(30, { kind: "theorem" }))).toEqual(["verified"]);
  });
});

describe("false", () => {
  test.each([
    ["assignment", /machine 4, which does not exist/, { assignment: best.assignment.with(0, 4) }],
    ["assignment", /machine 0.5/, { assignment: best.assignment.with(0, 0.5) }],
    ["assignment", /6 jobs are placed, of 7/, { assignment: best.assignment.slice(1) }],
    ["assignment", /job 2 has the rate -1/, { rates: best.rates.with(1, -1) }],
    ["assignment", /job 2 has the rate null/, { rates: best.rates.with(1, null) }],
    ["assignment", /total rate/, { rates: best.rates.with(1, 1e16) }],
    ["assignment", /4 loads for 5 machines/, { machines: 5 }],
    ["assignment", /more than its 1 slots/, { slots: 1 }],
    ["assignment", /objective/, { objective: "makespan" }],
    ["loads", /machine 1 carries 26/, { loads: best.loads.with(1, 26.000001) }],
    ["expectedMaxLoad", /loads give 32.88/, { expectedMaxLoad: best.expectedMaxLoad * (1 - 1e-9) }],
    ["expectedMaxLoad", /not NaN/, { expectedMaxLoad: NaN }],
    ["gap", /not 0$/, { gap: 0 }],
    ["gap", /not -Infinity/, { status: "unproven", lowerBound: 0, gap: -Infinity }],
    ["status", /needs a gap within/, { epsilon: 1e-4 }],
    ["status", /needs a gap within/, { lowerBound: -0, gap: -Infinity }],
    ["status", /needs a gap within/, { lowerBound: -best.expectedMaxLoad, gap: -2 }],
    ["lowerBound", /above the value of the plan/, { lowerBound: 40, gap: best.expectedMaxLoad / 40 - 1 }],
    ["lowerBound", /proves at most/, { certificate: { kind: "pigeonhole" } }],
    ["lowerBound", /proves at most/, { certificate: { kind: "search", cutoff: 32 } }],
    ["lowerBound", /proves nothing: the cutoff/, { certificate: { kind: "search", cutoff: NaN } }],
    ["lowerBound", /proves nothing/, { certificate: { kind: "prices" } }],
    ["lowerBound", /no known kind/, { certificate: { kind: "trust" } }],
  ])("%s: %s", async (claim, detail, change) => {
    const { status, checks } = await verify({ ...best, ...change });
    expect(status).toBe("false");
    expect(checks.filter((check) => check.status !== "verified")).toEqual([
      { claim, status: "false", detail: expect.stringMatching(detail) },
    ]);
  });

  test.each(SETTINGS.filter(({ name }) => name !== "capacity"))(
    "a bound just above the optimum, but not one just below: $name, slots $hasSlots",
    async (setting) => {
      for (const { stated, optimum, label } of casesOf(setting, 60)) {
        if (optimum === 0) continue;
        const roundRobin = stated.rates.map((_, job) => job % stated.machines);
        const claiming = (factor) =>
          planOf(stated, roundRobin, optimum * factor, { kind: "search", cutoff: 2 * optimum });
        expect(await verdictOf(claiming(1 + 1e-13)), label).toEqual(["false", "lowerBound"]);
        expect(await verdictOf(claiming(1 - 1e-11)), label).toEqual(["verified"]);
      }
    },
  );

  test.each(Object.keys(best).filter((field) => field !== "slots"))("a plan without %s has it named", async (field) => {
    for (const value of [undefined, null]) {
      const checks = [{ claim: field, status: "false", detail: expect.stringContaining(`"${field}"`) }];
      expect(await verify({ ...best, [field]: value })).toEqual({ status: "false", checks });
    }
  });

  test("so has a saved job without a rate", async () => {
    const { checks } = await verify({ ...best, rates: undefined, assignment: [null] });
    expect(checks[0].detail).toBe('job 1 has no field "rate"');
  });

  test("a bound that holds only with slots, once they are taken away", async () => {
    const stated = { rates: [9, 1, 1, 1, 1, 1], machines: 2, slots: 3, measure: "deterministic" };
    const plan = planOf(stated, [0, 0, 0, 1, 1, 1], 11, { kind: "pigeonhole" });
    expect(await verdictOf(plan)).toEqual(["verified"]);
    expect(await verdictOf({ ...plan, slots: undefined })).toEqual(["false", "lowerBound"]);
  });
});

describe("with a search too long to finish", () => {
  const rates = Array.from({ length: 60 }, randomOf(1).uniform);
  const roundRobin = rates.map((_, job) => job % 2);
  const claiming = (factor) => {
    const bound = (sum(rates) / 2) * factor;
    const certificate = { kind: "search", cutoff: bound * (1 + 1e-11) };
    return planOf({ rates, machines: 2, measure: "deterministic" }, roundRobin, bound, certificate);
  };

  test("the time limit or a signal leaves the bound unchecked", async () => {
    for (const options of [{ timeLimitSeconds: 0 }, { timeLimitSeconds: Infinity, signal: AbortSignal.timeout(10) }]) {
      expect(await verdictOf(claiming(1 + 1e-10), options)).toEqual(["unchecked", "lowerBound"]);
    }
  });

  test("one plan below the bound is enough to call it false", async () => {
    expect(await verdictOf(claiming(1.001))).toEqual(["false", "lowerBound"]);
  });

  test("a time limit that is no number is refused", async () => {
    await expect(verify(claiming(1), { timeLimitSeconds: NaN })).rejects.toThrow(/time limit/);
  });
});

test("a bound that rests on Theorem 1 alone is unchecked, unless the plan itself refutes it", async () => {
  expect(await verdictOf(worse(33.38, { kind: "theorem" }))).toEqual(["unchecked", "lowerBound"]);
  expect(await verdictOf(worse(34, { kind: "theorem" }))).toEqual(["false", "lowerBound"]);
});

describe("claims about a capacity", () => {
  const measure = { capacity: 45 };
  const chance = valueOf(best.loads, measure);
  const leastWithFewer = optimumOf({ ...instance, machines: 3 }, measure);
  const sized = { ...best, ...measure, overflowProbability: chance, risk: 0.01, minimal: true };
  const searched = (risk) => ({ risk, minimalCertificate: { kind: "search", cutoff: 1 } });

  test.each([
    [{}, ["verified"]],
    [{ overflowProbability: chance * 0.999 }, ["false", "overflowProbability"]],
    [{ capacity: undefined }, ["false", "overflowProbability"]],
    [{ risk: chance * 0.999 }, ["false", "risk"]],
    [{ risk: undefined }, ["false", "minimal"]],
    [{ risk: 0.9 }, ["false", "minimal"]],
    [{ risk: 0.9, minimal: false }, ["verified"]],
    [{ risk: 0.9, slots: 2 }, ["verified"]],
    [searched(leastWithFewer * (1 - 1e-8)), ["verified"]],
    [searched(leastWithFewer * (1 + 1e-12)), ["false", "minimal"]],
  ])("%o gives %j", async (change, verdict) => {
    expect(await verdictOf({ ...sized, ...change })).toEqual(verdict);
  });
});
