// Gives problems a history, matched by job. Each job's rate becomes its mean.
import { FileError } from "../file-error.js";
import type { HistoryOptions } from "../history/options.js";
import { type HistoryTable, readHistory } from "../history/read-history.js";
import { checkHistorySize } from "../history/size.js";
import type { Source } from "../options.js";
import { type Fill, fillMissing } from "../values/fill.js";
import { namingsOf, noMatch, someJobs, wholeOf } from "./matching.js";
import type { Drafts, StatedProblem } from "./problem.js";

/** For each problem, each job's row in the history, or −1. */
function rowsOf({ problems }: Drafts, { names }: HistoryTable): Int32Array[] {
  const rowOfName = new Map(names.map((name, row) => [name.normalize(), row]));
  const rowOf = (name: string): number => rowOfName.get(name.normalize()) ?? -1;
  // Groups may use the same names, and then only the group's name before them tells whose load a row is.
  const plain = problems.flatMap((problem) => problem.names);
  const arePlain = problems.length === 1 || new Set(plain).size === plain.length;
  return problems.map(({ name: group, names: jobs }) => {
    const inGroup = group === undefined ? [] : [jobs.map((job) => `${group}/${job}`)];
    const spellings = [...inGroup, ...(arePlain ? [jobs] : [])].flatMap((keys) => [keys, keys.map(wholeOf)]);
    const keys = spellings.find((spelling) => spelling.some((key) => rowOf(key) >= 0)) ?? spellings[0];
    return Int32Array.from(keys, rowOf);
  });
}

function meanOf(series: Float64Array): number {
  let sum = 0;
  for (let window = 0; window < series.length; window++) sum += series[window];
  return sum / series.length;
}

/** A job with no row has the same load in every window, which is filled in as a missing rate is. */
function withRows(
  problem: StatedProblem,
  rows: Int32Array,
  table: HistoryTable,
  fill: Fill | undefined,
  notes: string[],
): StatedProblem {
  const { windows, loads: all } = table.history;
  const seriesOf = (loads: Float64Array, row: number): Float64Array =>
    loads.subarray(row * windows, (row + 1) * windows);
  checkHistorySize(rows.length, windows);
  const rates = Float64Array.from(rows, (row) => (row < 0 ? NaN : meanOf(seriesOf(all, row))));
  if (fill !== undefined) notes.push(...fillMissing(rates, fill));

  const isWhole = rows.length === table.names.length && rows.every((row, job) => row === job);
  const loads = isWhole ? all : new Float64Array(rows.length * windows);
  if (!isWhole) {
    rows.forEach((row, job) => {
      if (row < 0) seriesOf(loads, job).fill(rates[job]);
      else seriesOf(loads, job).set(seriesOf(all, row));
    });
  }
  return { ...problem, rates, history: { windows, loads }, times: table.times, objective: "history" };
}

/** With no `drafts`, the jobs are those of the history. @throws FileError */
export async function withHistory(
  drafts: Drafts | undefined,
  source: Source,
  options: HistoryOptions,
): Promise<Drafts> {
  const groups = drafts?.each?.split(",") ?? [];
  const namings = drafts && namingsOf(drafts).map((columns) => [...groups, ...columns]);
  const table = await readHistory(source, { ...options, namings });
  const own = drafts ?? { problems: [{ names: table.names, rates: new Float64Array(), machines: 0 }], notes: [] };
  const rows = drafts ? rowsOf(drafts, table) : [Int32Array.from(table.names.keys())];
  const used = new Set(rows.flatMap((each) => [...each]));
  const lacking = own.problems.flatMap(({ names }, group) => names.filter((_, job) => rows[group][job] < 0));
  const unknown = table.names.filter((_, row) => !used.has(row));
  if (unknown.length === table.names.length) throw noMatch(table.names, own.problems[0].names);
  const { fillMissing: fill, scale = 1 } = options;
  if (lacking.length > 0 && fill === undefined) {
    throw new FileError(`there are no samples of ${someJobs(lacking)}`, { option: "fillMissing" });
  }

  const notes = [...own.notes, ...table.notes];
  if (unknown.length > 0) notes.push(`Left out ${someJobs(unknown)}, found only in the history.`);
  const scaled = typeof fill === "number" ? fill * scale : fill;
  const problems = own.problems.map((problem, group) => withRows(problem, rows[group], table, scaled, notes));
  return { ...own, problems, notes };
}
