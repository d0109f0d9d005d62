import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { csvOf, file, folder, poi } from "./helpers.js";

/** Two machines carry 600 each, but LPT puts 700 on one. */
const jobs = file("jobs.csv", csvOf([300, 300, 200, 200, 200]));
const contents = (name: string) => readFileSync(join(folder, name), "utf8");

/** P(Poi(mean) ≤ k), by its series. */
function cdf(k: number, mean: number) {
  let sum = 0;
  for (let i = 0, term = Math.exp(-mean); i <= k; term *= mean / ++i) sum += term;
  return sum;
}

test("the plan has the fewest machines and their true risk, and verifies", () => {
  const { status, stdout } = poi(`size ${jobs} --capacity 690 --json --output sized.json`);
  const plan = JSON.parse(stdout);
  expect(status).toBe(0);
  expect(plan).toMatchObject({ machines: 2, loads: [600, 600], capacity: 690, risk: 0.001, minimal: true });
  expect(plan.overflowProbability).toBeCloseTo(1 - cdf(690, 600) ** 2, 12);
  expect(poi(`verify sized.json ${jobs}`)).toMatchObject({ status: 0, stdout: expect.stringMatching(/ok +minimal/) });
});

test("the summary and the report give the verdict", () => {
  const { stdout } = poi(`size ${jobs} --capacity 690 --report sized.html`);
  expect(stdout).toContain("Minimal: 2 machines keep the risk within 0.1%, and it is proved that 1 cannot.");
  expect(contents("sized.html")).toContain("no fewer machines can do that");
});

test("--deterministic packs fixed sizes, and the plan verifies", () => {
  const { stdout } = poi(`size ${jobs} --capacity 599 --deterministic --output packed.json`);
  expect(stdout).toContain("Minimal: 3 machines keep every load within 599, and it is proved that 2 cannot.");
  expect(poi("verify packed.json").status).toBe(0);
});

test("slots can decide the number", () => {
  poi(`size ${jobs} --capacity 5000 --slots 2 --output slots.json`);
  expect(JSON.parse(contents("slots.json"))).toMatchObject({ machines: 3, slots: 2, minimal: true });
  expect(poi("verify slots.json").status).toBe(0);
});

test("with no time for a proof it exits 3, and verify rejects a claim of one", () => {
  const { status, stdout } = poi(`size ${jobs} --capacity 690 --time-limit 0 --output hasty.json`);
  const plan = JSON.parse(contents("hasty.json"));
  expect([status, plan.machines, plan.minimal]).toEqual([3, 3, false]);
  expect(stdout).toMatch(/Not proved minimal: 3 machines .* but 2 may too.*--time-limit/);
  expect(poi("verify hasty.json").status).toBe(0);
  expect(poi("verify -", { input: JSON.stringify({ ...plan, minimal: true }) }).status).toBe(1);
});

test("an unreachable risk exits 2, with the least one and the jobs to blame", () => {
  const input = csvOf([1, 28, 30]);
  const { status, stdout, stderr } = poi("size - --capacity 35 --json", { input });
  expect(status).toBe(2);
  expect(stderr).toMatch(/no number of machines[^]*j2 +30[^]*j1 +28/);
  expect(JSON.parse(stdout)).toMatchObject({
    leastRisk: expect.closeTo(1 - cdf(35, 28) * cdf(35, 30), 12),
    blame: [{ job: "j2", overflowProbability: expect.closeTo(1 - cdf(35, 30), 12) }, { job: "j1" }],
  });
});

test("the least risk, as printed, can be asked for", () => {
  // 1 − 2/e is 0.26424112, which rounds down at six digits.
  const [, risk] = /least risk is ([\d.]+)\./.exec(poi("size - --capacity 1", { input: csvOf([1]) }).stderr);
  expect(poi(`size - --capacity 1 --risk ${risk}`, { input: csvOf([1]) }).status).toBe(0);
});

test.each([
  ["", /--capacity/],
  ["--capacity 690 --deterministic --risk 0.1", /cannot be used with/],
  ["--capacity 250 --deterministic", /larger than the capacity include j\d \(300\), j\d \(300\)\./],
  ["--capacity -1", /at least 0/],
  ["--capacity 690 --risk 1", /between 0 and 1/],
  ["--capacity 690 --output plan.txt", /must end in/],
])("size with %j is refused", (flags, cause) => {
  expect(poi(`size ${jobs} ${flags}`)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(cause) });
});
