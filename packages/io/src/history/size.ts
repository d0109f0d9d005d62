import { FileError } from "../file-error.js";
import { withCommas } from "../limits.js";

/** At 8 bytes each, and up to three times that while they are read. */
const MOST_LOADS = 5e7;

export function checkHistorySize(jobs: number, windows: number, bound?: "at least"): void {
  if (jobs * windows <= MOST_LOADS) return;
  throw new FileError(
    `${withCommas(jobs)} jobs by ${bound ? `${bound} ` : ""}${withCommas(windows)} windows are past the limit of ` +
      `${withCommas(MOST_LOADS)} loads in a history; use longer windows, or fewer`,
  );
}
