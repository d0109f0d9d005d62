// Builds the package in the working directory: types by tsc, then one bundle for each entry by esbuild.
// Bundling keeps the command's start-up short, since Node pays for every module that it resolves.
import { spawnSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";

const { bin = {}, exports = {} } = JSON.parse(readFileSync("package.json", "utf8"));
const outputs = [...Object.values(bin), ...Object.values(exports).flatMap((entry) => entry.default ?? [])];

rmSync("dist", { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
const typeCheck = spawnSync(process.execPath, [tsc], { stdio: "inherit" });
if (typeCheck.status !== 0) process.exit(1);

await build({
  entryPoints: outputs.map((output) => output.replace(/^\.\/dist\/(.*)\.js$/, "src/$1.ts")),
  outdir: "dist",
  bundle: true,
  splitting: true,
  packages: "external",
  format: "esm",
  platform: "neutral",
  target: "es2023",
  logLevel: "warning",
});
