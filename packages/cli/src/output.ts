import { extname } from "node:path";
import { type PlanFormat, type StatedProblem, checkPlanFits, savedPlanOf, writePlan } from "@poi/io";
import { UsageError } from "./failure.js";
import type { OutputFlags } from "./flags.js";
import type { Outcome } from "./outcome.js";
import { writeReport } from "./report.js";
import { safe } from "./terminal.js";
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
  { output, report }: OutputFlags,
  problems: readonly Pick<StatedProblem, "names" | "machineNames" | "rules">[],
): void {
  if (output !== undefined) {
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
export async function deliver(outcome: Outcome, { json, output, report }: OutputFlags): Promise<void> {
  const plans = outcome.answers.map(({ plan }) => plan);
  const saved = savedPlanOf(plans, outcome.each);
  if (output !== undefined) await writeWhole(output, writePlan(saved, formatOf(output)));
  if (report !== undefined) await writeReport(report, outcome);
  if (json) {
    await (outcome.json ? print([JSON.stringify(outcome.json, null, 2)]) : printChunks(writePlan(saved, "json")));
    return;
  }
  const paths = [output, report].filter((path) => path !== undefined);
  const written = paths.map((path) => `Wrote ${safe(path)}.`);
  const lines = [...outcome.summary(), ...(written.length > 0 ? ["", ...written] : [])];
  // A file that went to standard output has it to itself.
  await writeToStream(paths.some(isStandardOutput) ? process.stderr : process.stdout, [`${lines.join("\n")}\n`]);
}
