#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { isMainThread } from "node:worker_threads";
import { Command } from "commander";
import { addCompareCommand } from "./commands/compare.js";
import { addEvaluateCommand } from "./commands/evaluate.js";
import { addRatesCommand } from "./commands/rates.js";
import { addRebalanceCommand } from "./commands/rebalance.js";
import { addSizeCommand } from "./commands/size.js";
import { addSolveCommand } from "./commands/solve.js";
import { addVerifyCommand } from "./commands/verify.js";
import { reportFailure } from "./failure.js";
import { addExamples } from "./flags.js";
import { settle } from "./settle.js";
import { safeLines } from "./terminal.js";

async function main(): Promise<void> {
  const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8")) as {
    version: string;
  };

  const program = new Command("poi")
    .description("Balance jobs with random load across machines, and prove how close the plan is to the best.")
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(safeLines(text.replace(/^error:/, "poi:"))) });

  addSolveCommand(program);
  addEvaluateCommand(program);
  addVerifyCommand(program);
  addRatesCommand(program);
  addRebalanceCommand(program);
  addSizeCommand(program);
  addCompareCommand(program);

  addExamples(program, [
    "poi solve jobs.csv --machines 8 --output plan.json",
    "poi verify plan.json jobs.csv",
    "poi evaluate current.csv --capacity 500",
    "poi solve --help",
  ]);

  // A failed write also reaches its callback, where `printChunks` deals with it; unheard, the event would crash Node.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);

  await program.parseAsync().catch(reportFailure);
  await settle();
}

if (isMainThread) await main();
else await (await import("./run/thread.js")).serve();
