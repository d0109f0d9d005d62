import type { Column, Model } from "./model.js";

export interface StandardForm {
  /** Every column has the ends 0 and ∞. The first rows are the given ones; the rest state the columns' ends. */
  readonly model: Model;
  /** Maps a point of `model` back to the given columns. */
  readonly restore: (values: Float64Array) => Float64Array;
}

/** States a column's ends as a row, and a column that may be negative as the difference of two. */
export function standardForm(given: Model): StandardForm {
  const rows = [...given.rows];
  const positive: Column[] = [];
  const negative: Column[] = [];
  const split: number[] = [];
  given.columns.forEach(({ cost, integer, lower = 0, upper = Infinity, ...entries }, j) => {
    const column = { cost, integer, rows: Array.from(entries.rows), values: Array.from(entries.values) };
    if (lower !== 0 || upper !== Infinity) {
      column.rows.push(rows.length);
      column.values.push(1);
      rows.push({ lower: lower === 0 ? -Infinity : lower, upper });
    }
    positive.push(column);
    if (lower < 0) {
      negative.push({ ...column, cost: -cost, values: column.values.map((value) => -value) });
      split.push(j);
    }
  });
  return {
    model: { rows, columns: [...positive, ...negative] },
    restore: (values) => {
      const restored = values.slice(0, positive.length);
      split.forEach((j, k) => (restored[j] -= values[positive.length + k]));
      return restored;
    },
  };
}
