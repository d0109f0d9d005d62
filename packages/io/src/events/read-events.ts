import { FileError, quoted } from "../file-error.js";
import { type Row, cellAt, checkSaved } from "../formats/grid.js";
import { LeftOut } from "../left-out.js";
import type { FileOptions, Source } from "../options.js";
import { openTable } from "../table/open-table.js";
import { Spellings, joinedText } from "../values/names.js";
import { isMissing, valueWith } from "../values/numbers.js";
import { chooseLogColumns } from "./log-columns.js";
import { TimeColumn, type TimeOptions } from "./time-column.js";

/** Columns are given by name, or by number from 1. */
export interface LogOptions extends FileOptions, TimeOptions {
  /** The column that names each event's job. Several, separated by commas, form the name together. */
  readonly key: string;
  /** The column of times, or `date,time` for two. One with no zone is in UTC. Default: the only one that holds times. */
  readonly time?: string;
  /** The column that says how many events a row stands for. */
  readonly count?: string;
  /** Leaves out rows that lack a key, a time or a count, and lines that do not fit the log's format. */
  readonly skipMissing?: boolean;
}

/** The options of a log whose column of times is named. */
export interface EventOptions extends LogOptions {
  readonly time: string;
}

/** A count is whole, so a mark before three digits groups them. */
function countIn(row: Row, column: number): number {
  const cell = cellAt(row, column);
  const count =
    typeof cell === "number"
      ? cell
      : valueWith(/^[1-9]\d{0,2}(?:\.(?!000$)\d{3})+$/.test(cell) ? "comma" : "point", cell);
  if (Number.isSafeInteger(count) && count >= 0) return count;
  throw new FileError(`the count ${quoted(cell)} is not a whole number of at least 0`, { row: row.number });
}

/**
 * Reads a log with one event in each row, from a file of any supported format. Text is streamed, and may be of any
 * length. `onEvent` gets each key and time, in milliseconds since 1970, not always in the order of the rows. With the
 * option `count` it also gets the number of events, which may be 0.
 *
 * @returns What was guessed or left out, in sentences for the user.
 * @throws FileError
 */
export async function readEvents(
  source: Source,
  options: LogOptions,
  onEvent: (key: string, time: number, count?: number) => void,
): Promise<string[]> {
  const expectedColumns = [options.key, options.time ?? []].flat().flatMap((names) => names.split(","));
  const table = await openTable(source, { ...options, expectedColumns });
  if (table.sample.length === 0) throw new FileError("the log has no events");
  const columns = chooseLogColumns(table, options);
  const times = new TimeColumn<{ key: string; count?: number }>(
    { ...options, timeUnit: columns.timeUnit },
    ({ key, count }, time) => (count === undefined ? onEvent(key, time) : onEvent(key, time, count)),
  );
  const lacked = columns.count === undefined ? "no key or no time" : "no key, time or count";
  const skipped = new LeftOut(`row with ${lacked}`, `rows with ${lacked}`);
  const spellings = new Spellings();
  const used = [...columns.key, ...columns.time, columns.count ?? -1];
  let rows = 0;
  for await (const batch of table.batches) {
    for (const row of batch) {
      checkSaved(row, used);
      const key = joinedText(row, columns.key);
      const lacksCount = columns.count !== undefined && isMissing(cellAt(row, columns.count));
      const lacks = columns.time.some((column) => isMissing(cellAt(row, column)))
        ? "time"
        : key === ""
          ? "key"
          : lacksCount && "count";
      if (lacks) {
        if (!options.skipMissing)
          throw new FileError(`the ${lacks} is missing`, { row: row.number, option: "skipMissing" });
        skipped.add(row.number);
        continue;
      }
      const count = columns.count === undefined ? undefined : countIn(row, columns.count);
      times.add({ key: spellings.of(key), count }, columns.timeOf(row), row.number);
      rows++;
    }
  }
  times.finish();
  if (rows === 0) throw new FileError("no row has both a key and a time");
  return [...table.notes, ...columns.notes, ...times.notes, ...skipped.notes];
}
