import { chain, chunksOf, withinLimit } from "../bytes/streams.js";
import type { Columns } from "../columns/find.js";
import { cellAt } from "../formats/grid.js";
import type { Source } from "../options.js";
import { type TableOptions, openTable } from "./open-table.js";

export interface TextRow {
  /** As a spreadsheet counts it, for messages. */
  readonly number: number;
  /** One for each column. */
  readonly cells: readonly string[];
}

export interface TextTable extends Columns {
  readonly rows: readonly TextRow[];
  readonly notes: string[];
  /** Given for delimited text. */
  readonly delimiter?: string;
}

/** A whole table of any format, as text. For one that may be long, stream the batches of `openTable`. */
export async function readTextTable(source: Source, options: TableOptions): Promise<TextTable> {
  const table = await openTable(chain(await withinLimit(chunksOf(source))), options);
  const batches = [];
  for await (const batch of table.batches) batches.push(batch);
  const { header, labels, notes, delimiter } = table;
  const rows = batches.flat().map((row) => ({
    number: row.number,
    cells: labels.map((_, column) => String(cellAt(row, column))),
  }));
  return { header, labels, rows, notes, delimiter };
}
