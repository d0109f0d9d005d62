import { FileError, canonicalOrder } from "@poi/io";
import fc from "fast-check";
import { expect, test } from "vitest";
import { read } from "./helpers.js";

// Past the rows that are sampled and the chunk that is looked at, where lines may be read in place.
const START = Array.from({ length: 1100 }, (_, job) => [`${"long-".repeat(13)}${job}`, String(job + 1)]);
const NAMES = ["a", "b", "", " c", "d ", "'=e", "é", "e\u0301", "# f", "Total", "job", "g h", "7", "\u00a0i"];
const RATES = ["0", "12", "007", "1.5", ".5", "1.234", "2.", "1;5", "1,5", "", " 3", "-1", "1e3", "5k", "N/A", "rate"];

const outcome = (text: string, options: object) =>
  read(text, options).catch((error) => {
    if (error instanceof FileError) return error.message;
    throw error;
  });

test("lines that are read in place give what the general reader gives", async () => {
  const name = fc.oneof({ arbitrary: fc.nat(200).map((job) => `j${job}`), weight: 4 }, fc.constantFrom(...NAMES));
  const rate = fc.oneof({ arbitrary: fc.nat(9999).map((n) => String(n / 100)), weight: 4 }, fc.constantFrom(...RATES));
  const layout = fc.constantFrom(["job", "rate"], ["rate", "job"], ["zone", "job", "rate", "note"]);
  const settings = fc.constantFrom({}, { skipMissing: true }, { decimal: "comma" }, { keep: [] });
  const rows = fc.array(fc.tuple(name, rate), { maxLength: 6 });
  const property = fc.asyncProperty(
    rows,
    layout,
    fc.constantFrom(...",;\t"),
    settings,
    async (end, header, delimiter, options) => {
      // A quote sends its whole chunk to the general reader.
      const textWith = (quote: string) => {
        const cell = (heading: string, [job, value]: string[]) =>
          heading === "rate" ? value : heading === "job" ? quote + job + quote : "x";
        return [header, ...[...START, ...end].map((row) => header.map((heading) => cell(heading, row)))]
          .map((cells) => `${cells.join(delimiter)}\n`)
          .join("");
      };
      fc.pre(header[0] !== "job" || end.every(([job]) => job !== "# f"));
      expect(await outcome(textWith(""), options)).toEqual(await outcome(textWith('"'), options));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test("the first repeated name is found among many", async () => {
  const lines = Array.from({ length: 20_000 }, (_, job) => `job-${job},1\n`);
  for (const later of [19_000, 12_345, 17_000, 15_000]) lines[later] = lines[later - 12_000];
  await expect(read(`job,rate\n${lines.join("")}`)).rejects.toThrow(
    'row 12347: the job name "job-345" is repeated from row 347',
  );
});

test("the canonical order is that of a plain sort, however rates and names tie", () => {
  const name = fc.string({ unit: fc.constantFrom(..."aaab\0~\x7fé日"), maxLength: 10, size: "max" });
  const rate = fc.oneof(fc.constantFrom(0, -0, 1, 1 + 2 ** -52), fc.double({ min: 0, max: 1e300, noNaN: true }));
  const jobs = fc.uniqueArray(fc.tuple(name, rate), { selector: ([job]) => job, maxLength: 400, size: "max" });
  const property = fc.property(jobs, fc.constantFrom("", "shared-", "é"), (pairs, start) => {
    const [names, rates] = [pairs.map(([job]) => start + job), Float64Array.from(pairs, ([, value]) => value)];
    const expected = [...names.keys()].sort((a, b) => rates[b] - rates[a] || (names[a] < names[b] ? -1 : 1));
    const ordered = canonicalOrder({ names, rates });
    expect([...ordered.order]).toEqual(expected);
    expect([...ordered.restore(ordered.order)]).toEqual([...names.keys()]);
    expect([...ordered.rates].map(Math.abs)).toEqual(expected.map((job) => Math.abs(rates[job])));
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});
