import path from "node:path";
import { projectsIn, run } from "./workspace.mjs";

/** Packs each built package into `destination`; pnpm adds the licence and turns `workspace:` into versions. */
export function packTarballs(destination) {
  const tarballs = {};
  for (const { name, folder, manifest } of projectsIn("packages")) {
    tarballs[manifest.name] = path.join(destination, `poi-${name}-${manifest.version}.tgz`);
    run("pnpm", ["pack", "--out", tarballs[manifest.name]], { cwd: folder, stdout: "ignore" });
  }
  return tarballs;
}
