import { expect, test } from "vitest";
import { file, poi } from "./helpers.js";

/** Least makespan, which is not the least expected maximum: that is 32.88761. */
const current = file("current.csv", "job,rate,machine\na,22,n4\nb,16,n1\nc,9,n2\nd,23,n3\ne,11,n2\nf,10,n2\ng,14,n1\n");
const json = (command: string, options = {}) => JSON.parse(poi(`${command} --json`, options).stdout);

test("values the user's own assignment, and bounds the best", () => {
  const { status, stdout } = poi(`evaluate ${current} --json --output valued.json`);
  const plan = JSON.parse(stdout);
  expect([status, plan.status, plan.loads, plan.machineNames]).toEqual([
    0,
    "unproven",
    [30, 30, 23, 22],
    ["n1", "n2", "n3", "n4"],
  ]);
  expect(plan.expectedMaxLoad).toBeCloseTo(33.38237, 5);
  expect(plan.lowerBound).toBeLessThanOrEqual(32.88762);
  expect(plan.lowerBound).toBeGreaterThan(32.88761 / 1.001);
  expect(poi(`verify valued.json ${current}`).status).toBe(0);
});

test("gives the chance of passing a capacity", () => {
  const plan = json("evaluate - --capacity 1 --machines 3", { input: "job,rate,machine\na,1,0\nb,2,1" });
  expect(plan.overflowProbability).toBeCloseTo(1 - 2 * Math.exp(-1) * 3 * Math.exp(-2), 12);
  expect(plan.loads).toEqual([1, 2, 0]);
});

test("the summary says what a new plan would gain, and prints names as text", () => {
  const { stdout } = poi("evaluate -", { input: "job,rate,machine\na,5,\x1b[2J\nb,5,\x1b[2J\nc,0,idle" });
  expect(stdout).toMatch(/This plan is at most .* above the best[^]*A new plan would give .* below this plan/);
  expect(stdout).toContain("\\u001b[2J");
  expect(stdout).not.toContain("\x1b");
});

test("a proved gap is rounded up, never down", () => {
  // 4/3 of the best.
  const { stdout } = poi("evaluate - --deterministic", { input: "job,rate,machine\na,3,0\nb,1,0\nc,2,1" });
  expect(stdout).toMatch(/at most 33\.4% above[^]*Gap +33\.4%/);
});

test("a lower bound is rounded down, never up", () => {
  const { stdout } = poi("evaluate - --deterministic", { input: "job,rate,machine\na,1.2345678,0" });
  expect(stdout).toMatch(/Largest load +1\.23457\n +Lower bound +1\.23456 /);
});

test.each(["csv", "xlsx", "json"])("a plan saved as %s has the value that solve gave it", (format) => {
  const solved = json(`solve ${current} --machines 3 --output saved.${format}`);
  expect(json(`evaluate saved.${format}`)).toMatchObject({
    status: "certified",
    expectedMaxLoad: solved.expectedMaxLoad,
  });
});

test("a saved plan keeps its slots", () => {
  poi("solve - --machines 2 --slots 3 --output slots.json", { input: "9 1 1 1 1 1" });
  expect(json("evaluate slots.json")).toMatchObject({ status: "certified", slots: 3 });
});

test.each([
  [`${current} --machines 3`, /on 4 machines, but 3 are asked for/],
  [`${current} --slots 2`, /machine n2 holds more than/],
  [file("new.csv", "job,rate,machine\na,1,0\nb,1,"), /"b" has no machine/],
  [file("jobs.csv", "job,rate\na,1"), /no column of machines[^]*--machine-column/],
])("evaluate %s is refused", (command, cause) => {
  expect(poi(`evaluate ${command}`)).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
});
