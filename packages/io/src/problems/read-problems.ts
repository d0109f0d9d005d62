// The stages from files to problems: the jobs, then their rates or history, then their machines, then their system.
import { FileError, inFile, quoted } from "../file-error.js";
import type { Source } from "../options.js";
import type { SavedPlan } from "../plans/plan-file.js";
import { readSavedPlan } from "../plans/read-plan.js";
import { unitNotes } from "./amounts.js";
import { forSystem, systemNotes } from "./for-system.js";
import { withFreshRates } from "./fresh-rates.js";
import { draftsOfPlan } from "./from-plan.js";
import { draftsOfTable } from "./from-table.js";
import { onMachines } from "./on-machines.js";
import type { Drafts, ProblemFiles, ProblemOptions, StatedProblem, StatedProblems } from "./problem.js";
import { readCluster } from "./read-cluster.js";
import { wantedRules } from "./rules.js";
import { sniffColumns, sniffPlan } from "./sniff.js";
import { withHistory } from "./with-history.js";

/** The options that say how to read a table of jobs, and mean nothing to a saved plan. */
const LAYOUT = ["sheet", "delimiter", "headerRow", "jobColumn", "rateColumn", "machineColumn"] as const;

const hasOtherLoads = ({ rates, history }: ProblemFiles): boolean => (rates ?? history) !== undefined;

function ofPlan(saved: SavedPlan, files: ProblemFiles, options: ProblemOptions): Drafts {
  const stray = LAYOUT.find(
    (option) => options[option] !== undefined && (!hasOtherLoads(files) || option === "machineColumn"),
  );
  if (stray && saved.formatVersion === 2) {
    const words = stray.replace(/[A-Z]/, " $&").toLowerCase();
    throw new FileError(`a ${words} is given, but this is a saved plan and not a table`);
  }
  return draftsOfPlan(saved, hasOtherLoads(files) ? { ...options, scale: 1 } : options);
}

async function readDrafts(jobs: Source | SavedPlan, files: ProblemFiles, options: ProblemOptions): Promise<Drafts> {
  if ("formatVersion" in jobs) return ofPlan(jobs, files, options);
  const { isPlan, chunks } = await sniffPlan(jobs);
  if (isPlan) return ofPlan(await readSavedPlan(chunks, options), files, options);
  const { rateColumn } = options;
  // The column is that of the other file. If this one has it too, it must not become a part of the names.
  const table = hasOtherLoads(files) && rateColumn !== undefined ? await sniffColumns(chunks, options) : undefined;
  const ownColumn = rateColumn !== undefined && table?.has(rateColumn) ? rateColumn : undefined;
  return draftsOfTable(table?.chunks ?? chunks, {
    ...options,
    // With a cluster there is no room for machines counted from 0, so numbers are names. Rows are kept for messages.
    ...(files.cluster && { machines: 0, keep: [] }),
    ...(hasOtherLoads(files) && { ratesOptional: true, rateColumn: ownColumn, fillMissing: undefined }),
  });
}

/** The options that describe the fresh rates or the history. Those for a table's layout go to the first file if it is one. */
function ofLoads(first: Drafts | undefined, options: ProblemOptions): ProblemOptions {
  const { encoding, decimal, scale, rateColumn, skipMissing, fillMissing } = options;
  const { sheet, delimiter, headerRow, jobColumn } = first?.columns ? ({} as ProblemOptions) : options;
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

/** Refuses what a history leaves no use for, and what needs a table of jobs if there is none. */
function checkForHistory({ jobs, rates }: ProblemFiles, options: ProblemOptions): void {
  const rival = rates ? "fresh rates" : options.deterministic && "the deterministic objective";
  if (rival) throw new FileError(`a history does not work with ${rival}`);
  if (options.skipMissing)
    throw new FileError("a history's missing samples cannot be skipped", { file: "history", option: "fillMissing" });
  const column = wantedRules(options).at(0)?.name ?? options.each ?? options.moveCost;
  if (!jobs && column !== undefined) {
    throw new FileError(`the column ${quoted(column)} needs a table of jobs beside the history`);
  }
}

async function readJobsAndLoads(files: ProblemFiles, options: ProblemOptions): Promise<Drafts> {
  const { jobs, rates, history } = files;
  if (history) checkForHistory(files, options);
  const first = jobs && (await inFile("jobs", () => readDrafts(jobs, files, options)));
  if (history) {
    const { dateOrder, timeUnit, historySheet } = options;
    const own = ofLoads(first, options);
    return inFile("history", () =>
      withHistory(first, history, { ...own, dateOrder, timeUnit, sheet: historySheet ?? own.sheet }),
    );
  }
  if (!first) throw new FileError("there is neither a table of jobs nor a history");
  return rates ? inFile("rates", () => withFreshRates(first, rates, ofLoads(first, options))) : first;
}

/**
 * Reads all that is to be solved: the jobs, their rules and groups, the machines, and where the jobs are now. Whether
 * the rules make sense together is for the solve to say.
 *
 * @throws FileError
 */
export async function readProblems(files: ProblemFiles, options: ProblemOptions = {}): Promise<StatedProblems> {
  const { units, listing, ...drafts } = await readJobsAndLoads(files, options);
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
  const placed = drafts.problems.map((draft) => onMachines(withSettings(draft, options), options, table));
  const problems = await forSystem({ problems: placed, listing }, options);
  return {
    ...drafts,
    problems,
    notes: [...drafts.notes, ...(table?.notes ?? []), ...warnings, ...systemNotes({ problems, listing })],
  };
}
