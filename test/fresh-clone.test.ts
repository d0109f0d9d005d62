// The root's scripts, in a clone with nothing installed. The tests share the clone, and run in order.
import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { projectsIn, readManifest, root } from "../scripts/workspace.mjs";
import { commitWorkingTree, execute, INSTALLING, scratchFolder, succeed, writeFiles } from "./support/scratch.js";

const scratch = scratchFolder();
const clone = path.join(scratch, "clone");
const JOBS = "job,rate\na,3\nb,2\nc,1\n";
const slow = { timeout: INSTALLING };
// The checkout's own build is reused where the sources are the same.
const env = { TURBO_CACHE_DIR: path.join(root, ".turbo/cache") };
const start = (cwd, args, input) => execute(cwd, "npm", ["--prefix", clone, "start", "--", ...args], { input, env });

beforeAll(async () => {
  await succeed(scratch, "git", ["clone", await commitWorkingTree(path.join(scratch, "poi.git")), clone]);
});

test("two first runs at once both work, with set-up kept off standard input and output", slow, async () => {
  const runs = await Promise.all([1, 2].map(() => start(clone, ["solve", "-", "--machines", "2", "--json"], JOBS)));
  for (const { status, stdout, stderr } of runs) {
    expect(status, stderr).toBe(0);
    expect(JSON.parse(stdout).loads).toEqual([3, 3]);
  }
  expect(await succeed(clone, "git", ["status", "--porcelain"])).toBe("");
});

test("with no arguments it solves the example, and sets nothing up again", async () => {
  const bin = path.join(clone, "packages/cli", readManifest("packages/cli").bin.poi);
  const direct = await execute(clone, process.execPath, [bin, "solve", "examples/shards.csv", "--machines", "8"]);
  const { status, stdout, stderr } = await start(scratch, []);
  const withoutTimes = (text) => text.replace(/[\d.]+ ?m?s\b/g, "");
  expect([status, withoutTimes(stdout), stderr]).toEqual([0, withoutTimes(direct.stdout), direct.stderr]);
});

test("paths are relative to where the user is", async () => {
  const elsewhere = writeFiles(path.join(scratch, "else where"), { "my jobs.csv": JOBS });
  const { status } = await start(elsewhere, ["solve", "my jobs.csv", "--machines", "2", "--output", "plan.csv"]);
  expect(status).toBe(0);
  expect(readdirSync(elsewhere).sort()).toEqual(["my jobs.csv", "plan.csv"]);
});

test("the exit status and the message are the command's", async () => {
  const { status, stdout, stderr } = await start(clone, ["solve", "absent.csv", "--machines", "2"]);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toContain("absent.csv");
  expect(stderr).not.toContain("npm");
});

test("npm run pack writes a tarball for each package, and nothing else", slow, async () => {
  writeFiles(path.join(clone, "release"), { "stale.tgz": "" });
  await succeed(clone, "npm", ["run", "pack"], { env });
  const expected = projectsIn("packages").map(({ name, manifest }) => `poi-${name}-${manifest.version}.tgz`);
  expect(readdirSync(path.join(clone, "release")).sort()).toEqual(expected.sort());
});

test("a changed source is built again, and a failed build stops the run", slow, async () => {
  appendFileSync(path.join(clone, "packages/prob/src/index.ts"), 'export const broken: number = "text";\n');
  const { status, stdout, stderr } = await start(clone, []);
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toContain("TS2322");
});

test("a patch to a package versions its dependants and the root, and writes their changelogs", slow, async () => {
  const changesets = path.join(clone, ".changeset");
  for (const name of readdirSync(changesets)) if (name.endsWith(".md")) rmSync(path.join(changesets, name));
  writeFiles(changesets, { "fix.md": '---\n"@poi/prob": patch\n---\n\nMend a tail.\n' });
  await succeed(clone, "npm", ["run", "bump"]);

  const versionOf = (folder) => readManifest(path.join(clone, folder)).version;
  const changelogOf = (name) => readFileSync(path.join(clone, "packages", name, "CHANGELOG.md"), "utf8");
  expect(changelogOf("prob")).toContain("\n- Mend a tail.\n");
  expect(changelogOf("cli")).toContain(`@poi/prob@${versionOf("packages/prob")}`);
  expect(versionOf("packages/cli")).not.toBe(readManifest("packages/cli").version);
  expect(versionOf(".")).toBe(versionOf("packages/cli"));
  expect(versionOf("packages/rounding")).toBe(readManifest("packages/rounding").version);
  expect(existsSync(path.join(changesets, "fix.md"))).toBe(false);
});
