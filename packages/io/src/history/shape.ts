// Tells a wide history from a long one. A wide table's headings are any names at all, so a usual heading alone never
// makes a column the job's: its cells must bear that out.
import { columnHeaded, findColumn, givenColumns, lookUp } from "../columns/find.js";
import { headings, plainName } from "../columns/headings.js";
import { FileError, quoted, quotedList } from "../file-error.js";
import { type Cell, cellAt } from "../formats/grid.js";
import type { Table } from "../table/open-table.js";
import { splitTime } from "../values/calendar.js";
import { isMissing, isNumeric } from "../values/numbers.js";
import type { HistoryOptions } from "./options.js";

/** A row for each window, and a column for each job. */
export interface WideShape {
  readonly time: readonly number[];
  readonly jobs: readonly number[];
}

/** A row for each sample. */
export interface LongShape {
  readonly time: readonly number[];
  /** The columns that name the job. */
  readonly labels: readonly number[];
  /** Whether they were guessed, so that those which never vary are no part of a name. */
  readonly areGuessed: boolean;
  readonly load: number;
}

const TIME_NAMES = ["time", "timestamp", "@timestamp", "datetime", "date", "ts", "epoch", "unixtime"];
/** These head the times only in the first column, since a job may bear such a name too. */
const WINDOW_NAMES = ["window", "t", "step", "period", "bucket", "interval", "minute", "hour", "day", "week"];
/** A row with one of these is the header, even if the jobs in it are named by numbers. */
export const TIME_HEADINGS = [...TIME_NAMES, ...WINDOW_NAMES];
const LOAD_NAMES = [...headings("rate"), "value", "count"];
const LABEL_NAMES = [...headings("job", "part", "machine"), "series", "metric"];
const [FEW_ROWS, FEW_COLUMNS] = [100, 3];
/** Unlike `#DIV/0!` or `12 req/s`, which are a job's loads gone wrong. */
const WORDS = /^\p{L}/u;
const CLOCK_TIME = /^\d\d?:\d\d/;

const cellsIn = ({ sample }: Table, column: number): Cell[] =>
  sample.map((row) => cellAt(row, column)).filter((cell) => !isMissing(cell));
const isMostly = (cells: readonly Cell[], test: (cell: Cell) => boolean): boolean =>
  2 * cells.filter(test).length > cells.length;
const isDate = (cell: Cell): boolean => !isNumeric(cell) && splitTime(String(cell)) !== undefined;
const isHeaded = ({ header }: Table, column: number, names: readonly string[]): boolean =>
  names.includes(plainName(header?.[column] ?? ""));

/** One column, or a date and the time of day beside it. */
function timeColumns(table: Table): number[] {
  const all = [...table.labels.keys()];
  const dated = all.filter((column) => isMostly(cellsIn(table, column), isDate));
  const isTime = (column: number): boolean => isHeaded(table, column, TIME_NAMES);
  const time = dated.find(isTime) ?? dated.at(0) ?? (isHeaded(table, 0, WINDOW_NAMES) ? 0 : all.find(isTime));
  if (time === undefined) {
    throw new FileError(`no column of times was found among ${quotedList(table.labels)}; head it "time"`);
  }
  const hasClock = isMostly(cellsIn(table, time + 1), (cell) => CLOCK_TIME.test(String(cell)));
  return hasClock ? [time, time + 1] : [time];
}

/** The columns that the caller or the format names jobs by. */
function knownLabels(table: Table, { jobColumn, namings = [] }: HistoryOptions): readonly number[] | undefined {
  if (jobColumn !== undefined) return givenColumns(table, jobColumn, "jobColumn");
  const lists = namings.map((names) => names.map((name) => lookUp({ ...table, labels: [] }, name)));
  return lists.find((columns) => !columns.includes(-1)) ?? table.jobColumns;
}

function loadColumn(table: Table, candidates: readonly number[]): number {
  const load = candidates.length === 1 ? candidates[0] : columnHeaded(table, LOAD_NAMES, "rateColumn", candidates);
  if (load !== undefined) return load;
  const names = (columns: readonly number[]): string => quotedList(columns.map((column) => table.labels[column]));
  const cause =
    candidates.length === 0
      ? `no column of loads was found among ${quotedList(table.labels)}`
      : `the table has a column of text, so each row is taken for one job's sample, but the load could be any of ${names(candidates)}`;
  throw new FileError(cause, { option: "rateColumn" });
}

/** A table that is saved from a data frame numbers its rows in a first column with no heading. */
function withoutRowNumbers(table: Table, columns: number[]): number[] {
  const cells = cellsIn(table, 0).map(Number);
  if (columns[0] !== 0 || table.header?.[0] || !cells.every((cell, row) => cell === cells[0] + row)) return columns;
  table.notes.push("Left out the first column, which numbers the rows.");
  return columns.slice(1);
}

/** Whether the columns of `text` are remarks beside a column for each job, and not the names of a long table's jobs. */
function areRemarks(table: Table, text: readonly number[], others: readonly number[]): boolean {
  const isRemark = (column: number): boolean =>
    !isHeaded(table, column, LABEL_NAMES) && cellsIn(table, column).every((cell) => WORDS.test(String(cell)));
  const hasLoad = others.some((column) => isHeaded(table, column, LOAD_NAMES));
  return others.length - text.length >= 2 && !hasLoad && text.every(isRemark);
}

export function shapeOf(table: Table, options: HistoryOptions): WideShape | LongShape {
  const { header, labels, sample } = table;
  const time = timeColumns(table);
  const others = withoutRowNumbers(
    table,
    [...labels.keys()].filter(
      (column) => !time.includes(column) && (header?.[column] || cellsIn(table, column).length > 0),
    ),
  );
  const given = options.rateColumn === undefined ? undefined : findColumn(table, options.rateColumn, "rateColumn");
  const timesRepeat =
    new Set(sample.map((row) => time.map((column) => cellAt(row, column)).join())).size < sample.length;
  // A long table that is sorted by job may show only its first job in the sample.
  const showsOneJob = (column: number): boolean =>
    sample.length > FEW_ROWS && others.length <= FEW_COLUMNS && new Set(cellsIn(table, column)).size === 1;
  const known = knownLabels(table, options);
  const isLabel = (column: number): boolean =>
    isMostly(cellsIn(table, column), (cell) => !isNumeric(cell)) ||
    ((known?.includes(column) === true || isHeaded(table, column, LABEL_NAMES)) &&
      (timesRepeat || showsOneJob(column)));
  const found = others.filter((column) => column !== given && isLabel(column));

  const isWide = found.length === 0 || (!timesRepeat && !found.some(showsOneJob) && areRemarks(table, found, others));
  if (isWide && !table.jobColumns && given === undefined && options.jobColumn === undefined) {
    for (const column of found) table.notes.push(`Left out the column ${quoted(labels[column])}, which holds text.`);
    const jobs = others.filter((column) => !found.includes(column));
    const unnamed = jobs.find((column) => !header?.[column]);
    if (unnamed === undefined) return { time, jobs };
    throw new FileError(`column ${quoted(labels[unnamed])} has no heading to name its job`, { option: "headerRow" });
  }
  const load =
    given ??
    loadColumn(
      table,
      others.filter((column) => !found.includes(column) && !known?.includes(column)),
    );
  if (known) return { time, labels: known, areGuessed: false, load };
  const named = columnHeaded(table, headings("job"), "jobColumn", found);
  if (named !== undefined) return { time, labels: [named], areGuessed: false, load };
  return {
    time,
    labels: found.length > 0 ? found : others.filter((column) => column !== load),
    areGuessed: true,
    load,
  };
}
