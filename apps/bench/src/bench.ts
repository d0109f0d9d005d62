import { readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { duration, replaceBetweenMarkers } from "./markdown.js";
import { experts } from "./sections/experts.js";
import { command } from "./sections/command.js";
import { growth } from "./sections/growth.js";
import { history } from "./sections/history.js";
import { peers } from "./sections/peers.js";
import { planning } from "./sections/planning.js";
import { rules } from "./sections/rules.js";
import { greedy, scale } from "./sections/targets.js";

const SECTIONS: Record<string, (seed: number) => string | Promise<string>> = {
  peers,
  rules,
  greedy,
  command,
  scale,
  growth,
  planning,
  experts,
  history,
};
const DOCS = fileURLToPath(new URL("../../../docs/", import.meta.url));
const USAGE = `Usage: npm run bench -- [${Object.keys(SECTIONS).join("|")}]... [--seed N] [--write]

Runs the named sections, or all. --write puts their tables between their markers in docs/.`;

function readArguments(): { names: string[]; seed: number; write: boolean } {
  try {
    const { values, positionals } = parseArgs({
      options: { seed: { type: "string", default: "1" }, write: { type: "boolean" }, help: { type: "boolean" } },
      allowPositionals: true,
    });
    if (values.help) {
      console.log(USAGE);
      process.exit(0);
    }
    const unknown = positionals.find((name) => !Object.hasOwn(SECTIONS, name));
    if (unknown !== undefined) throw new Error(`There is no section "${unknown}"`);
    if (!/^\d{1,9}$/.test(values.seed)) throw new Error("--seed takes a whole number of up to 9 digits");
    const names = positionals.length > 0 ? positionals : Object.keys(SECTIONS);
    return { names, seed: Number(values.seed), write: values.write ?? false };
  } catch (error) {
    console.error(`${(error as Error).message}\n\n${USAGE}`);
    process.exit(2);
  }
}

function writeSection(name: string, content: string): void {
  const pages = readdirSync(DOCS).flatMap((file) => (file.endsWith(".md") ? DOCS + file : []));
  const page = pages.find((path) => readFileSync(path, "utf8").includes(`<!-- bench:${name} -->`));
  if (page === undefined) throw new Error(`No page in docs/ has a place for the section "${name}"`);
  writeFileSync(`${page}.new`, replaceBetweenMarkers(readFileSync(page, "utf8"), name, content));
  renameSync(`${page}.new`, page);
}

const { names, seed, write } = readArguments();
const machine = `Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0].model.trim()}`;
for (const name of names) {
  console.error(`Measuring ${name}…`);
  const started = performance.now();
  const tables = await SECTIONS[name](seed);
  const took = duration((performance.now() - started) / 1000);
  const content = `${tables}\n\nFrom \`npm run bench -- ${name} --seed ${seed}\`, in ${took}, on ${machine}.`;
  console.log(`## ${name}\n\n${content}\n`);
  if (write) writeSection(name, content);
}
