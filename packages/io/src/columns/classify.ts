// Tells what each column holds, from its heading and from the first of its cells.
import { type Cell, cellAt, countsUp, isMostly } from "../formats/grid.js";
import type { Table } from "../table/open-table.js";
import { isDate, isYear } from "../values/calendar.js";
import { isMissing, isNumeric, roughValue } from "../values/numbers.js";
import { isAmount } from "../values/units.js";
import { LOADS, MOMENTS, type Meaning, NAMING, isAmong, isHeaded, meaningOf } from "./headings.js";

/** An `identifier` is a number that measures nothing. An `empty` column has no value in the sample. */
export type Kind = "label" | "identifier" | "time" | "measure" | "empty";

export interface Column {
  readonly index: number;
  /** Blank if there is none. */
  readonly heading: string;
  readonly meaning: Meaning | undefined;
  readonly kind: Kind;
  readonly isHidden?: boolean;
  /** Its values in the sample, without the missing ones. */
  readonly cells: readonly Cell[];
}

/** So many cells show what a column is. */
const JUDGED_CELLS = 100;
const YEAR = 31_557_600;

export const isWhole = (cell: Cell): boolean => /^\d+(?:\.0+)?$/.test(String(cell));
export const isClock = (cell: Cell): boolean => /^\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]m)?$/i.test(String(cell));

/** Whether a column of times has no times of day. */
export const holdsDays = ({ cells }: Column): boolean =>
  cells.every((cell) => !/:|^\d{9}/.test(String(cell).replace("T00:00:00.000Z", "")));

/** A count of seconds since 1970, or of a finer unit, as seconds. */
function asSeconds(cell: Cell): number {
  let value = roughValue(cell);
  while (value >= 1e11 && value < Infinity) value /= 1000;
  return value;
}

const isCompactDate = (cell: Cell): boolean =>
  /^20[0-3]\d(?:0[1-9]|1[0-2])[0-3]\d(?:\d\d){0,3}(?:\d{3})?$/.test(String(cell));

/** Whether numbers are moments. With no heading to say so, they must be recent and close together. */
function areStamps(cells: readonly Cell[], meaning: Meaning | undefined): boolean {
  if (isAmong(meaning, LOADS)) return false;
  const seconds = cells.map(asSeconds);
  if (isAmong(meaning, MOMENTS, ["time", "period"]))
    return (
      isMostly(cells, isCompactDate) ||
      isMostly(seconds, (value) => value > 28 * YEAR && value < 70 * YEAR, meaning === "time" ? 0.9 : 0.5)
    );
  const [first, last] = [Math.min(...seconds), Math.max(...seconds)];
  return (
    cells.length > 1 && (cells.every(isCompactDate) || (first > 45 * YEAR && last < 65 * YEAR && last - first < YEAR))
  );
}

function kindOf(heading: string, meaning: Meaning | undefined, cells: readonly Cell[]): Kind {
  if (cells.length === 0) return "empty";
  // A table may be partitioned by day. The key of a histogram's bucket is only a moment.
  const namesJobs = isHeaded(heading, "job", "part") && heading !== "key";
  if (isHeaded(heading, "moment", "period") || (!namesJobs && isMostly(cells, isDate))) return "time";
  if (isMostly(cells, (cell) => isClock(cell) && /m$/i.test(String(cell)))) return "time";
  if (heading === "key" && areStamps(cells, undefined)) return "time";
  // Half the values suffice, so that a typing error is reported and does not hand the choice to another column.
  if (2 * cells.filter(isAmount).length < cells.length) return "label";
  if (isAmong(meaning, NAMING, ["setting"])) return cells.every(isNumeric) ? "identifier" : "label";
  if (areStamps(cells, meaning) || (meaning === "period" && cells.every(isYear))) return "time";
  return !isAmong(meaning, LOADS, ["time"]) && cells.some((cell) => /^0\d+$/.test(String(cell)))
    ? "identifier"
    : "measure";
}

/** Whether a column that says nothing of itself numbers the rows, or, with no header, the layers or the experts. */
function numbersRows({ heading, meaning, cells }: Column, place: number, hasHeader: boolean): boolean {
  if (isAmong(meaning, LOADS, ["time"]) || !cells.every(isWhole)) return false;
  if (place === 0 && (countsUp(cells) || (hasHeader && heading === ""))) return true;
  const values = new Set(cells.map(Number));
  return !hasHeader && values.size > 1 && Math.min(...values) <= 1 && Math.max(...values) <= values.size;
}

/** The columns that have a heading or a value. */
export function classify({ header, labels, sample, isHidden }: Table): Column[] {
  const columns = labels.flatMap((_, index): Column[] => {
    const heading = header?.[index] ?? "";
    if (heading === "" && sample.every((row) => cellAt(row, index) === "")) return [];
    const cells = sample.map((row) => cellAt(row, index)).filter((cell) => !isMissing(cell));
    const meaning = meaningOf(heading);
    return [
      {
        index,
        heading,
        meaning,
        cells,
        isHidden: isHidden?.(index),
        kind: kindOf(heading, meaning, cells.slice(0, JUDGED_CELLS)),
      },
    ];
  });
  const measures = columns.filter(({ kind }) => kind === "measure").length;
  return columns.map((column, place) => {
    if (columns.length === 1) return column.heading === "" ? { ...column, kind: "measure" } : column;
    if (column.kind !== "measure") return column;
    // `10:05:00` is a length of time if the heading says so, or if nothing else is measured.
    if (
      measures > 1 &&
      !isAmong(column.meaning, LOADS) &&
      isMostly(column.cells, isClock) &&
      place < columns.length - 1
    )
      return { ...column, kind: "time" };
    const isIndex = place < columns.length - 1 && numbersRows(column, place, header !== undefined);
    return isIndex ? { ...column, kind: "identifier" } : column;
  });
}
