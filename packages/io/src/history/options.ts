import type { TimeOptions } from "../events/time-column.js";
import type { FileOptions, ReadOptions } from "../options.js";
import type { Fill } from "../values/fill.js";

/** The options that name columns are for a long table. */
export interface HistoryOptions
  extends FileOptions, TimeOptions, Pick<ReadOptions, "jobColumn" | "rateColumn" | "scale"> {
  /** What a missing sample becomes: the mean or the median of that job's other samples, or this number. */
  readonly fillMissing?: Fill;
  /** Lists of columns to name jobs by, unless `jobColumn` is given. The first that the table has in full is taken. */
  readonly namings?: readonly (readonly string[])[];
}
