// Finds the header among the first rows. Rows above it are titles, and are left out; so wherever the choice is in
// doubt, a row is taken for data, where a mistake ends in an error and not in a lost job.
import { NAMING, headings, isAmong, meaningOf, plainName } from "../columns/headings.js";
import { isDate, isYear } from "../values/calendar.js";
import { isAmount } from "../values/units.js";
import { isMissing, isNumeric } from "../values/numbers.js";
import { type Cell, type Row, cellAt, commonest, countsUp, isMostly, widthOf } from "../formats/grid.js";

const MOST_TITLE_ROWS = 30;
const FEW_ROWS = 5;
const [ANY_JOB_NAME, RATE_NAMES] = [headings("job", "part"), headings("rate")];
/** `id` and `key` are left out, since a job may be called so. */
const SURE_JOB_NAMES = headings("job").slice(0, 4);

/** Starts as a number or a date does. */
const isValueLike = (cell: Cell): boolean => isNumeric(cell) || /^[-+.,]?\d/.test(String(cell));
const filled = (row: Row): number => row.cells.filter((cell) => cell !== "").length;
const hasName = (row: Row, names: readonly string[]): boolean =>
  row.cells.some((cell) => names.includes(plainName(cell)));

/** The header's index in `sample`, or −1 if there is none. `expected` are names that the caller will ask for. */
export function findHeader(sample: readonly Row[], expected: readonly string[]): number {
  const top = sample.slice(0, MOST_TITLE_ROWS);
  const asked = expected.filter((name) => !/^\d+$/.test(name)).map(plainName);
  const byName = top.findIndex((row) =>
    asked.length > 1
      ? asked.every((name) => hasName(row, [name]))
      : hasName(row, ANY_JOB_NAME) && hasName(row, [...RATE_NAMES, ...asked]) && filled(row) > 1,
  );
  if (byName >= 0) return byName;

  const body = sample.slice(Math.min(top.length, sample.length >> 1), 200);
  const width = commonest(body.map(({ cells }) => widthOf(cells)));
  const usualCount = commonest(body.map(filled));
  const valueColumns = Array.from({ length: width }, (_, column) => column).filter(
    (column) => 2 * body.filter((row) => isValueLike(cellAt(row, column))).length >= body.length,
  );
  const datedColumns = new Set(
    valueColumns.filter((column) => isMostly(body.slice(0, FEW_ROWS), (row) => isDate(cellAt(row, column)))),
  );
  const isData = (row: Row): boolean => {
    // A date above numbers heads them.
    const cells = valueColumns.map((column) => {
      const cell = cellAt(row, column);
      return isDate(cell) && !datedColumns.has(column) ? "date" : cell;
    });
    const isValue = (cell: Cell): boolean => isAmount(cell) || isDate(cell) || (cell !== "" && isMissing(cell));
    // A word such as `5xx` is a heading among headings, and otherwise a value with a fault in it.
    const words = cells.filter((cell) => cell !== "" && !isValueLike(cell) && !isValue(cell));
    const hasValues =
      cells.filter(isValue).length >= Math.max(1, words.length) ||
      (cells.some(isValueLike) && cells.every((cell) => cell === "" || isValueLike(cell)));
    return filled(row) >= Math.min(2, usualCount) && hasValues;
  };
  // A header may hold numbers, as in "shard,2024", or a data frame's ",0,1".
  const namesColumns = (row: Row): boolean => {
    const [first, ...others] = row.cells;
    const headsYears =
      others.length > 0 && others.every(isYear) && (countsUp(others) || isAmong(meaningOf(String(first)), NAMING));
    const isFrame = first === "" && String(others[0]) === "0" && (others.length === 1 || countsUp(others));
    const isOnlyOne = !body.some((other) => other !== row && isYear(cellAt(other, 1)));
    return hasName(row, asked) || SURE_JOB_NAMES.includes(plainName(first)) || (headsYears && isOnlyOne) || isFrame;
  };

  const firstData = top.findIndex(isData);
  if (firstData === 0) return namesColumns(top[0]) && sample.length > 1 ? 0 : -1;
  const above = firstData < 0 ? top : top.slice(0, firstData);
  // One heading may be blank, as that of an index column is.
  const candidates = above.filter((row) => widthOf(row.cells) >= width && filled(row) >= usualCount - 1);
  const header =
    candidates.find((row) => hasName(row, [...asked, ...RATE_NAMES])) ??
    candidates.find((row) => hasName(row, ANY_JOB_NAME)) ??
    candidates.find((row) => row.number > (top[top.indexOf(row) - 1] ?? row).number + 1) ??
    candidates.at(0) ??
    above.find((row) => filled(row) > 1 || hasName(row, RATE_NAMES));
  return header ? top.indexOf(header) : -1;
}

/** Whether the rows above a header have the shape of those below it, as when `sort` has moved the header down. */
export function isAmongData(rows: readonly Row[], header: number): boolean {
  if (header < 2) return false;
  const shapeOf = ({ cells }: Row): string =>
    cells
      .slice(0, widthOf(cells))
      .map((cell) => (isValueLike(cell) ? "9" : "a"))
      .join("");
  const shape = shapeOf(rows.at(header + 1) ?? rows[0]);
  return shape.includes("9") && rows.slice(0, header).every((row) => shapeOf(row) === shape);
}
