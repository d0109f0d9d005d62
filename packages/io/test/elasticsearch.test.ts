import { arrange, loadSystemFormat, readProblems } from "@poi/io";
import { expect, test } from "vitest";
import { bytesOf, planOf } from "./helpers.js";

const elasticsearch = await loadSystemFormat("elasticsearch");

const HEADER = ["index", "shard", "prirep", "state", "docs", "store", "ip", "node"];
const ROWS = [
  ["logs", "0", "p", "STARTED", "50", "1.5gb", "192.0.2.1", "a"],
  ["logs", "0", "r", "STARTED", "30", "1.5gb", "192.0.2.3", "c"],
  ["logs", "0", "r", "STARTED", "40", "1.5gb", "192.0.2.2", "b"],
  ["logs", "1", "p", "RELOCATING", "20", "700mb", "192.0.2.1", "a -> 192.0.2.4 Fq3kT0u8RfWm1cYb7nLxVA d"],
  ["logs", "1", "r", "STARTED", "10", "700mb", "192.0.2.2", "b"],
  ["logs", "1", "r", "INITIALIZING", null, null, "192.0.2.3", "c"],
  [".ds-x", "0", "p", "STARTED", "5", "208b", "192.0.2.4", "d"],
  [".ds-x", "0", "r", "UNASSIGNED", null, null, null, null],
];

const asJson = (rows) =>
  JSON.stringify(rows.map((row) => Object.fromEntries(HEADER.map((heading, column) => [heading, row[column]]))));

/** Sizes and counts are set to the right, as the cluster does. */
function asText(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  const pad = (cell, column) => (cell ?? "")[column === 4 || column === 5 ? "padStart" : "padEnd"](widths[column]);
  return rows.map((row) => `${row.map(pad).join(" ")}\n`).join("");
}

async function stated(listing, { rates = undefined, ...options } = {}) {
  const files = { jobs: bytesOf(listing), rates: rates && bytesOf(rates) };
  const settings = rates ? {} : { rateColumn: "docs", skipMissing: true };
  const { problems, notes } = await readProblems(files, { assigned: true, ...settings, ...options });
  return { ...problems[0], notes };
}

const copiesOf = ({ names, rates, machineNames, current }) =>
  names.map((name, job) => `${name} ${rates[job]} ${machineNames[current.assignment[job]]}`).sort();

test.each([
  ["JSON", asJson(ROWS)],
  ["JSON in another order", asJson(ROWS.toReversed())],
  ["text", asText([HEADER, ...ROWS])],
  ["text with short headings", asText([["i", "s", "p", "st", "docs", "sto", "ip", "n"], ...ROWS])],
  ["text with no header", asText(ROWS)],
])("%s gives a job for each copy, and tells replicas apart by their nodes", async (_, listing) => {
  const problem = await stated(listing);
  expect(copiesOf(problem)).toEqual([
    ".ds-x/0/p 5 d",
    "logs/0/p 50 a",
    "logs/0/r1 40 b",
    "logs/0/r2 30 c",
    "logs/1/p 20 a",
    "logs/1/r1 10 b",
  ]);
  expect(problem.notes).toContain("Left out 1 copy that is on no node.");
  expect(problem.notes).toContain("Counted 1 copy that is moving as not yet moved.");
  expect(copiesOf(await stated(listing, { format: "elasticsearch" }))).toContain("logs/1/p 20 d");
  expect(problem.rules).toBeUndefined();
  expect(problem.notes.at(-1)).toMatch(/no rule keeps a shard's copies on different nodes/);
});

test("rates may be given for each shard, or for each copy in a second listing", async () => {
  const started = ROWS.slice(0, 3);
  const byShard = await stated(asJson(started), { rates: "shard,index,qps\n0,logs,7\n" });
  expect([...byShard.rates]).toEqual([7, 7, 7]);
  const rates = "index,shard,prirep,node,qps\nlogs,0,r,b,2\nlogs,0,r,c,3\nlogs,0,p,a,1\n";
  expect(copiesOf(await stated(asJson(started), { rates }))).toEqual([
    "logs/0/p 1 a",
    "logs/0/r1 2 b",
    "logs/0/r2 3 c",
  ]);
});

test("text with no header may have the size of the data set too", async () => {
  const line = "logs 0 p STARTED 50 1.5gb 1.5gb 2001:db8::1 node one\n";
  expect(copiesOf(await stated(line))).toEqual(["logs/0/p 50 node one"]);
});

test("a shard that the rates lack is refused, and does not take its documents for a rate", async () => {
  const rates = "index,shard,qps\nlogs,0,7\nlogs,1,8\n";
  await expect(stated(asJson(ROWS), { rates })).rejects.toThrow(/no rate for .*".ds-x\/0\/p"/);
});

test("only started copies may move, and not to a node that has their shard or is getting it", async () => {
  const { spec } = arrange(await stated(asJson(ROWS), { format: "elasticsearch" }));
  const barredFor = (name) =>
    spec.barred.flatMap(({ job, machine }) => (spec.names[job] === name ? spec.cluster[machine].name : [])).sort();
  expect(spec.immovable.map((job) => spec.names[job])).toEqual(["logs/1/p"]);
  expect(["logs/0/p", "logs/1/r1", ".ds-x/0/p"].map(barredFor)).toEqual([["b", "c"], ["a", "c", "d"], []]);
  expect(spec.rules.map(({ kind }) => kind)).toEqual(["apart"]);
});

test.each([
  [asJson(ROWS), { assigned: false, machines: 4 }, /only rebalancing/],
  [asJson(ROWS), { machines: 5 }, /each node's name/],
  [asJson([ROWS[0].with(7, null)]), {}, /row 1: .*"STARTED", but has no node/],
  ["job,docs,node\nlogs/0/p,1,a\nlogs/0/r,1,\n", {}, /"logs\/0\/r", which is on no node/],
  ["job,docs,node\nlogs,1,a\n", {}, /index\/shard\/replica/],
])("the format refuses case %# before the solve", (listing, options, cause) =>
  expect(stated(listing, { ...options, format: "elasticsearch" })).rejects.toThrow(cause),
);

const write = (assignment, moves) =>
  elasticsearch.write(planOf(["logs/7/p", "logs/7/r1"], { machineNames: ["a", "b", "12"], assignment, moves }));

test("a move has the four fields that the cluster takes, and comes with a word on the balancer", () => {
  const { text, notes } = write([0, 2], [{ job: "logs/7/r1", from: "b", to: "12" }]);
  expect(JSON.parse(text)).toEqual({
    commands: [{ move: { index: "logs", shard: 7, from_node: "b", to_node: "12" } }],
  });
  expect(notes).toEqual([expect.stringContaining("cluster.routing.rebalance.enable")]);
});

test("no moves make no file", () => {
  expect(write([0, 1], [])).toEqual({ notes: [expect.stringContaining("No shard needs to move")] });
});

test("a saved plan that moves a copy to the node that another leaves is refused", () => {
  const moves = [
    { job: "logs/7/r1", from: "b", to: "12" },
    { job: "logs/7/p", from: "a", to: "b" },
  ];
  expect(() => write([1, 2], moves)).toThrow(/"logs\/7" on a node that holds another/);
});
