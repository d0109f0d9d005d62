// Tables whose cells are separated by white space.
import { type Line, mapLines } from "../../bytes/lines.js";
import { unshieldFormula } from "../../formulas.js";
import { isAmount } from "../../values/units.js";
import { type Grid, type Row, isMostly } from "../grid.js";
import type { Layout } from "./aligned.js";

type Split = (text: string) => string[];

/** Any white space, but for that in `2:05 PM`. */
const BETWEEN_WORDS = /(?!(?<=\d:\d\d) [AP]M(?!\S))\s+/;

/** Quotes hold a cell of several words together. */
export const splitWords: Split = (text) =>
  text.includes('"')
    ? Array.from(
        text.matchAll(/"([^"]*(?:""[^"]*){0,999})"(?!\S)|\S+/g),
        (match) => match.at(1)?.replaceAll('""', '"').trim() ?? match[0],
      )
    : text.trim().split(BETWEEN_WORDS);

const unquoted = (cell: string): string =>
  unshieldFormula(/^".*"$/.test(cell) ? cell.slice(1, -1).replaceAll('""', '"') : cell);

const splitPhrases: Split = (text) => text.trim().split(/\s{2,}|\t/);

/** A name of several words, before or after a line's only amount. */
const splitOffAmount: Split = (text) => {
  const words = splitWords(text);
  const amounts = words.filter(isAmount);
  if (amounts.length !== 1 || words.length === 1) return words;
  if (amounts[0] === words[0]) return [words[0], words.slice(1).join(" ")];
  return amounts[0] === words.at(-1) ? [words.slice(0, -1).join(" "), amounts[0]] : words;
};

/** The finest way to split that gives every row the same number of cells. */
function splitFor(lines: readonly Line[]): Split {
  const rows = lines.map(({ text }) => text).filter((text) => splitWords(text).some(isAmount));
  const isRegular = (split: Split): boolean => {
    const { length } = split(rows.at(-1) ?? "");
    // Titles may hold numbers too, but they come first.
    const first = rows.findIndex((text) => split(text).length === length);
    const header = lines.findIndex(({ text }) => split(text).length === length && !split(text).some(isAmount));
    const isTitled = first <= 0 || header > lines.findIndex(({ text }) => text === rows[first - 1]);
    return length > 1 && isTitled && isMostly(rows.slice(first), (text) => split(text).length === length, 0.999);
  };
  return [splitWords, splitPhrases, splitOffAmount].find(isRegular) ?? splitWords;
}

/** `lines` start the text. */
export function spacedGrid(lines: readonly Line[], text: AsyncIterable<string>): Grid {
  const split = splitFor(lines);
  return {
    batches: mapLines(text, (line) => ({ number: line.number, cells: split(line.text).map(unshieldFormula) })),
    delimiter: " ",
  };
}

/** `lines` start the text. */
export function alignedGrid(layout: Layout, lines: readonly Line[], text: AsyncIterable<string>): Grid {
  const headerRow = layout.header.number;
  const rowOf = ({ number, text: line }: Line): Row => {
    const cells = layout.cellsOf(line) ?? (number < headerRow ? [line.trim()] : undefined);
    return cells
      ? { number, cells: cells.map(unquoted) }
      : { number, cells: [], fault: "the cells do not line up with the header" };
  };
  // A row with no numbers may pass for the header, and the rows above it must not then be taken for titles.
  const isPlain = !lines.some((line) => line.number < headerRow && layout.linedUpCells(line.text)?.some(isAmount));
  const isTitled = lines[0] !== layout.header;
  return { batches: mapLines(text, rowOf), delimiter: " ", ...(isPlain && isTitled && { headerRow }) };
}
