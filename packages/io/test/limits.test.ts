import { readJobs, readPlan } from "@poi/io";
import { expect, test } from "vitest";
import { bytesOf, read } from "./helpers.js";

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
