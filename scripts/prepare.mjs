// npm installs a git URL as the root package alone, and knows nothing of the workspace. So the root's `prepare`
// bundles the command from the packages' sources; what they take from the registry is in the root's dependencies.
import { rmSync } from "node:fs";
import path from "node:path";
import { entriesOf, projectsIn, readManifest, root, sourceOf } from "./workspace.mjs";

// pnpm runs `prepare` too, as it installs the workspace, which has no use for the bundle.
if (/pnpm[^/\\]*$/.test(process.env.npm_execpath ?? "")) process.exit(0);

const { build } = await import("esbuild");
const alias = projectsIn("packages").flatMap(({ folder, manifest }) =>
  entriesOf(manifest).map(({ specifier, output }) => [specifier, path.join(folder, sourceOf(output))]),
);

rmSync(path.join(root, "dist"), { recursive: true, force: true });
await build({
  entryPoints: [path.join(root, "packages/cli", sourceOf(readManifest("packages/cli").bin.poi))],
  outdir: path.join(root, "dist"),
  alias: Object.fromEntries(alias),
  bundle: true,
  splitting: true,
  packages: "external",
  format: "esm",
  platform: "neutral",
  target: "es2023",
  logLevel: "warning",
});
