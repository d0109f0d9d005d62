// Installs and builds with only Node and npm at hand. It prints to standard error, and nothing when nothing changed.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { projectsIn, readManifest, root, run } from "./workspace.mjs";

const STDERR = 2;
const INSTALL_INPUTS = ["package.json", "pnpm-lock.yaml", "pnpm-workspace.yaml"];
const BUILD_INPUTS = ["turbo.json", "tsconfig.base.json", "scripts", "examples"];
const NOT_BUILT_FROM = /^(node_modules|dist|test|\.turbo|.*\.md)$/;
const stateFolder = path.join(root, ".turbo", "set-up");

/** A digest of the names, sizes and times of `files`, and of all that is under those that are folders. */
function fingerprint(files) {
  const hash = createHash("sha256").update(process.version);
  function add(file) {
    const stats = statSync(file, { throwIfNoEntry: false });
    if (stats?.isDirectory()) {
      for (const name of readdirSync(file)) if (!NOT_BUILT_FROM.test(name)) add(path.join(file, name));
    } else hash.update(`${file} ${stats?.size} ${stats?.mtimeMs}\n`);
  }
  for (const file of files) add(path.resolve(root, file));
  return hash.digest("hex");
}

function readState(name) {
  try {
    return readFileSync(path.join(stateFolder, name), "utf8");
  } catch (error) {
    if (error.code !== "ENOENT") throw error;
  }
}

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return error.code === "EPERM";
  }
}

/** Both ends of `npm start -- rates … | npm start -- solve -` set up at once, so one waits for the other. */
async function takeLock() {
  const lock = path.join(stateFolder, "lock");
  mkdirSync(stateFolder, { recursive: true });
  for (let tries = 1; ; tries++) {
    try {
      writeFileSync(lock, String(process.pid), { flag: "wx" });
      return () => rmSync(lock, { force: true });
    } catch (error) {
      if (error.code !== "EEXIST") throw error;
    }
    const holder = Number(readState("lock"));
    await sleep(50);
    // A lock that is still empty after the pause was left by a process that died as it took it.
    const abandoned = holder === 0 || holder === process.pid || !isRunning(holder);
    if (abandoned && Number(readState("lock")) === holder) rmSync(lock, { force: true });
    else if (tries === 40) console.error(`Waiting for process ${holder} to finish setting up (${lock})`);
  }
}

/** Runs a tool, unless its inputs are as it last found them and its outputs as it last left them. */
async function runUnlessDone(step, { inputs, outputs }, tool, args) {
  const release = await takeLock();
  const found = fingerprint(inputs);
  if (readState(step) !== found + fingerprint(outputs)) {
    run(tool, args, { stdout: STDERR });
    writeFileSync(path.join(stateFolder, step), found + fingerprint(outputs));
  }
  release();
}

const inEachProject = (file) =>
  [...projectsIn("packages"), ...projectsIn("apps")].map(({ folder }) => path.join(folder, file));

export async function install() {
  const files = {
    inputs: [...INSTALL_INPUTS, ...inEachProject("package.json")],
    outputs: ["node_modules/.modules.yaml"],
  };
  const pnpm = ["--yes", "--loglevel=error", readManifest(".").packageManager];
  const flags = ["--frozen-lockfile", "--prod=false", "--config.confirmModulesPurge=false"];
  await runUnlessDone("install", files, "npx", [...pnpm, "install", ...flags]);
}

/** Installs, then builds the project `name` with what it imports, or every project. */
export async function setUp(name) {
  await install();
  const files = { inputs: [...INSTALL_INPUTS, ...BUILD_INPUTS, ...inEachProject(".")], outputs: inEachProject("dist") };
  const args = ["run", "build", "--output-logs=errors-only", ...(name ? [`--filter=@poi/${name}...`] : [])];
  await runUnlessDone(`build-${name ?? "all"}`, files, "turbo", args);
}
