import { readJobs } from "@poi/io";
import { expect, test } from "vitest";
import { bytesOf, inPieces, jobsIn, ratesIn, read } from "./helpers.js";

const vector = (...result: object[]) =>
  JSON.stringify({ status: "success", data: { resultType: "vector", result }, warnings: ["slow"] });
const series = (metric: object, value: string) => ({ metric, value: [1700000000.5, value] });

test.each(
  Object.entries({
    records: '[{"job":"b","rate":1.234},{"rate":2,"job":"7"}]',
    "records with other keys": '[{"Name":"b","stats":{"hits":"1.234"}},\r\n{"Name":7,"stats":{"hits":2}}]',
    "records inside an object": '{"version":3,"jobs":[{"job":"b","rate":1.234},{"job":"7","rate":2}]}',
    rows: '[["job","rate"],["b",1.234],["7",2]]',
    pairs: '[["b",1.234],["7",2]]',
    "an object, whose order is kept": '\ufeff{\n "b": 1.234,\n "7": 2\n}\n',
    "JSON Lines": '{"job":"b","rate":1.234}\r\n\r\n{"job":"7","rate":2}\r\n',
    Prometheus: vector(
      series({ __name__: "up", job: "api", shard: "b" }, "1.234"),
      series({ shard: "7", job: "api", __name__: "up" }, "2"),
    ),
  }),
)("reads %s", async (_, file) => {
  expect(await jobsIn(file)).toEqual([
    ["b", 1.234],
    ["7", 2],
  ]);
  expect((await readJobs(inPieces(bytesOf(file), 1))).names).toEqual(["b", "7"]);
});

test("reads lists of numbers, empty lists and a lone record", async () => {
  expect(await ratesIn("[3, 1e-3, 0]")).toEqual([3, 0.001, 0]);
  expect(await ratesIn('{"rates": [3, 1]}')).toEqual([3, 1]);
  expect(await ratesIn("[]")).toEqual([]);
  expect(await ratesIn("{}")).toEqual([]);
  expect(await ratesIn(vector())).toEqual([]);
  expect(await jobsIn('{"job":"a","rate":5}\n')).toEqual([["a", 5]]);
});

test("a series is named by every label that varies", async () => {
  const file = vector(
    series({ job: "api", pod: "1" }, "1"),
    series({ pod: "1", job: "web" }, "2"),
    series({ job: "web", pod: "2" }, "3"),
  );
  expect((await read(file)).names).toEqual(["api/1", "web/1", "web/2"]);
});

test("a name in brackets does not make a CSV file JSON", async () => {
  expect(await jobsIn("[eu] a,1\n[us] b,2")).toEqual([
    ["[eu] a", 1],
    ["[us] b", 2],
  ]);
  for (const name of ["[1 of 2] a", "[info] a", "[none] a"]) expect(await jobsIn(`${name},1`)).toEqual([[name, 1]]);
});

test("long files are read across chunks", async () => {
  const records = Array.from({ length: 30_000 }, (_, job) => ({ job: `"[{\\,é${job}`, rate: job }));
  const expected = records.map(({ job, rate }) => [job, rate]);
  expect(await jobsIn(JSON.stringify(records))).toEqual(expected);
  expect(await jobsIn(records.map((record) => JSON.stringify(record)).join("\n"))).toEqual(expected);
  expect(await jobsIn(JSON.stringify(Object.fromEntries(expected)))).toEqual(expected);
});

test.each([
  ['{"a":1,"b":2,"a":3}', /row 3: .*"a" is repeated/],
  ['{"a":1,"b":[2]}', /row 2: .*"b" is a list/],
  ['{"a":null}', /row 1: the rate is missing/],
  ['[{"job":"a","rate":1},{"job":"b"}]', /row 2: the rate is missing/],
  ['[{"job":"a","rate":1},7]', /row 2: .* is not a record/],
  ['[{"job":"a","rate":true}]', /row 1: .* is not a number/],
  ['[{"job":12345678901234567890,"rate":1}]', /too long to be read exactly/],
  ["[1, -2]", /row 2: .* is negative/],
  ["[1, 1e999]", /row 2: .* is infinite/],
  ["[NaN, 3, 0.25]", /invalid JSON/],
  ["[-Infinity,3,1]", /invalid JSON/],
  ["[true,2,3]", /row 1: .* is not a number/],
  ["[1. 2. 3.]", /invalid JSON/],
  ["(1, 2, 3)", /in brackets/],
  ["[1, 2,]", /invalid JSON/],
  ["[1, 2", /ends too soon/],
  ['{"a":1} x', /invalid JSON/],
  ['{"job":"a","rate":1}\n{"job":"b" "rate":1}\n{"job":"c","rate":1}\n', /line 2/],
  ['{"old":[1],"new":[2]}', /more than one list/],
  [vector(series({ a: "x" }, "NaN")), /row 1: .* is not a number/],
  ['{"status":"success","data":{"resultType":"scalar","result":[1,"2"]}}', /instant query/],
  ['{"status":"error","errorType":"bad_data","error":"parse error"}', /query failed: "parse error"/],
])("%s is refused", (file, cause) => expect(read(file)).rejects.toThrow(cause));
