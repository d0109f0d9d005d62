import { extname } from "node:path";
import type { Verification } from "@poi/bounds";
import { type PlanFile, type PlanFormat, checkPlanFits, writePlan } from "@poi/io";
import type { Progress } from "@poi/ptas";
import { UsageError, systemCause } from "./failure.js";
import type { OutputFlags } from "./flags.js";
import { writeReport } from "./report.js";
import { safe } from "./terminal.js";
import { checkWritable, writeWhole } from "./write-whole.js";

/** What a command has to show. The functions are called only if their result is wanted. */
export interface Outcome {
  readonly plan: PlanFile;
  readonly summary: () => string[];
  /** What `--json` prints, if not the plan. */
  readonly json?: object;
  /** The rest is for `--report`. */
  readonly title?: string;
  readonly baselines?: () => { readonly label: string; readonly loads: ArrayLike<number> }[];
  readonly history?: readonly Progress[];
  readonly verification?: Verification;
}

const FORMATS: readonly PlanFormat[] = ["csv", "tsv", "json", "xlsx"];

const formatNamedBy = (path: string): PlanFormat | undefined =>
  FORMATS.find((name) => `.${name}` === extname(path).toLowerCase());

function formatOf(path: string): PlanFormat {
  const format = formatNamedBy(path);
  if (format) return format;
  throw new UsageError(`--output ${path} must end in .csv, .tsv, .json or .xlsx, which picks the format`);
}

/** Refuses, before any long work, outputs that could not be written. */
export function checkOutputs({ output, report }: OutputFlags, jobs: number): void {
  if (output !== undefined) {
    checkPlanFits(jobs, formatOf(output));
    checkWritable(output);
  }
  if (report === undefined) return;
  // A slip such as `--report jobs.csv` must not cost the user a table.
  if (formatNamedBy(report))
    throw new UsageError(`--report ${report} is a web page; give it a name that ends in .html`);
  checkWritable(report);
}

/** Writes to standard output at the reader's pace. A reader that leaves early, as `head` does, is no failure. */
export async function printChunks(chunks: Iterable<string> | AsyncIterable<Uint8Array>): Promise<void> {
  for await (const chunk of chunks) {
    const error = await new Promise<Error | null | undefined>((resolve) => process.stdout.write(chunk, resolve));
    if (!error) continue;
    if ("code" in error && (error.code === "EPIPE" || error.code === "ERR_STREAM_DESTROYED")) return;
    throw new Error(`cannot write to standard output: ${systemCause(error) ?? error.message}`);
  }
}

export const print = (lines: readonly string[]): Promise<void> => printChunks([`${lines.join("\n")}\n`]);

/** Writes the files first, so that a closed pipe cannot cost the user a plan. */
export async function deliver(outcome: Outcome, { json, output, report }: OutputFlags): Promise<void> {
  if (output !== undefined) await writeWhole(output, writePlan(outcome.plan, formatOf(output)));
  if (report !== undefined) await writeReport(report, outcome);
  if (json) {
    await (outcome.json
      ? print([JSON.stringify(outcome.json, null, 2)])
      : printChunks(writePlan(outcome.plan, "json")));
    return;
  }
  const written = [output, report].filter((path) => path !== undefined).map((path) => `Wrote ${safe(path)}.`);
  await print([...outcome.summary(), ...(written.length > 0 ? ["", ...written] : [])]);
}
