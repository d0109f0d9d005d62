import { readCluster } from "@poi/io";
import { expect, test } from "vitest";
import { bytesOf } from "./helpers.js";

const clusterIn = (text: string, options = {}) => readCluster(bytesOf(text), options);

test("each column is read, and a blank cell takes the default", async () => {
  const text = "machine,capacity,zone,slots,tags,disk\nb,2.5,east,0,ssd| gpu,10\na,,,,,\n";
  expect(await clusterIn(text, { limits: ["disk", "memory"] })).toEqual({
    cluster: [{ name: "b", capacity: 2.5, zone: "east", slots: 0, tags: ["ssd", "gpu"] }, { name: "a" }],
    ceilings: new Map([["disk", { values: Float64Array.of(10, Infinity) }]]),
    notes: [expect.stringContaining("the capacity 1 to 1 of")],
  });
});

test.each([
  "Broker;Rack;Weight\n7;r1;1,5\n3;r2;2\n",
  '[{"node":7,"zone":"r1","capacity":1.5},{"node":3,"zone":"r2","capacity":2}]',
  "Our fleet\n\nHost\tAZ\tCapacity (req/s)\r\n7.0\tr1\t1.5\r\n3.0\tr2\t2\r\n",
])("usual other headings and formats work: %j", async (text) => {
  expect((await clusterIn(text)).cluster).toEqual([
    { name: "7", zone: "r1", capacity: 1.5 },
    { name: "3", zone: "r2", capacity: 2 },
  ]);
});

test.each(["machine\nb\na\n", "node,zone\nb,\na,\n"])("names alone are a cluster: %j", async (text) => {
  expect((await clusterIn(text)).cluster).toEqual([{ name: "b" }, { name: "a" }]);
});

test("a column that goes unused is named, and one that a limit names is not taken for the capacity", async () => {
  const { cluster, notes } = await clusterIn("node,weight,owner,disk\na,3,x,1\n", { limits: ["weight"] });
  expect(cluster).toEqual([{ name: "a" }]);
  expect(notes).toEqual(['Did not use the cluster\'s columns "owner", "disk".']);
});

test.each([
  ["machine,capacity\na,1\nb,0\n", /^row 3: the capacity "0" is not above 0/],
  ["machine,capacity\na,1\nb,-2\n", /^row 3: the capacity "-2" is negative/],
  ["machine,capacity\na,1\nb,big\nc,2\n", /^row 3: the capacity "big" is not a number/],
  ["machine,slots\na,1.5\n", /^row 2: the number of slots "1.5" is not whole/],
  ["machine,zone\na,x\nb,x\na,y\n", /^row 4: the machine "a" is listed twice, here and in row 2/],
  ["machine,zone\na,x\n,y\n", /^row 3: the machine has no name/],
  ["zone,capacity\nx,1\n", /no column of machines was found among "zone", "capacity"/],
  ["machine,capacity\n", /no machines/],
])("%j is refused", (text, cause) => expect(clusterIn(text)).rejects.toThrow(cause));
