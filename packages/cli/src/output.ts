import { existsSync } from "node:fs";
import { extname } from "node:path";
import { type PlanFormat, type StatedProblem, checkPlanFits, savedPlanOf, writePlan } from "@poi/io";
import { UsageError } from "./failure.js";
import type { OutputFlags } from "./flags.js";
import type { Outcome } from "./outcome.js";
import { writeReport } from "./report.js";
import { systemText, warnIfUncertified } from "./system-file.js";
import { safe, warn } from "./terminal.js";
import { checkWritable, isStandardOutput, writeToStream, writeWhole } from "./write-whole.js";

const FORMATS: readonly PlanFormat[] = ["csv", "tsv", "json", "xlsx"];

const formatNamedBy = (path: string): PlanFormat | undefined =>
  FORMATS.find((name) => `.${name}` === extname(path).toLowerCase());

function formatOf(path: string): PlanFormat {
  const format = formatNamedBy(path);
  if (format) return format;
  throw new UsageError(`--output ${path} must end in .csv, .tsv, .json or .xlsx, which picks the format`);
}

/** Refuses, before any long work, outputs that could not be written. */
export function checkOutputs(
  { json, output, report, format: system }: OutputFlags,
  problems: readonly Pick<StatedProblem, "names" | "machineNames" | "rules">[],
): void {
  if (system && json && output === undefined)
    throw new UsageError("--format and --json cannot both print; give --output for the file of --format");
  if (system && output !== undefined) {
    if ((formatNamedBy(output) ?? "json") !== "json")
      throw new UsageError(`--format ${system} writes no table, but --output ${output} is named as one`);
    checkWritable(output);
  } else if (output !== undefined) {
    const format = formatOf(output);
    const rows = problems.reduce((sum, { names }) => sum + names.length, 0);
    for (const jobs of [rows, ...problems]) checkPlanFits(jobs, format);
    checkWritable(output);
  }
  if (report === undefined) return;
  // A slip such as `--report jobs.csv` must not cost the user a table.
  if (formatNamedBy(report))
    throw new UsageError(`--report ${report} is a web page; give it a name that ends in .html`);
  checkWritable(report);
}

export const printChunks = (chunks: Iterable<string> | AsyncIterable<Uint8Array>): Promise<void> =>
  writeToStream(process.stdout, chunks);

export const print = (lines: readonly string[]): Promise<void> => printChunks([`${lines.join("\n")}\n`]);

/** Writes the files first, so that a closed pipe cannot cost the user a plan. */
export async function deliver(outcome: Outcome, { json, output, report, format }: OutputFlags): Promise<void> {
  const plans = outcome.answers.map(({ plan }) => plan);
  const saved = savedPlanOf(plans, outcome.each);
  const text = format && (await systemText(saved, format));
  const planPath = format && text === undefined ? undefined : output;
  if (planPath !== undefined) await writeWhole(planPath, text ?? writePlan(saved, formatOf(planPath)));
  else if (output !== undefined && existsSync(output)) warn(`Warning: ${output} is left as an earlier run wrote it.`);
  const printsFile = format !== undefined && output === undefined;
  const ruleCosts = report !== undefined || !(json ?? printsFile) ? await outcome.ruleCosts?.() : undefined;
  if (report !== undefined) await writeReport(report, outcome, ruleCosts);
  if (printsFile) {
    warnIfUncertified(saved);
    if (text !== undefined) await printChunks([text]);
    return;
  }
  if (json) {
    await (outcome.json ? print([JSON.stringify(outcome.json, null, 2)]) : printChunks(writePlan(saved, "json")));
    return;
  }
  const paths = [planPath, report].filter((path) => path !== undefined);
  const written = paths.map((path) => `Wrote ${safe(path)}.`);
  const lines = [...(await outcome.summary(ruleCosts)), ...(written.length > 0 ? ["", ...written] : [])];
  // A file that went to standard output has it to itself.
  await writeToStream(paths.some(isStandardOutput) ? process.stderr : process.stdout, [`${lines.join("\n")}\n`]);
}
