import { loadSystemFormat, readProblems } from "@poi/io";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bytesOf, planOf } from "./helpers.js";

const kafka = await loadSystemFormat("kafka");
const RATES = "partition,topic,rate\n1,a.b-c,20\n0,a.b-c,10\n";

async function stated(description, { rates = RATES, cluster = undefined, ...options } = {}) {
  const files = { jobs: bytesOf(description), rates: rates && bytesOf(rates), cluster: cluster && bytesOf(cluster) };
  const { problems, notes } = await readProblems(files, { assigned: true, ...options });
  return { ...problems[0], notes };
}

const line = (partition, replicas, tail = "", isr = replicas, leader = replicas.split(",")[0]) =>
  `\tTopic: a.b-c\tPartition: ${partition}\tLeader: ${leader}\tReplicas: ${replicas}\tIsr: ${isr}${tail}\n`;
const lines = (tail = "") => line(0, "0,5", tail) + line(1, "5,2", tail);
const OLD = "Topic:a.b-c\tPartitionCount:2\tReplicationFactor:2\tConfigs:retention.ms=1,cleanup.policy=compact\n";
const NEW = "Topic: a.b-c\tTopicId: x-Y_z\tPartitionCount: 2\tReplicationFactor: 2\tConfigs: \n";

describe("a description of topics", () => {
  test.each([
    ["up to 2.3", OLD + lines()],
    ["2.4", `Topic: a.b-c\tPartitionCount: 2\tReplicationFactor: 2\tConfigs: segment.bytes=1\n${lines()}`],
    ["2.8", NEW + lines()],
    ["with empty lists of moving replicas", NEW + lines("\tAdding Replicas: \tRemoving Replicas: ")],
    ["3.8", NEW + lines("\tElr: N/A\tLastKnownElr: N/A")],
    ["4.0", NEW + lines("\tElr: \tLastKnownElr: 7")],
    ["with only its partitions", lines()],
    ["from a terminal, with spaces for tabs", (NEW + lines("\tElr: \tLastKnownElr:")).replaceAll("\t", "    ")],
    ["from PowerShell", Buffer.from(`\ufeff${NEW}${lines()}`.replaceAll("\n", "\r\n"), "utf16le")],
    ["after a warning", `[2025-03-03 09:00:00,000] WARN The configuration 'x' isn't known.\n${NEW}${lines()}`],
  ])("%s gives a job for each replica, with its partition's rate", async (_, description) => {
    const { names, rates, machineNames, current } = await stated(description);
    expect(names.map((name, job) => [name, rates[job], machineNames[current.assignment[job]]])).toEqual([
      ["a.b-c/0/0", 10, "0"],
      ["a.b-c/0/1", 10, "5"],
      ["a.b-c/1/0", 20, "5"],
      ["a.b-c/1/1", 20, "2"],
    ]);
    expect(machineNames).toEqual(["0", "2", "5"]);
  });

  test("takes rates from Prometheus, whatever other labels it has and in whatever order", async () => {
    const result = [
      { metric: { job: "kafka", partition: "1", instance: "x:9308", topic: "a.b-c" }, value: [1, "2.5"] },
      { metric: { topic: "a.b-c", job: "kafka", instance: "x:9308", partition: "0" }, value: [1, "7"] },
    ];
    const rates = JSON.stringify({ status: "success", data: { resultType: "vector", result } });
    expect([...(await stated(lines(), { rates })).rates]).toEqual([7, 7, 2.5, 2.5]);
  });

  test("keeps replicas apart, and spreads them if there are racks", async () => {
    const labels = ["a.b-c/0", "a.b-c/0", "a.b-c/1", "a.b-c/1"];
    const rule = (kind) => ({ kind, name: "topic,partition", labels });
    expect((await stated(lines(), { apart: ["topic,partition"] })).rules).toEqual([rule("apart")]);
    const racked = await stated(lines(), { cluster: "broker,rack\n0,a\n2,a\n5,b\n" });
    expect(racked.rules).toEqual([rule("apart"), rule("spread")]);
  });

  test.each(["none", "-1"])("warns of a broker that is down, and of the leader %s", async (leader) => {
    const { notes } = await stated(NEW + line(0, "0,5", "", "5", "5") + line(1, "0", "\tElr: 0", "", leader));
    expect(notes.join("\n")).toMatch(/broker 0 has no replica in sync[^]*partition 1 of "a.b-c" has no leader/);
  });

  test("leaves out a topic that is being deleted, and says so", async () => {
    const doomed = line(0, "9", "\tMarkedForDeletion: true").replace("a.b-c", "old");
    const { names, notes } = await stated(lines() + doomed);
    expect([names.length, notes]).toEqual([4, expect.arrayContaining([expect.stringMatching(/deletion: "old"/)])]);
  });

  test.each([
    [NEW + line(0, "1") + line(1, "3,1", "\tAdding Replicas: 3\tRemoving Replicas: 1"), /row 3: .* middle of a move/],
    [line(0, "3,1", "\tAdding Replicas: \tRemoving Replicas: 1"), /middle of a move/],
    [OLD + line(0, "3,1,2", "", "1,2") + line(1, "1,2"), /row 2: partition 0 .* middle of a move/],
    [NEW + line(0, "1,2"), /has 2 partitions, but the file lists 1/],
    [`${NEW}${line(0, "1,2")}\tTopic: a.b-c\tPartition: 1\tLeader: 1\tReplicas: 1`, /row 3: .*cut short/],
    [lines() + line(0, "1,2"), /row 3: .* listed twice, here and in row 1/],
    [line(0, "1,1"), /"1,1" are not the ids of different brokers/],
    [line(0, "1,x"), /"1,x" are not the ids/],
  ])("%j is refused", (description, cause) => expect(stated(description)).rejects.toThrow(cause));

  test("needs a rate for every partition, unless one is filled in", async () => {
    await expect(stated(lines(), { rates: null })).rejects.toThrow("has no rates");
    const rates = "topic,partition,rate\na.b-c,0,4\n";
    await expect(stated(lines(), { rates, skipMissing: true })).rejects.toThrow(/no rate .*"a.b-c\/1/);
    expect([...(await stated(lines(), { rates, fillMissing: 1 })).rates]).toEqual([4, 4, 1, 1]);
  });
});

test.each([
  [lines(), { machines: 4 }, /broker's id, and "new-1" is none/],
  [lines(), { copies: 1 }, /copies/],
  ["job,rate,broker\na/0,1,1\n", { rates: null }, /a job for each replica/],
  ["job,rate,broker\na/0/0,1,1\na/0/1,,2\n", { rates: null, skipMissing: true }, /would delete a replica/],
  ["job,rate,broker,g\na/0/0,1,1,x\n", { rates: null, each: "g" }, /one plan for the whole cluster/],
])("the format refuses %j with %j before the solve", (jobs, options, cause) =>
  expect(stated(jobs, { ...options, format: "kafka" })).rejects.toThrow(cause),
);

/** The file for partitions given as `{ rate, before, after }`, on brokers 10, 11, …, which are counted from 0 here. */
function written(partitions, brokers, more = {}) {
  const id = (broker) => String(10 + broker);
  const jobs = partitions.flatMap(({ rate, before, after = before }, partition) =>
    before.map((from, replica) => ({ job: `t/${partition}/${replica}`, rate, from, to: after[replica] })),
  );
  const plan = planOf(
    jobs.map(({ job }) => job),
    {
      rates: Float64Array.from(jobs, ({ rate }) => rate),
      assignment: Int32Array.from(jobs, ({ to }) => to),
      machines: brokers,
      machineNames: Array.from({ length: brokers }, (_, broker) => id(broker)),
      moves: jobs.flatMap(({ job, from, to }) => (from === to ? [] : { job, from: id(from), to: id(to) })),
      ...more,
    },
  );
  const { text, notes } = kafka.write(plan);
  const file = text && JSON.parse(text);
  const lists = partitions.map(({ before }) => before);
  for (const { partition, replicas } of file?.partitions ?? []) lists[partition] = replicas.map((each) => each - 10);
  const leading = new Array(brokers).fill(0);
  lists.forEach(([leader], partition) => (leading[leader] += partitions[partition].rate));
  return { file, notes, lists, leading };
}

describe("the reassignment", () => {
  test("lists only what changes, with numbers as numbers", () => {
    const partitions = [
      { rate: 5, before: [0, 1], after: [0, 2] },
      { rate: 5, before: [1, 2] },
      { rate: 5, before: [2, 0], after: [0, 2] },
    ];
    expect(written(partitions, 3).file).toEqual({
      version: 1,
      partitions: [{ topic: "t", partition: 0, replicas: [10, 12] }],
    });
  });

  test("is no file at all when nothing changes", () => {
    const { file, notes } = written(
      [
        { rate: 10, before: [0, 1] },
        { rate: 11, before: [1, 0] },
      ],
      2,
    );
    expect([file, notes[0]]).toEqual([undefined, expect.stringContaining("No partition needs to change")]);
  });

  test("gives a larger broker more to lead", () => {
    const cluster = [{ name: "10" }, { name: "11", capacity: 3 }];
    const partitions = new Array(8).fill({ rate: 1, before: [0, 1] });
    expect(written(partitions, 2, { formatVersion: 2, cluster }).leading).toEqual([2, 6]);
  });

  test("levels the leaders among the brokers that hold anything, though all are above their shares", () => {
    const partitions = Array.from({ length: 40 }, (_, k) => ({ rate: 1, before: k < 22 ? [0, 1] : [1, 0] }));
    expect(written(partitions, 4).leading).toEqual([20, 20, 0, 0]);
  });

  test("is refused for a plan with two replicas on one broker", () => {
    expect(() => written([{ rate: 1, before: [0, 1], after: [1, 1] }], 2)).toThrow(/"t\/0" on a broker that holds/);
  });

  test("has leaders within 10% of even whenever brute force can, and then needs no second change", () => {
    const clusters = fc.integer({ min: 2, max: 4 }).chain((brokers) => {
      const before = fc.shuffledSubarray([...new Array(brokers).keys()], {
        minLength: 2,
        maxLength: Math.min(3, brokers),
      });
      const partition = fc.record({ rate: fc.integer({ min: 0, max: 997 }), before });
      return fc.tuple(fc.constant(brokers), fc.array(partition, { minLength: 5, maxLength: 9 }));
    });
    let possible = 0;
    fc.assert(
      fc.property(clusters, ([brokers, partitions]) => {
        const share = partitions.reduce((sum, { rate }) => sum + rate, 0) / brokers;
        const choices = partitions.reduce(
          (all, { rate, before }) => all.flatMap((loads) => before.map((to) => loads.with(to, loads[to] + rate))),
          [new Array(brokers).fill(0)],
        );
        const { lists, leading } = written(partitions, brokers);
        expect(lists.map((list) => list.toSorted())).toEqual(partitions.map(({ before }) => before.toSorted()));
        const isCapped = (loads) => Math.max(...loads) <= 1.1 * share;
        const isEven = (loads) => isCapped(loads) && Math.min(...loads) >= 0.9 * share;
        expect([isCapped(leading), isEven(leading)]).toEqual([choices.some(isCapped), choices.some(isEven)]);
        const applied = partitions.map(({ rate }, partition) => ({ rate, before: lists[partition] }));
        expect(written(applied, brokers).file).toBeUndefined();
        if (isEven(leading)) possible++;
      }),
      { seed: 1, numRuns: 150 },
    );
    expect(possible).toBeGreaterThan(50);
  });
});
