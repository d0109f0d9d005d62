// Prometheus's series, from a query's response in JSON or from the text that a target exposes.
import { type Line, mapLines } from "../bytes/lines.js";
import { chain } from "../bytes/streams.js";
import { FileError, quoted, quotedList } from "../file-error.js";
import { MOST_JOBS, MOST_LOADS, tooManyJobs, withCommas } from "../limits.js";
import { type Cell, type Grid, type Row, isMostly } from "./grid.js";
import type { Piece } from "./json/pieces.js";
import { Records, cellOf, isRecord } from "./records.js";

/** The samples of a range. They become rows only as they are read, since a row takes ten times the memory. */
interface Range {
  readonly times: readonly Cell[];
  readonly values: readonly Cell[];
}

interface Sample {
  readonly labels: Readonly<Record<string, unknown>>;
  readonly value: unknown;
  /** Left out where a series has only one sample. */
  readonly time?: unknown;
  readonly row: number;
  /** Given for the first sample of a range, which it includes. */
  readonly range?: Range;
}

const ROWS_IN_BATCH = 2000;
const PLAIN_NUMBER = /^\d{1,99}(?:\.\d+)?$/;

/** A row's value is its first cell, and its time is in the column `time`. */
function* withRanges(rows: readonly Row[], ranges: Map<Row, Range>, time: number): Generator<Row[]> {
  let batch: Row[] = [];
  for (const row of rows) {
    const range = ranges.get(row);
    ranges.delete(row);
    if (!range) batch.push(row);
    range?.values.forEach((value, at) => {
      const cells = row.cells.slice();
      cells[0] = value;
      cells[time] = range.times[at];
      batch.push({ number: row.number, cells });
    });
    if (batch.length < ROWS_IN_BATCH) continue;
    yield batch;
    batch = [];
  }
  yield batch;
}

/** A series is named by the labels that tell it from the others, so a constant `job` label is not its name. */
async function samplesGrid(samples: AsyncIterable<readonly Sample[]>, valueHeading = "rate"): Promise<Grid> {
  const records = new Records();
  const own = [valueHeading, "time"];
  const rows: Row[] = [];
  const ranges = new Map<Row, Range>();
  for await (const batch of samples) {
    for (const { labels, value, time, row, range } of batch) {
      const record: Record<string, unknown> = { [valueHeading]: value, ...(time === undefined ? {} : { time }) };
      for (const label in labels) record[own.includes(label) ? `${label}_label` : label] = labels[label];
      rows.push(records.rowOf(record, row));
      if (range) ranges.set(rows[rows.length - 1], range);
    }
    if (rows.length > MOST_JOBS) throw tooManyJobs();
  }
  const { header } = records;
  const labels = [...header.keys()].filter((column) => !own.includes(header[column]));
  labels.sort((a, b) => (header[a] < header[b] ? -1 : 1));
  const varying = labels.filter((label) =>
    rows.some(({ cells }) => (cells[label] ?? "") !== (rows[0].cells[label] ?? "")),
  );
  const jobColumns = varying.length > 0 ? varying : labels.filter((label) => header[label] !== "__name__");
  return { batches: chain(withRanges(rows, ranges, header.indexOf("time"))), header, jobColumns };
}

export const isSeries = (item: unknown): item is { metric: Sample["labels"]; value?: unknown; values?: unknown } =>
  isRecord(item) && isRecord(item.metric) && ("value" in item || "values" in item);

/** A number takes less memory than its text. */
function amountOf(value: unknown): Cell {
  const cell = cellOf(value);
  return typeof cell === "string" && PLAIN_NUMBER.test(cell) ? Number(cell) : cell;
}

async function* samplesOf(series: AsyncIterable<unknown[]>): AsyncGenerator<Sample[]> {
  let [row, samples] = [0, 0];
  for await (const batch of series) {
    yield batch.flatMap((item): Sample | [] => {
      row++;
      const list = isSeries(item) && (item.values ?? [item.value]);
      if (!isSeries(item) || !Array.isArray(list) || !list.every(Array.isArray))
        throw new FileError("not a series of a Prometheus query, with a metric and a value", { row });
      const pairs = list as unknown[][];
      if ((samples += pairs.length) > MOST_LOADS)
        throw new FileError(`more than the limit of ${withCommas(MOST_LOADS)} samples; use a longer step`);
      if (pairs.length === 0) return [];
      const first = { labels: item.metric, value: pairs[0][1], row };
      if (!("values" in item)) return first;
      const range = { times: pairs.map((pair) => cellOf(pair[0])), values: pairs.map((pair) => amountOf(pair[1])) };
      return { ...first, time: range.times[0], range };
    });
  }
}

/** A list of series, as `jq .data.result` leaves it. */
export const seriesGrid = (series: AsyncIterable<unknown[]>): Promise<Grid> => samplesGrid(samplesOf(series));

export const isResponse = (start: readonly Piece[]): boolean =>
  start.some(({ path }) => /^((data\.)?resultType|errorType)$/.test(path.join(".")));

/** The series of a query's response. Its warnings are passed on, and its other kinds of result are refused. */
export async function* seriesIn(pieces: AsyncIterable<Piece[]>, notes: string[]): AsyncGenerator<unknown[]> {
  const inFull = (text: unknown): string => JSON.stringify(String(cellOf(text)).slice(0, 500));
  for await (const batch of pieces) {
    for (const piece of batch) {
      const path = piece.path.join(".");
      if (piece.kind === "items" && /^(data\.)?result$/.test(path)) yield piece.items;
      if (piece.kind === "items" && /^(warnings|infos)$/.test(path))
        notes.push(...piece.items.slice(0, 10).map((text) => `Warning from Prometheus: ${inFull(text)}.`));
      if (piece.kind !== "scalar") continue;
      if (path === "error") throw new FileError(`the Prometheus query failed: ${inFull(piece.value)}`);
      if (path.endsWith("resultType") && piece.value !== "vector" && piece.value !== "matrix") {
        const kind = quoted(cellOf(piece.value));
        throw new FileError(`the Prometheus result is a ${kind}; use an instant query that returns a vector`);
      }
    }
  }
}

const SAMPLE_LINE =
  /^\s*([a-z_:][\w:.]*)(?:\s*\{((?:"(?:[^"\\]|\\.)*"|[^"}])*)\}\s*|\s+)(\S+)(?:\s+(-?[\d.]+))?(?: # .*)?$/i;
const LABEL = /(?<![\w.])([\w.]+)\s*=\s*"((?:[^"\\]|\\.)*)"/g;
/** Longer lines would overflow the pattern's stack. */
const LONGEST_SAMPLE = 2 ** 15;

export const isExposition = (lines: readonly Line[]): boolean =>
  lines.some(({ text }) => /^# (?:HELP [\w:]+ |TYPE [\w:]+ [a-z]+$)/.test(text)) ||
  isMostly(lines, ({ text }) => /^\s*[a-z_:][\w:]*\{\s*\w+="/i.test(text));

/** The samples of one metric: the only one, or the one that is `wanted`. Different metrics measure different things. */
export async function expositionGrid(
  text: AsyncIterable<string>,
  wanted: string | undefined,
  notes: string[],
): Promise<Grid> {
  const metrics = new Set<string>();
  const counters = new Set<string>();
  const sampleOf = ({ text: line, number: row }: Line): Sample | undefined => {
    const counter = /^# TYPE (\S+) counter$/.exec(line);
    if (counter) counters.add(counter[1]).add(`${counter[1]}_total`);
    if (/^\s*#/.test(line)) return undefined;
    const parts = line.length > LONGEST_SAMPLE ? null : SAMPLE_LINE.exec(line);
    if (!parts) throw new FileError(`${quoted(line)} is not a sample in Prometheus's text format`, { row });
    const [, metric, , value] = parts;
    // OpenMetrics gives each counter's time of birth beside it.
    if (metric !== wanted && metric.endsWith("_created") && counters.has(metric.replace(/_created$/, "_total")))
      return undefined;
    metrics.add(metric);
    if (metric !== (wanted ?? metric)) return undefined;
    const pairs = Array.from((parts.at(2) ?? "").matchAll(LABEL), ([, label, escaped]) => [
      label,
      escaped.replace(/\\(.)/g, (_, character: string) => (character === "n" ? "\n" : character)),
    ]);
    const labels = Object.fromEntries(pairs) as Sample["labels"];
    return { labels, value, time: parts.at(4), row };
  };
  const grid = await samplesGrid(mapLines(text, sampleOf), wanted);
  const metric = wanted ?? [...metrics].join();
  if (!metrics.has(metric)) {
    const cause = wanted === undefined ? "one metric must be chosen" : `there is no metric ${quoted(wanted)}`;
    throw new FileError(`${cause}; the metrics are ${quotedList([...metrics])}`, { option: "rateColumn" });
  }
  if (grid.header?.includes("le") || grid.header?.includes("quantile"))
    throw new FileError(`${quoted(metric)} holds buckets or quantiles, which are no jobs; use its _count or its _sum`);
  if (counters.has(metric))
    notes.push(`${quoted(metric)} is a counter, so each rate is a total since its process began.`);
  return grid;
}
