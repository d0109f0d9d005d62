import { cpSync, readFileSync } from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { packTarballs } from "../scripts/tarballs.mjs";
import { entriesOf, projectsIn, readManifest, root } from "../scripts/workspace.mjs";
import { testInstalledCommand } from "./support/installed-command.js";
import { examplesOf } from "./support/markdown.js";
import { INSTALLING, scratchFolder, succeed, tool, writeFiles } from "./support/scratch.js";

const scratch = scratchFolder();
const packages = projectsIn("packages");
const libraries = packages.filter(({ manifest }) => manifest.exports);
let tarballs;

beforeAll(() => {
  tarballs = packTarballs(path.join(scratch, "release"));
}, INSTALLING);

/** Compiles a project that uses `files`, checking the installed declarations too, but not TypeScript's own. */
function compile(project, files) {
  const checks = { strict: true, skipLibCheck: false, skipDefaultLibCheck: true };
  const compilerOptions = { module: "NodeNext", target: "ES2023", types: [], ...checks };
  writeFiles(project, { ...files, "tsconfig.json": { compilerOptions, files: Object.keys(files) } });
  return succeed(project, tool("tsc"), []);
}

describe.each(packages)("the tarball of $name", ({ manifest }) => {
  test("holds the licence, the README and the build, and no sources or tests", async () => {
    const files = (await succeed(scratch, "tar", ["-tzf", tarballs[manifest.name]])).trim().split("\n");
    expect(files).toEqual(expect.arrayContaining(["package/LICENSE", "package/README.md"]));
    expect(files.filter((file) => file.startsWith("package/dist/"))).not.toEqual([]);
    expect(files.filter((file) => /^package\/(src|test)\//.test(file))).toEqual([]);
  });

  test("passes publint and attw", async () => {
    await succeed(scratch, tool("publint"), ["run", tarballs[manifest.name], "--strict"]);
    await succeed(scratch, tool("attw"), [tarballs[manifest.name], "--profile", "esm-only", "--no-definitely-typed"]);
  });
});

describe("installed together", () => {
  const project = path.join(scratch, "together");

  beforeAll(async () => {
    writeFiles(project, { "package.json": { private: true } });
    await succeed(project, "npm", ["install", "--no-audit", ...Object.values(tarballs)]);
  }, INSTALLING);

  test("no @poi package comes from the registry, where the scope is another project's", () => {
    const installed = Object.entries(JSON.parse(readFileSync(path.join(project, "package-lock.json"))).packages);
    const sources = installed.filter(([folder]) => /@poi\/[^/]+$/.test(folder)).map(([, { resolved }]) => resolved);
    expect(sources).toEqual(packages.map(() => expect.stringMatching(/^file:/)));
  });

  testInstalledCommand(project);
});

test("@poi/prob works alone from a TypeScript project", { timeout: INSTALLING }, async () => {
  const project = writeFiles(path.join(scratch, "typescript"), { "package.json": { private: true, type: "module" } });
  await succeed(project, "npm", ["install", "--no-audit", "--offline", tarballs["@poi/prob"]]);
  await compile(project, {
    "main.ts": `import { expectedMax } from "@poi/prob";
      const value: number = expectedMax([31, 26, 25, 23]);
      console.log(value);
      // @ts-expect-error The types are real: they refuse this.
      export const misuse = () => expectedMax(true);`,
  });
  expect(Number(await succeed(project, process.execPath, ["main.js"]))).toBeCloseTo(32.88761, 4);
});

describe.each(libraries)("$name, with only what it declares", ({ name, folder, manifest }) => {
  const project = path.join(scratch, name);
  const specifiers = entriesOf(manifest).map(({ specifier }) => specifier);

  /** Without hoisting, a package can reach only its own dependencies and the project's. */
  function install(names) {
    const overrides = Object.fromEntries(Object.entries(tarballs).map(([name, file]) => [name, `file:${file}`]));
    const { dependencies, peerDependencies } = readManifest(".");
    const versions = { ...dependencies, ...peerDependencies, ...overrides };
    writeFiles(project, {
      "package.json": { type: "module", dependencies: Object.fromEntries(names.map((name) => [name, versions[name]])) },
      "pnpm-workspace.yaml": { hoist: false, overrides },
    });
    return succeed(project, tool("pnpm"), ["install", "--no-frozen-lockfile", "--prefer-offline"]);
  }

  beforeAll(() => install([manifest.name]), INSTALLING);

  test("has entries that compile and load", async () => {
    const imports = specifiers.map((specifier, index) => `export * as entry${index} from "${specifier}";`);
    await compile(project, { "entries.ts": imports.join("\n") });
    await succeed(project, process.execPath, ["entries.js"]);
  });

  test("runs the examples of its README", { timeout: INSTALLING }, async () => {
    const examples = examplesOf(path.join(folder, "README.md"));
    expect(examples).not.toEqual([]);
    // An example may use other packages beside this one, which its reader would install too.
    const code = examples.join("\n");
    const imported = [...code.matchAll(/ from "(?!node:)((?:@[^/"]+\/)?[^/"]+)/g)].map((match) => match[1]);
    const names = new Set([manifest.name, ...imported, ...(code.includes("glpk") ? ["glpk.js"] : [])]);
    if (names.size > 1) await install([...names]);
    cpSync(path.join(root, "examples"), path.join(project, "examples"), { recursive: true });
    for (const example of examples) {
      await succeed(writeFiles(project, { "example.js": example }), process.execPath, ["example.js"]);
    }
  });
});
