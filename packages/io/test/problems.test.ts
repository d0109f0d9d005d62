import { arrange, fileChecks, readProblems, savedPlanOf, writePlan } from "@poi/io";
import { describe, expect, test } from "vitest";
import { bytesOf, collect, planOf } from "./helpers.js";

const JOBS = "job,shard,rate,disk,node\na1,a,1,5,2\nb1,,3,,1\na2,a,2,7,1\n";
const CLUSTER = "node,capacity,disk\n2,1,10\n1,2,\n";
const RULES = { apart: ["shard"], limit: ["disk"] };

const sourcesOf = (files) =>
  Object.fromEntries(
    Object.entries(files).map(([file, text]) => [file, typeof text === "string" ? bytesOf(text) : text]),
  );
const stated = (files, options = {}) => readProblems(sourcesOf(files), options);
const only = async (files, options = {}) => (await stated(files, options)).problems[0];

/** The plan that leaves every job where it is, as a solver would return it. */
function unchanged(problem) {
  const { spec, fileOf } = arrange(problem);
  const { cluster, rules, copies, slots, machines, current, currentCopies } = spec;
  const { names, rates, ...claims } = planOf([]);
  const placement = { assignment: current, extraCopies: currentCopies };
  return fileOf({ ...claims, formatVersion: 2, machines, cluster, rules, copies, slots, ...placement });
}
const savedPlan = async () => unchanged(await only({ jobs: JOBS, cluster: CLUSTER }, { ...RULES, assigned: true }));

describe("a table", () => {
  test("gives its rules, and with a cluster its machines are names in the cluster's order", async () => {
    expect(await only({ jobs: JOBS, cluster: CLUSTER }, { ...RULES, assigned: true })).toMatchObject({
      machineNames: ["2", "1"],
      current: { assignment: Int32Array.of(0, 1, 1) },
      rules: [
        { kind: "apart", name: "shard", labels: ["a", "", "a"] },
        { kind: "limit", name: "disk", sizes: Float64Array.of(5, 0, 7), ceilings: Float64Array.of(10, Infinity) },
      ],
    });
  });

  test("with no option asked for has nothing of version 2, whatever its columns", async () => {
    const { cluster, rules, copies } = await only({ jobs: JOBS }, { assigned: true });
    expect([cluster, rules, copies]).toEqual([undefined, undefined, undefined]);
  });

  test("may have jobs on a machine that the cluster lacks only if that is drained", async () => {
    const files = { jobs: JOBS, cluster: "node\n1\n3\n" };
    await expect(stated(files, { assigned: true })).rejects.toMatchObject({ file: "jobs", row: 2, option: "drain" });
    expect(await only(files, { assigned: true, drain: ["2"] })).toMatchObject({
      machineNames: ["1", "3", "2"],
      drain: [2],
    });
  });

  test("falls into groups in order of first appearance", async () => {
    const jobs = "layer,job,rate,g\n9,a,1,x\n2,a,2,y\n9,b,3,z\n";
    expect((await stated({ jobs }, { each: "layer", machines: 2, together: ["g"] })).problems).toMatchObject([
      { name: "9", names: ["a", "b"], rules: [{ labels: ["x", "z"] }] },
      { name: "2", names: ["a"], rules: [{ labels: ["y"] }] },
    ]);
  });

  test.each([
    [{ machines: 3 }, CLUSTER, { file: "cluster", message: /3 machines are asked for, but the cluster has 2/ }],
    [{ spread: ["rack"] }, CLUSTER, { file: "jobs", message: /no column "rack"/ }],
    [{ limit: ["shard=3"] }, CLUSTER, { file: "jobs", message: /^row 2: .*"a" is not a number/ }],
    [{ limit: ["disk=lots"] }, CLUSTER, { message: /needs a number/ }],
    [{ limit: ["disk=1", "disk=2"] }, CLUSTER, { message: /given twice/ }],
    [{ limit: ["disk"] }, "node\n1\n", { message: /"disk" has no ceiling/ }],
    [{ assigned: true, drain: ["9"] }, CLUSTER, { message: /no machine "9" to drain/ }],
    [{}, "node,capacity\n1,0\n", { file: "cluster", row: 2, message: /not above 0/ }],
  ])("with %j is refused", (options, cluster, { message, ...place }) =>
    expect(stated({ jobs: JOBS, cluster }, options)).rejects.toMatchObject({
      ...place,
      message: expect.stringMatching(message),
    }),
  );
});

describe("a saved plan", () => {
  test("brings its cluster and rules, in the order of the rows", async () => {
    const { rows, ...first } = await only({ jobs: JOBS, cluster: CLUSTER }, { ...RULES, assigned: true });
    const again = await only({ jobs: writePlan(await savedPlan(), "json") }, { assigned: true });
    expect(again).toEqual({ ...first, objective: "poisson" });
  });

  test("keeps its ceilings on a new cluster, which must give those of new machines", async () => {
    const jobs = await savedPlan();
    expect((await only({ jobs, cluster: "node\n1\n2\n" })).rules[1].ceilings).toEqual(Float64Array.of(Infinity, 10));
    expect((await only({ jobs, cluster: "node,disk\n3,8\n" })).rules[1].ceilings).toEqual(Float64Array.of(8));
    await expect(stated({ jobs, cluster: "node\n3\n" })).rejects.toThrow(/no ceiling for the machine "3"/);
  });

  test("lends its rules' columns to new rules, and has no others", async () => {
    const jobs = await savedPlan();
    const { rules, moveCosts } = await only({ jobs }, { spread: ["shard"], limit: ["disk=20"], moveCost: "disk" });
    expect(rules).toMatchObject([{ kind: "apart" }, { ceilings: 20 }, { kind: "spread", labels: ["a", "", "a"] }]);
    expect(moveCosts).toEqual(Float64Array.of(5, 0, 7));
    await expect(stated({ jobs }, { only: ["needs"] })).rejects.toThrow(/no column "needs"/);
    await expect(stated({ jobs }, { rateColumn: "qps" })).rejects.toThrow(/rate column is given, but this is a saved/);
    await expect(stated({ jobs }, { each: "shard" })).rejects.toThrow(/has no groups/);
  });
});

test("the order of the rows does not reach the solver", async () => {
  const [header, ...rows] = JOBS.trim().split("\n");
  const specOf = async (lines) =>
    arrange(await only({ jobs: [header, ...lines].join("\n"), cluster: CLUSTER }, { ...RULES, assigned: true })).spec;
  expect(await specOf(rows.toReversed())).toEqual(await specOf(rows));
});

describe("a table of copies", () => {
  const jobs = "layer,job,rate,machine,copy\n0,a,0.05,2,0\n0,a,0.05,0,1\n0,b,1,1,0\n1,a,4,1,0\n";

  test("reads as whole jobs, and is written back as it was", async () => {
    const { problems, each } = await stated({ jobs }, { each: "layer", assigned: true });
    expect(problems[0]).toMatchObject({ rates: Float64Array.of(0.1, 1), copies: 1 });
    expect(String(await collect(writePlan(savedPlanOf(problems.map(unchanged), each), "csv")))).toBe(jobs);
  });

  test("may not repeat a copy", () =>
    expect(stated({ jobs: `${jobs}1,a,4,0,0\n` }, { each: "layer" })).rejects.toThrow(/^row 6: .*"a" is repeated/));
});

describe("fresh rates", () => {
  const ratesOf = async (files, options = {}) => [...(await only(files, { assigned: true, ...options })).rates];

  test("are matched by name, and jobs that are in only one file are counted", async () => {
    const { problems, notes } = await stated(
      { jobs: JOBS, rates: "job,rate\nx,1\na2,20\na1,10\n" },
      { assigned: true },
    );
    expect([...problems[0].rates]).toEqual([10, 3, 20]);
    expect(notes.join("\n")).toMatch(/no fresh rate for 1 job, such as "b1"[^]*Left out 1 job, such as "x"/);
  });

  test("leave no job without a rate", async () => {
    const files = { jobs: "job,machine\na,0\nb,1\nc,1\n", rates: "job,rate\na,1\nb,3\n" };
    await expect(ratesOf(files)).rejects.toMatchObject({ file: "rates", option: "fillMissing" });
    expect(await ratesOf(files, { fillMissing: "mean" })).toEqual([1, 3, 2]);
    expect(await ratesOf(files, { fillMissing: 5, scale: 10 })).toEqual([10, 30, 50]);
  });

  test("are named by the first file's columns, in its order, and serve every replica", async () => {
    const jobs = "topic,partition,replica,broker\nt,0,0,1\nt,0,1,2\nt,1,0,2\n";
    expect(await ratesOf({ jobs, rates: "partition,topic,rate\n1,t,7\n0,t,4\n" })).toEqual([4, 4, 7]);
  });

  test("come from the column that is named, in both tables", async () => {
    const jobs = "topic,partition,msgs,broker\nt,0,1,1\nu,0,2,2\n";
    expect(await ratesOf({ jobs, rates: "topic,partition,msgs\nu,0,9\n" }, { rateColumn: "msgs" })).toEqual([1, 9]);
  });

  test("match names that differ only in their Unicode form", async () => {
    expect(await ratesOf({ jobs: "job,machine\ncaf\u00e9,0\n", rates: "job,rate\ncafe\u0301,4\n" })).toEqual([4]);
  });

  test("do not scale a saved plan's again", async () => {
    expect(await ratesOf({ jobs: await savedPlan(), rates: "job,rate\na1,1\n" }, { scale: 60 })).toEqual([60, 3, 2]);
  });

  test("are refused if they match no job", () =>
    expect(ratesOf({ jobs: JOBS, rates: "job,rate\nx,1\n" })).rejects.toThrow(/none of its jobs, such as "x"/));
});

test.each([
  [{ jobs: JOBS, cluster: "node,capacity,disk\n1,2,\n2,1,10\n" }, RULES, []],
  [{ jobs: JOBS }, {}, []],
  [{ jobs: JOBS.replace("b1,,3", "b1,,4") }, {}, ["jobs"]],
  [{ jobs: JOBS.replace("b1,,", "b1,a,"), cluster: CLUSTER }, RULES, ["given rules"]],
  [{ cluster: CLUSTER.replace("1,10", "1,11") }, {}, ["given rules"]],
  [{ cluster: CLUSTER.replace("1,2,", "1,3,") }, {}, ["cluster"]],
  [{ cluster: `${CLUSTER}3,1,1\n` }, {}, ["cluster"]],
  [{}, { together: ["shard"] }, ["given rules"]],
  [{}, { copies: 2, slots: 4 }, ["given slots", "given copies"]],
])("a plan is held against the files and options that are given (%#)", async (files, options, falseClaims) => {
  const { checks } = await fileChecks(await savedPlan(), sourcesOf(files), options);
  expect(checks[0]).not.toEqual([]);
  expect(checks[0].filter(({ status }) => status === "false").map(({ claim }) => claim)).toEqual(falseClaims);
});
