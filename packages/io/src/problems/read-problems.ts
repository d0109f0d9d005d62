// The stages from files to problems: the jobs, then their rates, then their machines, then their system.
import { FileError, inFile } from "../file-error.js";
import type { SavedPlan } from "../plans/plan-file.js";
import { readSavedPlan } from "../plans/read-plan.js";
import { unitNotes } from "./amounts.js";
import { forSystem } from "./for-system.js";
import { withFreshRates } from "./fresh-rates.js";
import { draftsOfPlan } from "./from-plan.js";
import { draftsOfTable } from "./from-table.js";
import { onMachines } from "./on-machines.js";
import type { Drafts, ProblemFiles, ProblemOptions, StatedProblem, StatedProblems } from "./problem.js";
import { readCluster } from "./read-cluster.js";
import { sniffPlan } from "./sniff.js";

/** The options that say how to read a table of jobs, and mean nothing to a saved plan. */
const LAYOUT = ["sheet", "delimiter", "headerRow", "jobColumn", "rateColumn", "machineColumn"] as const;

function ofPlan(saved: SavedPlan, files: ProblemFiles, options: ProblemOptions): Drafts {
  const stray = LAYOUT.find((option) => options[option] !== undefined && (!files.rates || option === "machineColumn"));
  if (stray && saved.formatVersion === 2) {
    const words = stray.replace(/[A-Z]/, " $&").toLowerCase();
    throw new FileError(`a ${words} is given, but this is a saved plan and not a table`);
  }
  return draftsOfPlan(saved, files.rates ? { ...options, scale: 1 } : options);
}

async function readDrafts(files: ProblemFiles, options: ProblemOptions): Promise<Drafts> {
  if ("formatVersion" in files.jobs) return ofPlan(files.jobs, files, options);
  const { isPlan, chunks } = await sniffPlan(files.jobs);
  if (isPlan) return ofPlan(await readSavedPlan(chunks, options), files, options);
  return draftsOfTable(chunks, {
    ...options,
    // With a cluster there is no room for machines counted from 0, so numbers are names. Rows are kept for messages.
    ...(files.cluster && { machines: 0, keep: [] }),
    ...(files.rates && { ratesOptional: true, rateColumn: undefined, fillMissing: undefined }),
  });
}

/** The options that describe the file of fresh rates. Those for a table's layout go to the first file if it is one. */
function ofRates({ columns }: Drafts, options: ProblemOptions): ProblemOptions {
  const { encoding, decimal, scale, rateColumn, skipMissing, fillMissing } = options;
  const { sheet, delimiter, headerRow, jobColumn } = columns ? ({} as ProblemOptions) : options;
  return { encoding, decimal, scale, rateColumn, skipMissing, fillMissing, sheet, delimiter, headerRow, jobColumn };
}

function withSettings(draft: StatedProblem, { slots, copies, deterministic }: ProblemOptions): StatedProblem {
  return {
    ...draft,
    // Only version 2 can say what moves cost.
    rules: draft.rules ?? (draft.moveCosts && []),
    slots: slots ?? draft.slots,
    copies: copies ?? draft.copies,
    objective: deterministic ? "deterministic" : draft.objective,
  };
}

async function readJobsAndRates(files: ProblemFiles, options: ProblemOptions): Promise<Drafts> {
  const { rates } = files;
  const first = await inFile("jobs", () => readDrafts(files, options));
  const drafts = rates ? await inFile("rates", () => withFreshRates(first, rates, ofRates(first, options))) : first;
  return { ...drafts, problems: drafts.problems.map((draft) => withSettings(draft, options)) };
}

/**
 * Reads all that is to be solved: the jobs, their rules and groups, the machines, and where the jobs are now. Whether
 * the rules make sense together is for the solve to say.
 *
 * @throws FileError
 */
export async function readProblems(files: ProblemFiles, options: ProblemOptions = {}): Promise<StatedProblems> {
  const { units, listing, ...drafts } = await readJobsAndRates(files, options);
  const { cluster } = files;
  const { encoding, decimal, clusterSheet: sheet } = options;
  const rules = drafts.problems.flatMap((problem) => problem.rules ?? []);
  const limits = [
    ...new Set(rules.flatMap((rule) => (rule.kind === "limit" && typeof rule.ceilings !== "number" ? rule.name : []))),
  ];
  const table = cluster && (await inFile("cluster", () => readCluster(cluster, { encoding, decimal, sheet, limits })));
  const warnings = [...(table?.ceilings ?? [])].flatMap(([name, { unit }]) =>
    units?.has(name) ? unitNotes(name, units.get(name), unit) : [],
  );
  const problems = drafts.problems.map((draft) => onMachines(draft, options, table));
  return {
    ...drafts,
    problems: await forSystem({ problems, listing }, options),
    notes: [...drafts.notes, ...(table?.notes ?? []), ...warnings],
  };
}
