import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { movesFault, readPlan, readSavedPlan, writePlan } from "@poi/io";
import { describe, expect, test } from "vitest";
import * as z from "zod";
import { bytesOf, collect, inPieces, planOf } from "./helpers.js";

const version2 = { formatVersion: 2, certificate: { kind: "of a later release", prices: [1, 2], inner: { a: [] } } };
const ruled = planOf(["a", "b", "c"], {
  ...version2,
  slots: 2,
  cluster: [
    { name: "x", capacity: 2, zone: "east", tags: ["ssd"] },
    { name: "y", slots: Infinity },
  ],
  machineNames: ["x", "y"],
  rules: [
    { kind: "apart", name: "partition", labels: ["p", "p", ""] },
    { kind: "limit", name: "disk", sizes: Float64Array.of(1, 2.5, 0), ceilings: Float64Array.of(4, Infinity) },
  ],
});
const copied = planOf(["a", "b"], { ...version2, copies: "fill", extraCopies: [{ job: 1, machine: 0 }] });
const groups = {
  formatVersion: 2,
  each: "layer",
  plans: [
    { name: "1", ...copied },
    { name: "0", ...planOf(["a"]) },
  ],
} as const;

const textOf = async (plan, format = "json") => String(await collect(writePlan(plan, format)));
const jsonOf = async (plan) => JSON.parse(await textOf(plan));
const reread = (json) => readSavedPlan(bytesOf(JSON.stringify(json)));

describe.each(Object.entries({ ruled, copied, groups }))("the %s plan", (_, plan) => {
  test("comes back whole, however the bytes arrive", async () => {
    expect(await readSavedPlan(inPieces(bytesOf(await textOf(plan)), 1))).toEqual(plan);
    expect(await reread(await jsonOf(plan))).toEqual(plan);
  });

  test("meets the shipped schema", async () => {
    const path = createRequire(import.meta.url).resolve("@poi/io/plan-2.schema.json");
    const shipped = z.fromJSONSchema(JSON.parse(readFileSync(path, "utf8")));
    expect(shipped.safeParse(await jsonOf(plan)).success).toBe(true);
    expect(shipped.safeParse({ ...(await jsonOf(plan)), formatVersion: 1 }).success).toBe(false);
  });

  test("is refused by the reader of version 1", () =>
    expect(readPlan(writePlan(plan, "json"))).rejects.toThrow(/formatVersion 2/));
});

test("with copies, every row lists its machines", async () => {
  expect((await jsonOf(copied)).assignment).toEqual([
    { job: "a", rate: 0, machines: [0] },
    { job: "b", rate: 0.125, machines: [1, 0] },
  ]);
});

test("a table has a row for each copy, and the columns of the groups and rules", async () => {
  expect(await textOf(groups, "csv")).toBe(
    "layer,job,rate,machine,copy\n1,a,0,0,0\n1,b,0.0625,1,0\n1,b,0.0625,0,1\n0,a,0,0,0\n",
  );
  expect(await textOf(ruled, "csv")).toBe("job,rate,machine,partition,disk\na,0,x,p,1\nb,0.125,y,p,2.5\nc,0.25,x,,0\n");
});

test.each([
  [ruled, (json) => json.assignment[1].rules.pop(), /assignment\[1\]\.rules must hold one entry for each/],
  [ruled, (json) => json.rules.pop(), /rules must hold one entry for each/],
  [ruled, (json) => (json.assignment[2].rules[1] = "big"), /assignment\[2\]\.rules\[1\]: expected number/],
  [ruled, (json) => json.machineNames.reverse(), /must be the names in the cluster/],
  [ruled, (json) => delete json.certificate.kind, /certificate\.kind is missing/],
  [copied, (json) => (json.assignment[0].machine = 1), /has both machine and machines/],
  [groups, (json) => (json.plans[1].name = "1"), /group name "1" is repeated/],
  [groups, (json) => delete json.plans[1].gap, /plans\[1\]\.gap is missing/],
  [groups, (json) => (json.plans[1] = 7), /not a valid plan: plans\[1\]/],
  [groups, (json) => (json.plans = []), /plans is empty/],
  [groups, (json) => (json.assignment = []), /both plans and an assignment/],
])("a malformed plan is refused with its place (%#)", async (plan, spoil, cause) => {
  const json = await jsonOf(plan);
  spoil(json);
  await expect(reread(json)).rejects.toThrow(cause);
});

test("each move of a copy must end at a copy of its own", () => {
  const moving = (...ends) => ({ ...copied, moves: ends.map((to) => ({ job: "b", from: 5, to })) });
  expect(movesFault(moving(0, 1))).toBeUndefined();
  expect(movesFault(moving(0, 0))).toMatch(/moved twice/);
  expect(movesFault(moving(2))).toMatch(/not where its move ends/);
});
