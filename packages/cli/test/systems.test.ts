// From a cluster's own listing to the file that it carries out, judged by applying that file to the listing.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { file, folder, poi, unevenRates } from "./helpers.js";

const BROKERS = [1, 2, 3, 4, 5, 6];
const rackOf = (broker) => "abc"[(broker - 1) % 3];

const description = (lists) =>
  lists
    .map(
      (list, k) => `\tTopic: t\tPartition: ${k}\tLeader: ${list[0]}\tReplicas: ${list.join()}\tIsr: ${list.join()}\n`,
    )
    .join("");

/** How far the furthest broker is from an even share. */
function unevenness(lists, rates) {
  const loads = BROKERS.map((broker) =>
    lists.reduce((sum, list, k) => sum + (list.includes(broker) ? rates[k] : 0), 0),
  );
  const even = loads.reduce((a, b) => a + b) / loads.length;
  return Math.max(...loads.map((load) => Math.abs(load / even - 1)));
}

test.each([
  ["alike", unevenRates(60)],
  ["skewed", Array.from({ length: 48 }, (_, k) => 5000 / (3 + ((k * 29) % 48)))],
])("three full brokers and three new ones in three racks end even, with %s partitions", (kind, rates) => {
  const lists = rates.map((_, k) => [0, 1, 2].map((replica) => 1 + ((k + replica) % 3)));
  const result = rates.map((rate, k) => ({ metric: { partition: `${k}`, topic: "t" }, value: [0, `${rate}`] }));
  file("rates.json", JSON.stringify({ status: "success", data: { resultType: "vector", result } }));
  file("brokers.csv", `broker,rack\n${BROKERS.map((broker) => `${broker},${rackOf(broker)}\n`).join("")}`);
  const rebalance = (flags = "") =>
    poi(`rebalance - --rates rates.json --cluster brokers.csv --format kafka ${flags}`, { input: description(lists) });

  const first = rebalance();
  expect(first.status).toBe(0);
  for (const { partition, replicas } of JSON.parse(first.stdout).partitions) {
    expect(replicas).not.toEqual(lists[partition]);
    lists[partition] = replicas;
  }
  expect(lists.map((list) => list.map(rackOf).sort().join(""))).toEqual(lists.map(() => "abc"));
  const leaders = lists.map(([leader]) => [leader]);
  expect(unevenness(lists, rates)).toBeLessThan(0.025);
  expect(unevenness(leaders, rates)).toBeLessThan(0.1);

  const again = rebalance(`--output ${kind}.json`);
  expect([again.status, existsSync(join(folder, `${kind}.json`))]).toEqual([0, false]);
  expect(again.stderr).toContain("No partition needs to change");
});

test("shards that are on their way to an even cluster need no further move", () => {
  const moving = "RELOCATING 100 1kb 192.0.2.1 a -> 192.0.2.2 Fq3kT0u8RfWm1cYb7nLxVA b";
  const states = ["STARTED 100 1kb 192.0.2.1 a", moving, "STARTED 100 1kb 192.0.2.1 a", moving];
  const input = states.map((state, shard) => `logs ${shard} p ${state}\n`).join("");
  const { status, stdout, stderr } = poi("rebalance - --rate-column docs --format elasticsearch", { input });
  expect([status, stdout]).toEqual([0, ""]);
  expect(stderr).toContain("No shard needs to move");
});
