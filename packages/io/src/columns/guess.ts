// Which column holds the rates, and which the machines, when no heading or option settles it.
import { FileError, quoted, quotedList } from "../file-error.js";
import { countsUp, isMostly } from "../formats/grid.js";
import { isYear } from "../values/calendar.js";
import { isNumeric, roughValue } from "../values/numbers.js";
import { type Column, isWhole } from "./classify.js";
import { LOADS, NAMING, headings, isAmong, isHeaded, mentions, plainName } from "./headings.js";

/** The column that is taken, and those that might have been. */
export interface Guess {
  readonly column: Column;
  readonly others: readonly Column[];
}

export const labelOf = ({ heading, index }: Column): string => heading || String(index + 1);

export const isHeadedAsLoad = ({ kind, meaning }: Column): boolean =>
  kind === "measure" && isAmong(meaning, LOADS, ["time"]);

/** Whether a column only restates another: as its running sum, or as fractions or percentages of it. */
function restates(column: Column, other: Column): boolean {
  if (column === other || column.cells.length !== other.cells.length || column.cells.length < 2) return false;
  const [parts, values] = [column, other].map(({ cells }) =>
    cells.map((cell) => roughValue(String(cell).replace(/ ?%$/, ""))),
  );
  if (parts.length > 2 && parts.every((part, row) => part === values[row] + (parts[row - 1] ?? 0)) && values[0] > 0)
    return true;
  const [sumOfParts, sum] = [parts, values].map((list) => list.reduce((a, b) => a + b, 0));
  // The rows may be only the first of a longer list, and then their shares sum to less.
  const likeness = (total: number, { heading }: Column): number =>
    mentions(heading, "share") ? 3 : Math.abs(total - 1) <= 0.02 ? 2 : Number(Math.abs(total - 100) <= 2);
  const isProportional = parts.every((part, row) => Math.abs(part / sumOfParts - values[row] / sum) <= 0.006);
  return isProportional && likeness(sumOfParts, column) > likeness(sum, other);
}

/** 2 for a plain load, 1 for any other measure, and 0 for one that seems only to describe the jobs. */
function standingOf(column: Column): number {
  if (isHeadedAsLoad(column)) return 2;
  const { meaning, cells } = column;
  const isOrdinal = cells.length > 2 && (countsUp(cells) || cells.every(isYear));
  return isOrdinal || isAmong(meaning, ["detail", "share"]) ? 0 : 1;
}

/** Whether the first of several columns of bare numbers can be the jobs' names. */
function couldName({ cells }: Column, width: number): boolean {
  const ascends = cells.length > 3 && cells.every((cell, row) => row === 0 || Number(cell) > Number(cells[row - 1]));
  return cells.every(isWhole) && (width === 2 || ascends);
}

/** Shares are sought only among so many measures, since each pair is compared. */
const MOST_COMPARED = 20;

/** `free` are the columns that have no other use, of `all`. */
export function guessRate(free: readonly Column[], all: readonly Column[]): Guess {
  const names = quotedList(all.map(labelOf));
  const hasHeader = all.some(({ heading }) => heading !== "");
  let measures = free.filter(({ kind }) => kind === "measure");
  if (!hasHeader && measures.length > 1 && measures[0] === all[0] && all.every(({ cells }) => cells.every(isNumeric))) {
    const cause = "the rows are lists of numbers, and no heading says which column holds the rates";
    if (!couldName(all[0], all.length)) throw new FileError(cause, { option: "rateColumn" });
    measures = measures.slice(1);
  }
  const compared = measures.slice(0, MOST_COMPARED);
  const real = measures.filter((column) => !compared.some((other) => restates(column, other)));
  const rankOf = (column: Column): number => 2 * standingOf(column) + Number(isMostly(column.cells, isNumeric));
  const best = real.toSorted((a, b) => rankOf(a) - rankOf(b)).at(-1);
  if (best) return { column: best, others: real.filter((column) => column !== best) };

  // With one plausible column left, reading it gives the row and the value at fault.
  const plausible = free.filter(
    ({ kind, meaning }) => (kind === "label" || kind === "empty") && !isAmong(meaning, NAMING, ["setting"]),
  );
  const isEvident = free.length <= 2 && free.some(({ kind, meaning }) => kind !== "empty" || isAmong(meaning, NAMING));
  const column = plausible.findLast(({ kind, meaning }) => isEvident || (kind === "empty" && isAmong(meaning, LOADS)));
  if (column) return { column, others: [] };
  const found = hasHeader ? `the columns are ${names}` : "there is no header";
  throw new FileError(`no column of rates was found; ${found}`, { option: "rateColumn" });
}

/** `free` are the columns that have no other use. A measure is left for the rates, and a column for the names. */
export function guessMachine(
  free: readonly Column[],
  { needsRate, needsName }: { readonly needsRate: boolean; readonly needsName: boolean },
): Guess | undefined {
  const order = headings("machine");
  const placeOf = ({ heading }: Column): number =>
    isHeaded(heading, "machine") ? order.indexOf(plainName(heading)) : order.length;
  const headed = free
    .filter(({ meaning, kind, heading }) => (meaning === "machine" || isHeaded(heading, "machine")) && kind !== "time")
    .reverse();
  if (headed.length > 0) {
    const [column, ...others] = headed.sort((a, b) => placeOf(a) - placeOf(b));
    if (others.length > 0 && plainName(others[0].heading) === plainName(column.heading))
      throw new FileError(`more than one column is headed ${quoted(column.heading)}`, { option: "machineColumn" });
    return {
      column,
      others: plainName(column.heading) === "machine" ? [] : others.filter(({ kind }) => kind !== "empty"),
    };
  }
  const isOnlyMeasure = free.filter(({ kind }) => kind === "measure").length === 1;
  const candidates = free.filter((column) => {
    const { kind, meaning, cells } = column;
    if (kind === "time" || isAmong(meaning, ["port", "setting", "detail", "share"]) || isHeadedAsLoad(column))
      return false;
    if (needsName && column === (free.find((other) => other.kind !== "measure" && other.kind !== "time") ?? free[0]))
      return false;
    return kind !== "measure" || (isMostly(cells, isWhole) && !(needsRate && isOnlyMeasure));
  });
  const column = candidates.findLast(({ kind }) => kind !== "identifier") ?? candidates.at(-1);
  return column && { column, others: candidates.filter((other) => other !== column && other.kind !== "measure") };
}
