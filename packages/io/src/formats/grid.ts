import { FileError, quoted } from "../file-error.js";
import type { Listing } from "../systems/listing.js";

/** Trimmed text, or a number where the format has a type for them. A blank cell is "". */
export type Cell = string | number;

export interface Row {
  /** Counted from 1, blank rows included. */
  readonly number: number;
  readonly cells: readonly Cell[];
  /** Given for a line that does not fit its format, which has no cells then. */
  readonly fault?: string;
  /** What a workbook knows of some cells beyond their values, by column. */
  readonly marks?: ReadonlyMap<number, CellMark>;
}

/**
 * `unsaved` is a formula with no saved value, and the cell holds its text. `summary` is one that sums or averages
 * other rows of its column. `merged` repeats the cell above, with which it is merged.
 */
export type CellMark = "unsaved" | "summary" | "merged";

/**
 * A way round the making of rows, for long delimited text. Whoever reads the batches may set `take`, and is then
 * offered whole lines with no quotes, in their turn. It returns how many it took from the start, and where they end.
 */
export interface Shortcut {
  take?: (text: string, firstRow: number) => { lines: number; end: number };
}

/** What a format's reader finds, before anything is known about the columns. Blank rows are left out. */
export interface Grid {
  readonly batches: AsyncIterable<readonly Row[]>;
  /** Given when the format names its columns itself, or `"none"` when it cannot have a header. */
  readonly header?: readonly string[] | "none";
  /** The header's row, where the layout shows it. */
  readonly headerRow?: number;
  /** The columns that name a job, where the format decides that. */
  readonly jobColumns?: readonly number[];
  /** Whether rows of one name are parts of one job, as the test cases of a file are. */
  readonly addsUp?: boolean;
  /** Whether the format is one of events, and never of jobs. */
  readonly isLog?: boolean;
  /** Whether a workbook hides a column from its owner. */
  readonly isHidden?: (column: number) => boolean;
  readonly machines?: number;
  /** Given for delimited text. */
  readonly delimiter?: string;
  readonly shortcut?: Shortcut;
  /** Given for a bare list. */
  readonly separators?: RegExp;
  readonly isJson?: boolean;
  /** Given for a system's own list of its replicas. Its machines are names, even where they are numbers. */
  readonly listing?: Listing;
}

export const cellAt = (row: Row, column: number): Cell => (column < row.cells.length ? row.cells[column] : "");

/** Refuses a row in which one of these columns has a formula in place of its value. */
export function checkSaved(row: Row, columns: readonly number[]): void {
  const unsaved = row.marks && columns.find((column) => row.marks?.get(column) === "unsaved");
  if (unsaved === undefined) return;
  const cause = `the formula ${quoted(cellAt(row, unsaved))} has no saved value; open the workbook in a spreadsheet and save it`;
  throw new FileError(cause, { row: row.number });
}

/** The number of cells up to the last that is not blank. */
export function widthOf(cells: readonly Cell[]): number {
  let width = cells.length;
  while (width > 0 && cells[width - 1] === "") width--;
  return width;
}

/** The most frequent value; of equally frequent ones, the largest. */
export function commonest(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort(([a, timesA], [b, timesB]) => timesB - timesA || b - a).at(0)?.[0] ?? 0;
}

/** Whether the cells are 0, 1, 2 and so on, or the same from any other start. */
export const countsUp = (cells: readonly Cell[]): boolean =>
  cells.length > 1 && cells.every((cell, index) => cell !== "" && Number(cell) === Number(cells[0]) + index);

/** Whether more than `share` of the items pass the test. */
export const isMostly = <T>(items: readonly T[], test: (item: T) => boolean, share = 0.5): boolean =>
  items.filter(test).length > share * items.length;
