// The shapes that a table takes in JSON: a list of records, of rows or of numbers, alone or inside an object; the
// same one to a line; an object from name to rate; a Prometheus response.
import { namesOneJob } from "../columns/headings.js";
import { FileError, quoted } from "../file-error.js";
import { MOST_JOBS, tooManyJobs } from "../limits.js";
import type { Cell, Grid, Row } from "./grid.js";
import { chain, takeHead } from "../bytes/streams.js";
import { type Piece, jsonPieces, linesAsArray } from "./json-pieces.js";

const MOST_KEYS = 1000;
/** Scalars that may come before the list in an object that wraps one. */
const LOOK_AHEAD = 200;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function cellOf(value: unknown): Cell {
  if (typeof value === "string") return value.trim();
  if (typeof value === "number") return value;
  return value === null || value === undefined ? "" : JSON.stringify(value);
}

/** Turns records into rows. `header` grows as new keys appear; a nested key is named `outer.inner`. */
class Records {
  readonly header: string[] = [];
  private readonly columns = new Map<string, number>();

  rowOf(record: unknown, number: number): Row {
    if (!isRecord(record))
      throw new FileError(`${quoted(cellOf(record))} is not a record as the first is`, { row: number });
    const cells: Cell[] = [];
    this.fill(cells, record, "");
    return { number, cells };
  }

  private fill(cells: Cell[], record: Record<string, unknown>, prefix: string): void {
    for (const key in record) {
      const value = record[key];
      if (isRecord(value)) {
        this.fill(cells, value, `${prefix}${key}.`);
        continue;
      }
      const column = this.columns.get(prefix + key) ?? this.addColumn(prefix + key);
      while (cells.length < column) cells.push("");
      cells[column] = cellOf(value);
    }
  }

  private addColumn(name: string): number {
    if (this.header.length === MOST_KEYS)
      throw new FileError(`the records have more than the limit of ${MOST_KEYS} keys`);
    this.columns.set(name, this.header.length);
    return this.header.push(name.trim()) - 1;
  }
}

const nameOf = (path: readonly string[]): string => quoted(path.join("."));

/** The items of the list at `path`. Any other list is refused, since leaving it out might drop jobs. */
async function* itemsAt(pieces: AsyncIterable<Piece[]>, path: readonly string[]): AsyncGenerator<unknown[]> {
  let opened = false;
  for await (const batch of pieces) {
    for (const piece of batch) {
      if (piece.kind !== "items") continue;
      if (piece.opening && opened) {
        throw new FileError(`the JSON holds more than one list: ${nameOf(path)} and ${nameOf(piece.path)}`);
      }
      opened = true;
      yield piece.items;
    }
  }
}

async function listGrid(items: AsyncIterable<unknown[]>): Promise<Grid> {
  const { head, rest } = await takeHead(items, 1);
  const first = head.flat().at(0);
  if (isRecord(first) && isRecord(first.metric) && ("value" in first || "values" in first))
    return prometheusGrid(chain(head, rest));
  const records = isRecord(first) ? new Records() : undefined;
  const rowOf = (item: unknown, number: number): Row =>
    records?.rowOf(item, number) ?? { number, cells: Array.isArray(item) ? item.map(cellOf) : [cellOf(item)] };
  async function* batches(): AsyncGenerator<Row[]> {
    let number = 0;
    for await (const batch of chain(head, rest)) yield batch.map((item) => rowOf(item, ++number));
  }
  return { batches: batches(), header: records?.header ?? (Array.isArray(first) ? undefined : "none") };
}

/** A series is named by the labels that tell it from the others, so a constant `job` label is not its name. */
async function prometheusGrid(series: AsyncIterable<unknown[]>): Promise<Grid> {
  const records = new Records();
  const rows: Row[] = [];
  for await (const batch of series) {
    for (const item of batch) {
      if (!isRecord(item) || !isRecord(item.metric) || !Array.isArray(item.value ?? item.values)) {
        throw new FileError("not a series of a Prometheus query, with a metric and a value", {
          row: rows.length + 1,
        });
      }
      const { rate, ...labels } = item.metric;
      for (const [time, value] of (item.values ?? [item.value]) as unknown[][]) {
        const record = {
          rate: value,
          ...(item.values ? { time } : {}),
          ...labels,
          ...(rate === undefined ? {} : { rate_label: rate }),
        };
        rows.push(records.rowOf(record, rows.length + 1));
      }
    }
    if (rows.length > MOST_JOBS) throw tooManyJobs();
  }
  const { header } = records;
  const labels = [...header.keys()]
    .slice(1)
    .filter((label) => header[label] !== "time")
    .sort((a, b) => (header[a] < header[b] ? -1 : 1));
  const varying = labels.filter((label) => rows.some(({ cells }) => cells[label] !== rows[0].cells[label]));
  const jobColumns = varying.length > 0 ? varying : labels.filter((label) => header[label] !== "__name__");
  return { batches: chain([rows]), header, jobColumns };
}

/** Keeps a Prometheus response's series, and refuses its other kinds of result. */
async function* prometheusSeries(pieces: AsyncIterable<Piece[]>): AsyncGenerator<unknown[]> {
  for await (const batch of pieces) {
    for (const piece of batch) {
      const path = piece.path.join(".");
      if (piece.kind === "items" && /^(data\.)?result$/.test(path)) yield piece.items;
      if (piece.kind !== "scalar") continue;
      if (path === "error") throw new FileError(`the Prometheus query failed: ${quoted(cellOf(piece.value))}`);
      if (path.endsWith("resultType") && piece.value !== "vector" && piece.value !== "matrix") {
        const kind = quoted(cellOf(piece.value));
        throw new FileError(`the Prometheus result is a ${kind}; use an instant query that returns a vector`);
      }
    }
  }
}

/** Layers by experts, or steps by layers by experts, which are summed. */
async function expertGrid(pieces: AsyncIterable<Piece[]>): Promise<Grid> {
  const counts: number[][] = [];
  const add = (layer: number, experts: unknown): void => {
    if (!Array.isArray(experts) || !experts.every((count) => typeof count === "number"))
      throw new FileError('"logical_count" must hold numbers, as layers by experts or steps by layers by experts');
    const sums = (counts[layer] ??= []);
    experts.forEach((count, expert) => (sums[expert] = (sums[expert] ?? 0) + count));
  };
  for await (const batch of pieces) {
    for (const piece of batch) {
      if (piece.kind !== "items" || piece.path.join() !== "logical_count") continue;
      for (const item of piece.items) {
        if (Array.isArray(item) && Array.isArray(item[0])) item.forEach((experts, layer) => add(layer, experts));
        else add(counts.length, item);
      }
    }
  }
  const cells = counts.flatMap((experts, layer) => experts.map((count, expert) => [layer, expert, count]));
  const rows = cells.map((each, index) => ({ number: index + 1, cells: each }));
  return { batches: chain([rows]), header: ["layer", "expert", "rate"], jobColumns: [0, 1] };
}

async function* memberRows(pieces: AsyncIterable<Piece[]>): AsyncGenerator<Row[]> {
  let number = 0;
  for await (const batch of pieces) {
    yield batch
      .filter(({ path }) => path.length > 0)
      .map((piece) => {
        number++;
        if (piece.kind === "scalar") return { number, cells: [piece.path[0].trim(), cellOf(piece.value)] };
        throw new FileError(`the rate of ${nameOf(piece.path)} is a list or an object, not a number`, { row: number });
      });
  }
}

/** Whether the first line is a whole value, and either others follow it or it is one job's record. */
function isJsonLines(head: string): boolean {
  const [first, ...others] = head.trim().split("\n", 2);
  try {
    const value: unknown = JSON.parse(first);
    return others.length > 0 || (isRecord(value) && namesOneJob(value));
  } catch {
    return false;
  }
}

/** `head` starts the text, and `rest` follows it. */
export async function jsonGrid(head: string, rest: AsyncIterable<string>): Promise<Grid> {
  const text = chain([head], rest);
  if (isJsonLines(head)) return listGrid(itemsAt(jsonPieces(linesAsArray(text)), []));

  const ahead = await takeHead(jsonPieces(text), 1);
  const first = ahead.head.flat().slice(0, LOOK_AHEAD);
  const pieces = chain(ahead.head, ahead.rest);
  const isPrometheus = first.some(({ path }) => /^((data\.)?resultType|errorType)$/.test(path.join(".")));
  if (isPrometheus) return prometheusGrid(prometheusSeries(pieces));
  if (first.some(({ path }) => path.join() === "logical_count")) return expertGrid(pieces);
  const list = first.find(({ kind }) => kind === "items");
  // Records inside an object are the table; but beside `"a": 1`, the list in `"b": [2]` is a bad rate.
  const besideNumbers = first.some(
    (piece) => piece.kind === "scalar" && typeof piece.value === "number" && piece.path.join() !== "machines",
  );
  const wraps = list?.kind === "items" && (!besideNumbers || isRecord(list.items[0]));
  if (wraps) return listGrid(itemsAt(pieces, list.path));
  return { batches: memberRows(pieces), header: ["job", "rate"] };
}
