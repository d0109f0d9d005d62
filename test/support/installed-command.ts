import { cpSync, readFileSync, renameSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { readManifest, root } from "../../scripts/workspace.mjs";
import { execute, succeed, writeFiles } from "./scratch.js";

/** With 2.2 of these a machine, only prices from the configuration LP close the gap. */
const middlingRates = (count) =>
  Array.from({ length: count }, (_, job) => 260 + 390 * (((job + 1) ** 2 * Math.SQRT2) % 1));

/** What the command must do in `project`, whichever way it was installed there. */
export function testInstalledCommand(project) {
  const bin = path.join(project, "node_modules/.bin/poi");
  const poi = (...args) => succeed(project, bin, args);
  const read = (name) => readFileSync(path.join(project, name), "utf8");

  test("--version is the version of @poi/cli", async () => {
    expect((await poi("--version")).trim()).toBe(readManifest("packages/cli").version);
  });

  test("it proves a plan, reports it and verifies it", async () => {
    cpSync(path.join(root, "examples/shards.csv"), path.join(project, "shards.csv"));
    await poi("solve", "shards.csv", "--machines", "8", "--output", "plan.json", "--report", "plan.html");
    expect(JSON.parse(read("plan.json"))).toMatchObject({ status: "certified", machines: 8 });
    expect(read("plan.html")).toContain("<svg");
    await poi("verify", "plan.json", "shards.csv");
  });

  test("it writes a spreadsheet and rebalances from it", async () => {
    writeFiles(project, { "few.csv": "job,rate\na,3\nb,3\nc,2\nd,2\ne,2\n" });
    await poi("solve", "few.csv", "--machines", "2", "--output", "plan.xlsx");
    expect(JSON.parse(await poi("rebalance", "plan.xlsx", "--json"))).toMatchObject({ loads: [6, 6], moves: [] });
  });

  test("it plans for a cluster with rules, and verifies that", async () => {
    cpSync(path.join(root, "examples/replicas"), project, { recursive: true });
    const rules = ["--cluster", "nodes.csv", "--spread", "shard", "--only", "needs", "--limit", "disk"];
    await poi("solve", "replicas.csv", ...rules, "--output", "ruled.json");
    expect(JSON.parse(read("ruled.json"))).toMatchObject({ formatVersion: 2, status: "certified", machines: 7 });
    await poi("verify", "ruled.json", "replicas.csv", ...rules);
  });

  test("it shares groups among threads", async () => {
    // Each takes long enough for a second thread to start, and a thread that cannot start fails the run.
    const rows = ["a", "b", "c"].flatMap((group) => middlingRates(88).map((rate, job) => `${group},j${job},${rate}\n`));
    writeFiles(project, { "groups.csv": `part,job,rate\n${rows.join("")}` });
    const { plans } = JSON.parse(await poi("solve", "groups.csv", "--each", "part", "--machines", "40", "--json"));
    expect(plans).toEqual(["a", "b", "c"].map((name) => ({ ...plans[0], status: "certified", name })));
  });

  test("it proves a plan that needs HiGHS, with enough jobs to give that a thread of its own", async () => {
    const rows = middlingRates(308).map((rate, job) => `j${job},${rate}\n`);
    writeFiles(project, { "hard.csv": `job,rate\n${rows.join("")}` });
    const solve = (limit) => ["solve", "hard.csv", "--machines", "140", "--json", "--time-limit", limit];
    expect(JSON.parse(await poi(...solve("none"))).status).toBe("certified");

    const highs = path.join(project, "node_modules/highs");
    renameSync(highs, `${highs}-away`);
    const without = await execute(project, bin, solve("5")).finally(() => renameSync(`${highs}-away`, highs));
    expect(without.status, "the instance no longer needs HiGHS; choose a harder one").not.toBe(0);
  });

  test("GLPK, which is under the GPL, is left for the user to install", async () => {
    const { stderr } = await execute(project, process.execPath, ["-e", "import('glpk.js/node')"]);
    expect(stderr).toContain("Cannot find package 'glpk.js'");
  });
}
