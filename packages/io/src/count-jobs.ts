import { MOST_JOBS } from "./limits.js";
import { CHUNK_BYTES, joinBytes } from "./streams.js";

const [LINE_FEED, RETURN, QUOTE, ZERO, NINE] = Array.from('\n\r"09', (mark) => mark.charCodeAt(0));

/**
 * A lower bound on the jobs in delimited text, many times quicker than parsing it: the rows from `firstRow` on that
 * hold a digit, less one if the last may be a total. It gives up, with 0, on UTF-16.
 */
function leastJobsIn(chunks: readonly Uint8Array[], firstRow: number): number {
  let [jobs, row, previous] = [0, 1, 0];
  let [inQuotes, counted] = [false, false];
  for (const chunk of chunks) {
    for (let index = 0; index < chunk.length; index++) {
      const byte = chunk[index];
      if (byte >= ZERO) {
        if (!counted && byte <= NINE && row >= firstRow) {
          counted = true;
          jobs++;
        }
      } else if (byte === QUOTE) inQuotes = !inQuotes;
      else if (byte === 0) return 0;
      else if (!inQuotes && (byte === RETURN || (byte === LINE_FEED && previous !== RETURN))) {
        counted = false;
        row++;
      }
      previous = byte;
    }
  }
  const tail = new TextDecoder().decode(joinBytes(chunks.slice(-2)).subarray(-CHUNK_BYTES));
  return jobs - Number(/total|sum/i.test(tail));
}

/** Lets a table of too many jobs be refused at once. Only one whose start suggests as much is counted through. */
export function isSurelyPastLimit(chunks: readonly Uint8Array[], firstRow: number): boolean {
  const size = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  if (size < MOST_JOBS) return false;
  const estimate = (leastJobsIn([chunks[0]], firstRow) * size) / chunks[0].length;
  return estimate > MOST_JOBS / 2 && leastJobsIn(chunks, firstRow) > MOST_JOBS;
}
