import { ruleCosts } from "@poi/planning";
import { solve } from "@poi/ptas";
import { describe, expect, it } from "vitest";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const rates = times(120, () => 10);
const partitions = times(120, (job) => `p${job % 60}`);
const costsOf = async (spec) => {
  const stated = { rates, objective: "deterministic", ...spec };
  return ruleCosts(stated, await solve(stated));
};
const clusterOf = (zones) => times(zones.length, (machine) => ({ name: `m${machine}`, zone: zones[machine] }));
const replicas = ["apart", "spread"].map((kind) => ({ kind, name: "partition", labels: partitions }));

describe("ruleCosts", () => {
  it("blames the rule and the zone: half of the load is on a third of the machines", async () => {
    const { all, each } = await costsOf({ cluster: clusterOf("aabbbb"), rules: replicas });
    expect(all).toBeCloseTo(0.5, 6);
    expect(each).toEqual([
      { rule: 1, title: 'spread "partition"', cost: expect.closeTo(0.5, 6), hint: 'zone "a" has too few machines' },
      { rule: 0, title: 'apart "partition"', cost: 0 },
    ]);
  });

  it("says nothing of rules that are free", async () => {
    expect(await costsOf({ cluster: clusterOf("aaabbb"), rules: replicas })).toBeUndefined();
  });

  it.each([
    [{ kind: "only", name: "x", labels: times(120, (job) => (job < 40 ? "m0" : "")) }, 'the jobs that need "m0"'],
    [{ kind: "together", name: "x", labels: times(120, (job) => (job < 40 ? "g" : "")) }, 'the group "g" is too large'],
    [{ kind: "limit", name: "x", sizes: times(120, () => 1), ceilings: [0, 0, 0, 99, 99, 99] }, 'machine "m0" is full'],
  ])("says where $kind binds", async (rule, hint) => {
    const { each } = await costsOf({ cluster: clusterOf("aaabbb"), rules: [rule] });
    expect(each[0].cost).toBeCloseTo(1, 2);
    expect(each[0].hint).toContain(hint);
  });
});
