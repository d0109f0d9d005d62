import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { file, folder, poi } from "./helpers.js";

const plan = file("plan.csv", "job,rate,machine\na,0.75,left\nb,0.5,left\nc,0.75,right\n");

/** By hour, left and right get 3 and 1, then 1 and 0, then nothing, then 1 and 2. */
const HOURS = { 10: "aabc", 11: "a", 13: "bcc" };
const rows = Object.entries(HOURS).flatMap(([hour, keys]) => [...keys].map((key) => `2024-01-01T${hour}:30Z,${key}\n`));
const events = `time,queue\n${rows.join("")}`;
const log = file("log.csv", events);
const COLUMNS = "--key queue --time time";
const REPLAY = `--events ${log} ${COLUMNS} --window 1h`;

test("the JSON holds what the plan would have met, and still verifies", () => {
  const { status, stdout, stderr } = poi(`evaluate ${plan} ${REPLAY} --capacity 2 --json --output replayed.json`);
  expect([status, stderr]).toEqual([0, ""]);
  expect(JSON.parse(stdout).replay).toEqual({
    windows: 4,
    events: 8,
    realisedMeanMax: 1.5,
    standardError: expect.closeTo(Math.sqrt(5 / 3 / 4), 12),
    worstMax: 3,
    overflowWindows: 1,
    unknownKeys: [],
    unknownEvents: 0,
    largestMeanLoad: 1.25,
  });
  expect(poi(`verify replayed.json ${plan}`).status).toBe(0);
});

test("the summary sets the realised maximum beside the predicted one", () => {
  const { stdout } = poi(`evaluate ${plan} ${REPLAY} --capacity 2 --report replayed.html`);
  expect(stdout).toMatch(/Expected maximum load +1\.5\d+[^]*Largest mean load +1\.25 [^]*Realised maximum +1\.5 /);
  expect(stdout).toMatch(/4 windows of 1h.* below the expected\n +Worst window +3\n +Realised overflow +25% +1 window/);
  expect(readFileSync(join(folder, "replayed.html"), "utf8")).toContain("<svg");
});

test("a saved deterministic plan stays one, unless a chance is asked for", () => {
  poi(`evaluate ${plan} --deterministic --output fixed.json`);
  const replayed = JSON.parse(poi(`evaluate fixed.json ${REPLAY} --json`).stdout);
  expect(replayed).toMatchObject({ objective: "deterministic", expectedMaxLoad: 1.25, replay: { worstMax: 3 } });
  expect(poi("evaluate fixed.json --capacity 2").stderr).toContain("taken as Poisson means");
});

test("keys that the plan lacks are left out, and named", () => {
  const input = `${events}${"2024-01-01T11:00Z,stranger\n".repeat(9)}`;
  const { stdout, stderr } = poi(`evaluate ${plan} --events - ${COLUMNS} --window 1h --json`, { input });
  expect(stderr).toContain("Left out 9 events of 1 key that the plan lacks: stranger.");
  expect(JSON.parse(stdout).replay).toMatchObject({ realisedMeanMax: 1.5, unknownKeys: ["stranger"] });
});

test("rates for another window get a warning, which --scale settles", () => {
  const command = `evaluate ${plan} --events ${log} ${COLUMNS} --window 1d`;
  expect(poi(command).stderr).toMatch(/add up to 2, but the log has 8 events in 1d.*--scale/);
  expect(poi(`${command} --scale 4`).stderr).toBe("");
});

test.each([
  [`${plan} --events ${log} --key queue`, /--events needs --window/],
  [`${plan} --date-order dmy`, /--date-order needs --events/],
  [`${plan} --events absent.csv ${COLUMNS} --window 1h`, /cannot read absent\.csv/],
  [`${file("other.csv", "job,rate,machine\nx,1,0")} ${REPLAY}`, /no key is a job of the plan; the keys are a, b, c/],
])("evaluate %s is refused", (command, cause) => {
  expect(poi(`evaluate ${command}`)).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
});

test("the plan and the log cannot share standard input", () => {
  expect(poi(`evaluate - --events - ${COLUMNS} --window 1h`, { input: "job,rate,machine\na,1,0" })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("only one of the files can be standard input"),
  });
});
