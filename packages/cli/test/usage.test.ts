import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { file, poi, start } from "./helpers.js";

const jobs = file("jobs.csv", "job,rate\na,1\nb,2\nc,3\n");

test.each([
  ["", /Usage: poi/],
  ["slove", /unknown command[^]*solve/],
  [`solve ${jobs}`, /--machines/],
  [`solve ${jobs} -m 0x10`, /--machines.*whole number/],
  [`solve ${jobs} -m 10000001`, /limit of 10,000,000/],
  [`solve ${jobs} -m 2 --epsilon 1`, /--epsilon.*below 1/],
  [`solve ${jobs} -m 2 --time-limit soon`, /--time-limit.*"none"/],
  [`solve ${jobs} -m 2 --case 2`, /--case needs --method paper/],
  [`solve ${jobs} -m 2 --slots 1`, /slots/],
  [`solve ${jobs} -m 2 --scale 1e15`, /jobs\.csv: .*limit of 1e15/],
  [`solve ${jobs} -m 2 --output plan.txt`, /must end in \.csv/],
  [`solve ${jobs} -m 2 --output nowhere/plan.csv`, /cannot write nowhere\/plan.csv: no such file/],
  [`solve ${jobs} -m 2 --report ${jobs}`, /--report jobs.csv is a web page/],
  [`solve ${jobs} -m 2 --rate-column qps`, /no column "qps"; the columns are "job", "rate"\n.*--rate-column/],
  ["verify plan.json --scale 60", /--scale describes a table of jobs/],
  ["solve absent.csv -m 2", /cannot read absent.csv: no such file/],
  ["solve . -m 2", /cannot read \.: it is a directory/],
  ["solve - -m 2", /standard input: the file is empty/],
  [`solve ${file("negative.csv", "job,rate\na,1\nb,-2")} -m 2`, /negative\.csv: row 3: the rate "-2" is negative/],
  [`solve ${file("blank.csv", "job,rate\na,")} -m 2`, /row 2: the rate is missing for "a"\n.*--skip-missing/],
  [`solve ${file("grouped.csv", 'job,rate\na,"1,234"')} -m 2`, /1234 or 1\.234\n.*--decimal comma/],
])("poi %s exits 2 with the cause and no stack", (command, cause) => {
  const { status, stdout, stderr } = poi(command);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(cause);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test("a name cannot steer the terminal from an error", () => {
  const { stderr } = poi("solve - -m 2", { input: "job,rate\n\x9b2J\u202e,1\n\x9b2J\u202e,2" });
  expect(stderr).toContain('"\\u009b2J\\u202e" is repeated');
});

test("an error ends the command even if standard input stays open", async () => {
  const { child, ended } = start("verify -");
  child.stdin.on("error", () => undefined).write("job,rate\n".repeat(10_000));
  expect((await ended).status).toBe(2);
});

test("--version and --help answer on standard output", () => {
  const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));
  expect(poi("--version")).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(poi("solve --help")).toMatchObject({ status: 0, stdout: expect.stringContaining("Examples:\n  poi solve") });
});
