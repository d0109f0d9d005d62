import { chain } from "../bytes/streams.js";
import type { Columns } from "../columns/find.js";
import { FileError, quoted } from "../file-error.js";
import { type Grid, type Row, commonest, widthOf } from "../formats/grid.js";
import { type GridOptions, openGrid } from "../formats/open-grid.js";
import { LeftOut } from "../left-out.js";
import type { Source } from "../options.js";
import { findHeader, isAmongData } from "./header.js";

export interface TableOptions extends GridOptions {
  /** Names that the caller will look for, which help to find the header. */
  readonly expectedColumns?: readonly string[];
  /** Leaves out lines that do not fit the file's format. */
  readonly skipMissing?: boolean;
}

/** A file of any format, as a header and a stream of rows. */
export interface Table extends Omit<Grid, "header">, Columns {
  /** The first rows below the header. `batches` starts with them too. */
  readonly sample: readonly Row[];
  /** What was guessed or left out. It may grow until the last row is read. */
  readonly notes: string[];
}

type Batches = Grid["batches"];

/** A sample has as many rows as hold these cells, within these bounds. */
const SAMPLE = { cells: 200_000, leastRows: 40, mostRows: 1000 };

async function takeSample(batches: Batches): Promise<{ rows: Row[]; rest: Batches; length: number }> {
  const iterator = batches[Symbol.asyncIterator]();
  const rows: Row[] = [];
  let [length, cells] = [0, 0];
  const isEnough = (): boolean => length >= (cells < SAMPLE.cells ? SAMPLE.mostRows : SAMPLE.leastRows);
  while (!isEnough()) {
    const next = await iterator.next();
    if (next.done) break;
    for (const row of next.value) {
      rows.push(row);
      if (!isEnough()) [length, cells] = [length + 1, cells + row.cells.length];
    }
  }
  return { rows, rest: { [Symbol.asyncIterator]: () => iterator }, length };
}

async function* withoutFaults(batches: Batches, skip: boolean | undefined, notes: string[]): Batches {
  const skipped = new LeftOut("line that does not fit the format", "lines that do not fit the format");
  for await (const batch of batches) {
    const faulty = batch.filter(({ fault }) => fault !== undefined);
    for (const { number, fault = "" } of faulty) {
      if (!skip) throw new FileError(fault, { row: number, option: "skipMissing" });
      skipped.add(number);
    }
    yield faulty.length === 0 ? batch : batch.filter(({ fault }) => fault === undefined);
  }
  notes.push(...skipped.notes);
}

/** The rows below a header that is written among them. Files that were joined repeat it. */
async function* bodyRows(batches: Batches, { header, labels }: Columns, notes: string[]): Batches {
  const repeats = new LeftOut("repeated header", "repeated headers");
  const firstHeading = header?.[0];
  const isHeader = ({ cells }: Row): boolean =>
    cells[0] === firstHeading && header?.every((heading, column) => heading === String(cells[column] ?? "")) === true;
  for await (const batch of batches) {
    let hasHeader = false;
    for (const row of batch) {
      // An extra cell means that the row was split wrongly, as `a,1,234` is, so its other cells cannot be trusted.
      if (row.cells.length > labels.length && widthOf(row.cells) > labels.length) {
        const cause = `${widthOf(row.cells)} cells, where the table has ${labels.length}; put quotes round a value that holds the delimiter`;
        throw new FileError(cause, { row: row.number });
      }
      if (!isHeader(row)) continue;
      repeats.add(row.number);
      hasHeader = true;
    }
    yield hasHeader ? batch.filter((row) => !isHeader(row)) : batch;
  }
  notes.push(...repeats.notes);
}

function headerIndex(
  rows: readonly Row[],
  length: number,
  headerRow: number | undefined,
  options: TableOptions,
): number {
  if (rows.length === 0) throw new FileError("the file is empty");
  if (headerRow !== undefined) {
    const index = rows.findIndex(({ number }) => number === headerRow);
    if (index >= 0 || headerRow === 0) return index;
    throw new FileError("there is no header here", { row: headerRow, option: "headerRow" });
  }
  const index = findHeader(rows.slice(0, length), options.expectedColumns ?? []);
  if (!isAmongData(rows, index)) return index;
  const cause = "this looks like the header, but the rows above it look like data; was the file sorted?";
  throw new FileError(cause, { row: rows[index].number, option: "headerRow" });
}

/** Text formats are streamed, and may be of any length. */
export async function openTable(source: Source, options: TableOptions): Promise<Table> {
  const notes: string[] = [];
  const grid = await openGrid(source, options, notes);
  const start = await takeSample(withoutFaults(grid.batches, options.skipMissing, notes));
  const index = grid.header ? -1 : headerIndex(start.rows, start.length, options.headerRow ?? grid.headerRow, options);
  if (index > 0) {
    const title = quoted(start.rows[0].cells.filter((cell) => cell !== "").join(" "));
    notes.push(`Left out ${index === 1 ? "1 row" : `${index} rows`} above the header: ${title}.`);
  }
  const ownHeader = grid.header === "none" ? undefined : grid.header;
  const header = index < 0 ? ownHeader : start.rows[index].cells.map(String);
  const rows = start.rows.slice(index + 1);
  const width = header?.length ?? commonest(rows.slice(0, start.length).map(({ cells }) => widthOf(cells)));
  const labels = Array.from({ length: width }, (_, column) => header?.[column] || String(column + 1));
  const batches = chain([rows], start.rest);
  if (ownHeader) return { ...grid, header, labels, notes, batches, sample: rows.slice(0, start.length) };
  const sample = rows
    .slice(0, start.length)
    .filter(({ cells }) => !header?.every((heading, column) => heading === cells[column]));
  return { ...grid, header, labels, notes, sample, batches: bodyRows(batches, { header, labels }, notes) };
}
