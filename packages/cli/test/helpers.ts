import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const BIN = fileURLToPath(new URL("../dist/poi.js", import.meta.url));

/** The working directory of every command that a test file runs. */
export const folder = mkdtempSync(join(tmpdir(), "poi-test-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const { FORCE_COLOR: _forced, NO_COLOR: _refused, ...plainEnvironment } = process.env;

/** Writes a file in `folder`, and returns its name. */
export function file(name: string, contents: string | Uint8Array) {
  writeFileSync(join(folder, name), contents);
  return name;
}

export const FIXTURES = new URL("fixtures/", import.meta.url);
export const readFixture = (path: string) => readFileSync(new URL(path, FIXTURES), "utf8");

/** Runs the built command to its end. `command` is split at spaces. */
export function poi(command: string, { input = "", env = {} } = {}) {
  const options = {
    cwd: folder,
    input,
    env: { ...plainEnvironment, ...env },
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  } as const;
  return spawnSync(process.execPath, [BIN, ...command.split(" ").filter(Boolean)], options);
}

/** Starts the command, with standard error passing for a terminal if `terminal` is set. */
export function start(command: string, { terminal = false } = {}) {
  const preload = terminal ? ["--import", "data:text/javascript,process.stderr.isTTY=true"] : [];
  const child = spawn(process.execPath, [...preload, BIN, ...command.split(" ")], {
    cwd: folder,
    env: { ...plainEnvironment, TERM: "xterm" },
  });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) child[name].on("data", (chunk) => (output[name] += chunk));
  const ended = new Promise((resolve) => child.on("close", resolve)).then((status) => ({ status, ...output }));
  return { child, ended };
}

export const csvOf = (rates: number[]) => `job,rate\n${rates.map((rate, job) => `j${job},${rate}\n`).join("")}`;

/** Rates from 20 to 100 with no pattern, the same every time. */
export const unevenRates = (count: number) =>
  Array.from({ length: count }, (_, job) => 20 + 80 * (Math.sqrt(job * job * 7919 + 2) % 1));
