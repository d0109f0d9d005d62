// Tables that have no row with a rate for each job, as tables that do.
import { type Column, classify } from "../columns/classify.js";
import { isHeaded } from "../columns/headings.js";
import { TimeColumn } from "../events/time-column.js";
import { quoted } from "../file-error.js";
import { type Cell, type Row, cellAt } from "../formats/grid.js";
import { isNamedTotal } from "../jobs/totals.js";
import type { ReadOptions } from "../options.js";
import { isPeriod } from "../values/calendar.js";
import { isMissing } from "../values/numbers.js";
import type { Table } from "./open-table.js";

const MOST_SAMPLE_ROWS = 1000;

/** The table with other columns, and with the rows that `rowsOf` makes of each of its own. */
function remade(table: Table, header: readonly string[], rowsOf: (row: Row) => Row[]): Table {
  async function* batches(): AsyncGenerator<Row[]> {
    for await (const batch of table.batches) yield batch.flatMap(rowsOf);
  }
  const sample: Row[] = [];
  for (const row of table.sample)
    if (sample.length < MOST_SAMPLE_ROWS) sample.push(...rowsOf(row).slice(0, MOST_SAMPLE_ROWS));
  return {
    ...table,
    header,
    labels: header.map((heading, column) => heading || String(column + 1)),
    sample,
    batches: batches(),
    shortcut: undefined,
    isHidden: undefined,
  };
}

/** A row for each time and a column for each job, as a dashboard exports its series. */
function fromSeriesInColumns(table: Table, columns: readonly Column[]): Table | undefined {
  const times = columns.filter(({ kind }) => kind === "time");
  const series = columns.filter(({ kind, heading }) => kind !== "time" && heading !== "");
  if (times.length === 0 || series.length < 2 || columns.some(({ kind }) => kind === "label")) return undefined;
  const timeOf = (row: Row): string => times.map(({ index }) => cellAt(row, index)).join(" ");
  // A job may be called `worker` or `user-service`, so such a heading alone makes no column one of names.
  const timesRepeat = new Set(table.sample.map(timeOf)).size < table.sample.length;
  const namesJobs = ({ kind, heading }: Column): boolean =>
    kind === "identifier" && isHeaded(heading, "job", "part", "identifier");
  if (timesRepeat || series.some(namesJobs)) return undefined;
  table.notes.push(`Took each column beside ${quoted(table.labels[times[0].index])} for a job.`);
  return remade(table, ["job", "timestamp", "rate"], (row) => {
    const time = timeOf(row);
    // A last row such as `Total` is no moment.
    const isMoment = /\d/.test(time) || times.every(({ cells }) => !/\d/.test(String(cells[0])));
    return isMoment
      ? series.map(({ heading, index }) => ({ number: row.number, cells: [heading, time, cellAt(row, index)] }))
      : [];
  });
}

/** A row for each job and a column for each date. */
function fromDatesInColumns(table: Table, columns: readonly Column[]): Table | undefined {
  const dates = columns.filter(({ heading }) => isPeriod(heading));
  const isSummed = ({ heading }: Column): boolean => isHeaded(heading, "rate") || isNamedTotal(heading);
  if (dates.length < 2 || columns.some(isSummed)) return undefined;
  const others = columns.filter((column) => !dates.includes(column));
  return remade(table, [...others.map(({ heading }) => heading), "timestamp", "rate"], (row) => {
    const cells = others.map(({ index }) => cellAt(row, index));
    return dates.map(({ heading, index }) => ({ number: row.number, cells: [...cells, heading, cellAt(row, index)] }));
  });
}

/** Jobs with a start and an end, and nothing that is measured. */
function fromStartAndEnd(table: Table, columns: readonly Column[]): Table | undefined {
  const [start, end] = ["start", "end"].map((wanted) =>
    columns.find(({ kind, meaning }) => kind === "time" && meaning === wanted),
  );
  if (!start || !end || columns.some(({ kind }) => kind === "measure")) return undefined;
  const timeOf = (cell: Cell, row: number): number => {
    let moment = NaN;
    const column = new TimeColumn({}, (_, time) => (moment = time));
    if (!isMissing(cell)) column.add("", String(cell), row);
    column.finish();
    return moment;
  };
  table.notes.push(`Took the seconds from ${quoted(start.heading)} to ${quoted(end.heading)} as the rates.`);
  return remade(table, [...table.labels, "rate"], (row) => {
    const seconds = (timeOf(cellAt(row, end.index), row.number) - timeOf(cellAt(row, start.index), row.number)) / 1000;
    return [
      {
        number: row.number,
        cells: [...table.labels.map((_, column) => cellAt(row, column)), Number.isNaN(seconds) ? "" : seconds],
      },
    ];
  });
}

/** Any other table, and one whose rates the caller has pointed out, is returned as it is. */
export function withRateInEachRow(table: Table, options: ReadOptions): Table {
  if (options.rateColumn !== undefined || options.ratesOptional || table.jobColumns || !table.header) return table;
  const { header } = table;
  if ((["job", "rate"] as const).every((use) => header.some((heading) => isHeaded(heading, use)))) return table;
  const columns = classify(table);
  const series = options.jobColumn === undefined ? fromSeriesInColumns(table, columns) : undefined;
  return fromDatesInColumns(table, columns) ?? series ?? fromStartAndEnd(table, columns) ?? table;
}
