// Plans of made-up jobs, saved by release 0.2.0. Later ones must go on accepting them, so never regenerate them.
import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { file, FIXTURES, poi, readFixture } from "./helpers.js";

const history = file("history.csv", readFixture("v2/history.csv"));
const saved = readdirSync(new URL("v2", FIXTURES)).filter((name) => name.endsWith(".json"));

test.each(saved)("the version 2 file %s is still read and verified", (name) => {
  const flags = name === "history.json" ? `--history ${history}` : "";
  expect(poi(`verify - ${flags}`, { input: readFixture(`v2/${name}`) })).toMatchObject({ status: 0, stderr: "" });
});

test("the version 2 files hold every kind of certificate, cut and rule", () => {
  const kinds = saved.flatMap((name) => [...readFixture(`v2/${name}`).matchAll(/"kind": ?"(.+?)"/g)].map(([, k]) => k));
  const certificates = ["even-split", "identical", "search", "cuts", "cases", "windows"];
  const cuts = ["total", "pigeonhole", "machine-prices", "job-prices"];
  const rules = ["apart", "spread", "together", "only", "limit"];
  expect(kinds).toEqual(expect.arrayContaining([...certificates, ...cuts, ...rules]));
});

test("a version 1 file whose prices have odd sets and coupling is still read and verified", () => {
  const input = readFixture("v1-odd-sets/prices.json");
  expect(JSON.parse(input)).toMatchObject({
    certificate: { oddSets: expect.any(Array), coupling: expect.any(Object) },
  });
  expect(poi("verify -", { input })).toMatchObject({ status: 0, stderr: "" });
});
