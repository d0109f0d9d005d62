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
import { keysOf, merged } from "./merge.js";
import { firstRepeat } from "./repeats.js";
import { withoutSummaries } from "./summaries.js";

/** The jobs, or why this way to name them does not tell the rows apart. */
export type Reading = { readonly jobs: Entries } | { readonly clash: FileError };

function withoutMissing(entries: Entries, notes: string[]): Entries {
  const skipped = new LeftOut("row with no rate", "rows with no rate");
  entries.rates.forEach((rate, place) => Number.isNaN(rate) && skipped.add(entries.rows[place]));
  notes.push(...skipped.notes);
  return skipped.notes.length === 0 ? entries : without(entries, (place) => Number.isNaN(entries.rates[place]));
}

function withEveryRate(entries: Entries, options: ReadOptions, notes: string[]): Entries {
  const missing = entries.rates.findIndex(Number.isNaN);
  if (missing < 0 || options.ratesOptional) return entries;
  if (options.fillMissing !== undefined) notes.push(...fillMissing(entries.rates, options.fillMissing));
  else if (options.skipMissing) return withoutMissing(entries, notes);
  else throw missingRate(entries.names[missing], entries.rows[missing]);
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
  return new FileError(`the job name ${quoted(names[earlier])} is repeated from row ${rows[earlier]}${form}`, { row: rows[later], option });
}

/** Reads the jobs under one of the choice's namings. Rows of one name merge only under the last. */
export async function readUnder(naming: readonly number[], table: Table, choice: ColumnChoice, options: ReadOptions): Promise<Reading> {
  const { notes } = table;
  const { entries, hasUnits } = await gather(table, choice, naming, options);
  const clues = { areJoined: naming.length > 1, hasUnits };
  const isSkipped = options.skipMissing && options.fillMissing === undefined && !options.ratesOptional;
  // The formats whose rows add up have no summaries, and a test may well be called `total`.
  const first = table.addsUp || naming.length === 0 ? { jobs: entries, notes: [], doubts: [] } : withoutSummaries(entries, clues);
  let jobs = isSkipped ? withoutMissing(first.jobs, notes) : first.jobs;
  let { doubts } = first;
  notes.push(...first.notes);

  const hasMoreColumns = table.labels.length > naming.length + (choice.machine === undefined ? 1 : 2);
  const option = hasMoreColumns ? "jobColumn" : undefined;
  const clash = naming.length === 0 ? undefined : clashIn(jobs, keysOf(jobs), option);
  if (clash) {
    const { times, names } = jobs;
    if (naming !== choice.namings.at(-1) || names.includes("") || !(table.addsUp || times)) return { clash };
    if (times && !table.addsUp) {
      const atOneTime = clashIn(jobs, keysOf(jobs).map((key, place) => `${times[place]}\0${key}`), option);
      if (atOneTime) return { clash: atOneTime };
      // A series may itself be the total of the others.
      const means = withoutSummaries(merged(jobs, "mean"), clues);
      notes.push(`Took the mean of each job's samples at several times: ${withCommas(names.length)} in all.`, ...means.notes);
      ({ jobs, doubts } = means);
    } else {
      jobs = merged(jobs, "sum");
      notes.push(`Added up the rows of each job: ${withCommas(names.length)} in all.`);
    }
  }
  if (jobs.names.length > MOST_JOBS) throw tooManyJobs();
  notes.push(...doubts);
  return { jobs: withEveryRate(jobs, options, notes) };
}
