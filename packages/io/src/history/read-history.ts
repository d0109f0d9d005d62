import type { History } from "@poi/bounds";
import { chunksOf } from "../bytes/streams.js";
import { FileError, quoted, quotedList } from "../file-error.js";
import { withCommas } from "../limits.js";
import type { Source } from "../options.js";
import { openTable } from "../table/open-table.js";
import { type Fill, fillMissing } from "../values/fill.js";
import type { HistoryOptions } from "./options.js";
import { type Samples, longSamples, wideSamples, withoutTotal } from "./samples.js";
import { TIME_HEADINGS, shapeOf } from "./shape.js";
import { LookAhead } from "./size.js";
import { warnOfUnevenness } from "./windows.js";

export interface HistoryTable {
  readonly names: readonly string[];
  /** The windows are in order of time. */
  readonly history: History;
  /** When each window begins, in milliseconds since 1970. Absent if the file only numbers them. */
  readonly times?: Float64Array;
  /** What was guessed, filled in or left out, and what looks wrong, in sentences for the user. */
  readonly notes: readonly string[];
}

/** A counter rises at least so often, and at least so many times for each time that its process restarts. */
const LEAST_RISES = 3;
const RISES_PER_RESET = 50;

const plural = (count: number, noun: string): string => `${withCommas(count)} ${noun}${count === 1 ? "" : "s"}`;

function seriesOf({ windows, loads }: Samples, job: number): Float64Array {
  return loads.subarray(job * windows.times.length, (job + 1) * windows.times.length);
}

function isCounter(series: Float64Array): boolean {
  let [rises, falls, last] = [0, 0, NaN];
  for (const load of series) {
    if (load > last) rises++;
    else if (load < last && ++falls * RISES_PER_RESET > series.length) return false;
    if (!Number.isNaN(load)) last = load;
  }
  return rises >= Math.max(LEAST_RISES, falls * RISES_PER_RESET);
}

function warnOfCounters(samples: Samples): string[] {
  const counters = samples.names.filter((_, job) => isCounter(seriesOf(samples, job)));
  if (counters.length === 0) return [];
  return [
    `Warning: ${quotedList(counters)} only ever ${counters.length === 1 ? "rises" : "rise"}, as a raw counter does. ` +
      "A history holds the load in each window: give a counter's differences, as Prometheus's increase() does.",
  ];
}

/** Refuses the first missing sample, or fills them all in place. */
function settleMissing(samples: Samples, fill: Fill | undefined): string[] {
  const gaps = samples.names.flatMap((name, job) => {
    const series = seriesOf(samples, job);
    let missing = 0;
    for (let window = 0; window < series.length; window++) if (Number.isNaN(series[window])) missing++;
    return missing > 0 ? [{ name, series, missing }] : [];
  });
  if (gaps.length === 0) return [];
  const missing = gaps.reduce((sum, gap) => sum + gap.missing, 0);
  const extent = `${plural(missing, "missing sample")} of ${plural(gaps.length, "job")}`;
  const where = { option: "fillMissing" };
  if (fill === undefined) {
    const time = samples.windows.describe(gaps[0].series.findIndex(Number.isNaN));
    const others = missing > 1 ? ` (the first of ${extent})` : "";
    throw new FileError(
      `${quoted(gaps[0].name)} has no sample at ${time}${others}, and that is not a load of 0`,
      where,
    );
  }
  for (const gap of gaps) {
    if (typeof fill !== "number" && gap.missing === gap.series.length) {
      throw new FileError(`${quoted(gap.name)} has no sample to take the ${fill} of; fill with a number`, where);
    }
    fillMissing(gap.series, fill);
  }
  return [`Filled ${extent} with ${typeof fill === "number" ? fill : `the ${fill} of the job's other samples`}.`];
}

/**
 * Reads each job's load in each of many windows, from a file of any supported format: a wide table, with a column of
 * times and one for each job; a long one, with a time, a job and a load in each row; or a Prometheus range result.
 *
 * @throws FileError, also if a sample is missing and `fillMissing` is not given.
 */
export async function readHistory(source: Source, options: HistoryOptions = {}): Promise<HistoryTable> {
  const { scale = 1 } = options;
  if (!(scale > 0 && scale < Infinity)) throw new RangeError(`scale must be positive and finite, got ${scale}`);
  const bytes = new LookAhead(chunksOf(source));
  const table = await openTable(bytes, { ...options, expectedColumns: TIME_HEADINGS });
  if (table.sample.length === 0) throw new FileError("the history has no windows");
  const shape = shapeOf(table, options);
  if ("jobs" in shape && table.delimiter !== undefined) await bytes.checkWide(shape.jobs.length);
  const { notes } = table;
  const samples = withoutTotal(
    await ("jobs" in shape ? wideSamples(table, shape, options) : longSamples(table, shape, options)),
    notes,
  );
  const { names, windows, loads } = samples;
  if (names.length === 0) throw new FileError("the history has times, but no jobs");
  notes.push(...warnOfUnevenness(windows), ...warnOfCounters(samples), ...settleMissing(samples, options.fillMissing));
  if (scale !== 1) for (let at = 0; at < loads.length; at++) loads[at] *= scale;
  return {
    names,
    history: { windows: windows.times.length, loads },
    ...(windows.areDated && { times: windows.times }),
    notes,
  };
}
