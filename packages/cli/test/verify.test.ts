import { describe, expect, test } from "vitest";
import { csvOf, file, poi, readFixture, unevenRates } from "./helpers.js";

/** Plans of made-up jobs, saved by the first release. Later ones must go on accepting them, so never regenerate them. */
const fixture = (name: string) => readFixture(`v1/${name}.json`);

function verifyEdited(name: string, edit: (plan) => unknown, rest = "") {
  const plan = JSON.parse(fixture(name));
  edit(plan);
  return poi(`verify - ${rest}`, { input: JSON.stringify(plan) });
}

test.each([
  ["water-filling", "water-filling", 0],
  ["pigeonhole", "pigeonhole", 0],
  ["prices", "prices", 0],
  ["prices-deterministic", "prices", 0],
  ["search", "search", 0],
  ["theorem", "theorem", 3],
  ["slots", expect.any(String), 0],
  ["size", expect.any(String), 0],
  ["moves", expect.any(String), 0],
])("the version 1 file %s.json is still read and judged", (name, kind, status) => {
  expect(JSON.parse(fixture(name)).certificate.kind).toEqual(kind);
  expect(poi("verify -", { input: fixture(name) })).toMatchObject({ status, stderr: "" });
});

test.each([
  ["lowerBound", "prices", (plan) => Object.assign(plan, { lowerBound: plan.expectedMaxLoad, gap: 0 })],
  ["lowerBound", "search", (plan) => (plan.certificate = { kind: "pigeonhole" })],
  ["expectedMaxLoad", "search", (plan) => (plan.expectedMaxLoad *= 0.99)],
  ["loads", "search", (plan) => (plan.assignment[0].rate += 1)],
  ["assignment", "slots", (plan) => (plan.slots = 2)],
  ["status", "prices", (plan) => (plan.epsilon = 1e-9)],
  ["minimal", "size", (plan) => (plan.risk = 0.9999)],
  ["moves", "moves", (plan) => (plan.moves[0].to = plan.moves[0].from)],
])("a false %s in %s.json exits 1 and is named", (claim, name, edit) => {
  const { status, stdout } = verifyEdited(name, edit);
  expect(status).toBe(1);
  expect(stdout.split("\n")[0]).toMatch(new RegExp(`^False: .*${claim}`));
});

test("a search that cannot be repeated in time exits 3", () => {
  // A small search ends before it first looks at the clock, so this claims one over 250 jobs.
  const plan = JSON.parse(poi("solve - -m 100 -e 0.5 --json", { input: csvOf(unevenRates(250)) }).stdout);
  const [lowerBound, cutoff] = [plan.lowerBound * 1.000001, plan.lowerBound * 1.000002];
  const gap = plan.expectedMaxLoad / lowerBound - 1;
  const input = JSON.stringify({ ...plan, lowerBound, gap, certificate: { kind: "search", cutoff } });
  const { status, stdout } = poi("verify - --time-limit 0 --json", { input });
  expect([status, JSON.parse(stdout).status]).toEqual([3, "unchecked"]);
});

test.each([
  [fixture("search").slice(0, 400), /ends too soon/],
  ["job,rate,machine\na,1,0", /not a plan saved as JSON/],
  [fixture("search").replace('"lowerBound"', '"bound"'), /lowerBound is missing/],
])("a malformed file exits 2 (%#)", (input, cause) => {
  expect(poi("verify -", { input })).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
});

describe("against a file of jobs", () => {
  const plan = file("moves.json", fixture("moves"));

  test("the rows may be in any order, and are scaled as for solve", () => {
    expect(poi(`verify ${plan} - --scale 2`, { input: "d,1\nc,1.5\nb,4\na,4.5" }).status).toBe(0);
  });

  test.each([
    ["a,9\nb,8\nc,3\nd,2.5", /"d" has the rate 2, but 2.5/],
    ["a,9\nb,8\nc,3", /"d" is not in the table/],
    ["a,9\nb,8\nc,3\nd,2\ne,0", /"e" is not in the plan/],
  ])("%j differs from the plan", (input, cause) => {
    expect(poi(`verify ${plan} -`, { input })).toMatchObject({ status: 1, stdout: expect.stringMatching(cause) });
  });
});
