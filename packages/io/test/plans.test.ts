import { checkPlanFits, isPlan, readAssignment, readPlan, writeJobs, writePlan } from "@poi/io";
import fc from "fast-check";
import { strFromU8, unzipSync } from "fflate";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { bytesOf, collect, inPieces, planOf, read } from "./helpers.js";

const AWKWARD = [
  "=1+1",
  "'=1+1",
  "+x",
  "-5",
  "@a",
  "'",
  "a,b",
  'say "hi"',
  'a, "b"',
  "two\nlines",
  "a;=2",
  "a\tb",
  "007",
  "_x0041_",
  "\x1b[2J",
  "日本",
  "N/A",
  "Total",
];
const assignmentIn = (text: string, options = {}) => readAssignment(bytesOf(text), options);

describe("writing", () => {
  test.each(["csv", "tsv", "json", "xlsx"] as const)("names come back unchanged from %s", async (format) => {
    const plan = planOf(AWKWARD, { machineNames: ["=left", "right"] });
    const { names, rates, assignment, machineNames } = plan;
    expect(await readAssignment(writePlan(plan, format))).toMatchObject({ names, rates, assignment, machineNames });
  });

  test("no cell is a formula", async () => {
    const plan = planOf(["=1+1", "a;=2"]);
    expect(String(await collect(writePlan(plan, "csv")))).toBe(`job,rate,machine\n'=1+1,0,0\n"a;=2",0.125,1\n`);
    expect(String(await collect(writeJobs(plan)))).toBe(`job,rate\n'=1+1,0\n"a;=2",0.125\n`);
    const files = unzipSync(await collect(writePlan(plan, "xlsx")));
    expect(strFromU8(files["xl/worksheets/sheet1.xml"])).not.toContain("<f>");
    expect(strFromU8(files["xl/sharedStrings.xml"])).toContain(">=1+1<");
  });

  test("any names and rates survive CSV exactly", async () => {
    const name = fc
      .string({ unit: fc.constantFrom(..."ab ,;\t\n\"'=-1.|é"), minLength: 1 })
      .filter((text) => text === text.trim());
    const jobs = fc.uniqueArray(fc.tuple(name, fc.double({ min: 0, max: 1e15, noNaN: true })), {
      selector: ([job]) => job,
    });
    const property = fc.asyncProperty(jobs, async (pairs) => {
      const table = { names: pairs.map(([job]) => job), rates: Float64Array.from(pairs, ([, rate]) => rate) };
      expect(await read(await collect(writeJobs(table)))).toMatchObject(table);
    });
    await fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  test("CSV is what a general library would write", async () => {
    const name = fc.string({ unit: fc.constantFrom(..."ab ,;\t\r\n\"'=-@1.|é😀\ufeff") });
    const decimal = fc.tuple(fc.nat(2e9), fc.nat(8)).map(([digits, places]) => digits / 10 ** places);
    const jobs = fc.array(fc.tuple(name, fc.oneof(decimal, fc.double({ min: 0, noNaN: true }))));
    const quotes = (cell: unknown) => /[\t;|,]/.test(String(cell));
    const property = fc.asyncProperty(jobs, async (pairs) => {
      const table = { names: pairs.map(([job]) => job), rates: Float64Array.from(pairs, ([, rate]) => rate) };
      const rows = pairs.map(([job, rate]) => [job.replace(/^(?='*[=+\-@\t\r])/, "'"), rate]);
      const expected = Papa.unparse([["job", "rate"], ...rows], { newline: "\n", quotes });
      expect(String(await collect(writeJobs(table)))).toBe(`${expected}\n`);
    });
    await fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  test("a name too long for a cell is known beforehand", () => {
    const [longest, tooLong] = ["x".repeat(32_767), "y".repeat(32_768)];
    expect(() => checkPlanFits({ names: [longest, tooLong] }, "xlsx")).toThrow(/job "y+…" has 32,768 characters/);
    expect(() => checkPlanFits({ names: ["a"], machineNames: [tooLong] }, "xlsx")).toThrow(/machine "y+…"/);
    expect(() => checkPlanFits({ names: [longest] }, "xlsx")).not.toThrow();
    expect(() => checkPlanFits({ names: [tooLong] }, "csv")).not.toThrow();
  });

  test("a sheet's limit is known beforehand", () => {
    expect(() => checkPlanFits(2 ** 20, "xlsx")).toThrow(/at most 1,048,575 jobs/);
    expect(() => checkPlanFits(2 ** 20 - 1, "xlsx")).not.toThrow();
  });
});

describe("plan files", () => {
  const claims = {
    slots: 9,
    capacity: 5,
    overflowProbability: 0.1,
    risk: 0.2,
    minimal: true,
    minimalCertificate: { kind: "search", cutoff: 1 },
  };
  const plan = planOf(["a", "b"], {
    ...claims,
    machineNames: ["x", "y"],
    moves: [{ job: "a", from: "y", to: "x" }],
    paper: { case: "dp", peeled: [1] },
  });
  const saved = async () => JSON.parse(String(await collect(writePlan(plan, "json"))));

  test("every field comes back, however the bytes arrive", async () => {
    const bytes = await collect(writePlan(plan, "json"));
    expect(await readPlan(inPieces(bytes, 1))).toEqual(plan);
    expect(await readPlan(Buffer.from(`\ufeff${bytes}`, "utf16le"))).toEqual(plan);
    expect([isPlan(bytes), isPlan(bytesOf('{"a":1}'))]).toEqual([true, false]);
  });

  test("a long plan is written and read in small chunks", async () => {
    const long = planOf(Array.from({ length: 50_000 }, (_, job) => `j${job}`));
    for await (const chunk of writePlan(long, "json")) expect(chunk.length).toBeLessThan(2 ** 18);
    expect(await readPlan(writePlan(long, "json"))).toEqual(long);
  });

  test.each([
    [{ formatVersion: 2 }, /formatVersion 2/],
    [{ formatVersion: 3 }, /formatVersion 3/],
    [{ lowerBound: undefined }, /lowerBound is missing/],
    [{ assignment: undefined }, /assignment is missing/],
    [{ status: undefined }, /status is missing/],
    [{ gap: "0" }, /gap: expected number/],
    [{ certificate: { kind: "trust me" } }, /certificate\.kind/],
    [{ assignment: [{ job: "a", rate: 1, machine: 0.5 }] }, /assignment\[0\]\.machine/],
    [{ assignment: [0, 1].map((machine) => ({ job: "a", rate: 1, machine })) }, /"a" is repeated/],
    [{ machineNames: ["x"] }, /machineNames/],
  ])("%j is malformed", async (change, cause) => {
    await expect(readPlan(bytesOf(JSON.stringify({ ...(await saved()), ...change })))).rejects.toThrow(cause);
  });

  test("a workbook is not a plan", async () => {
    await expect(readPlan(writePlan(plan, "xlsx"))).rejects.toThrow(/not a plan saved as JSON/);
  });

  test("a field given twice is malformed, and an unknown one is passed over", async () => {
    const fields = JSON.stringify(await saved()).slice(1);
    await expect(readPlan(bytesOf(`{"gap":0,${fields}`))).rejects.toThrow(/"gap" is given twice/);
    expect(await readPlan(bytesOf(`{"__proto__":{"slots":1},"note":[{}],${fields}`))).toEqual(plan);
  });
});

describe("assignments", () => {
  test("machines count from 0, and a blank is no machine", async () => {
    const table = await assignmentIn("job,rate,machine\na,1,2.0\nb,2,\nc,3,0");
    expect([[...table.assignment], table.machines, table.machineNames]).toEqual([[2, -1, 0], 3, undefined]);
  });

  test("named machines are in natural order, whatever that of the rows", async () => {
    const table = await assignmentIn("Host,Shard,Hits\nn10,a,1\nn2,b,2\nn10,c,3");
    expect([[...table.assignment], table.machineNames, table.names]).toEqual([
      [1, 0, 1],
      ["n2", "n10"],
      ["a", "b", "c"],
    ]);
  });

  test("numbers with no 0 among them are labels, unless the count of machines has room for them", async () => {
    expect(await assignmentIn("a,5,1\nb,6,2")).toMatchObject({ machines: 2, machineNames: ["1", "2"] });
    expect(await assignmentIn("a,5,1\nb,6,2", { machines: 2 })).toMatchObject({ machineNames: ["1", "2"] });
    expect([...(await assignmentIn("a,5,1\nb,6,2", { machines: 3 })).assignment]).toEqual([1, 2]);
  });

  test("a Total with a machine is a job", async () => {
    expect((await assignmentIn("job,rate,machine\na,1,0\nTotal,1,1")).names).toEqual(["a", "Total"]);
    expect((await assignmentIn("job,rate,machine\na,1,0\nTotal,1,")).names).toEqual(["a"]);
  });

  test("a Total that sums the machines' numbers too is no job, and adds no machine", async () => {
    const table = await assignmentIn("job,rate,machine\na,1,0\nb,2,1\nc,2,2\nTotal,5,3");
    expect([table.names, table.machines]).toEqual([["a", "b", "c"], 3]);
  });

  test("-1 and null are no machine", async () => {
    const table = await assignmentIn("job,rate,machine\na,1,0\nb,2,-1\nc,2,NULL");
    expect([[...table.assignment], table.machines]).toEqual([[0, -1, -1], 1]);
  });

  test("a table with no machines is refused", () =>
    expect(assignmentIn("job,rate\na,1")).rejects.toThrow(/no column of machines/));
});
