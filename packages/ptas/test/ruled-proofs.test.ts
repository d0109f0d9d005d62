import { placementBound, PlacementProblem, verify } from "@poi/bounds";
import { Clock } from "@poi/placement";
import { ImpossibleError, InputError, solve } from "@poi/ptas";
import { loadBackend } from "@poi/solver-adapters";
import { describe, expect, it } from "vitest";
import { bestOf, keepsRules, placesOf, RULED_SETTINGS, ruledCasesOf } from "../../bounds/test/ruled-brute-force.js";
import { JobPriceStage } from "../src/proof/job-prices/stage.js";
import { Ledger } from "../src/proof/ledger.js";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const machinesOf = (count, describe = () => ({})) =>
  times(count, (index) => ({ name: `m${index}`, ...describe(index) }));
const conflictOf = (options) =>
  solve(options).then(
    () => expect.unreachable("the rules were kept"),
    (error) => (error instanceof ImpossibleError ? error : Promise.reject(error)),
  );

/** The jobs that a conflict leaves out stay in their groups, whose caps they set, so only rules without caps are cut. */
function partOf(spec, { jobs, rules }) {
  const pick = (cells) => jobs.map((job) => cells[job]);
  return {
    rates: jobs.map(() => 1),
    objective: "deterministic",
    cluster: spec.cluster.map(({ slots, ...machine }) => (rules.includes(-1) ? { ...machine, slots } : machine)),
    rules: spec.rules
      .filter((_, rule) => rules.includes(rule))
      .map((rule) =>
        rule.kind === "limit" ? { ...rule, sizes: pick(rule.sizes) } : { ...rule, labels: pick(rule.labels) },
      ),
  };
}

describe.each(RULED_SETTINGS)("$objective, copies $hasCopies", (setting) => {
  it("ends with the optimum and a proof that verifies, or with a true conflict", async () => {
    for (const { spec, optimum, label } of ruledCasesOf(setting, 25, 100)) {
      if (optimum === Infinity) {
        const conflict = await conflictOf(spec);
        expect(conflict.message, label).toContain("impossible");
        const part = partOf(spec, conflict);
        if (spec.copies === "fill" || part.rules.some(({ kind }) => kind === "spread")) continue;
        expect(bestOf(part).optimum, label).toBe(Infinity);
        continue;
      }
      const plan = await solve({ ...spec, epsilon: 1e-6 });
      expect(plan.status, label).toBe("certified");
      expect(keepsRules(spec, placesOf(plan)), label).toBe(true);
      expect(plan.lowerBound, label).toBeLessThanOrEqual(optimum * (1 + 1e-11));
      expect(plan.expectedMaxLoad, label).toBeGreaterThanOrEqual(optimum * (1 - 1e-9));
      const rates = new PlacementProblem(spec).jobRates;
      expect((await verify({ ...plan, rates }, { history: spec.history })).status, label).toBe("verified");
    }
  });
});

describe("at the ends of floating point", () => {
  const apart = { kind: "apart", name: "pair", labels: ["a", "a"] };

  it("a peak that underflows is refused, and not taken for a conflict", async () => {
    const spec = { rates: [1e-300, 1e-300], cluster: machinesOf(2, () => ({ capacity: 1e30 })), rules: [apart] };
    await expect(solve(spec)).rejects.toThrow(InputError);
    await expect(placementBound(new PlacementProblem(spec), { kind: "even-split" })).rejects.toThrow("too small");
    const least = await solve({ ...spec, rates: [1e-100, 5e-324], objective: "deterministic" });
    expect(least.lowerBound / 1e-130).toBeCloseTo(1, 3);
    expect(least.lowerBound).toBeLessThanOrEqual(1e-130);
  });

  it.each([
    [4e14, 100],
    [3000, 1e30],
  ])("jobs of %d, one of them kept off a capacity of %d, are solved and priced", async (rate, capacity) => {
    const spec = {
      rates: [rate, rate],
      cluster: machinesOf(2, (m) => ({ capacity: m ? 1 : capacity })),
      rules: [apart],
    };
    const plan = await solve(spec);
    expect(plan.status).toBe("certified");

    // The search settles so small a problem first, so the prices are asked for directly.
    const ledger = new Ledger(new PlacementProblem(spec), new Clock(Infinity));
    Object.assign(ledger, { epsilon: 1e-9, value: 1.01 * plan.expectedMaxLoad });
    const prices = { kind: "machine-prices", prices: [0, 1], matched: [0], penalties: [] };
    await ledger.offerPrices(prices);
    const best = { placement: plan, loads: Float64Array.from(plan.loads), value: ledger.value };
    await new JobPriceStage(ledger, () => loadBackend("highs")).work(0, best);
    // The small machine alone sets the peak, so the best value is its rate.
    expect(ledger.bound).toBeLessThanOrEqual(rate);
    expect(ledger.bound).toBeGreaterThan(0.999 * rate);
  });
});

describe("machine prices", () => {
  // Each of 60 partitions has a replica in each zone, so the zone of two machines carries half of the load on each.
  const rates = times(60, (partition) => 10 + ((partition * 37) % 50));
  const total = rates.reduce((a, b) => a + b);
  const labels = times(180, (job) => `p${job % 60}`);
  const spec = {
    rates: times(180, (job) => rates[job % 60]),
    cluster: machinesOf(9, (machine) => ({ zone: "aabbbcccc"[machine] })),
    rules: [{ kind: "spread", name: "partition", labels }],
  };

  it.each(["highs", "jslp"])("prove what a small zone costs, with %s", async (backend) => {
    const plan = await solve({ ...spec, objective: "deterministic", backend });
    expect(plan.status).toBe("certified");
    expect(plan.lowerBound).toBeCloseTo(total / 2, 6);
  });

  it("give a certificate that holds in any order of the jobs", async () => {
    const plan = await solve(spec);
    expect(plan.certificate.cuts.map(({ kind }) => kind)).toContain("machine-prices");
    const reversed = {
      ...spec,
      rates: spec.rates.toReversed(),
      rules: [{ ...spec.rules[0], labels: labels.toReversed() }],
    };
    expect(await placementBound(new PlacementProblem(reversed), plan.certificate)).toBeCloseTo(plan.lowerBound, 8);
  });

  it("prove what a ceiling costs", async () => {
    // The large machine has room for 10 jobs, so 90 share the other three.
    const cluster = machinesOf(4, (machine) => ({ capacity: machine === 0 ? 4 : 1 }));
    const limit = { kind: "limit", name: "memory", sizes: times(100, () => 2), ceilings: [20, 99, 99, 99] };
    const plan = await solve({ rates: times(100, () => 1.5), cluster, rules: [limit], objective: "deterministic" });
    expect(plan.status).toBe("certified");
    expect(plan.lowerBound).toBeCloseTo(45, 6);
  });
});

describe("a conflict among many jobs", () => {
  const names = times(400, (job) => `j${job}`);
  const base = {
    rates: times(400, (job) => 1 + (job % 7)),
    names,
    cluster: machinesOf(8, (m) => ({ tags: m < 2 ? ["gpu"] : [] })),
  };
  const column = (cells) => times(400, (job) => cells[job] ?? "");
  const harmless = { kind: "apart", name: "pair", labels: times(400, (job) => `p${job >> 1}`) };

  it("names just a group that has too few machines", async () => {
    const apart = { kind: "apart", name: "model", labels: column({ 5: "llm", 120: "llm", 390: "llm" }) };
    const only = { kind: "only", name: "needs", labels: column({ 5: "gpu", 7: "gpu", 120: "gpu", 390: "gpu" }) };
    expect(await conflictOf({ ...base, rules: [harmless, apart, only] })).toMatchObject({
      jobs: [5, 120, 390],
      rules: [1, 2],
      message:
        'it is impossible to place "j5", "j120" and "j390" on 8 machines under these rules: ' +
        'apart "model" ("llm") and only "needs" ("gpu")',
    });
  });

  it("finds an odd circle of pairs on two machines, which no fractions show", async () => {
    const circle = [
      [10, 20],
      [20, 30],
      [30, 10],
    ].map(([a, b], index) => ({ kind: "apart", name: `r${index}`, labels: column({ [a]: "x", [b]: "x" }) }));
    const only = { kind: "only", name: "needs", labels: column({ 10: "gpu", 20: "gpu", 30: "gpu" }) };
    expect(await conflictOf({ ...base, rules: [...circle, only, harmless] })).toMatchObject({
      jobs: [10, 20, 30],
      rules: [0, 1, 2, 3],
    });
  });

  it("finds jobs that overfill the machines that they may use", async () => {
    const only = { kind: "only", name: "needs", labels: times(400, (job) => (job < 200 ? "gpu" : "")) };
    const limit = { kind: "limit", name: "memory", sizes: times(400, (job) => 1 + job / 1000), ceilings: 100 };
    const { jobs, rules, message } = await conflictOf({ ...base, rules: [harmless, only, limit] });
    expect(rules).toEqual([1, 2]);
    expect(jobs.every((job) => job < 200)).toBe(true);
    expect(message).toMatch(/limit "memory" \(2\d\d.* needed; "m0" holds 100, "m1" holds 100\)/);
  });

  it("says when there are more slots to fill than jobs", async () => {
    const { message } = await conflictOf({ rates: [1, 2], machines: 2, slots: 3, copies: "fill" });
    expect(message).toContain("copies must fill every slot");
  });
});

it("job prices know that a machine holds one replica of a shard, however well two would fit", async () => {
  // Without the rule, 6 + 6 and 4 + 4 + 4 give a peak of 12. With it, some machine has 6 + 4 + 4.
  const shards = [6, 4, 4];
  const rates = shards.flatMap((rate) => times(120, () => rate));
  const labels = rates.map((_, job) => `s${Math.floor(job / 120)}`);
  const spec = { rates, machines: 140, objective: "deterministic", rules: [{ kind: "apart", name: "shard", labels }] };
  const plan = await solve({ ...spec, maxRounds: 5 });
  expect([plan.status, plan.expectedMaxLoad, plan.certificate.kind]).toEqual(["certified", 14, "cuts"]);
  expect((await verify({ ...plan, rates })).status).toBe("verified");
});
