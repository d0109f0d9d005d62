import { ZIP_SIGNATURE, decodeText, startsWith } from "../bytes/encoding.js";
import { FileError, quoted } from "../file-error.js";
import { textGrid } from "../formats/text.js";
import { xlsxGrid } from "../formats/xlsx.js";
import { findHeader, isAmongData } from "./header.js";
import type { FileOptions, Source } from "../options.js";
import { type Grid, type Row, commonest, widthOf } from "../formats/grid.js";
import { chain, chunksOf, joinBytes, takeHead, withinLimit } from "../bytes/streams.js";

export interface TableOptions extends FileOptions {
  /** Names that the caller will look for, which help to find the header. */
  readonly expectedColumns?: readonly string[];
}

/** A file of any format, as a header and a stream of rows. */
export interface Table extends Omit<Grid, "header"> {
  readonly header: readonly string[] | undefined;
  /** A name for each column: its heading, or else its number from 1. */
  readonly labels: readonly string[];
  /** The first rows below the header. `batches` starts with them too. */
  readonly sample: readonly Row[];
  /** What was guessed or left out. It may grow until the last row is read. */
  readonly notes: string[];
}

const SAMPLE_ROWS = 1000;

async function gridOf(source: Source, options: FileOptions, notes: string[]): Promise<Grid> {
  const { head, rest } = await takeHead(chunksOf(source), ZIP_SIGNATURE.length);
  const chunks = chain(head, rest);
  if (startsWith(joinBytes(head), ZIP_SIGNATURE)) {
    return xlsxGrid(joinBytes(await withinLimit(chunks)), options.sheet, notes);
  }
  if (options.sheet !== undefined) throw new FileError("a sheet was asked for, but the file is not an xlsx workbook");
  return textGrid(decodeText(chunks, options.encoding, notes), options);
}

function headerIndex(rows: readonly Row[], { headerRow, expectedColumns = [] }: TableOptions): number {
  if (headerRow === undefined) return findHeader(rows.slice(0, SAMPLE_ROWS), expectedColumns);
  const index = rows.findIndex(({ number }) => number === headerRow);
  if (index < 0 && headerRow !== 0)
    throw new FileError("there is no header here", { row: headerRow, option: "headerRow" });
  return index;
}

/** An extra cell means that the row was split wrongly, as `a,1,234` is, so its other cells cannot be trusted. */
async function* noWiderThan(width: number, batches: Grid["batches"]): Grid["batches"] {
  for await (const batch of batches) {
    const wide = batch.find(({ cells }) => cells.length > width && widthOf(cells) > width);
    if (wide) {
      const cause = `${widthOf(wide.cells)} cells, where the table has ${width}; put quotes round a value that holds the delimiter`;
      throw new FileError(cause, { row: wide.number });
    }
    yield batch;
  }
}

/** Text formats are streamed, and may be of any length. */
export async function openTable(source: Source, options: TableOptions): Promise<Table> {
  const notes: string[] = [];
  const grid = await gridOf(source, options, notes);
  const { head, rest } = await takeHead(grid.batches, SAMPLE_ROWS);
  let rows = head.flat();
  let header = grid.header === "none" ? undefined : grid.header;
  if (grid.header === undefined) {
    if (rows.length === 0) throw new FileError("the file is empty");
    const index = headerIndex(rows, options);
    if (index >= 0) header = rows[index].cells.map(String);
    if (options.headerRow === undefined && isAmongData(rows, index)) {
      const cause = "this looks like the header, but the rows above it look like data; was the file sorted?";
      throw new FileError(cause, { row: rows[index].number, option: "headerRow" });
    }
    if (index > 0) {
      const title = quoted(rows[0].cells.filter((cell) => cell !== "").join(" "));
      notes.push(`Left out ${index === 1 ? "1 row" : `${index} rows`} above the header: ${title}.`);
    }
    rows = rows.slice(index + 1);
  }
  const sample = rows.slice(0, SAMPLE_ROWS);
  const width = header?.length ?? commonest(sample.map(({ cells }) => widthOf(cells)));
  const labels = Array.from({ length: width }, (_, column) => header?.[column] || String(column + 1));
  const batches = chain([rows], rest);
  const hasFixedWidth = grid.header === undefined || grid.header === "none";
  return { ...grid, header, labels, sample, notes, batches: hasFixedWidth ? noWiderThan(width, batches) : batches };
}
