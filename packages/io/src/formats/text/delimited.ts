import type { ParseResult } from "papaparse";
import { FileError } from "../../file-error.js";
import { unshieldFormula } from "../../formulas.js";
import { MOST_ROW_CHARACTERS, withCommas } from "../../limits.js";
import { type Row, type Shortcut, widthOf } from "../grid.js";
import { chain } from "../../bytes/streams.js";

const [SPACE, APOSTROPHE, DELETE] = [0x20, 0x27, 0x7f];

/** Papa Parse takes a quote for a quote only at the very start of a field, and people type `a, "b"`. */
function dropSpacesBeforeQuotes(text: string, delimiter: string): string {
  if (!text.includes(' "')) return text;
  const boundary = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, "0")}\\n`;
  return text.replace(new RegExp(`(?<![^${boundary}]) *("[^"]*(?:""[^"]*)*"?)`, "g"), "$1");
}

/** The complete rows of `text`, and the text of the incomplete one that follows them. */
export async function splitRows(
  text: string,
  delimiter: string,
  last: boolean,
): Promise<{ rows: string[][]; rest: string; badRow?: number }> {
  const tidy = dropSpacesBeforeQuotes(text, delimiter);
  // With no quotes there is nothing to parse, and loading the library would add a tenth to a small solve.
  if (!tidy.includes('"')) {
    const lines = tidy.split("\n");
    const rest = last ? "" : (lines.pop() ?? "");
    return { rows: lines.map((line) => line.split(delimiter)), rest };
  }
  const { default: Papa } = await import("papaparse");
  const parser = new Papa.Parser({ delimiter, newline: "\n" });
  const { data, errors, meta } = parser.parse(tidy, 0, !last) as ParseResult<string[]>;
  const badRow = errors.find(({ row = 0 }) => last || row < data.length)?.row;
  return { rows: data, rest: tidy.slice(meta.cursor), badRow };
}

/** Whether a cell with these first and last characters has neither padding nor a shield. */
export const isBare = (first: number, last: number): boolean =>
  first > APOSTROPHE && first < DELETE && last > SPACE && last < DELETE;

const tidied = (cell: string): string =>
  isBare(cell.charCodeAt(0), cell.charCodeAt(cell.length - 1)) ? cell : unshieldFormula(cell.trim());

/** Adds the rows of whole lines that hold no quote, and returns the number of the last. It is `splitRows`, made quick. */
function addPlainRows(batch: Row[], text: string, delimiter: string, rowsBefore: number): number {
  const find = (mark: string, from: number): number => (text.indexOf(mark, from) + 1 || text.length + 1) - 1;
  let number = rowsBefore;
  let cut = find(delimiter, 0);
  let width = 1;
  for (let start = 0; start < text.length;) {
    const end = find("\n", start);
    // Growing an array costs more than all else here, so it is made as long as the row before.
    const cells = new Array<string>(width);
    let count = 0;
    for (; cut < end; cut = find(delimiter, start)) {
      cells[count++] = tidied(text.slice(start, cut));
      start = cut + 1;
    }
    cells[count++] = tidied(text.slice(start, end));
    if (count !== width) cells.length = width = count;
    start = end + 1;
    number++;
    if (widthOf(cells) > 0) batch.push({ number, cells });
  }
  return number;
}

/** The rows of delimited text, from the chunks of `wholeLines`. */
export async function* delimitedRows(
  text: AsyncIterable<string>,
  delimiter: string,
  shortcut: Shortcut,
): AsyncGenerator<Row[]> {
  let carried = "";
  let number = 0;
  for await (const chunk of chain<string | undefined>(text, [undefined])) {
    const batch: Row[] = [];
    if (carried === "" && chunk?.endsWith("\n") && !chunk.includes('"')) {
      const { lines = 0, end = 0 } = shortcut.take?.(chunk, number + 1) ?? {};
      number = addPlainRows(batch, chunk.slice(end), delimiter, number + lines);
      yield batch;
      continue;
    }
    const { rows, rest, badRow } = await splitRows(carried + (chunk ?? "\n"), delimiter, chunk === undefined);
    if (badRow !== undefined) {
      throw new FileError("a quoted cell is not closed, or text follows its closing quote", {
        row: number + badRow + 1,
      });
    }
    for (const row of rows) {
      const cells = row.map(tidied);
      number++;
      if (widthOf(cells) > 0) batch.push({ number, cells });
    }
    yield batch;
    carried = rest;
    if (carried.length > MOST_ROW_CHARACTERS) {
      const cause = `longer than the limit of ${withCommas(MOST_ROW_CHARACTERS)} characters; is a quote left open?`;
      throw new FileError(cause, { row: number + 1 });
    }
  }
}
