import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { file, folder, poi } from "./helpers.js";

const HOURLY = "--key queue --time time --window 1h";
const contents = (name: string) => readFileSync(join(folder, name), "utf8");

/** Four hours of UTC, out of order and in two zones. The third is empty. */
const log = file(
  "log.csv",
  `time,queue
2024-01-01T13:00:00Z,b
2024-01-01T10:59:59Z,a
2024-01-01T12:30:00+01:00,b
2024-01-01T11:45:00Z,b
`,
);

/** `countsIn(hour)` gives each key's events. */
function logOf(hours: number, countsIn: (hour: number) => Record<string, number>) {
  const rows = Array.from({ length: hours }, (_, hour) =>
    Object.entries(countsIn(hour)).map(([key, count]) =>
      `${new Date(hour * 3_600_000 + 1000).toISOString()},${key}\n`.repeat(count),
    ),
  );
  return `time,queue\n${rows.flat().join("")}`;
}

test("standard output holds the table alone, ready for solve", () => {
  const { status, stdout, stderr } = poi(`rates ${log} ${HOURLY}`);
  expect([status, stdout]).toEqual([0, "job,rate\nb,0.75\na,0.25\n"]);
  expect(stderr).toMatch(/4 events of 2 keys in 4 windows of 1h, from 2024-01-01T10:00:00Z[^]*too few windows/);
  expect(JSON.parse(poi("solve - --machines 2 --json", { input: stdout }).stdout).loads).toEqual([0.75, 0.25]);
});

test("--json gives the counts and the tests, and --output the table", () => {
  expect(JSON.parse(poi(`rates ${log} ${HOURLY} --json`).stdout)).toEqual({
    events: 4,
    windows: 4,
    windowMilliseconds: 3_600_000,
    start: "2024-01-01T10:00:00.000Z",
    tested: false,
    bursty: [],
    jobs: [
      { job: "b", rate: 0.75 },
      { job: "a", rate: 0.25 },
    ],
  });
  expect(poi(`rates ${log} ${HOURLY} --output rates.csv`).stdout).toBe("Wrote rates.csv.\n");
  expect(contents("rates.csv")).toBe("job,rate\nb,0.75\na,0.25\n");
});

test("--series gives every window, the empty one too, with the busiest key first", () => {
  const rows = ["10:00:00Z,0,1", "11:00:00Z,2,0", "12:00:00Z,0,0", "13:00:00Z,1,0"].map((row) => `2024-01-01T${row}\n`);
  expect(poi(`rates ${log} ${HOURLY} --series`).stdout).toBe(`time,b,a\n${rows.join("")}`);
  const tooMany = poi("rates - --key queue --time time --window 1ms --series", {
    input: "time,queue\n2024-01-01T10:00Z,a\n2024-01-03T10:00Z,a\n",
  });
  expect([tooMany.status, tooMany.stdout]).toEqual([2, ""]);
  expect(tooMany.stderr).toContain("past the limit of 50,000,000 loads");
});

test("a key that looks like a formula, or holds a comma, reaches solve unchanged", () => {
  const input = 'time,queue\n2024-01-01T10:00Z,=1+1\n2024-01-01T10:00Z,"a,b"\n';
  const plan = JSON.parse(poi("solve - -m 2 --json", { input: poi(`rates - ${HOURLY}`, { input }).stdout }).stdout);
  expect(plan.assignment.map(({ job }) => job)).toEqual(["=1+1", "a,b"]);
});

test("bursty keys and keys that move together are named", () => {
  const input = logOf(60, (hour) => ({ steady: 5, day: hour % 4 === 0 ? 12 : 0, twin: hour % 4 === 0 ? 8 : 0 }));
  const { stderr } = poi(`rates - ${HOURLY}`, { input });
  expect(stderr).toMatch(/2 keys are burstier than Poisson.*: day 9\.\d, twin 6\.\d\.\n/);
  expect(stderr).toMatch(/move together.*day and twin, with correlation 1\./);
});

test("a calm log gets no warning", () => {
  const input = logOf(60, (hour) => ({ a: 4 + (hour % 2), b: 4 + (hour % 3) }));
  const { stderr } = poi(`rates - ${HOURLY}`, { input });
  expect(stderr).toContain("Found no key burstier than Poisson, and no sign that the busiest move together.");
  expect(stderr).not.toContain("Warning");
});

test("dates with no times get a warning unless the window is whole days", () => {
  const input = "time,queue\n2024-01-01,a\n2024-01-03,a\n";
  expect(poi(`rates - ${HOURLY}`, { input }).stderr).toContain("every event is at midnight");
  expect(poi("rates - --key queue --time time --window 1d", { input }).stderr).not.toContain("midnight");
});

test("an ambiguous date names the flag that settles it", () => {
  const input = "time,queue\n03/04/2024,a\n04/04/2024,a\n";
  const command = "rates - --key queue --time time --window 1d";
  expect(poi(command, { input })).toMatchObject({ status: 2, stderr: expect.stringContaining("--date-order") });
  expect(poi(`${command} --date-order dmy`, { input }).stdout).toBe("job,rate\na,1\n");
  expect(poi(`${command} --date-order mdy`, { input }).stdout).toBe("job,rate\na,0.0625\n");
});

test("the table never replaces the log", () => {
  const before = contents(log);
  expect(poi(`rates ${log} ${HOURLY} --output ./${log}`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("the log itself"),
  });
  expect(contents(log)).toBe(before);
});

test.each([
  [`${log} --time time --window 1h`, /--key/],
  [`${log} --key queue --time time --window 60`, /with a unit/],
  [`${log} --key shard --time time --window 1h`, /no column "shard"/],
  [`${log} ${HOURLY} --output rates.json`, /must end in \.csv/],
  [`${file("bad.csv", "time,queue\n2024-01-01T10:00Z,a\nsoon,a\n")} ${HOURLY}`, /bad\.csv.*row 3.*soon/],
  [`${file("gap.csv", "time,queue\n2024-01-01T10:00Z,a\n,a\n")} ${HOURLY}`, /row 3[^]*--skip-missing/],
  [`${file("empty.csv", "time,queue\n")} ${HOURLY}`, /no events/],
])("rates %s is refused", (command, cause) => {
  expect(poi(`rates ${command}`)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(cause) });
});
