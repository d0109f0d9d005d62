// Which column holds the rates, and which the machines, when no heading or option settles it.
import { FileError, quoted, quotedList } from "../file-error.js";
import { countsUp, isMostly } from "../formats/grid.js";
import { isYear } from "../values/calendar.js";
import { isNumeric, roughValue } from "../values/numbers.js";
import { type Column, isWhole } from "./classify.js";
import { LOADS, NAMING, headings, isAmong, isHeaded, isRateOfOutcome, mentions, plainName } from "./headings.js";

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
  const likeness = (total: number, each: Column): number =>
    isPercent(each) ? 3 : Math.abs(total - 1) <= 0.02 ? 2 : Number(Math.abs(total - 100) <= 2);
  const isProportional = parts.every((part, row) => Math.abs(part / sumOfParts - values[row] / sum) <= 0.006);
  return isProportional && likeness(sumOfParts, column) > likeness(sum, other);
}

/** The usual ports of servers. */
const PORT = /^(?:22|80|443|3000|3306|5000|5432|5672|6379|8[0-4]\d\d|9[0-2]\d\d|11211|27017)$/;

/** Whether the values alone look like ranks, years, ports, or yes and no. */
function looksLikeNoLoad({ cells }: Column): boolean {
  if (cells.length < 2 || !cells.every(isWhole)) return false;
  const values = cells.map(Number).sort((a, b) => a - b);
  const isOrdinal = cells.length > 2 && (countsUp(cells) || (values[0] <= 1 && countsUp(values)));
  return (
    isOrdinal ||
    cells.every(isYear) ||
    cells.every((cell) => PORT.test(String(cell))) ||
    values.every((value) => value <= 1)
  );
}

const isPercent = ({ heading, cells }: Column): boolean =>
  mentions(heading, "share") || isMostly(cells, (cell) => String(cell).endsWith("%"));

/** Whether a column is a fraction of events, or of room for what another gives outright, as `CPU%` is beside `CPU`. */
function isFraction(column: Column, measures: readonly Column[]): boolean {
  if (!isPercent(column)) return isRateOfOutcome(column.heading) && column.cells.every((cell) => roughValue(cell) <= 1);
  const givesSame = (other: Column): boolean => other.meaning === column.meaning && !isPercent(other);
  return column.meaning === "rate" || column.meaning === "amount" || measures.some(givesSame);
}

/** 2 for a plain load, 1 for any other measure, and 0 for one that seems only to describe the jobs. */
function standingOf(column: Column, measures: readonly Column[], width: number): number {
  if (column.isHidden || isFraction(column, measures)) return 0;
  if (isHeadedAsLoad(column)) return 2;
  // Of two columns of numbers and nothing else, the first is needed for the names.
  const isOdd = width > 2 && looksLikeNoLoad(column);
  return isOdd || isAmong(column.meaning, ["detail", "share", "moment"]) ? 0 : 1;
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
  const ranks = real.map(
    (column) => 2 * standingOf(column, compared, all.length) + Number(isMostly(column.cells, isNumeric)),
  );
  const best = real.at(ranks.lastIndexOf(ranks.reduce((a, b) => Math.max(a, b), 0)));
  if (best) return { column: best, others: real.filter((column) => column !== best) };

  // With one plausible column left, reading it gives the row and the value at fault.
  const plausible = free.filter(
    ({ kind, meaning }) => (kind === "label" || kind === "empty") && !isAmong(meaning, NAMING, ["setting"]),
  );
  const endsInNoLoad = free.slice(-1).some(({ kind }) => kind === "identifier" || kind === "time");
  const isEvident =
    free.length <= 2 && !endsInNoLoad && free.some(({ kind, meaning }) => kind !== "empty" || isAmong(meaning, NAMING));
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
  const numbersCores = ({ heading, cells }: Column): boolean =>
    /^(?:cpu|core)$/i.test(heading) && cells.every(isWhole) && cells.some((cell) => Number(cell) <= 1);
  const column =
    candidates.findLast(({ kind }) => kind !== "identifier") ?? candidates.at(-1) ?? free.slice(-1).find(numbersCores);
  return column && { column, others: candidates.filter((other) => other !== column && other.kind !== "measure") };
}
