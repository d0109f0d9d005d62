import { expect, test } from "vitest";
import { file, poi } from "./helpers.js";

/** Two jobs of the day and two of the night. By their means, `a` belongs with `d`. */
const tableOf = (windows: number, day = 40) =>
  `window,a,b,c,d\n${Array.from({ length: windows }, (_, w) => `${w},${w % 2 ? `${day},0,0,37` : "0,39,38,0"}\n`).join("")}`;
const history = file("history.csv", tableOf(48));

test("with no ε the plan is for later windows, exits 0, and verifies against its own history only", () => {
  const { status, stdout } = poi(`solve --history ${history} -m 2 -o ahead.json`);
  expect(status).toBe(0);
  expect(stdout).toMatch(/Planned for later windows[^]*Mean peak load +39\.5\n[^]*48 given windows alone/);
  expect(stdout).toMatch(/From the history +39\.5 .*\n +From the means alone +77\nThe history helps/);
  expect(poi(`verify ahead.json --history ${history}`).status).toBe(0);
  expect(poi("verify ahead.json").stdout).toMatch(/^Not checked: historyDigest/);
  expect(poi(`verify ahead.json --history ${file("other.csv", tableOf(48, 41))}`).status).toBe(1);
});

test("rebalancing for later windows parts the jobs that peak together, and reports the held-out test", () => {
  const input = "job,machine\na,x\nb,y\nc,y\nd,x\n";
  const { status, stdout } = poi(`rebalance - --history ${history}`, { input });
  expect(status).toBe(0);
  expect(stdout).toMatch(/Planned for later windows, with 2 moves[^]*Before the moves +77\n[^]*The history helps/);
});

test("a history that is too short to test says so", () => {
  expect(poi("solve --history - -m 2", { input: tableOf(6) }).stdout).toContain(
    "Not tested on later windows: that takes 24 windows or more.",
  );
});

test("a missing sample is refused by job and time, unless it is to be filled", () => {
  const input = tableOf(6).replace("2,0,39", "2,0,");
  const { status, stderr } = poi("solve --history - -m 2", { input });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/"b" has no sample at window 2[^]*--fill-missing/)]);
  expect(poi("solve --history - -m 2 --fill-missing median", { input }).status).toBe(0);
});
