import { type Column, classify, holdsDays, isClock, isWhole } from "../columns/classify.js";
import { findColumn, givenColumns } from "../columns/find.js";
import { labelOf } from "../columns/guess.js";
import { isHeaded, mentions, plainName } from "../columns/headings.js";
import { FileError, quoted, quotedList } from "../file-error.js";
import { type Row, cellAt, isMostly } from "../formats/grid.js";
import { isNamedTotal } from "../jobs/totals.js";
import type { Table } from "../table/open-table.js";
import type { LogOptions } from "./read-events.js";
import type { TimeUnit } from "./time-column.js";

type Indices = readonly number[];

export interface LogColumns {
  readonly key: Indices;
  /** One column, or a date and a time of day. */
  readonly time: Indices;
  readonly timeOf: (row: Row) => string;
  readonly timeUnit?: TimeUnit;
  readonly count?: number;
  readonly notes: readonly string[];
}

const holdsClocks = ({ cells }: Column): boolean => isMostly(cells, isClock);
/** An hour such as 9, or a time of day such as 90500. */
const holdsBareClocks = ({ heading, cells }: Column): boolean =>
  /^(?:hour|time)$/.test(plainName(heading)) &&
  cells.length > 0 &&
  cells.every((cell) => /^\d{1,6}$/.test(String(cell)));
const holdsOffsets = ({ cells }: Column): boolean =>
  cells.length > 0 && cells.every((cell) => /^(?:[-+][01]\d:[0-5]\d|Z)$/.test(String(cell)));

/** Joins a row's time from its columns. */
function timeReader(columns: readonly Column[], time: Indices): (row: Row) => string {
  if (time.length === 1) return (row) => String(cellAt(row, time[0]));
  // A time of day that was stored as a number has lost its leading zeros.
  const widths = time.map((index, place) => {
    const column = columns.find((each) => each.index === index);
    if (place === 0 || !column || !holdsBareClocks(column)) return 0;
    return 2 * Math.ceil(Math.max(...column.cells.map((cell) => String(cell).length)) / 2);
  });
  // A workbook's date cell comes with a midnight, which gives way to the time of day beside it.
  const partOf = (row: Row, place: number): string => {
    const text = String(cellAt(row, time[place])).replace(/T00:00:00\.000Z$/, "");
    if (widths[place] === 0 || text.length <= widths[place]) return text.padStart(widths[place], "0");
    throw new FileError(`the time of day ${quoted(text)} has more digits than those above it`, { row: row.number });
  };
  return (row) => time.map((_, place) => partOf(row, place)).join(" ");
}

/** The unit that a heading such as `time_ms` gives to numbers too small to tell it by their size. */
function unitOf(column: Column | undefined): TimeUnit | undefined {
  const unit = /(?:[_ ([](ms|us|ns)|(Ms|[Mm]illis))[)\]]?$/.exec(column?.heading ?? "");
  if (!unit || !column?.cells.every((cell) => Number(cell) < 1e9)) return undefined;
  return (unit.at(1) as TimeUnit | undefined) ?? "ms";
}

/** The only column of times, or the only date together with its time of day. Either may have its zone beside it. */
function guessTime(table: Table, free: readonly Column[]): Column[] {
  const clocks = free.filter(
    (column) => (holdsClocks(column) && column.meaning !== "seconds") || holdsBareClocks(column),
  );
  const times = free.filter((column) => column.kind === "time" && !holdsClocks(column) && !clocks.includes(column));
  if (times.length === 1) {
    const [time] = times;
    // A column of numbers headed `time` may as well say how long each event took.
    const clock =
      holdsDays(time) && clocks.length === 1 && (clocks[0].index === time.index + 1 || holdsClocks(clocks[0]))
        ? clocks
        : [];
    const isLocal = clock.length > 0 || time.cells.every((cell) => /[ T][\d:.,]+$/.test(String(cell)));
    return [time, ...clock, ...(isLocal ? free.filter(holdsOffsets).slice(0, 1) : [])];
  }
  const headed = free.filter(({ heading }) => isHeaded(heading, "time"));
  if (times.length === 0 && headed.length === 1) return headed;
  const cause =
    times.length === 0
      ? `no column of times was found among ${quotedList(table.labels)}`
      : `more than one column holds times: ${quotedList(times.map(labelOf))}`;
  throw new FileError(cause, { option: "time" });
}

/** A warning if the rows look like totals for each key and time, so that counting them would count the windows. */
function countWarning({ sample }: Table, free: readonly Column[], key: Indices, time: Indices): string[] {
  const distinct = (columns: Indices): number =>
    new Set(sample.map((row) => columns.map((column) => cellAt(row, column)).join("\0"))).size;
  const isOnceEach = distinct([...key, ...time]) === sample.length;
  const isOnGrid = isOnceEach && 2 * distinct(time) <= sample.length;
  const measuresSomething = (heading: string): boolean =>
    (["bytes", "seconds", "time"] as const).some((meaning) => mentions(heading, meaning));
  const column = free.find(({ kind, heading, meaning, cells }) => {
    if (kind !== "measure" || !cells.every(isWhole) || measuresSomething(heading)) return false;
    if (/(?:^|[\W_])(?:count|cnt)\b/i.test(heading)) return true;
    return (isOnceEach && meaning === "count") || (isOnGrid && meaning !== "detail");
  });
  if (!column) return [];
  const label = quoted(labelOf(column));
  return [
    `Warning: each row was counted as one event. If the column ${label} says how many it stands for, give it with --count.`,
  ];
}

export function chooseLogColumns(table: Table, options: LogOptions): LogColumns {
  const key = givenColumns(table, options.key, "key");
  const count = options.count === undefined ? undefined : findColumn(table, options.count, "count");
  const free = classify(table).filter(({ index }) => !key.includes(index) && index !== count);
  const time =
    options.time === undefined
      ? guessTime(table, free).map(({ index }) => index)
      : givenColumns(table, options.time, "time");
  if (time.some((column) => key.includes(column)))
    throw new FileError("the time's column cannot also be the key", { option: "key" });
  if (count !== undefined && [...key, ...time].includes(count))
    throw new FileError("the count's column cannot also be the key or the time", { option: "count" });

  const others = free.filter(({ index }) => !time.includes(index));
  const guessed =
    options.time === undefined ? [`Took times from ${quotedList(time.map((column) => table.labels[column]))}.`] : [];
  const warning = count === undefined && !table.isLog ? countWarning(table, others, key, time) : [];
  const timeUnit = options.timeUnit ?? unitOf(free.find(({ index }) => time.length === 1 && index === time[0]));
  const unitNote = timeUnit === options.timeUnit ? [] : [`Read the times in ${timeUnit}, as their heading says.`];
  const total = count === undefined ? undefined : table.sample.find((row) => isNamedTotal(String(cellAt(row, key[0]))));
  const totalNote = total
    ? [`Warning: row ${total.number} was counted as a job's events, though it may be a total.`]
    : [];
  const isDaily =
    options.time === undefined &&
    time.length === 1 &&
    free.some((column) => column.index === time[0] && holdsDays(column));
  const unused = isDaily ? others.find(({ heading }) => isHeaded(heading, "time")) : undefined;
  const unusedNote = unused
    ? [`Warning: only the days were read; ${quoted(unused.heading)} holds no times of day.`]
    : [];
  const notes = [...guessed, ...unitNote, ...unusedNote, ...warning, ...totalNote];
  return { key, time, timeOf: timeReader(free, time), timeUnit, count, notes };
}
