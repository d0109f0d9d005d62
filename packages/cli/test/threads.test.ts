import { once } from "node:events";
import { expect, test } from "vitest";
import { csvOf, file, poi, start, unevenRates } from "./helpers.js";

/** Groups that no run can prove to 1e-9, and then those in `more`. */
function groupsOf(more = "") {
  const rows = ["a", "b", "c"].flatMap((group) => unevenRates(110).map((rate, job) => `${group},j${job},${rate},\n`));
  return `part,job,rate,pin\n${rows.join("")}${more}`;
}
const ENDLESS = "--each part --machines 50 --epsilon 1e-9 --time-limit none --json";

async function interrupted(command: string, progress: RegExp) {
  const { child, ended } = start(command, { terminal: true });
  while (!progress.test(String(await once(child.stderr, "data"))));
  child.kill("SIGINT");
  return ended;
}

test.skipIf(process.platform === "win32")("Ctrl-C ends the groups of every thread, each with its plan", async () => {
  const { status, stdout } = await interrupted(
    `solve ${file("groups.csv", groupsOf())} ${ENDLESS}`,
    /0 of 3 groups done/,
  );
  expect([status, ...JSON.parse(stdout).plans.map((plan) => plan.status)]).toEqual([
    3,
    ...Array(3).fill("interrupted"),
  ]);
});

test.skipIf(process.platform === "win32")("Ctrl-C ends a run whose solver has a thread of its own", async () => {
  const jobs = file("many.csv", csvOf(unevenRates(440)));
  const { status, stdout } = await interrupted(`solve ${jobs} -m 200 -e 1e-9 --time-limit none --json`, /prices/);
  expect([status, JSON.parse(stdout).status]).toEqual([3, "interrupted"]);
});

test("bad input in one group ends them all, whichever thread meets it", () => {
  const groups = file("bad.csv", groupsOf("d,x,1,nowhere\n"));
  const { status, stdout, stderr } = poi(`solve ${groups} --only pin ${ENDLESS.replace("none", "2")}`);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(/^poi: group "d": bad\.csv: row 332: .*"nowhere" is no machine/);
});

test("certified groups are the same on one core and on three", () => {
  const counts = unevenRates(40 * 64).map((rate) => Math.round(rate ** 2));
  const layers = Array.from({ length: 40 }, (_, layer) => counts.slice(64 * layer, 64 * (layer + 1)));
  const input = JSON.stringify({ logical_count: layers });
  const [one, three] = [1, 3].map((cores) => {
    const preload = file(`cores-${cores}.cjs`, `require("node:os").availableParallelism = () => ${cores};`);
    const command =
      "solve - --each layer -m 16 --slots 5 --copies fill --deterministic --epsilon 0.002 --time-limit 20 --json";
    return poi(command, { input, env: { NODE_OPTIONS: `--require ./${preload}` } });
  });
  expect([one.status, three.status]).toEqual([0, 0]);
  expect(three.stdout).toBe(one.stdout);
});
