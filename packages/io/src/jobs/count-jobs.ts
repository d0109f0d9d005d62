// Lower bounds on the jobs in a text, many times quicker than parsing it. Each gives up, with 0, on UTF-16.
import { MOST_JOBS, MOST_DEPTH } from "../limits.js";
import { CHUNK_BYTES, joinBytes } from "../bytes/streams.js";
import type { Table } from "../table/open-table.js";
import { mentionsTotal } from "./totals.js";

type Chunks = readonly Uint8Array[];

const codesOf = (marks: string): number[] => Array.from(marks, (mark) => mark.charCodeAt(0));
const [LINE_FEED, RETURN, QUOTE, ZERO, NINE, BACKSLASH, COMMA] = codesOf('\n\r"09\\,');
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = codesOf("[]{}");

/** The rows from `firstRow` on that hold a digit. */
function rowsIn(chunks: Chunks, firstRow: number): number {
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
  return jobs;
}

/** The words that hold a digit. */
function wordsIn(chunks: Chunks, separators: RegExp): number {
  const separates = new Uint8Array(256).map((_, byte) =>
    Number(byte < 128 && separators.test(String.fromCharCode(byte))),
  );
  let [words, counted] = [0, false];
  for (const chunk of chunks) {
    for (let index = 0; index < chunk.length; index++) {
      const byte = chunk[index];
      if (byte === 0) return 0;
      if (separates[byte]) counted = false;
      else if (!counted && byte >= ZERO && byte <= NINE) {
        counted = true;
        words++;
      }
    }
  }
  return words;
}

/** The items of the longest list or object in JSON, or the records of JSON Lines. */
function itemsIn(chunks: Chunks): number {
  const items = new Int32Array(MOST_DEPTH + 1);
  let [most, depth] = [0, 0];
  let [inString, escaped] = [false, false];
  for (const chunk of chunks) {
    for (let index = 0; index < chunk.length; index++) {
      const byte = chunk[index];
      if (byte === 0) return 0;
      if (escaped) escaped = false;
      else if (byte === QUOTE) inString = !inString;
      else if (inString) escaped = byte === BACKSLASH;
      else if (byte === COMMA) most = Math.max(most, ++items[depth]);
      else if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) {
        if (depth === 0) most = Math.max(most, ++items[0]);
        if (++depth > MOST_DEPTH) return 0;
        items[depth] = 1;
      } else if ((byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) && --depth < 0) return 0;
    }
  }
  return most;
}

/** Lets a table of too many jobs be refused at once. Only one whose start suggests as much is counted through. */
export function isSurelyPastLimit(chunks: Chunks, { delimiter, separators, isJson, sample }: Table): boolean {
  const size = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  if (size < MOST_JOBS || sample.length === 0) return false;
  const firstRow = sample[0].number;
  const count = (part: Chunks): number => {
    if (delimiter !== undefined) return rowsIn(part, firstRow);
    if (separators) return wordsIn(part, separators);
    return isJson ? itemsIn(part) - (firstRow - 1) : 0;
  };
  if ((count([chunks[0]]) * size) / chunks[0].length <= MOST_JOBS / 2) return false;
  const tail = new TextDecoder().decode(joinBytes(chunks.slice(-2)).subarray(-CHUNK_BYTES));
  return count(chunks) - Number(mentionsTotal(tail)) > MOST_JOBS;
}
