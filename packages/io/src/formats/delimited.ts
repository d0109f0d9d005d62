import type { ParseResult } from "papaparse";
import { FileError } from "../file-error.js";
import { unshieldFormula } from "../formulas.js";
import { MOST_ROW_CHARACTERS, withCommas } from "../limits.js";
import { type Row, widthOf } from "./grid.js";
import { chain } from "../bytes/streams.js";

/** Papa Parse takes a quote for a quote only at the very start of a field, and people type `a, "b"`. */
function dropSpacesBeforeQuotes(text: string, delimiter: string): string {
  if (!text.includes(' "')) return text;
  const boundary = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, "0")}\\n`;
  return text.replace(new RegExp(`(?<![^${boundary}]) *("[^"]*(?:""[^"]*)*"?)`, "g"), "$1");
}

/** Makes each run of white space outside quotes one space, and drops those at the ends of a line. */
function squeezeSpaces(text: string): string {
  return text.replace(/("[^"]*"?)|[^\S\n]+/g, (run: string, inQuotes: string | undefined, start: number) => {
    const atEdge = start === 0 || text[start - 1] === "\n" || text[start + run.length] === "\n";
    return inQuotes ?? (atEdge ? "" : " ");
  });
}

/** The complete rows of `text`, and the text of the incomplete one that follows them. */
export async function splitRows(
  text: string,
  delimiter: string,
  last: boolean,
): Promise<{ rows: string[][]; rest: string; badRow?: number }> {
  const tidy = delimiter === " " ? squeezeSpaces(text) : dropSpacesBeforeQuotes(text, delimiter);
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

/** The rows of delimited text whose lines end in "\n". */
export async function* delimitedRows(text: AsyncIterable<string>, delimiter: string): AsyncGenerator<Row[]> {
  let carried = "";
  let number = 0;
  for await (const chunk of chain<string | undefined>(text, [undefined])) {
    const { rows, rest, badRow } = await splitRows(carried + (chunk ?? "\n"), delimiter, chunk === undefined);
    if (badRow !== undefined) {
      throw new FileError("a quoted cell is not closed, or text follows its closing quote", {
        row: number + badRow + 1,
      });
    }
    const batch: Row[] = [];
    for (const cells of rows) {
      number++;
      for (let column = 0; column < cells.length; column++) cells[column] = unshieldFormula(cells[column].trim());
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
