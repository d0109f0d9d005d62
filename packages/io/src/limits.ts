import { FileError } from "./file-error.js";

export const MOST_JOBS = 1e7;
export const MOST_MACHINES = 1e7;
/** In a history. At 8 bytes each, and up to five times that while they are read. */
export const MOST_LOADS = 5e7;
export const MOST_TABLE_BYTES = 256 * 2 ** 20;
export const MOST_ROW_CHARACTERS = 2 ** 20;
/** Of JSON and of XML. */
export const MOST_DEPTH = 64;
export const MOST_VALUE_CHARACTERS = 2 ** 24;
/** A spreadsheet's rows, the header among them. */
export const MOST_SHEET_ROWS = 2 ** 20;

export const withCommas = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

export const tooManyJobs = (): FileError => new FileError(`more than the limit of ${withCommas(MOST_JOBS)} jobs`);

export const tooDeep = (format: "JSON" | "XML"): FileError =>
  new FileError(`the ${format} is nested deeper than the limit of ${MOST_DEPTH} levels`);

export const tooLarge = (verb: "holds" | "unpacks to"): FileError =>
  new FileError(`the file ${verb} more than the limit of ${MOST_TABLE_BYTES / 2 ** 20} MiB`);
