// What the workspace holds, and how its tools are run. Set-up imports this file, so it uses only Node's own modules.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

export const readManifest = (folder) => JSON.parse(readFileSync(path.resolve(root, folder, "package.json"), "utf8"));

/** The projects under `parent`, which is "packages" or "apps". */
export function projectsIn(parent) {
  return readdirSync(path.join(root, parent))
    .map((name) => ({ name, folder: path.join(root, parent, name) }))
    .filter(({ folder }) => existsSync(path.join(folder, "package.json")))
    .map((project) => ({ ...project, manifest: readManifest(project.folder) }));
}

/** The modules that a package exports, each with the specifier that imports it. */
export function entriesOf({ name, exports = {} }) {
  return Object.entries(exports)
    .filter(([, entry]) => entry.default)
    .map(([subpath, entry]) => ({ specifier: name + subpath.slice(1), types: entry.types, output: entry.default }));
}

export const sourceOf = (output) => output.replace(/^\.\/dist\/(.*)\.js$/, "./src/$1.ts");

/** The environment for a tool: this one, less what `npm run` added, with the workspace's own tools first. */
export function toolEnvironment() {
  const addedByNpm = /^npm_(config_(loglevel|local_prefix|user_agent)$|lifecycle_|package_)|^PATH$/i;
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !addedByNpm.test(name))),
    PATH: [path.join(root, "node_modules", ".bin"), process.env.PATH].join(path.delimiter),
    TURBO_TELEMETRY_DISABLED: "1",
  };
}

/** Runs a tool to its end, and ends this process too if it fails. The tool never reads standard input. */
export function run(tool, args, { cwd = root, stdout = 1 } = {}) {
  const options = { cwd, env: toolEnvironment(), stdio: ["ignore", stdout, 2], shell: process.platform === "win32" };
  const { status, error } = spawnSync(tool, args, options);
  if (status === 0) return;
  console.error(`Failed: ${tool} ${args.join(" ")}${error ? ` (${error.message})` : ""}`);
  process.exit(1);
}
