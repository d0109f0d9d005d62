import { gzipSync } from "node:zlib";
import { readJobs } from "@poi/io";
import { describe, expect, test } from "vitest";
import { bytesOf, eventsIn, inPieces } from "./helpers.js";
import { SAMPLES } from "./samples/index.js";

async function readingOf(source, options) {
  if (options?.key) return eventsIn(source, options);
  const { names, rates, notes } = await readJobs(source, options);
  return { jobs: Object.fromEntries(names.map((name, job) => [name, Number(rates[job].toPrecision(12))])), notes };
}

describe.each(Object.entries(SAMPLES))("%s", (_, samples) => {
  test.each(samples)("$title", async ({ file, options, jobs, events, note = /^/, refusal }) => {
    const fromWindows = bytesOf(`\ufeff${file.replaceAll("\n", "\r\n")}`);
    for (const source of [bytesOf(file), inPieces(fromWindows, 7), gzipSync(file)]) {
      if (refusal) {
        await expect(readingOf(source, options)).rejects.toThrow(refusal);
        continue;
      }
      const { notes, ...reading } = await readingOf(source, options);
      expect(reading).toEqual({ jobs, events });
      expect(notes.join(" ")).toMatch(note);
    }
  });
});
