import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, expect } from "vitest";
import { root, toolEnvironment } from "../../scripts/workspace.mjs";

/** The time limit of a test that installs from the registry. */
export const INSTALLING = 900_000;

/** A folder outside the checkout, removed after the file's tests. */
export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), "poi-test-")));
  afterAll(() => rmSync(folder, { recursive: true, force: true }), INSTALLING);
  return folder;
}

export function writeFiles(folder, files) {
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(path.join(folder, name), typeof content === "string" ? content : JSON.stringify(content));
  }
  return folder;
}

export const tool = (name) => path.join(root, "node_modules/.bin", name);

/** Runs a command as a user would, with none of the workspace's tools or modules in reach. */
export function execute(cwd, command, args, { input = "", env = {} } = {}) {
  const inherited = Object.entries(toolEnvironment()).filter(([name]) => !/^(NODE_(PATH|ENV)$|GIT_)/.test(name));
  const PATH = process.env.PATH.split(path.delimiter).filter((folder) => !folder.includes("node_modules"));
  const options = { cwd, env: { ...Object.fromEntries(inherited), PATH: PATH.join(path.delimiter), ...env } };
  return new Promise((resolve) => {
    const child = execFile(command, args, { ...options, maxBuffer: 2 ** 28 }, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
    // A command may end without reading its input.
    child.stdin.on("error", () => {}).end(input);
  });
}

/** Like `execute`, but the command must exit 0. Returns its standard output. */
export async function succeed(cwd, command, args, options) {
  const { status, stdout, stderr } = await execute(cwd, command, args, options);
  expect(status, `${command} ${args.join(" ")}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

/** Makes `folder` a bare repository whose one commit is the working tree, so that uncommitted work is tested too. */
export async function commitWorkingTree(folder) {
  await succeed(root, "git", ["init", "--bare", "--initial-branch=main", folder]);
  const settings = ["user.name=test", "user.email=test@example.com", "commit.gpgSign=false"].flatMap((s) => ["-c", s]);
  const git = (...args) => succeed(root, "git", [...settings, `--git-dir=${folder}`, `--work-tree=${root}`, ...args]);
  await git("add", "--all");
  await git("commit", "--quiet", "--no-verify", "--message=Snapshot");
  return folder;
}
