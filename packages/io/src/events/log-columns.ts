import { type Column, classify, isClock, isWhole } from "../columns/classify.js";
import { findColumn, givenColumns } from "../columns/find.js";
import { labelOf } from "../columns/guess.js";
import { isHeaded, mentions } from "../columns/headings.js";
import { FileError, quoted, quotedList } from "../file-error.js";
import { type Row, cellAt, isMostly } from "../formats/grid.js";
import type { Table } from "../table/open-table.js";
import type { LogOptions } from "./read-events.js";

type Indices = readonly number[];

export interface LogColumns {
  readonly key: Indices;
  /** One column, or a date and a time of day. */
  readonly time: Indices;
  readonly count?: number;
  readonly notes: readonly string[];
}

/** A workbook's date cell comes with a midnight, which gives way to the time of day beside it. */
export function timeTextOf(row: Row, columns: Indices): string {
  if (columns.length === 1) return String(cellAt(row, columns[0]));
  return columns.map((column) => String(cellAt(row, column)).replace(/T00:00:00\.000Z$/, "")).join(" ");
}

const holdsClocks = ({ cells }: Column): boolean => isMostly(cells, isClock);
const holdsDays = ({ cells }: Column): boolean =>
  cells.every((cell) => !/:|^\d{9}/.test(String(cell).replace("T00:00:00.000Z", "")));

/** The only column of times, or the only date together with its time of day. */
function guessTime(table: Table, free: readonly Column[]): Column[] {
  const times = free.filter((column) => column.kind === "time" && !holdsClocks(column));
  const clocks = free.filter((column) => holdsClocks(column) && column.meaning !== "seconds");
  if (times.length === 1) return clocks.length === 1 && holdsDays(times[0]) ? [times[0], clocks[0]] : times;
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
  return { key, time, count, notes: [...guessed, ...warning] };
}
