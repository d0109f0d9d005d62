import type { Listing } from "../systems/listing.js";

/** Trimmed text, or a number where the format has a type for them. A blank cell is "". */
export type Cell = string | number;

export interface Row {
  /** Counted from 1, blank rows included. */
  readonly number: number;
  readonly cells: readonly Cell[];
}

/** What a format's reader finds, before anything is known about the columns. Blank rows are left out. */
export interface Grid {
  readonly batches: AsyncIterable<readonly Row[]>;
  /** Given when the format names its columns itself, or `"none"` when it cannot have a header. */
  readonly header?: readonly string[] | "none";
  /** The columns that name a job, where the format decides that. */
  readonly jobColumns?: readonly number[];
  readonly machines?: number;
  /** Given for delimited text. */
  readonly delimiter?: string;
  /** Given for a bare list. */
  readonly separators?: RegExp;
  readonly isJson?: boolean;
  /** Given for a system's own list of its replicas. Its machines are names, even where they are numbers. */
  readonly listing?: Listing;
}

export const cellAt = (row: Row, column: number): Cell => (column < row.cells.length ? row.cells[column] : "");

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

/** The row of each job, for messages. Rows mostly follow one another, so only the breaks are kept. */
export class RowNumbers {
  private readonly starts: number[] = [];
  private readonly offsets: number[] = [];
  private length = 0;

  add(row: number): void {
    if (row - this.length !== this.offsets.at(-1)) {
      this.starts.push(this.length);
      this.offsets.push(row - this.length);
    }
    this.length++;
  }

  of(job: number): number {
    return job + this.offsets[this.starts.findLastIndex((start) => start <= job)];
  }
}
