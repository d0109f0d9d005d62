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
  /** Multiplies every rate. */
  readonly scale?: number;
  /** The number of machines, if known. It tells whether machine numbers count from 0 or are only labels. */
  readonly machines?: number;
}
