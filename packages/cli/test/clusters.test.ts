import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { file, folder, poi } from "./helpers.js";

const jobs = file("jobs.csv", "job,shard,rate,disk,node\na1,a,40,5,1\na2,a,40,5,2\nb1,b,20,1,1\nb2,b,20,1,3\n");
const nodes = file("nodes.csv", "node,capacity,zone,disk,owner\n3,1,west,9,x\n1,2,east,9,x\n2,2,east,9,y\n");
const RULES = `--cluster ${nodes} --spread shard --limit disk --deterministic`;
const saved = (name) => JSON.parse(readFileSync(join(folder, name), "utf8"));

describe("with a cluster and rules", () => {
  const solved = poi(`solve ${jobs} ${RULES} --output plan.json`);

  test("the summary shows the zones, the limits and what the rules cost, and unused columns are named", () => {
    expect(solved).toMatchObject({ status: 0, stderr: 'Did not use the cluster\'s column "owner".\n' });
    // The one machine of the west takes a replica of each shard; without the rules the peak is 30.
    expect(solved.stdout).toMatch(/Largest load ÷ capacity +60\n/);
    expect(solved.stdout).toMatch(/Greedy would give +60 +the same as this plan\n/);
    expect(solved.stdout).toMatch(/\n {2}west +2 +60 +1 +60 .*\n {4}3 +2 +60 [^]*\n {2}east +2 +60 +4 +15 /);
    expect(solved.stdout).toMatch(/limit disk +44\.4% full; the fullest is 3, with 6 of 9/);
    expect(solved.stdout).toMatch(/cost at least (100|>?99\.\d)%[^]*spread "shard" +(100|>?99\.\d)% .*"west"/);
  });

  test("the plan verifies, and is false for another cluster", () => {
    expect(saved("plan.json")).toMatchObject({ formatVersion: 2, machineNames: ["3", "1", "2"] });
    expect(poi(`verify plan.json ${jobs} --cluster ${nodes} --spread shard`).status).toBe(0);
    const input = "node,capacity,zone\n3,5,west\n1,2,east\n2,2,east\n";
    expect(poi("verify plan.json --cluster -", { input })).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^False: cluster/),
    });
  });

  test("the saved plan brings them to rebalance, where a drained zone counts for nothing", () => {
    expect(poi("rebalance plan.json --drain 3 --move-cost disk --output next.json").status).toBe(0);
    const next = { objective: "deterministic", machineNames: ["1", "2"], expectedMaxLoad: 30, moveCost: 6 };
    expect(saved("next.json")).toMatchObject(next);
    expect(poi("verify next.json").status).toBe(0);
  });

  test("compare marks the baselines that break a rule", () => {
    expect(poi("compare plan.json").stdout).toMatch(
      /Greedy, by the rules +60 +the same\n[^]*\* Hashing breaks |\* LPT breaks /,
    );
  });
});

test("groups with copies go through solve, verify and rebalance whole", () => {
  const layers = (counts) => JSON.stringify({ logical_count: counts });
  const input = layers([
    [60, 10, 10],
    [20, 20, 40],
  ]);
  const solved = poi("solve - --each layer -m 2 --slots 2 --copies fill --deterministic -o layers.json", { input });
  expect(solved.stdout).toMatch(/^2 groups by layer[^]*\n {2}0 +40 [^\n]*\n {2}1 +40 /);
  expect(saved("layers.json").plans[0].assignment[0]).toMatchObject({ job: "0", rate: 60, machines: { length: 2 } });
  expect(JSON.parse(poi("verify layers.json --json").stdout)).toMatchObject({
    status: "verified",
    plans: { length: 2 },
  });
  const next = poi("rebalance layers.json --rates - --json", {
    input: layers([
      [60, 10, 10],
      [80, 10, 10],
    ]),
  });
  expect(JSON.parse(next.stdout).plans).toMatchObject([{ moves: [] }, { expectedMaxLoad: 50, moves: { length: 1 } }]);
});

test("a job that sets the peak is named, with the flag that helps", () => {
  expect(poi("solve - -m 3", { input: "job,rate\nhot,70\na,10\nb,10" }).stdout).toMatch(
    /"hot" is 2\.33 times[^]*--copies 2 /,
  );
});

test.each([
  [`solve ${jobs} -m 1 --apart shard`, /impossible .*"(a1" and "a2|b1" and "b2)"/],
  [`evaluate ${jobs} ${RULES}`, /breaks its rules:\n +spread "shard": "a1" and "a2"/],
  [`solve ${jobs} --cluster ${nodes} --only shard`, /jobs\.csv: row 2: .*"a" is no machine, zone or tag/],
  [`solve ${jobs} --cluster ${file("twice.csv", "node\na\na\n")}`, /twice\.csv: row 3: .* listed twice/],
  [`solve ${jobs} -m 2 --copies 1 --apart shard`, /copies do not work with apart/],
  [`solve ${jobs} -m 2 --method paper --together shard`, /paper does not work with --together/],
  [`size ${jobs} --capacity 99 --cluster ${nodes}`, /--cluster does not work with size/],
])("%s is refused", (command, cause) => {
  expect(poi(command)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(cause) });
});
