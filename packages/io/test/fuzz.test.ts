import { gzipSync } from "node:zlib";
import { FileError, readAssignment, readJobs, readPlan, writePlan } from "@poi/io";
import fc from "fast-check";
import { expect, test } from "vitest";
import { bytesOf, collect, eventsIn, inPieces, planOf } from "./helpers.js";
import { SAMPLES } from "./samples/index.js";
import { partsOf, sheetData, zipped } from "./samples/workbook.js";

const TOKENS = [
  ...'\n\n\r,,;\t| ""\'[]{}:.-+e0123\\=\ufeff\0é',
  ...[
    "job",
    "rate",
    "machine",
    "Total",
    "N/A",
    "1,234",
    "sep=",
    "p p_cmax 2 ",
    "null",
    '"a"',
    '"rate":',
    '"metric":',
    '"value":',
  ],
];
const plan = planOf(["a", "b", "c"], { moves: [{ job: "a", from: 1, to: 0 }] });
const SEEDS = [
  ...[
    'job,rate,machine\na,1.5,0\n"b,c",2,1\nTotal,3.5,\n',
    "T\n\nx;y\na;1.234,5\nb;2\n",
    "1 2 3\n4",
    "p p_cmax 2 1\n3 4 0",
  ].map(bytesOf),
  ...['[{"job":"a","rate":1},{"job":"b","rate":2}]', '{"a":1,"b":2}', '{"job":"a","rate":1}\n{"job":"b","rate":2}'].map(
    bytesOf,
  ),
  bytesOf('{"data":{"resultType":"vector","result":[{"metric":{"a":"b"},"value":[1,"2"]}]}}'),
  await collect(writePlan(plan, "json")),
  await collect(writePlan(plan, "xlsx")),
];

const insertion = fc.oneof(fc.constantFrom(...TOKENS).map(bytesOf), fc.uint8Array({ maxLength: 2 }));
const edits = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(3), insertion), { minLength: 1, maxLength: 3 });
const edited = (seed: Uint8Array, changes: [number, number, Uint8Array][]) =>
  changes.reduce((bytes, [place, cut, added]) => {
    const start = place % (bytes.length + 1);
    return Buffer.concat([bytes.subarray(0, start), added, bytes.subarray(start + cut)]);
  }, seed);

const files = fc.oneof(
  fc.array(fc.constantFrom(...TOKENS), { maxLength: 30, size: "max" }).map((tokens) => bytesOf(tokens.join(""))),
  fc.tuple(fc.constantFrom(...SEEDS), edits).map(([seed, changes]) => edited(seed, changes)),
);

/** The result, or the message of a `FileError`. Any other error fails the test. */
const outcome = <T>(reading: Promise<T>) =>
  reading.catch((error) => {
    if (error instanceof FileError) return error.message;
    throw error;
  });

test.each([readJobs, readAssignment, readPlan])("%o gives valid jobs or a clear error", async (reader) => {
  const property = fc.asyncProperty(files, fc.integer({ min: 3, max: 40 }), async (bytes, length) => {
    const result = await outcome<{ names: readonly string[]; rates: Float64Array }>(reader(bytes));
    const piecewise = await outcome<unknown>(reader(inPieces(bytes, length)));
    if (typeof result === "string") {
      expect(result).not.toMatch(/^$|undefined(?!")|\[object/);
      expect(typeof piecewise).toBe("string");
      return;
    }
    expect(piecewise).toEqual(result);
    expect(new Set(result.names).size).toBe(result.rates.length);
    expect(result.rates.every((rate) => rate >= 0 && rate < Infinity)).toBe(true);
  });
  await fc.assert(property, { seed: 1, numRuns: 1500 });
});

/** Reads a file as the sample that it was made from, and checks what any result must satisfy. */
async function expectResultOrError(bytes: Uint8Array, options) {
  const result = await outcome<object>(options?.key ? eventsIn(bytes, options) : readJobs(bytes, options));
  if (typeof result === "string") expect(result).not.toMatch(/^$|undefined(?!")|\[object/);
  else if ("rates" in result)
    expect([...(result.rates as Float64Array)].filter((rate) => !(rate >= 0 && rate < Infinity))).toEqual([]);
}

test("a damaged file of any format, gzipped or not, gives a result or a clear error", async () => {
  const samples = fc.constantFrom(...Object.values(SAMPLES).flat());
  const property = fc.asyncProperty(fc.noBias(samples), edits, fc.nat(15), ({ file, options }, changes, packing) =>
    expectResultOrError(edited(packing === 1 ? gzipSync(file) : bytesOf(file), changes), options),
  );
  await fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("so does a workbook with damaged XML", async () => {
  const rows = sheetData(
    ["job", "when", "rate"],
    ["a", '<c r="B2" s="2"><v>45322.5</v></c>', "<c><f>1+1</f><v>2</v></c>"],
  );
  const parts = partsOf([{ xml: `${rows}<mergeCells><mergeCell ref="A2:A3"/></mergeCells>` }]);
  const property = fc.asyncProperty(fc.constantFrom(...Object.keys(parts).reverse()), edits, (path, changes) => {
    const damaged = new TextDecoder().decode(edited(bytesOf(parts[path]), changes));
    return expectResultOrError(zipped({ ...parts, [path]: damaged }), {});
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test("splitting JSON accepts exactly what JSON.parse accepts, and gives the same value", async () => {
  const start = String(await collect(writePlan(plan, "json"))).replace(/\n}\n$/, ',"paper":{"value":');
  const marks = fc.array(fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom(...'[]{},:" 1\\\u00a0').map(bytesOf)), {
    maxLength: 2,
  });
  const property = fc.asyncProperty(
    fc.json({ maxDepth: 4 }),
    marks,
    fc.integer({ min: 20, max: 60 }),
    async (json, changes, length) => {
      const text = `${start}${new TextDecoder().decode(edited(bytesOf(json), changes))}}}`;
      const result = await outcome(readPlan(inPieces(bytesOf(text), length)));
      const expected = await Promise.resolve(text)
        .then(JSON.parse)
        .catch(() => undefined);
      if (expected === undefined) expect(result).toMatch(/invalid JSON|given twice/);
      else if (typeof result === "string") expect(result).toMatch(/given twice/);
      else expect(JSON.stringify(result.paper)).toBe(JSON.stringify(expected.paper));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 2000 });
});

// With a pattern that backtracks, these take minutes and not milliseconds.
test.each(["1", "a"])("a very long cell of %s is refused at once", async (part) => {
  const cell = `${part.repeat(200_000)}x y`;
  for (const file of [cell, `job,rate\na,1\nb,"${cell}"`])
    await expect(readJobs(bytesOf(file))).rejects.toThrow(FileError);
});
