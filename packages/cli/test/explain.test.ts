import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const POI = fileURLToPath(new URL("../dist/poi.js", import.meta.url));
const JOBS = "job,rate\na,22\nb,16\nc,9\nhot\u001b[2J,90\nd,23\ne,11\nf,10\ng,14\n";

function explain(...flags) {
  const command = [POI, "solve", "-", "--machines", "5", "--method", "paper", "--explain", ...flags];
  return spawnSync(process.execPath, command, { input: JOBS, encoding: "utf8" });
}

test("--explain names the peeled jobs safely, the branch and each condition", () => {
  const { stdout, status } = explain("--epsilon", "0.1");
  expect(status).toBe(0);
  expect(stdout).toMatch(/Peeled jobs +hot\\u001b\[2J \(90\)\n/);
  expect(stdout).toMatch(/Branch +the dynamic program/);
  expect(stdout).toMatch(/Case 1 +μ > \(6\/δ²\) ln m += 849000000 +no/);
});

test("with --json the text goes to standard error, and the same facts are under paper", () => {
  const { stdout, stderr } = explain("--delta", "0.2", "--case", "4", "--json");
  expect(JSON.parse(stdout).paper).toMatchObject({ case: 4, sizeTypes: 7, configurations: 128, transitionPoint: 1 });
  expect(stderr).toMatch(/Forced branch +Case 4[^]*Size types +7\n +Configurations +128[^]*Transition point +1\n/);
});
