// What commands print with no header, where the load is not the last number of a line.
import { type Line, mapLines } from "../../bytes/lines.js";
import { chain } from "../../bytes/streams.js";
import { LeftOut } from "../../left-out.js";
import { MOST_JOBS, tooManyJobs } from "../../limits.js";
import { isAmount } from "../../values/units.js";
import { type Row, countsUp } from "../grid.js";
import { type LineFormat, patternRows, strayRow, thenNoting } from "./line-format.js";

/** The groups of `pattern` in each line, if every line has it and its first group does not just number the lines. */
function groupsIn(lines: readonly Line[], pattern: RegExp): RegExpExecArray[] | undefined {
  const matches = lines.map(({ text }) => pattern.exec(text)).filter((match) => match !== null);
  return matches.length === lines.length && !countsUp(matches.map(([, first]) => first)) ? matches : undefined;
}

const COUNTED = /^( *\d+) (?! )(.*)$/;
/** What `uniq -c` pads its counts to, on BSD and on GNU. */
const UNIQ_WIDTHS = [4, 7];

/** `uniq -c` and `wc -l`: a padded count, and then a name of any words. */
export const countedLines: LineFormat = {
  matches(lines) {
    const rows = groupsIn(lines, COUNTED);
    const width = rows?.[0][1].length ?? 0;
    if (
      !rows?.some(([, count]) => count.startsWith(" ")) ||
      rows.some(([, count]) => count.startsWith(" ") && count.length !== width)
    )
      return false;
    if (rows.some(([, , name]) => /^\S+ {2,}\d/.test(name))) return false;
    const hasMoreNumbers = rows.every(([, , name]) => name.split(" ").some(isAmount));
    return UNIQ_WIDTHS.includes(width) || !hasMoreNumbers;
  },
  gridOf: (text) => ({ batches: patternRows(text, COUNTED, "a count and a name"), header: ["count", "name"] }),
};

const FOLDER = /^ *(\d[\d.,]*[BKMGTP]?) *\t([^\t]+)$/;

/** A folder's size includes all that is in it. So the one that holds the rest is no job, nor is one inside a job. */
function outermost(rows: readonly Row[], notes: string[]): Row[] {
  const pathOf = ({ cells }: Row): string => String(cells[1] ?? "").replace(/\/$/, "");
  const paths = new Set(rows.map(pathOf));
  const holdersOf = (path: string): string[] =>
    Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index)).filter((holder) => paths.has(holder));
  const holders = rows.map((row) => holdersOf(pathOf(row)));
  const tops = rows.filter((row, index) => holders[index].length === 0 && pathOf(row) !== "total");
  if (tops.length !== 1 || holders.every(({ length }) => length === 0)) return [...rows];
  const nested = new LeftOut("folder that is counted in another row", "folders that are counted in other rows");
  rows.forEach((row, index) => holders[index].length === 1 || nested.add(pathOf(row)));
  notes.push(...nested.notes);
  return rows.filter((_, index) => holders[index].length === 1);
}

/** `du`: a size, a tab and a path. */
export const diskUsage: LineFormat = {
  matches: (lines) =>
    groupsIn(lines, FOLDER)?.some(([, , path]) => !isAmount(path)) === true &&
    !lines.some(({ text }) => /\t(?:N\/A|-)$/.test(text)),
  async gridOf(text, notes) {
    const rows: Row[] = [];
    for await (const batch of patternRows(text, FOLDER, "a size and a path"))
      for (const row of batch) if (rows.push(row) > MOST_JOBS) throw tooManyJobs();
    return {
      batches: chain([rows.some(({ fault }) => fault) ? rows : outermost(rows, notes)]),
      header: ["size", "name"],
    };
  },
};

const FILE =
  /^[-dl][-rwxsStT]{9}[@+.]? +\d+(?: +\S+){1,2}? +(\d[\d.,]*[BKMGTP]?) +(?:\w{3} +\d+|\d+ \w{3}|\d{4}-\d\d-\d\d) +[\d:.]+(?: [-+]\d{4})? +(.+)$/;

/** `ls -l`. Its total is in blocks, and so is not the sum of the sizes. */
export const fileListing: LineFormat = {
  matches: (lines) => lines.slice(0, 2).some(({ text }) => FILE.test(text)),
  gridOf(text, notes) {
    const others = new LeftOut("line about the folder itself", "lines about the folder itself");
    const rowOf = (line: Line): Row | undefined => {
      const cells = FILE.exec(line.text)?.slice(1);
      if (!(cells ? /^\.\.?$/.test(cells[1]) : /^\p{L}+ [\d.,]+[BKMGTP]?$/u.test(line.text)))
        return cells ? { number: line.number, cells } : strayRow(line, "ls -l");
      others.add(line.text);
      return undefined;
    };
    return { batches: thenNoting(mapLines(text, rowOf), others, notes), header: ["size", "name"] };
  },
};

const PHASE = /^(\d+\.\d+s) (?:setup|call|teardown) +(\S.*)$/;

/** `pytest --durations`, among the rest of a run's output. A test's phases run together, so they add up. */
export const testDurations: LineFormat = {
  matches: (lines) => lines.some(({ text }) => PHASE.test(text)),
  gridOf(text, notes) {
    const others = new LeftOut("line that gives no duration", "lines that give no duration");
    const rowOf = ({ number, text: line }: Line): Row | undefined => {
      const phase = PHASE.exec(line);
      if (!phase) others.add(line);
      return phase ? { number, cells: phase.slice(1) } : undefined;
    };
    return { batches: thenNoting(mapLines(text, rowOf), others, notes), header: ["duration", "name"], addsUp: true };
  },
};
