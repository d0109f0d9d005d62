// From a table's rows to its jobs: summaries go, rows of one job merge, and missing rates are dealt with.
import type { ColumnChoice } from "../columns/choose.js";
import { FileError, quoted } from "../file-error.js";
import { LeftOut } from "../left-out.js";
import { MOST_JOBS, tooManyJobs, withCommas } from "../limits.js";
import type { ReadOptions } from "../options.js";
import type { Table } from "../table/open-table.js";
import { fillMissing } from "../values/fill.js";
import { nameless } from "../values/names.js";
import { type Entries, gather, missingRate, without } from "./entries.js";
import { type Repeat, keysOf, merged } from "./merge.js";
import { firstRepeat } from "./repeats.js";
import { withoutSummaries } from "./summaries.js";
import { sumsInOtherColumn } from "./totals.js";

/** The jobs, or why this way to name them does not tell the rows apart. */
export type Reading = { readonly jobs: Entries } | { readonly clash: FileError };

function withoutMissing(entries: Entries, notes: string[]): Entries {
  const skipped = new LeftOut("row with no rate", "rows with no rate");
  entries.rates.forEach((rate, place) => Number.isNaN(rate) && skipped.add(entries.rows[place]));
  notes.push(...skipped.notes);
  return skipped.notes.length === 0 ? entries : without(entries, (place) => Number.isNaN(entries.rates[place]));
}

function withEveryRate(entries: Entries, options: ReadOptions, notes: string[]): Entries {
  if (options.ratesOptional || !entries.rates.includes(NaN)) return entries;
  const missing = entries.rates.findIndex(Number.isNaN);
  if (options.fillMissing === undefined) throw missingRate(entries.names[missing], entries.rows[missing]);
  notes.push(...fillMissing(entries.rates, options.fillMissing));
  return entries;
}

function clashIn(entries: Entries, keys: readonly string[], option: string | undefined): FileError | undefined {
  const { names, rows } = entries;
  const blank = names.indexOf("");
  if (blank >= 0) return nameless(rows[blank]);
  const repeat = firstRepeat(keys);
  if (!repeat) return undefined;
  const [earlier, later] = repeat;
  const form = names[earlier] === names[later] ? "" : ", in another Unicode form";
  return new FileError(`the job name ${quoted(names[earlier])} is repeated from row ${rows[earlier]}${form}`, {
    row: rows[later],
    option,
  });
}

/** Whether rows of one name are still told apart, by their times or their copies' numbers. */
function clashAmongRepeats(entries: Entries, option: string | undefined): FileError | undefined {
  const { repeats } = entries;
  return (
    repeats &&
    clashIn(
      entries,
      keysOf(entries).map((key, place) => `${repeats[place]}\0${key}`),
      option,
    )
  );
}

function mergeNote(kind: Repeat, rows: Entries, jobs: Entries): string {
  const [from, to] = [rows, jobs].map(({ names }) => withCommas(names.length));
  return `Took ${from} rows as the ${kind} of ${to} ${to === "1" ? "job" : "jobs"}${{ samples: ", each at its mean", parts: ", which add up", copies: "" }[kind]}.`;
}

/** Reads the jobs under one of the choice's namings. Rows of one name merge only under the last. */
export async function readUnder(
  naming: readonly number[],
  table: Table,
  choice: ColumnChoice,
  options: ReadOptions,
): Promise<Reading> {
  const { notes } = table;
  const { entries, hasUnits } = await gather(table, choice, naming, options);
  const repeat = table.addsUp ? "parts" : choice.repeats?.kind;
  // A report whose rows add up has no summaries among them, and a test may well be called `total`.
  const maySummarise = naming.length > 0 && !table.addsUp;
  const sumsElsewhere = (row: number): boolean => sumsInOtherColumn(table, row, choice.rate);
  let doubts: readonly string[] = [];
  const plainOf = (all: Entries): Entries => {
    if (!maySummarise) return all;
    const sifted = withoutSummaries(all, { areJoined: naming.length > 1, hasUnits, sumsElsewhere });
    notes.push(...sifted.notes);
    doubts = sifted.doubts;
    return sifted.jobs;
  };
  let jobs = plainOf(entries);
  if (options.skipMissing && options.fillMissing === undefined && !options.ratesOptional)
    jobs = withoutMissing(jobs, notes);

  const option = table.labels.length > naming.length + (choice.machine === undefined ? 1 : 2) ? "jobColumn" : undefined;
  const clash = naming.length === 0 ? undefined : clashIn(jobs, keysOf(jobs), option);
  if (clash) {
    if (!repeat || naming !== choice.namings.at(-1) || jobs.names.includes("")) return { clash };
    const lasting = repeat === "parts" ? undefined : clashAmongRepeats(jobs, option);
    if (lasting) return { clash: lasting };
    const whole = merged(jobs, repeat);
    notes.push(mergeNote(repeat, jobs, whole));
    jobs = whole;
  }
  // A series may itself be the total of the others.
  if (repeat === "samples") jobs = plainOf({ ...jobs, repeats: undefined });
  if (jobs.names.length > MOST_JOBS) throw tooManyJobs();
  notes.push(...doubts);
  return { jobs: withEveryRate(jobs, options, notes) };
}
