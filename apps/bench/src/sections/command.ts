// The command as a user runs it: whole processes, from start to exit.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { drawRates } from "../instances.js";
import { table } from "../markdown.js";
import { median } from "../trial.js";
import { TARGET_HEADER, timeRow } from "./targets.js";

const ROOT = fileURLToPath(new URL("../../../..", import.meta.url));
const PLAIN_SCRIPT = fileURLToPath(new URL("../peers/plain-script.js", import.meta.url));
const SOLVE = ["packages/cli/dist/poi.js", "solve"];

/** A run that is not certified exits with an error, and so ends the benchmark. */
function secondsOf(args: readonly string[]): number {
  const started = performance.now();
  execFileSync(process.execPath, args, { cwd: ROOT });
  return (performance.now() - started) / 1000;
}

/** The median time of each. They take turns, so that a busy spell of the machine falls on both. */
function inTurns(turns: number, ours: readonly string[], theirs: readonly string[]): [number, number] {
  const times = Array.from({ length: turns }, () => [secondsOf(ours), secondsOf(theirs)]);
  return [median(times.map(([first]) => first)), median(times.map(([, second]) => second))];
}

function wholeRunRow(seed: number): string[] {
  const folder = mkdtempSync(join(tmpdir(), "poi-bench-"));
  try {
    const [jobs, plan] = [join(folder, "jobs.csv"), join(folder, "plan.csv")];
    const rates = drawRates({ shape: "lognormal", jobs: 1e6, machines: 1000, meanLoad: 1e4, seed });
    writeFileSync(jobs, `job,rate\n${Array.from(rates, (rate, job) => `shard-${job},${rate.toFixed(4)}\n`).join("")}`);
    const times = inTurns(
      7,
      [...SOLVE, jobs, "--machines", "1000", "--output", plan],
      [PLAIN_SCRIPT, jobs, "1000", plan],
    );
    return timeRow("A CSV of 10⁶ jobs to a CSV plan, against a plain script", ...times, 0.6);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function startUpRow(): string[] {
  const times = inTurns(21, [...SOLVE, "examples/shards.csv", "--machines", "8"], ["-e", "0"]);
  return timeRow("`examples/shards.csv` on 8 machines, against `node -e 0`", ...times, 2.15);
}

export const command = (seed: number): string => table(TARGET_HEADER, [wholeRunRow(seed), startUpRow()]);
