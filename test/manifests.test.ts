// A git URL installs the root package alone, so the root must declare what the bundled packages do.
import { expect, test } from "vitest";
import { projectsIn, readManifest } from "../scripts/workspace.mjs";

const root = readManifest(".");

test.each(["dependencies", "peerDependencies", "peerDependenciesMeta"])("the root's %s are the packages'", (field) => {
  const lines = (manifest) =>
    Object.entries(manifest[field] ?? {})
      .filter(([name]) => !name.startsWith("@poi/"))
      .map(([name, value]) => `${name} ${JSON.stringify(value)}`);
  const declared = new Set(projectsIn("packages").flatMap(({ manifest }) => lines(manifest)));
  expect(lines(root).sort()).toEqual([...declared].sort());
});

test("the root has the command's version", () => {
  expect(root.version).toBe(readManifest("packages/cli").version);
});
