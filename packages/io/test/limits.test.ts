import { gzipSync } from "node:zlib";
import { readJobs, readPlan } from "@poi/io";
import { expect, test } from "vitest";
import { bytesOf, eventsIn, read } from "./helpers.js";
import { partsOf, zipped } from "./samples/workbook.js";

test("an endless stream is refused at 256 MiB", async () => {
  const chunk = bytesOf("1\n".repeat(2 ** 19));
  async function* endless() {
    for (;;) yield chunk;
  }
  await expect(readJobs(endless())).rejects.toThrow(/limit of 256 MiB/);
});

test("more than 10⁷ jobs are refused", async () => {
  await expect(read("p p_cmax 10000001 2\n")).rejects.toThrow(/limit of 10,000,000 jobs/);
  await expect(read(`job,rate\n${"a,1\n".repeat(10_000_001)}`)).rejects.toThrow(/limit of 10,000,000 jobs/);
});

// The first job is bad too, so only a count made before reading the rows can name the limit.
test.each([
  ["a bare list", (jobs) => `-1 ${"1 ".repeat(jobs - 1)}`],
  ["a JSON list", (jobs) => `{"rates":[-1${",1".repeat(jobs - 1)}]}`],
  ["JSON rows under a header", (jobs) => `[["rate"],[-1]${",[1]".repeat(jobs - 1)}]`],
  ["JSON Lines", (jobs) => `[-1]\n${"[1]\n".repeat(jobs - 1)}`],
])("%s is counted first, and refused only past 10⁷ jobs", async (_, fileOf) => {
  await expect(read(fileOf(10_000_001))).rejects.toThrow(/limit of 10,000,000 jobs/);
  await expect(read(fileOf(10_000_000))).rejects.toThrow(/is negative/);
});

test.each(["[", '{"a":', '[{"a":'])("JSON of %s nested 100,000 deep is refused", async (opening) => {
  await expect(read(opening.repeat(100_000))).rejects.toThrow(/nested deeper/);
  await expect(read(`[1]\n${opening.repeat(100_000)}`)).rejects.toThrow(/nested deeper/);
  await expect(readPlan(bytesOf(`{"paper":${opening.repeat(100_000)}`))).rejects.toThrow(/nested deeper/);
});

test("one endless row is refused", async () => {
  await expect(read(`job,rate\na${",".repeat(2 ** 21)}`)).rejects.toThrow(/row 2: longer than the limit/);
  await expect(read(`["${"a".repeat(2 ** 24 + 2 ** 21)}"]`)).rejects.toThrow(/longer than the limit/);
});

test("a gzipped table is held to the limit after unpacking", async () => {
  const member = gzipSync("1\n".repeat(2 ** 23));
  await expect(read(Buffer.concat(Array(17).fill(member)))).rejects.toThrow(/limit of 256 MiB/);
});

test("XML is held to the limits on nesting and on one value", async () => {
  const deep = "<testsuite>".repeat(100_000);
  await expect(read(deep)).rejects.toThrow(/XML is nested deeper/);
  await expect(read(zipped(partsOf([{ xml: deep }])))).rejects.toThrow(/XML is nested deeper/);
  await expect(read(`<testsuite>${"a".repeat(2 ** 24 + 2 ** 21)}`)).rejects.toThrow(/longer than the limit/);
});

test.each([
  ["an access log", 'h - - [31/Jan/2024:14:05:00 +0000] "GET /a HTTP/1.1" 200 5\n'.repeat(3)],
  ["logfmt", "time=2024-01-31 path=/a\n".repeat(3)],
  ["W3C", "#Fields: date path\n2024-01-31 /a\n"],
  ["a ruled table", "| time | path |\n|---|---|\n| 2024-01-31 | /a |\n"],
])("one endless line in %s is refused", async (_, start) => {
  const log = bytesOf(start + "a".repeat(2 ** 22));
  await expect(eventsIn(log, { key: "path" })).rejects.toThrow(/longer than the limit/);
});

test("records may have only so many keys", async () => {
  const lines = Array.from({ length: 1001 }, (_, key) => `job=j${key} key${key}=1\n`);
  await expect(read(lines.join(""))).rejects.toThrow(/limit of 1000 keys/);
});
