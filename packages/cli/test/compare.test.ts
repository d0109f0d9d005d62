import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { csvOf, file, folder, poi, unevenRates } from "./helpers.js";

const jobs = file("jobs.csv", csvOf([20, 30, 20, 20, 30, 4]));
const contents = (name: string) => readFileSync(join(folder, name), "utf8");

test("each rule is valued on the rows as they come, against one bound", () => {
  const { status, stdout } = poi(`compare ${jobs} --machines 2 --json`);
  const { methods, lowerBound } = JSON.parse(stdout);
  expect(status).toBe(0);
  expect(methods.map(({ method, largestMeanLoad }) => [method, largestMeanLoad])).toEqual([
    ["poi", 64],
    ["lpt", 70],
    ["graham", 70],
    ["round-robin", 70],
    ["hashing", expect.any(Number)],
  ]);
  for (const { expectedMaxLoad, gap } of methods) expect(gap).toBeCloseTo(expectedMaxLoad / lowerBound - 1, 12);
  const reordered = JSON.parse(poi("compare - -m 2 --json", { input: csvOf([30, 20, 30, 4, 20, 20]) }).stdout);
  expect(reordered.methods.slice(0, 4).map(({ largestMeanLoad }) => largestMeanLoad)).toEqual([64, 70, 70, 80]);
});

test("the summary and the report name every rule", () => {
  const { stdout } = poi(`compare ${jobs} --machines 2 --deterministic --report rivals.html`);
  expect(stdout).toMatch(/poi +64\n +LPT +70 +\+9\.38%\n +Graham's rule[^]*Round robin[^]*Hashing/);
  expect(stdout).toContain("No plan is below 64. The poi plan is certified");
  for (const rule of ["LPT", "Graham", "Round robin", "Hashing"]) expect(contents("rivals.html")).toContain(rule);
});

test("the printed bound is never rounded up", () => {
  const { stdout } = poi("compare - --machines 1", { input: csvOf([1.2345678]) });
  expect(stdout).toContain("No plan is below 1.23456.");
});

test("--output writes the plan that solve gives, and it verifies", () => {
  const tied = file("tied.csv", "job,rate\nz,5\ny,5\nx,5\nw,3\nv,3\n");
  poi(`compare ${tied} --machines 3 --output compared.json`);
  expect(contents("compared.json")).toBe(poi(`solve ${tied} --machines 3 --json`).stdout);
  expect(poi(`verify compared.json ${tied}`).status).toBe(0);
});

test("without a proof it says so, and exits 3", () => {
  const { status, stdout } = poi("compare - -m 24 --epsilon 1e-9 --time-limit 0", { input: csvOf(unevenRates(60)) });
  expect([status, stdout]).toEqual([3, expect.stringContaining("is not certified")]);
});

test.each([
  [jobs, /--machines/],
  [`${file("negative.csv", "job,rate\na,-1")} --machines 2`, /negative\.csv.*row 2/],
])("compare %s is refused", (command, cause) => {
  expect(poi(`compare ${command}`)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(cause) });
});
