// The root's npm scripts. Each sets up what it needs, so any of them works on a fresh clone.
import { rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { install, setUp } from "./set-up.mjs";
import { packTarballs } from "./tarballs.mjs";
import { projectsIn, readManifest, root, run } from "./workspace.mjs";

const [task, ...args] = process.argv.slice(2);

const TASKS = {
  build: () => setUp(),

  async lint() {
    // The build is the type check, and the typed lint rules read its declarations.
    await setUp();
    run("eslint", ["--max-warnings=0", "."]);
    run("prettier", ["--check", "."]);
  },

  async format() {
    await install();
    run("prettier", ["--write", "--log-level=warn", "."]);
  },

  async test() {
    await TASKS.lint();
    run("vitest", ["run", ...args]);
  },

  async api() {
    await setUp();
    const { writeApiReports } = await import("./api-reports.mjs");
    writeApiReports(path.join(root, "api"));
  },

  async pack() {
    // turbo restores a cached build over what is there, which can leave stale chunks beside it.
    const release = path.join(root, "release");
    const builds = projectsIn("packages").map(({ folder }) => path.join(folder, "dist"));
    for (const folder of [release, ...builds]) rmSync(folder, { recursive: true, force: true });
    await setUp("cli");
    for (const tarball of Object.values(packTarballs(release))) console.log(path.relative(root, tarball));
  },

  async web() {
    await setUp("web");
    run("pnpm", ["run", "start", ...args], { cwd: path.join(root, "apps/web") });
  },

  async bench() {
    await setUp();
    run("node", ["apps/bench/dist/bench.js", ...args]);
  },

  async bump() {
    await install();
    run("changeset", ["version"]);
    // The root is what a git URL installs, and changesets does not see it. It is the command, so it takes its version.
    const manifest = { ...readManifest("."), version: readManifest("packages/cli").version };
    writeFileSync(path.join(root, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
  },
};

await TASKS[task]();
