import { ESLint, Linter } from "eslint";
import tseslint from "typescript-eslint";
import { expect, test } from "vitest";
import { packageEdges } from "../scripts/lint/package-edges.mjs";

const config = {
  files: ["**/*.ts"],
  languageOptions: { parser: tseslint.parser },
  plugins: { poi: { rules: { edges: packageEdges } } },
  rules: { "poi/edges": "error" },
};
const faults = (project, code) =>
  new Linter().verify(code, [config], `${process.cwd()}/${project}/src/file.ts`).map((fault) => fault.messageId);

test.each([
  ["packages/prob", `import { solve } from "@poi/ptas";`, "edge"],
  ["packages/bounds", `export * from "@poi/solver-adapters";`, "edge"],
  ["packages/bounds", `await import("@poi/solver-adapters/highs");`, "edge"],
  ["packages/bounds", `type Model = import("@poi/solver-adapters").Model;`, "edge"],
  ["apps/web", `import "@poi/cli";`, "edge"],
  ["packages/io", `import { verify } from "@poi/bounds";`, "typesOnly"],
  ["packages/io", `import { type Plan } from "@poi/bounds";`, "typesOnly"],
  ["packages/ptas", `import "@poi/prob/dist/index.js";`, "privateFile"],
  ["packages/ptas", `import "../../prob/src/index.js";`, "privateFile"],
  ["packages/io", `import "fs";`, "nodeApi"],
  ["packages/io", `const name = up ? "zod" : "node:zlib"; await import(name);`, "nodeApi"],
  ["packages/io", "await import(`node:${name}`);", "computed"],
  ["packages/prob", `import "zod";`, "undeclared"],
  ["packages/new", `import "./other.js";`, "unknownProject"],
])("%s may not say %s", (project, code, fault) => {
  expect(faults(project, code)).toEqual([fault]);
});

test.each([
  ["packages/io", `import type { Plan } from "@poi/bounds";`],
  ["packages/ptas", `await import("@poi/solver-adapters/highs");`],
  ["packages/solver-adapters", `await import("glpk.js/node");`],
  ["packages/cli", `import "node:fs";`],
])("%s may say %s", (project, code) => {
  expect(faults(project, code)).toEqual([]);
});

test("the repository's lint holds sources to the edges, and keeps Node's globals out of the libraries", async () => {
  const eslint = new ESLint();
  const library = await eslint.calculateConfigForFile("packages/io/src/index.ts");
  const command = await eslint.calculateConfigForFile("packages/cli/src/poi.ts");
  expect(library.rules["poi/package-edges"][0]).toBe(2);
  expect(command.rules["poi/package-edges"][0]).toBe(2);
  expect(library.rules["no-restricted-globals"][0]).toBe(2);
  expect(command.rules["no-restricted-globals"]).toBeUndefined();
});
