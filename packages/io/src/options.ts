import type { Fill } from "./values/fill.js";

/** A file's bytes, whole or as they arrive. */
export type Source = Uint8Array | AsyncIterable<Uint8Array>;

/** What to do where a file does not speak for itself. */
export interface FileOptions {
  /** A workbook's sheet, by name or by number from 1. */
  readonly sheet?: string;
  /** A label that `TextDecoder` knows, such as `windows-1250`. A byte-order mark overrules it. */
  readonly encoding?: string;
  /** One character. A space stands for any run of white space. */
  readonly delimiter?: string;
  /** The mark before a number's fraction. */
  readonly decimal?: "point" | "comma";
  /** The header's row, counted from 1; 0 when there is none. */
  readonly headerRow?: number;
}

/** Columns are given by name, or by number from 1. */
export interface ReadOptions extends FileOptions {
  /** Several columns, separated by commas, form the name together. */
  readonly jobColumn?: string;
  readonly rateColumn?: string;
  readonly machineColumn?: string;
  /** Leaves out rows whose rate is blank or `N/A`. */
  readonly skipMissing?: boolean;
  /** Gives such rows a rate instead. A number is in the file's own unit, before `scale`. */
  readonly fillMissing?: Fill;
  /** The rates come from elsewhere: only a column headed as a load is read, and a rate that is missing is NaN. */
  readonly ratesOptional?: boolean;
  /** Further columns to return in `kept`; an entry may join several with commas. None is guessed to be the rate or the machine. */
  readonly keep?: readonly string[];
  /** The columns, separated by commas, that sort the rows into `groups`. A name need only be unique in its group. */
  readonly each?: string;
  /** The columns to name jobs by, in this order, if the file has them all and `jobColumn` is not given. */
  readonly nameBy?: readonly string[];
  /** Counts a shard that is moving on the node that it is bound for, as a plan for further moves must. */
  readonly asArrived?: boolean;
  /** Multiplies every rate. */
  readonly scale?: number;
  /** The number of machines, if known. It tells whether machine numbers count from 0 or are only labels. */
  readonly machines?: number;
}
