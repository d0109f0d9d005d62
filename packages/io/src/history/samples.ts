// Gathers a table's samples by job and window.
import { FileError, quoted } from "../file-error.js";
import { cellAt } from "../formats/grid.js";
import { firstRepeat } from "../jobs/repeats.js";
import { isNamedTotal, sumsOthers } from "../jobs/totals.js";
import type { Table } from "../table/open-table.js";
import { MeasureColumn } from "../values/measure-column.js";
import { Spellings, joinedText, nameless } from "../values/names.js";
import type { HistoryOptions } from "./options.js";
import type { LongShape, WideShape } from "./shape.js";
import { checkHistorySize } from "./size.js";
import { Stamps, type Windows } from "./windows.js";

export interface Samples {
  readonly names: readonly string[];
  readonly windows: Windows;
  /** Job i's sample in window w is at `i * windows + w`. One that is missing is NaN. */
  readonly loads: Float64Array;
}

/** More than a history has, so that a job and a stamp fit in one number. */
const STAMPS = 2 ** 26;
const CLOCK_HINT = "if the clocks went back then, export the times in UTC";

const loadColumnOf = ({ delimiter }: Table, { decimal }: HistoryOptions): MeasureColumn =>
  new MeasureColumn({ what: "load", decimal, delimiter });

/** A row may have thousands of cells, so its number is not enough to find one. */
function withJob(error: unknown, name: string): unknown {
  if (!(error instanceof FileError)) return error;
  return new FileError(`${error.message.replace(/^row \d+: /, "")}, for ${quoted(name)}`, error);
}

export async function wideSamples(table: Table, { time, jobs }: WideShape, options: HistoryOptions): Promise<Samples> {
  const names = jobs.map((column) => table.labels[column]);
  const repeat = firstRepeat(names);
  if (repeat) {
    const [first, second] = repeat.map((job) => jobs[job] + 1);
    throw new FileError(`columns ${first} and ${second} are both headed ${quoted(names[repeat[0]])}`);
  }
  const stamps = new Stamps(time, options);
  const column = loadColumnOf(table, options);
  const rows: number[] = [];
  const repeated = (earlier: number, row: number): FileError =>
    new FileError(
      `the time is that of row ${rows[earlier]} too; ${CLOCK_HINT}, and if each row is one job's sample, ` +
        'head the column of jobs "job"',
      { row },
    );
  for await (const batch of table.batches) {
    for (const row of batch) {
      const stamp = stamps.of(row);
      if (stamp < rows.length) throw repeated(stamp, row.number);
      checkHistorySize(jobs.length, rows.push(row.number), "at least");
      let job = 0;
      try {
        for (; job < jobs.length; job++) column.add(cellAt(row, jobs[job]), row.number);
      } catch (error) {
        throw withJob(error, names[job]);
      }
    }
  }
  const { windowOf, ...windows } = stamps.finish(table.notes);
  if (windows.times.length < rows.length) {
    const [earlier, later] = firstRepeat(Array.from(windowOf, String)) ?? [0, 0];
    throw repeated(earlier, rows[later]);
  }
  const byRow = column.finish();
  const loads = new Float64Array(byRow.length);
  for (let job = 0; job < jobs.length; job++) {
    for (let row = 0; row < rows.length; row++)
      loads[job * rows.length + windowOf[row]] = byRow[row * jobs.length + job];
  }
  table.notes.push(...column.notes);
  return { names, windows, loads };
}

/** Names the jobs by those of their labels that are not the same for all. */
function namesFrom(labelsOfJobs: readonly string[][]): string[] {
  const [first] = labelsOfJobs;
  const varying = [...first.keys()].filter((at) => labelsOfJobs.some((labels) => labels[at] !== first[at]));
  return labelsOfJobs.map((labels) => (varying.length > 0 ? varying.map((at) => labels[at]) : labels).join("/"));
}

export async function longSamples(table: Table, shape: LongShape, options: HistoryOptions): Promise<Samples> {
  const stamps = new Stamps(shape.time, options);
  const column = loadColumnOf(table, options);
  const spellings = new Spellings();
  const jobOfName = new Map<string, number>();
  const labelsOfJobs: string[][] = [];
  const places: number[] = [];
  for await (const batch of table.batches) {
    for (const row of batch) {
      const name = spellings.of(joinedText(row, shape.labels));
      if (name === "") throw nameless(row.number);
      let job = jobOfName.get(name);
      if (job === undefined) {
        jobOfName.set(name, (job = jobOfName.size));
        labelsOfJobs.push(shape.labels.map((label) => String(cellAt(row, label))));
      }
      places.push(job * STAMPS + stamps.of(row));
      column.add(cellAt(row, shape.load), row.number);
    }
    // Rows that repeat a sample are refused below, but must not fill the memory first.
    checkHistorySize(
      jobOfName.size,
      Math.max(stamps.count, Math.floor(places.length / (jobOfName.size || 1))),
      "at least",
    );
  }
  const names = shape.areGuessed ? namesFrom(labelsOfJobs) : [...jobOfName.keys()];
  const { windowOf, ...windows } = stamps.finish(table.notes);
  const { length } = windows.times;
  const loads = new Float64Array(names.length * length).fill(NaN);
  column.finish().forEach((load, sample) => {
    const job = Math.floor(places[sample] / STAMPS);
    const window = windowOf[places[sample] - job * STAMPS];
    if (Number.isNaN(load)) return;
    if (!Number.isNaN(loads[job * length + window])) {
      throw new FileError(`${quoted(names[job])} has two samples at ${windows.describe(window)}; ${CLOCK_HINT}`, {
        option: table.labels.length > shape.time.length + shape.labels.length + 1 ? "jobColumn" : undefined,
      });
    }
    loads[job * length + window] = load;
  });
  table.notes.push(...column.notes);
  return { names, windows, loads };
}

/** Leaves out a job that is named as a total and sums the others in every window, as a dashboard may add. */
export function withoutTotal(samples: Samples, notes: string[]): Samples {
  const { names, windows, loads } = samples;
  const { length } = windows.times;
  const total = names.findIndex(isNamedTotal);
  if (total < 0 || names.length < 3) return samples;
  const others = Float64Array.from(names.keys()).filter((job) => job !== total);
  const sums = (window: number): boolean =>
    sumsOthers(
      loads[total * length + window],
      others.map((job) => loads[job * length + window] || 0),
    );
  if (!windows.times.every((_, window) => sums(window))) {
    notes.push(`Kept ${quoted(names[total])} as a job of the history: it is not the sum of the others.`);
    return samples;
  }
  notes.push(`Left ${quoted(names[total])} out of the history: it sums the others.`);
  loads.copyWithin(total * length, (total + 1) * length);
  return { names: names.toSpliced(total, 1), windows, loads: loads.subarray(0, loads.length - length) };
}
