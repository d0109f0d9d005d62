import { gapOf, historyDigest, placementBound, PlacementProblem, verify } from "@poi/bounds";
import { describe, expect, it } from "vitest";
import { bestOf, placementOf } from "./ruled-brute-force.js";

const cluster = [
  { name: "m0", capacity: 1, zone: "east" },
  { name: "m1", capacity: 2, zone: "west" },
  { name: "m2", capacity: 1, zone: "west" },
];
const rules = [
  { kind: "spread", name: "shard", labels: ["a", "a", "b", "b", ""] },
  { kind: "limit", name: "memory", sizes: [1, 1, 1, 1, 1], ceilings: [2, 2, Infinity] },
];
const RULED = { rates: [9, 9, 4, 4, 6], cluster, rules, objective: "poisson" };

async function bestPlanOf(spec) {
  const problem = new PlacementProblem(spec);
  const placement = placementOf(bestOf(spec).places);
  const expectedMaxLoad = problem.valueOf(placement);
  const certificate = { kind: "search", cutoff: expectedMaxLoad * 0.9999 };
  const lowerBound = await placementBound(problem, certificate);
  const figures = {
    expectedMaxLoad,
    lowerBound,
    gap: gapOf(expectedMaxLoad, lowerBound),
    loads: [...problem.loadsOf(placement)],
  };
  const { history, ...stated } = spec;
  const digest = history && { historyDigest: historyDigest(history), rates: problem.jobRates };
  return {
    formatVersion: 2,
    status: "certified",
    epsilon: 1e-3,
    machines: problem.machines,
    ...stated,
    ...digest,
    ...placement,
    ...figures,
    certificate,
  };
}

async function failed(plan, options) {
  const { checks } = await verify(plan, options);
  return checks.filter(({ status }) => status !== "verified").map(({ claim, status }) => `${claim} ${status}`);
}

describe("verify, on a version 2 plan", async () => {
  const plan = await bestPlanOf(RULED);

  it("accepts a true one, in memory and as JSON keeps it", async () => {
    expect(await failed(plan)).toEqual([]);
    const { rates, assignment, extraCopies, ...claims } = plan;
    expect(extraCopies).toEqual([]);
    const rows = rates.map((rate, job) => ({
      job: `j${job}`,
      rate,
      machine: assignment[job],
      rules: [rules[0].labels[job], 1],
    }));
    const heads = rules.map(({ kind, name, ceilings }) => ({ kind, name, ceilings }));
    const saved = JSON.parse(JSON.stringify({ ...claims, rules: heads, assignment: rows }));
    expect(await failed(saved)).toEqual([]);
    saved.assignment[0].machine = saved.assignment[1].machine;
    expect(await failed(saved)).toEqual(["rules false"]);
  });

  it.each([
    ["a broken rule", { assignment: Int32Array.of(0, 0, 1, 2, 1) }, "rules"],
    ["a machine that does not exist", { assignment: Int32Array.of(0, 1, 0, 1, 3) }, "assignment"],
    ["a copy that was not allowed", { extraCopies: [{ job: 4, machine: 0 }] }, "rules"],
    ["another capacity", { cluster: cluster.with(0, { ...cluster[0], capacity: 3 }) }, "expectedMaxLoad"],
    ["a capacity of 0", { cluster: cluster.with(0, { ...cluster[0], capacity: 0 }) }, "assignment"],
    ["a bound that needs a rule which is gone", { rules: [] }, "lowerBound"],
    ["a weaker certificate", { certificate: { kind: "even-split" } }, "lowerBound"],
    [
      "a certificate for identical machines",
      { certificate: { kind: "identical", certificate: { kind: "pigeonhole" } } },
      "lowerBound",
    ],
    ["a certificate for a history", { certificate: { kind: "windows" } }, "lowerBound"],
    ["rules that are no list", { rules: 3 }, "rules"],
    ["a wrong chance of overflow", { capacity: 15, overflowProbability: 0.001 }, "overflowProbability"],
  ])("refutes %s", async (_, change, claim) => {
    expect(await failed({ ...plan, ...change })).toContain(`${claim} false`);
  });

  const prices = { kind: "machine-prices", prices: [1, 0, 0], matched: [0], penalties: [] };
  it.each([
    { cuts: null },
    { cuts: [null] },
    { cuts: [{ ...prices, prices: [1, -1, 0] }] },
    { cuts: [{ ...prices, prices: [1] }] },
    { cuts: [{ ...prices, matched: [1] }] },
    { cuts: [{ ...prices, penalties: [{ rule: 1, machine: 0, price: -9 }] }] },
    { cuts: [{ ...prices, penalties: [null] }] },
    { cuts: [{ kind: "pigeonhole", counts: [1, 1], prices: [0, 1] }] },
    {
      levels: [20, 10],
      choices: [
        [0, 1, 0],
        [0, 1, 0],
      ],
    },
    { levels: [20], choices: [[0, -1, 0]] },
    { levels: [20], choices: [[1, 1, 0]] },
    { levels: [20], choices: [null] },
    { coupling: { ceiling: 99 } },
  ])("calls a malformed certificate false: %j", async (change) => {
    const certificate = { kind: "cuts", cuts: [prices], levels: [], choices: [], ...change };
    const { checks } = await verify({ ...plan, certificate });
    expect(checks.at(-1)).toMatchObject({ status: "false", detail: expect.stringContaining("proves nothing") });
  });

  it("needs the plan's own history, in any order of the jobs", async () => {
    const history = { windows: 2, loads: Float64Array.of(1, 5, 4, 2, 3, 3) };
    const replayed = await bestPlanOf({ history, cluster, rules: [], objective: "history" });
    expect(await failed(replayed, { history })).toEqual([]);
    expect(await failed(replayed)).toEqual(["historyDigest unchecked"]);
    const other = { windows: 2, loads: Float64Array.of(5, 1, 4, 2, 3, 3) };
    expect(await failed(replayed, { history: other })).toEqual(["historyDigest false"]);
    expect(historyDigest({ windows: 2, loads: Float64Array.of(3, 3, 1, 5, 4, 2) })).toBe(replayed.historyDigest);
  });

  it("takes a conflict on one machine fewer as proof that the machines are the fewest", async () => {
    const apart = (labels) => [{ kind: "apart", name: "shard", labels }];
    const three = {
      rates: [1, 1, 1],
      cluster: cluster.map(({ name }) => ({ name, capacity: 1 })),
      objective: "poisson",
    };
    const minimalCertificate = { kind: "search", cutoff: Number.MAX_VALUE };
    const sized = async (labels) => ({
      ...(await bestPlanOf({ ...three, rules: apart(labels) })),
      ...{ cluster: undefined, capacity: 30, risk: 0.01, minimal: true, minimalCertificate },
    });
    expect(await failed(await sized(["a", "a", "a"]))).toEqual([]);
    expect(await failed(await sized(["a", "a", ""]))).toEqual(["minimal false"]);
  });
});
