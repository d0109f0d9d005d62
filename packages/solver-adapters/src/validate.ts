// Native solvers abort or answer nonsense on a malformed model, so it is refused before they see it.
import type { Column, Model, Row, SolveOptions } from "./model.js";

function checkEnds(what: string, index: number, lower: number, upper: number): void {
  if (!(lower < Infinity && upper > -Infinity)) {
    throw new RangeError(`${what} ${index} has the ends ${lower} and ${upper}`);
  }
}

export function checkRows(rows: readonly Row[]): void {
  rows.forEach(({ lower, upper }, index) => checkEnds("Row", index, lower, upper));
}

export function checkCost(cost: number, index: number): void {
  if (!Number.isFinite(cost)) throw new RangeError(`Column ${index} has the cost ${cost}; costs must be finite`);
}

export function checkColumns(columns: readonly Column[], rowCount: number): void {
  const lastColumnIn = new Int32Array(rowCount).fill(-1);
  columns.forEach(({ cost, rows, values, lower = 0, upper = Infinity }, index) => {
    checkCost(cost, index);
    checkEnds("Column", index, lower, upper);
    if (rows.length !== values.length) {
      throw new RangeError(`Column ${index} has ${rows.length} rows but ${values.length} values`);
    }
    for (let k = 0; k < rows.length; k++) {
      const row = rows[k];
      if (!(Number.isInteger(row) && row >= 0 && row < rowCount)) {
        throw new RangeError(`Column ${index} names row ${row}, and the model has ${rowCount} rows`);
      }
      if (lastColumnIn[row] === index) throw new RangeError(`Column ${index} names row ${row} twice`);
      if (!Number.isFinite(values[k])) throw new RangeError(`Column ${index} has the coefficient ${values[k]}`);
      lastColumnIn[row] = index;
    }
  });
}

export function checkModel({ rows, columns }: Model): void {
  checkRows(rows);
  checkColumns(columns, rows.length);
}

export function checkOptions({ timeLimitSeconds = 0, nodeLimit = 0, start }: SolveOptions, columnCount: number): void {
  if (!(timeLimitSeconds >= 0)) throw new RangeError(`timeLimitSeconds must be at least 0, got ${timeLimitSeconds}`);
  if (!(nodeLimit >= 0)) throw new RangeError(`nodeLimit must be at least 0, got ${nodeLimit}`);
  if (start && start.length !== columnCount) {
    throw new RangeError(`start has ${start.length} values for ${columnCount} columns`);
  }
}

export function checkLength(what: string, length: number, expected: number): void {
  if (length !== expected) throw new RangeError(`Expected ${expected} ${what}, got ${length}`);
}

export function checkContinuous(columns: readonly Column[]): void {
  if (columns.some((column) => column.integer)) throw new RangeError("An LP session takes no integer columns");
}
