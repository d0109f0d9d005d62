import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { csvOf, file, folder, poi, unevenRates } from "./helpers.js";

const tableOf = (rows: string[]) => `job,rate,machine\n${rows.join("\n")}\n`;
const json = (command: string, options = {}) => JSON.parse(poi(`rebalance ${command} --json`, options).stdout);
const contents = (name: string) => readFileSync(join(folder, name), "utf8");

/** Only moving a to east and b to north levels this in two moves. */
const ROWS = ["a,40,west", "b,25,west", "c,50,west", "d,10,east", "e,12,north", "f,13,north"];
const lopsided = file("lopsided.csv", tableOf(ROWS));
const numbered = file("numbered.csv", tableOf(["a,10,0", "b,10,1", "c,10,2", "d,10,3", "e,10,0", "f,10,1"]));

test("the moves name jobs and machines, the most useful first, and the plan verifies", () => {
  const { status, stdout } = poi(`rebalance ${lopsided} --json --output next.json`);
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({
    status: "certified",
    epsilon: 0.01,
    loads: [50, 50, 50],
    machineNames: ["east", "north", "west"],
    moves: [
      { job: "a", from: "west", to: "east" },
      { job: "b", from: "west", to: "north" },
    ],
  });
  expect(poi(`verify next.json ${lopsided}`).status).toBe(0);
});

test("the summary shows what the first moves bring, and the report lists them", () => {
  const { stdout } = poi(`rebalance ${lopsided} --report moves.html`);
  expect(stdout).toContain("Certified: after 2 moves");
  expect(stdout).toMatch(/Share of the gain\n +0 +115[\d.]*\n +1 +75\.\d+ +67%\n +2 +56\.\d+ +100%/);
  expect(contents("moves.html")).toMatch(/After 2 moves[^]*Before the moves[^]*west/);
});

test("the order of the rows does not change the moves", () => {
  const rows = unevenRates(30).map((rate, job) => `j${job},${Math.round(rate / 10)},n${job % 4}`);
  const moves = (table: string[]) => json("- --machines 5", { input: tableOf(table) }).moves;
  expect(moves(rows)).not.toEqual([]);
  expect(moves(rows.toReversed())).toEqual(moves(rows));
});

test.each(["csv", "xlsx", "json"])("a certified plan saved as %s is left alone", (format) => {
  poi(`solve - --machines 9 --epsilon 0.01 --output solved.${format}`, { input: csvOf(unevenRates(25)) });
  expect(json(`solved.${format}`)).toMatchObject({ status: "certified", moves: [] });
});

test("with too few moves it exits 0, and gives the true gap", () => {
  const { status, stdout } = poi(`rebalance ${lopsided} --max-moves 1 --output partial.json`);
  const plan = JSON.parse(contents("partial.json"));
  expect([status, plan.status, plan.loads]).toEqual([0, "unproven", [60, 25, 65]]);
  expect(plan.gap).toBeCloseTo(plan.expectedMaxLoad / json(lopsided).expectedMaxLoad - 1, 9);
  expect(stdout).toContain("Not certified. The limit is 1 move");
  expect(poi("verify partial.json").status).toBe(0);
});

test("a gap in the verdict is never rounded down", () => {
  // Loads of 12,344 and 7,656, where 10,000 each is possible.
  const input = tableOf(["a,10000,0", "b,2344,0", "c,7656,1"]);
  expect(poi("rebalance - --deterministic --max-moves 0", { input }).stdout).toContain("within 23.5% of the best");
});

test("new jobs are placed, and added machines get names of their own", () => {
  const input = tableOf(["a,5,new-1", "b,5,new-1", "c,5,"]);
  const plan = json("- --machines 3", { input });
  expect([plan.machineNames, plan.loads]).toEqual([
    ["new-1", "new-2", "new-3"],
    [5, 5, 5],
  ]);
  expect([plan.moves.length, plan.placed.map(({ job }) => job)]).toEqual([1, ["c"]]);
});

test("a drained machine leaves the plan, and the others keep their numbers", () => {
  const plan = json(`${numbered} --drain 2 --output drained.json`);
  expect([plan.machineNames, plan.moves]).toEqual([["0", "1", "3"], [{ job: "c", from: "2", to: "3" }]]);
  expect(poi("verify drained.json").status).toBe(0);
  expect(json("drained.json")).toMatchObject({ machines: 3, moves: [] });
});

test("a table that cannot record a drained machine comes with a warning, whose advice works", () => {
  expect(poi(`rebalance ${numbered} --drain 2 --output drained.csv`).stderr).toMatch(/machine 2 is gone.*--drain/);
  expect(json("drained.csv --drain 2")).toMatchObject({ machines: 3, moves: [] });
  expect(poi(`rebalance ${lopsided} --drain east --output named.csv`).stderr).toBe("");
});

test("an added machine that gets nothing is explained", () => {
  const { stdout, stderr } = poi(`rebalance ${numbered} --machines 5 --epsilon 0.5 --output idle.csv`);
  expect(stdout).toMatch(/1 machine stays empty.*--epsilon/);
  expect(stderr).toMatch(/cannot record 1 empty machine.*--machines/);
});

test("a saved plan keeps its slots", () => {
  poi("solve - --machines 2 --slots 3 --output slots.json", { input: "9 1 1 1 1 1" });
  expect(json("slots.json")).toMatchObject({ status: "certified", slots: 3, loads: [11, 3], moves: [] });
});

test("a run that is out of time writes its plan, and exits 3", () => {
  const input = tableOf(unevenRates(60).map((rate, job) => `j${job},${rate},${job % 24}`));
  const { status, stdout } = poi("rebalance - --epsilon 1e-9 --time-limit 0 --output late.json", { input });
  expect([status, poi("verify late.json").status]).toEqual([3, 0]);
  expect(stdout).toContain("The time ran out");
});

test.each([
  [`${lopsided} --machines 2`, /on 3 machines, but 2 are asked for\n.*--drain/],
  [`${lopsided} --drain south`, /no machine "south" to drain; the machines are "east", "north", "west"/],
  [`${lopsided} --drain east,north --drain west`, /every machine/],
  [`${lopsided} --drain west --max-moves 2`, /limited to 2, but draining will take 3/],
  [`${lopsided} --max-moves 1.5`, /whole number/],
  [`${lopsided} --slots 1`, /too few slots/],
  [file("unplaced.csv", tableOf(["a,1,"])), /--machines/],
])("rebalance %s is refused", (command, cause) => {
  expect(poi(`rebalance ${command}`)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(cause) });
});
