// Tells from the start of a text how its cells are separated.
import { isHeaded } from "../../columns/headings.js";
import { FileError, quoted } from "../../file-error.js";
import { isMissing, isNumeric, isWrittenWith } from "../../values/numbers.js";
import { isAmount } from "../../values/units.js";
import type { FileOptions } from "../../options.js";
import { commonest, countsUp } from "../grid.js";
import { splitRows } from "./delimited.js";

/** `list` is numbers in no columns, with `separators` between them. */
export type Dialect = { kind: "table"; delimiter: string } | { kind: "list"; separators: RegExp };

/** The comma is last, so it loses a tie: in `a;1,5` it is a decimal mark. */
const DELIMITERS = ["\t", ";", "|", ","];
/** No text holds this (ASCII's file separator), so each line is one cell. */
const ONE_COLUMN: Dialect = { kind: "table", delimiter: "\x1c" };
const SPACED_LIST: Dialect = { kind: "list", separators: /\s+/ };
const SAMPLE_LINES = 200;

const isValue = (text: string): boolean => isNumeric(text) || isMissing(text);

const isMostlyNumbers = (words: readonly string[]): boolean =>
  isNumeric(words[0]) && 2 * words.filter(isValue).length > words.length;

/** Whether `delimiter` sets a usual name for the rate apart in `line`. */
const splitsHeader = (line: string, delimiter: string): boolean =>
  line.includes(delimiter) && line.split(delimiter).some((cell) => isHeaded(cell.replaceAll('"', ""), "rate"));

/** The share of rows that `delimiter` splits into the usual number of cells, if that is more than one. */
async function regularity(text: string, delimiter: string): Promise<number> {
  const rows = (await splitRows(text, delimiter, true)).rows.filter((cells) =>
    cells.some((cell) => cell.trim() !== ""),
  );
  const widths = rows.map((cells) => cells.length);
  const usual = commonest(widths.filter((width) => width > 1));
  const regular = rows.filter((cells) => cells.length === usual);
  // Tabs that only pad or indent a line separate nothing.
  const separates = regular.some((cells) => cells.filter((cell) => cell.trim() !== "").length > 1);
  return separates || (delimiter !== "\t" && regular.length > 0) ? regular.length / rows.length : 0;
}

/** A text of one line is a list if it is mostly numbers, unless it is a single number. */
function lineOfNumbers(line: string, decimal: FileOptions["decimal"]): Dialect | undefined {
  if (decimal ? isWrittenWith(decimal, line) : /^[^\s,]*(?:,[^\s,]*)?$/.test(line) && isNumeric(line)) {
    if (decimal || isWrittenWith("point", line)) return ONE_COLUMN;
    throw new FileError(`${quoted(line)} is ambiguous: it may be one rate or two`, { row: 1, option: "decimal" });
  }
  // Split as a row, `(1, 2, 3)` would be one job with the rate 2.
  if (/^[({][\d.]+[\s,][\d.e+\s,-]*[)}]$/i.test(line))
    throw new FileError("the list is in brackets; remove them", { row: 1 });
  const commasSeparate = decimal !== "comma" && !line.includes(";") && (/,\s/.test(line) || !/\s/.test(line));
  const separators = commasSeparate ? /[\s,]+/ : /[\s;]+/;
  return isMostlyNumbers(line.split(separators)) ? { kind: "list", separators } : undefined;
}

const ambiguous = (line: string, readings: string): FileError =>
  new FileError(`${quoted(line)} is ambiguous: it may be ${readings}`, { row: 1, option: "delimiter" });

/** Lines such as `1,5`: job 1 with rate 5, or the rate 1.5? */
function numbersWithCommas(lines: readonly string[], decimal: FileOptions["decimal"]): Dialect {
  if (decimal === "comma" || !lines.every((line) => /^\d+,[\d.]+$/.test(line))) return ONE_COLUMN;
  const firsts = lines.map((line) => parseInt(line));
  if (new Set(firsts).size < lines.length || lines.some((line) => /,0\d/.test(line))) return ONE_COLUMN;
  const numbered = Math.min(...firsts) <= 1 && Math.max(...firsts) - Math.min(...firsts) === lines.length - 1;
  if (numbered && !lines.every((line) => /^[1-9]\d*,\d{3}$/.test(line))) return { kind: "table", delimiter: "," };
  if (decimal === "point" && lines.every((line) => isWrittenWith("point", line))) return ONE_COLUMN;
  throw ambiguous(lines[0], "one number, or a job and its rate");
}

/** Lines that can each be read as one number. Those such as `120 340 560` and `7 250.5` can be read as several too. */
function numberOnEachLine(lines: readonly string[], decimal: FileOptions["decimal"]): Dialect {
  const areThrees = lines.every((line) => /^[1-9]\d\d(?:[ ,][1-9]\d\d)*$/.test(line)) && /[ ,].*[ ,]/.test(lines[0]);
  const areSpaced = lines.every((line) => /^\d+(?: [1-9][\d.]+)+$/.test(line));
  if (!decimal && (areThrees || areSpaced)) throw ambiguous(lines[0], "one number, or several");
  return numbersWithCommas(lines, decimal);
}

/** Lines of numbers that white space divides: a table if the first of each numbers the rows, otherwise a list. */
function spacedNumbers(lines: readonly string[]): Dialect {
  const rows = lines.map((line) => line.split(/\s+/));
  if (rows.some((cells) => cells.length !== rows[0].length || cells.length === 1)) return SPACED_LIST;
  if (Number(rows[0][0]) <= 1 && countsUp(rows.map(([first]) => first))) return { kind: "table", delimiter: " " };
  if (rows[0].length > 2) return SPACED_LIST;
  throw ambiguous(lines[0], "two rates, or a job and its rate; put one rate on each line, or give the delimiter");
}

/** Lines that white space alone divides. */
function spacedText(lines: readonly string[]): Dialect {
  if (lines.every((line) => line.split(/\s+/).every(isValue))) return spacedNumbers(lines);
  const divided = lines.filter((line) => /\s/.test(line) && !isAmount(line));
  return 2 * divided.length >= lines.length ? { kind: "table", delimiter: " " } : ONE_COLUMN;
}

/** `head` starts the text, and is all of it if `ended`. */
export async function dialectOf(head: string, ended: boolean, { decimal }: FileOptions): Promise<Dialect> {
  const allLines = head.split("\n");
  if (!ended && allLines.length > 1) allLines.pop();
  const rawLines = allLines.filter((line) => /[^\s,;|]/.test(line));
  const lines = rawLines.map((line) => line.trim());
  if (lines.length === 0) return { kind: "table", delimiter: "," };
  if (lines.length === 1) {
    const dialect = lineOfNumbers(ended ? lines[0] : lines[0].replace(/[^\s,;]{1,40}$/, ""), decimal);
    if (dialect) return dialect;
  }

  const firstValue = lines.findIndex(isNumeric);
  if (firstValue >= 0 && lines.slice(firstValue).every(isValue)) {
    const tabbed = lines.some((line) => line.includes("\t"));
    if (firstValue === 0 && !tabbed) return numberOnEachLine(lines, decimal);
    const heading = lines[firstValue - 1] ?? "";
    if (firstValue > 0 && !/[\t;|,]/.test(heading) && !heading.split(/\s+/).every(isValue) && !tabbed) {
      // Under a heading of two words, `1 500` may as well be job 1.
      const paired = lines.slice(firstValue - 1).every((line) => line.split(" ").length === 2);
      if (!paired) return ONE_COLUMN;
    }
  }

  const sample = rawLines.slice(0, SAMPLE_LINES).join("\n");
  const scores = await Promise.all(DELIMITERS.map((delimiter) => regularity(sample, delimiter)));
  const byHeader = DELIMITERS.find((delimiter, index) => scores[index] >= 0.5 && splitsHeader(lines[0], delimiter));
  if (byHeader) return { kind: "table", delimiter: byHeader };
  const best = Math.max(...scores);
  // Titles hold commas more often than they hold the other delimiters, so those win a near tie too.
  const choice = scores.findIndex((score) => score > 0 && (score === best || score >= Math.max(0.5, 0.75 * best)));
  if (choice < 0) return spacedText(lines.slice(0, SAMPLE_LINES));
  const delimiter = DELIMITERS[choice];
  const wrapped = delimiter === "," && lines.slice(0, -1).every((line) => line.endsWith(",")) && lines.length > 1;
  const isList = wrapped && !lines[lines.length - 1].endsWith(",") && head.split(/[\s,]+/, 1000).every(isValue);
  return isList ? { kind: "list", separators: /[\s,]+/ } : { kind: "table", delimiter };
}
