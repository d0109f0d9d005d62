import { type Line, mapLines } from "../../bytes/lines.js";
import { quoted } from "../../file-error.js";
import type { Grid, Row } from "../grid.js";

/** A format with no header, in which each line says by its shape what its cells are. */
export interface LineFormat {
  /** `lines` start the text, and are at least one. */
  matches(lines: readonly Line[]): boolean;
  gridOf(text: AsyncIterable<string>, notes: string[], lines: readonly Line[]): Grid | Promise<Grid>;
}

export const strayRow = ({ number, text }: Line, format: string): Row => ({
  number,
  cells: [],
  fault: `${quoted(text)} is not a line of ${format}`,
});

/** A row for each line, whose cells are the groups of `pattern`. `format` is its name in messages. */
export const patternRows = (text: AsyncIterable<string>, pattern: RegExp, format: string): AsyncGenerator<Row[]> =>
  mapLines(text, (line) => {
    const groups = pattern.exec(line.text)?.slice(1) as (string | undefined)[] | undefined;
    return groups ? { number: line.number, cells: groups.map((group) => group?.trim() ?? "") } : strayRow(line, format);
  });

/** The same rows. After the last, what was left out on the way is added to `notes`. */
export async function* thenNoting(
  rows: AsyncIterable<Row[]>,
  leftOut: { readonly notes: string[] },
  notes: string[],
): AsyncGenerator<Row[]> {
  yield* rows;
  notes.push(...leftOut.notes);
}
