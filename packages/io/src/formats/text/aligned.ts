// Columns that are lined up with spaces, where a cell may be blank or hold several words. A word's place under the
// header says which column it is in.
import type { Line } from "../../bytes/lines.js";
import { isAmount } from "../../values/units.js";
import { isMostly } from "../grid.js";

interface Span {
  readonly start: number;
  readonly end: number;
}

const MOST_TITLE_LINES = 30;
const MOST_HEADINGS = 200;

const wordsOf = (text: string): Span[] =>
  Array.from(text.matchAll(/\S+/g), ({ 0: word, index }) => ({ start: index, end: index + word.length }));

const isBlankAt = (text: string, place: number): boolean => place >= text.length || text[place] === " ";

/** Where two headings part: the place between them that most lines leave blank, and of those the last of the widest gap. */
function cutBetween(left: Span, right: Span, body: readonly string[]): number {
  const blanks = Array.from(
    { length: right.start - left.end },
    (_, offset) => body.filter((text) => isBlankAt(text, left.end + offset)).length,
  );
  const most = blanks.reduce((a, b) => Math.max(a, b));
  let [cut, widest, run] = [left.end, 0, 0];
  blanks.forEach((count, offset) => {
    run = count === most ? run + 1 : 0;
    if (run > 0 && run >= widest) [cut, widest] = [left.end + offset, run];
  });
  return cut;
}

/** The header's words, joined where a single space parts two that have no separate cells below them. */
function headingsOf(header: string, body: readonly string[], joinsAll: boolean): Span[] {
  const hasTextUnder = (text: string, { start, end }: Span): boolean => text.slice(start, end).trim() !== "";
  const headings: Span[] = [];
  for (const word of wordsOf(header)) {
    const left = headings.at(-1);
    if (left?.end === word.start - 1) {
      const parted = body.filter((text) => isBlankAt(text, left.end));
      const crossing = body.length - parted.length;
      const areTwo = [left, word].every((side) => parted.filter((text) => hasTextUnder(text, side)).length > crossing);
      if (joinsAll || !areTwo) {
        headings[headings.length - 1] = { start: left.start, end: word.end };
        continue;
      }
    }
    headings.push(word);
  }
  // A data frame's index has no heading.
  const hasIndex = isMostly(body, (text) => /^\s*\S+\s/.test(text.slice(0, headings[0].start)), 0.9);
  const indexEnd = hasIndex ? Math.min(...body.map((text) => wordsOf(text)[0].end)) : 0;
  return hasIndex && indexEnd < headings[0].start ? [{ start: 0, end: indexEnd }, ...headings] : headings;
}

export class Layout {
  private readonly headings: readonly Span[];
  /** A column runs from its cut to the next. */
  private readonly cuts: readonly number[];
  /** Whether the last column is free text, as a command line is. */
  private readonly endsInText: boolean;

  constructor(
    readonly header: Line,
    body: readonly string[],
    /** Whether a single space never parts two headings. */
    joinsAll: boolean,
  ) {
    const headings = (this.headings = headingsOf(header.text, body, joinsAll));
    this.cuts = headings.map((heading, column) => (column === 0 ? 0 : cutBetween(headings[column - 1], heading, body)));
    this.endsInText = body.some((text) => /^\D.* /.test(this.linedUpCells(text)?.at(-1) ?? ""));
  }

  get width(): number {
    return this.headings.length;
  }

  /** The cells of a line in which each starts or ends with its heading, or is centred under it. */
  linedUpCells(text: string): string[] | undefined {
    const cells = this.cellsByPlace(text);
    const linesUp = cells?.every((cell, column) => {
      const start = text.indexOf(cell, this.cuts[column]);
      const heading = this.headings[column];
      const [left, right] = [start - heading.start, start + cell.length - heading.end];
      // An empty heading is that of an index.
      return (
        cell === "" ||
        left === 0 ||
        right === 0 ||
        Math.abs(left + right) <= 1 ||
        isBlankAt(this.header.text, heading.start)
      );
    });
    return linesUp ? cells : undefined;
  }

  /** The cells of any line, or undefined if they cannot be told. A long cell may have pushed the others along. */
  cellsOf(text: string): string[] | undefined {
    const linedUp = this.linedUpCells(text);
    if (linedUp) return linedUp;
    const words = text.trim().split(/\s+/);
    if (words.length === this.width) return words;
    const phrases = text.trim().split(/\s{2,}/);
    if (phrases.length === this.width) return phrases;
    if (words.length < this.width || !this.endsInText) return this.cellsByPlace(text);
    return [...words.slice(0, this.width - 1), words.slice(this.width - 1).join(" ")];
  }

  /** Undefined if a word lies across a cut, or a gap shows a cell to be two. */
  private cellsByPlace(text: string): string[] | undefined {
    if (!this.cuts.every((cut) => cut === 0 || isBlankAt(text, cut))) return undefined;
    const cells = this.cuts.map((cut, column) => text.slice(cut, this.cuts[column + 1]).trim());
    return cells.some(
      (cell, column) => /^[\d.]+ {2,}\d/.test(cell) || (column < cells.length - 1 && cell.includes("   ")),
    )
      ? undefined
      : cells;
  }
}

/** The layout under the line that the most lines below line up with, if the text is aligned at all. */
export function layoutOf(lines: readonly Line[], headerRow: number | undefined): Layout | undefined {
  const isHeaderLike = ({ number, text }: Line): boolean => {
    const words = text.trim().split(/\s+/, MOST_HEADINGS + 1);
    if (words.length < 2 || words.length > MOST_HEADINGS || text.includes("\t")) return false;
    return headerRow === undefined ? !/[,;|"]/.test(text) && !words.some(isAmount) : number === headerRow;
  };
  let best: { layout: Layout; fitting: number } | undefined;
  for (const [index, header] of lines.slice(0, MOST_TITLE_LINES).entries()) {
    const body = lines.slice(index + 1).map(({ text }) => text);
    if (body.length <= (best?.fitting ?? 0) || !isHeaderLike(header)) continue;
    if (![header.text, ...body].some((text) => text.includes("  "))) continue;
    for (const joinsAll of [false, true]) {
      const layout = new Layout(header, body, joinsAll);
      const fits = (text: string): boolean =>
        (layout.linedUpCells(text)?.filter((cell) => cell !== "").length ?? 0) > 1;
      const fitting = body.filter(fits).length;
      if (2 * fitting >= body.length && fitting > (best?.fitting ?? 0)) best = { layout, fitting };
      // Only a header that is spaced widely throughout has headings of several words for certain.
      if (fitting === body.length || /\S {2}\S/.test(header.text)) break;
    }
  }
  return best?.layout;
}
