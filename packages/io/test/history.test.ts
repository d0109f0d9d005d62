import { FileError, readHistory, writeHistory } from "@poi/io";
import fc from "fast-check";
import { expect, test } from "vitest";
import { bytesOf, collect } from "./helpers.js";

async function read(text, options = {}) {
  const { names, history, times, notes } = await readHistory(bytesOf(text), options);
  const { windows, loads } = history;
  const series = names.map((name, job) => [name, [...loads.subarray(job * windows, (job + 1) * windows)]]);
  return { jobs: Object.fromEntries(series), times: times && [...times], notes: notes.join("\n") };
}

const [A, B, C] = ["10", "11", "12"].map((hour) => `2024-05-06T${hour}:00:00Z`);
const TIMES = [A, B, C].map(Date.parse);
const JOBS = { cart: [3, 1, 2], search: [80, 90.5, 0] };
const SAMPLES = Object.entries(JOBS).flatMap(([job, loads]) => loads.map((load, at) => [[A, B, C][at], job, load]));
const lines = (header, rowOf) => [header, ...SAMPLES.map(rowOf)].join("\n");
const matrix = (series) => JSON.stringify({ status: "success", data: { resultType: "matrix", result: series } });
const seriesOf = (shard, loads) => ({
  metric: { job: "db", shard },
  values: loads.flatMap((load, at) => (load === undefined ? [] : [[TIMES[at] / 1000, String(load)]])),
});

test.each(
  Object.entries({
    wide: `time,cart,search\n${A},3,80\n${B},1,90.5\n${C},2,0`,
    "wide, latest first, with the time last": `cart,search,at\n2,0,${C}\n1,90.5,${B}\n3,80,${A}`,
    "Grafana's, joined by time": `sep=,\r\n"Time","cart","search"\r\n2024-05-06 10:00:00,3,80\r\n2024-05-06 11:00:00,1,90.5\r\n2024-05-06 12:00:00,2,0`,
    "Grafana's, unformatted": `"Time","cart","search"\n${TIMES[0]},3,80\n${TIMES[1]},1,90.5\n${TIMES[2]},2,0`,
    "Grafana's, as rows": lines("Series;Time;Value", ([time, job, load]) => `${job};${time};${load}`),
    "a date and a time of day":
      "Date;Time;cart;search\n06.05.2024;10:00;3;80\n06.05.2024;11:00;1;90,5\n06.05.2024;12:00;2;0",
    "a data frame with times for its index": `,cart,search\n${A},3,80\n${B},1,90.5\n${C},2,0`,
    "a data frame with numbered rows": `,time,cart,search\n0,${A},3,80\n1,${B},1,90.5\n2,${C},2,0`,
    "a column of totals": `time,cart,Total,search\n${A},3,83,80\n${B},1,91.5,90.5\n${C},2,2,0`,
    long: lines("time,job,load", (sample) => sample.join()),
    "long, with other headings": lines("at,service,requests", (sample) => sample.join()),
    "long, with a label that never varies": lines("_time,_field,svc,_value", ([time, job, load]) =>
      [time, "qps", job, load].join(),
    ),
    "long, with a job that moves": lines("time,job,host,errors,load", ([time, job, load], at) =>
      [time, job, `h${at}`, 0, load].join(),
    ),
    "JSON records": JSON.stringify(SAMPLES.map(([time, job, load]) => ({ time, job, load }))),
    "a Prometheus range result": matrix(Object.entries(JOBS).map(([shard, loads]) => seriesOf(shard, loads))),
  }),
)("reads a history that is %s", async (_, text) => {
  const { jobs, times, notes } = await read(text);
  expect({ jobs, times }).toEqual({ jobs: JOBS, times: TIMES });
  expect(notes).not.toContain("Warning");
});

test("numbers name the jobs of a long table, and usual headings may name those of a wide one", async () => {
  expect((await read(`time,shard,requests\n${A},1,5\n${A},2,6\n${B},1,7\n${B},2,8`)).jobs).toEqual({
    1: [5, 7],
    2: [6, 8],
  });
  expect((await read(`time,queue,worker,time\n${A},1,5,2\n${B},1,3,4`)).jobs).toEqual({
    queue: [1, 1],
    worker: [5, 3],
    time: [2, 4],
  });
  expect((await read(`time,1,2\n${A},1,5\n${B},2,3`)).jobs).toEqual({ 1: [1, 2], 2: [5, 3] });
  expect((await read(`time,queue,load,count\n${A},1,5,2\n${B},1,3,4`)).jobs).toEqual({
    queue: [1, 1],
    load: [5, 3],
    count: [2, 4],
  });
});

test("options name the columns of a long table, and scale its loads", async () => {
  const text = `time,port,topic,in,out\n${A},80,a,1,5\n${A},81,a,2,6`;
  expect((await read(text, { jobColumn: "topic,port", rateColumn: "in", scale: 2 })).jobs).toEqual({
    "a/80": [2],
    "a/81": [4],
  });
  expect((await read(text, { namings: [["port", "zone"], ["port"]], rateColumn: "out" })).jobs).toEqual({
    80: [5],
    81: [6],
  });
});

test("a wide table's remarks are left out with a note, but not a job whose cells went wrong", async () => {
  const wide = (cell) => `time,cart,note,search\n${A},3,${cell},80\n${B},1,${cell},90.5\n${C},2,,0`;
  expect(await read(wide("after the deploy"))).toMatchObject({
    jobs: JOBS,
    notes: 'Left out the column "note", which holds text.',
  });
  await expect(read(wide("12 req/s"))).rejects.toThrow(FileError);
});

test("windows that are only numbered have no times", async () => {
  expect(await read("window,a\n2,7\n1,5")).toEqual({ jobs: { a: [5, 7] }, times: undefined, notes: "" });
});

test.each([
  `time,cart,search\n${A},3,80\n${B},1,\n${C},2,0`,
  `time,cart,search\n${A},3,80\n${B},1\n${C},2,0`,
  lines("time,job,load", (sample) => (sample[2] === 90.5 ? "" : sample.join())),
  matrix([seriesOf("cart", JOBS.cart), seriesOf("search", [80, undefined, 0])]),
])("a missing sample is refused by job and time, or filled from its own job: %#", async (text) => {
  const error = await read(text).catch((thrown) => thrown);
  expect(error).toMatchObject({ name: "FileError", option: "fillMissing" });
  expect(error.message).toMatch(new RegExp(`"search" has no sample at .*${B}`));
  const { jobs, notes } = await read(text, { fillMissing: "mean" });
  expect(jobs).toEqual({ cart: JOBS.cart, search: [80, 40, 0] });
  expect(notes).toContain("Filled 1 missing sample of 1 job");
  expect((await read(text, { fillMissing: 7 })).jobs.search).toEqual([80, 7, 0]);
});

test.each([
  ["job,rate\na,1\nb,2", /no column of times/],
  ["time,a", /no windows/],
  [`time\n${A}\n${B}`, /no jobs/],
  [`time,a,a\n${A},1,2`, /columns 2 and 3 are both headed "a"/],
  [`time,a,,b\n${A},1,7,2\n${B},1,3,2`, /column "3" has no heading/],
  [`time,a,b\n${A},1,2\n${B},1,-2`, /row 3: the load "-2" is negative, for "b"/],
  [`time,a,b\n${A},1,2\n${A},1,2`, /row 3: the time is that of row 2 too/],
  [`time,a,b\n${A},1,2\n2024-05-06T11:00+01:00,1,2`, /row 3: the time is that of row 2 too/],
  [`time,a,b\n${A},1,2\n,1,2`, /row 3: the time is missing/],
  [`time,job,load\n${A},a,1\n${A},a,2`, /"a" has two samples at 2024-05-06T10/],
  [`time,job,in,out\n${A},a,1,2`, /the load could be any of "in", "out"/],
])("refuses %j", async (text, cause) => {
  await expect(read(text)).rejects.toThrow(cause);
});

test("a job with no sample at all can be filled only with a number", async () => {
  const text = `time,a,b\n${A},1,\n${B},2,`;
  await expect(read(text, { fillMissing: "median" })).rejects.toThrow(/"b" has no sample to take the median of/);
  expect((await read(text, { fillMissing: 0 })).jobs.b).toEqual([0, 0]);
});

test("uneven windows get a warning, and months do not", async () => {
  const notesFor = async (times) => (await read(`time,a\n${times.map((time) => `${time},1`).join("\n")}`)).notes;
  expect(await notesFor([A, B, C, "2024-05-06T15:00:00Z"])).toMatch(/uneven.*12:00:00Z to .*15:00:00Z is 3 times/);
  expect(await notesFor(["2023-01-01", "2023-02-01", "2023-03-01", "2023-04-01"])).toBe("");
});

test("a counter gets a warning, even one that restarts, and a steady or a rare job does not", async () => {
  const rows = Array.from({ length: 120 }, (_, at) => [at, 7 * at, (at + 20) % 100, 5, +(at > 118), at % 24].join());
  const { notes } = await read(`window,counter,restarted,steady,rare,daily\n${rows.join("\n")}`);
  expect(notes).toMatch(/^Warning: "counter", "restarted" only ever rise, as a raw counter does/);
});

test("a history past the limit is refused before it is spelt out", async () => {
  const rows = Array.from({ length: 7100 }, (_, at) => `${at},j${at},1`);
  await expect(read(`time,job,load\n${rows.join("\n")}`)).rejects.toThrow(/past the limit of 50,000,000 loads/);
  expect(() => writeHistory({ names: ["a"], windows: 6e7, timeOf: Number, loadOf: Number })).toThrow(FileError);
});

test("a wide table past the limit is refused before its rows are parsed", async () => {
  const row = (time, cell) => bytesOf(`${time}${`,${cell}`.repeat(10_000)}\n`);
  async function* file() {
    yield bytesOf(`window,${Array.from({ length: 10_000 }, (_, job) => `j${job}`)}\n`);
    for (let window = 0; window < 60; window++) yield row(window, 1);
    for (const faulty = row(60, "?"); ;) yield faulty;
  }
  await expect(readHistory(file())).rejects.toThrow(/10,000 jobs by at least 5,0\d\d windows are past the limit/);
});

test.each(["wide", "Prometheus"])("a %s history of many chunks keeps every load in its place", async (form) => {
  const loadsOf = (job) => Array.from({ length: 3000 }, (_, at) => ((at * 37 + job * 11) % 1000) / 8);
  const jobs = Object.fromEntries(Array.from({ length: 20 }, (_, job) => [`j${job}`, loadsOf(job)]));
  const all = Object.values(jobs);
  const values = (loads) => loads.map((load, at) => [1.7e9 + 60 * at, String(load)]);
  const text =
    form === "wide"
      ? [`time,${Object.keys(jobs)}`, ...all[0].map((_, at) => [1.7e9 + 60 * at, all.map((loads) => loads[at])])].join(
          "\n",
        )
      : matrix(all.map((loads, job) => ({ metric: { shard: `j${job}` }, values: values(loads) })));
  expect((await read(text)).jobs).toEqual(jobs);
});

test("what is written reads back, whatever the names", async () => {
  const name = fc.oneof(
    fc.stringMatching(/^[a-z=+@'"][a-z0-9 ,;|]{0,4}[a-z]$/),
    fc.constantFrom("time", "job", "7", "rate"),
  );
  await fc.assert(
    fc.asyncProperty(fc.uniqueArray(name, { minLength: 1, maxLength: 4 }), async (names) => {
      const loadOf = (job, window) => ((job + 1) * (window + 2)) % 5;
      const bytes = await collect(writeHistory({ names, windows: 3, timeOf: (window) => TIMES[window], loadOf }));
      const { jobs, times } = await read(bytes);
      expect(jobs).toEqual(
        Object.fromEntries(names.map((each, job) => [each, [0, 1, 2].map((at) => loadOf(job, at))])),
      );
      expect(times).toEqual(TIMES);
    }),
    { seed: 1, numRuns: 200 },
  );
});
