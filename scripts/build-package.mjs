// Builds the package in the working directory: types by tsc, then one bundle for each entry by esbuild.
// Bundling keeps the command's start-up short, since Node pays for every module that it resolves.
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";
import { entriesOf, readManifest, sourceOf } from "./workspace.mjs";

const manifest = readManifest(process.cwd());
const outputs = [...Object.values(manifest.bin ?? {}), ...entriesOf(manifest).map(({ output }) => output)];

rmSync("dist", { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
const typeCheck = spawnSync(process.execPath, [tsc], { stdio: "inherit" });
if (typeCheck.status !== 0) process.exit(1);

await build({
  entryPoints: outputs.map(sourceOf),
  outdir: "dist",
  bundle: true,
  splitting: true,
  packages: "external",
  format: "esm",
  platform: "neutral",
  target: "es2023",
  logLevel: "warning",
});
