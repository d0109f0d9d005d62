import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import path from "node:path";
import GithubSlugger from "github-slugger";
import { beforeAll, describe, expect, test } from "vitest";
import { LAYERS } from "../scripts/lint/layers.mjs";
import { projectsIn, readManifest, root } from "../scripts/workspace.mjs";
import { examplesOf, runsOf, tokensOf } from "./support/markdown.js";
import { execute, scratchFolder, succeed, writeFiles } from "./support/scratch.js";

const scratch = scratchFolder();
const projects = [...projectsIn("packages"), ...projectsIn("apps")];
const pages = [root, path.join(root, "docs"), path.join(root, "examples"), ...projects.map(({ folder }) => folder)]
  .flatMap((folder) => readdirSync(folder).map((name) => path.join(folder, name)))
  .filter((file) => file.endsWith(".md") && !file.endsWith("CHANGELOG.md"));

beforeAll(() => {
  const link = (name, target) => {
    mkdirSync(path.dirname(path.join(scratch, "node_modules", name)), { recursive: true });
    symlinkSync(target, path.join(scratch, "node_modules", name), "junction");
  };
  for (const { folder, manifest } of projectsIn("packages")) link(manifest.name, folder);
  for (const name of Object.keys(readManifest(".").dependencies)) link(name, path.join(root, "node_modules", name));
});

/** A reader's folder, with the examples in it. */
function workplace(name, files = {}) {
  const folder = writeFiles(path.join(scratch, name), files);
  cpSync(path.join(root, "examples"), path.join(folder, "examples"), { recursive: true });
  return folder;
}

async function linesPrintedBy([program, ...args], folder) {
  if (program === "cat") return readFileSync(path.join(folder, args[0]), "utf8").split("\n");
  expect(program).toBe("poi");
  const bin = path.join(root, "packages/cli/dist/poi.js");
  const { status, stdout, stderr } = await execute(folder, process.execPath, [bin, ...args]);
  expect(status, `poi ${args.join(" ")}\n${stderr}`).toBe(0);
  return (stderr + stdout).split("\n");
}

function linksOf(page) {
  const inHtml = tokensOf(page, "html").flatMap(({ text }) => [...text.matchAll(/\b(?:href|src|srcset)="([^"]+)"/g)]);
  const inMarkdown = [...tokensOf(page, "link"), ...tokensOf(page, "image")];
  return [...inMarkdown.map(({ href }) => href), ...inHtml.map((match) => match[1])];
}

function leadsSomewhere(page, link) {
  const [file, anchor] = link.split("#").map(decodeURIComponent);
  const target = file ? path.resolve(path.dirname(page), file) : page;
  if (!target.startsWith(path.resolve(root)) || !existsSync(target)) return false;
  if (!anchor || !target.endsWith(".md")) return true;
  const slugger = new GithubSlugger();
  return tokensOf(target, "heading").some(({ text }) => slugger.slug(text) === anchor);
}

describe.each(pages.map((page) => [path.relative(root, page), page]))("%s", (name, page) => {
  test("has no broken relative link", () => {
    expect(linksOf(page).filter((link) => !/^[a-z]+:/.test(link) && !leadsSomewhere(page, link))).toEqual([]);
  });

  test.each(examplesOf(page).map((code, index) => [index + 1, code]))("example %i runs", async (number, code) => {
    await succeed(workplace(`${name}/${number}`, { "example.mjs": code }), process.execPath, ["example.mjs"]);
  });

  if (runsOf(page).length > 0)
    test("shows only lines that its commands print", async () => {
      const folder = workplace(`${name}/runs`);
      for (const { command, shown } of runsOf(page)) {
        const printed = await linesPrintedBy(command.split(" "), folder);
        const missing = shown.filter((line) => line.trim() !== "…" && !printed.includes(line));
        expect(missing, `${command} printed\n${printed.join("\n")}`).toEqual([]);
      }
    });
});

test("the run in the README is real", async () => {
  const { text } = tokensOf(path.join(root, "README.md"), "code").find(({ lang }) => lang === "text");
  const [command, ...lines] = text.split("\n");
  const args = command.split(" -- ")[1].split(" ");
  expect(await succeed(root, process.execPath, ["packages/cli/dist/poi.js", ...args])).toContain(lines.join("\n"));
});

test("the architecture's table lists the edges that the lint rule allows", () => {
  const [table] = tokensOf(path.join(root, "docs/architecture.md"), "table");
  const drawn = table.rows.map(([project, , values, types]) => [project.text.match(/\.\.\/([^)]+)/)[1], values, types]);
  const names = (cell) => (cell.text === "any library" ? LAYERS["packages/cli"].values : cell.text.match(/[\w-]+/g));
  expect(drawn.map(([project, values, types]) => [project, names(values) ?? [], names(types) ?? []])).toEqual(
    Object.entries(LAYERS).map(([project, { values, types = [] }]) => [project, values, types]),
  );
});
