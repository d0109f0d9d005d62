// Tables with bars between their cells and rules across them, as SQL clients and Markdown draw them.
import { type Line, mapLines } from "../../bytes/lines.js";
import { FileError } from "../../file-error.js";
import { LeftOut } from "../../left-out.js";
import { type Grid, type Row, isMostly } from "../grid.js";
import { thenNoting } from "../lines/line-format.js";

const BOX_BAR = /[│┃║┆]/;
const BAR = /(?<!\\)\|/;
/** ClickHouse writes the headings into the top rule. */
const HEADED_RULE = /^\s*┌(.*)┐$/;
const TYPE =
  /^(?:u?(?:tiny|small|big|huge)?int(?:eger|\d*)|[iuf]\d+|varchar|str|cat|double|float|decimal.*|bool(?:ean)?|date|time(?:stamp.*)?|datetime.*|uuid|-+|)$/;
const SIZE = /^\d+ rows\b|^\d+ columns\b/;
const ELLIPSIS = /^(?:·|…|\.\.\.)$/;
const CUT_SHORT = /^only showing top \d+ rows?$/;

const cutShort = (row: number): FileError =>
  new FileError("the table is shown with rows left out; print all of it", { row });

/** `lines` start the text, and include its rules. */
export const isRuled = (lines: readonly Line[]): boolean =>
  isMostly(lines, ({ text }) => BOX_BAR.test(text), 0.25) ||
  (lines.some(({ text }) => text.includes("--") && /^[-=+|: ]+$/.test(text)) &&
    isMostly(lines, ({ text }) => text.includes("|"), 0.25));

/** Without Markdown's emphasis and code marks. */
const plainText = (cell: string): string =>
  cell
    .trim()
    .replace(/^(\*\*|`)(.+)\1$/, "$2")
    .replaceAll("\\|", "|");

/** `lines` start the text. Neither holds the rules any more. */
export function ruledGrid(lines: readonly Line[], text: AsyncIterable<string>, notes: string[]): Grid {
  const bar = lines.some((line) => BOX_BAR.test(line.text)) ? BOX_BAR : BAR;
  const barred = lines.filter((line) => bar.test(line.text));
  const isFramed = isMostly(
    barred,
    (line) => bar.test(line.text.slice(-1)) && /^[\s\d.]*$/.test(line.text.split(bar, 1)[0]),
    0.9,
  );
  const outside = new LeftOut("line outside the table", "lines outside the table");
  const rowOf = ({ number, text: line }: Line): Row | undefined => {
    if (CUT_SHORT.test(line)) throw cutShort(number);
    if (number > (barred.at(0)?.number ?? Infinity) && !bar.test(line) && !HEADED_RULE.test(line)) {
      outside.add(line.trim());
      return undefined;
    }
    const parts = HEADED_RULE.exec(line)?.[1].replaceAll("─", " ").split("┬") ?? line.split(bar);
    const cells = (isFramed && bar.test(line) ? parts.slice(1, parts.at(-1) === "" ? -1 : undefined) : parts).map(
      plainText,
    );
    if (cells.every((cell) => ELLIPSIS.test(cell))) throw cutShort(number);
    const isAboutTable = cells.every((cell) => TYPE.test(cell)) || (cells.length === 1 && SIZE.test(cells[0]));
    return isAboutTable ? undefined : { number, cells };
  };
  return { batches: thenNoting(mapLines(text, rowOf), outside, notes) };
}
