import { findColumn, givenColumns } from "../columns/find.js";
import { FileError } from "../file-error.js";
import { nameOf } from "../jobs/read-jobs.js";
import { withCommas } from "../limits.js";
import { isMissing } from "../values/numbers.js";
import type { FileOptions, Source } from "../options.js";
import { cellAt } from "../formats/grid.js";
import { openTable } from "../table/open-table.js";
import { TimeColumn, type TimeOptions } from "./time-column.js";

/** Columns are given by name, or by number from 1. */
export interface EventOptions extends FileOptions, TimeOptions {
  /** The column that names each event's job. Several, separated by commas, form the name together. */
  readonly key: string;
  /** The column of times. One with no zone is in UTC. */
  readonly time: string;
  /** Leaves out rows whose key is blank, or whose time is blank or `N/A`. */
  readonly skipMissing?: boolean;
}

/**
 * Reads a log with one event in each row, from a file of any supported format. Text is streamed, and may be of any
 * length. `onEvent` gets each key and time, in milliseconds since 1970, not always in the order of the rows.
 *
 * @returns What was guessed or left out, in sentences for the user.
 * @throws FileError
 */
export async function readEvents(
  source: Source,
  options: EventOptions,
  onEvent: (key: string, time: number) => void,
): Promise<string[]> {
  const table = await openTable(source, { ...options, expectedColumns: [...options.key.split(","), options.time] });
  if (table.sample.length === 0) throw new FileError("the log has no events");
  const keyColumns = givenColumns(table, options.key, "key");
  const timeColumn = findColumn(table, options.time, "time");
  if (keyColumns.includes(timeColumn))
    throw new FileError("the time's column cannot also be the key", { option: "key" });

  const times = new TimeColumn(options, onEvent);
  let [events, skipped, firstSkipped] = [0, 0, 0];
  for await (const batch of table.batches) {
    for (const row of batch) {
      const time = cellAt(row, timeColumn);
      const lacks = isMissing(time) ? "time" : keyColumns.every((column) => cellAt(row, column) === "") && "key";
      if (lacks) {
        if (!options.skipMissing)
          throw new FileError(`the ${lacks} is missing`, { row: row.number, option: "skipMissing" });
        if (skipped++ === 0) firstSkipped = row.number;
        continue;
      }
      times.add(nameOf(row, keyColumns), String(time), row.number);
      events++;
    }
  }
  times.finish();
  if (events === 0) throw new FileError("no row has both a key and a time");
  const rows = skipped === 1 ? "1 row" : `${withCommas(skipped)} rows`;
  const skips = skipped === 0 ? [] : [`Left out ${rows} with no key or no time (the first is row ${firstSkipped}).`];
  return [...table.notes, ...times.notes, ...skips];
}
