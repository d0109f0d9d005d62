import type { Column, Model } from "./model.js";

interface StandardForm {
  /** Every column has the ends 0 and ∞. The first rows are the given ones, shifted; the rest are columns' widths. */
  readonly model: Model;
  /** Maps a point of `model` back to the given columns. */
  readonly restore: (values: Float64Array) => Float64Array;
}

/**
 * Measures each column from a finite end. Only a free column is split into the difference of two, since branching on
 * such a pair need not end.
 */
export function standardForm(given: Model): StandardForm {
  const rows = given.rows.map(({ lower, upper }) => ({ lower, upper }));
  const columns: Column[] = [];
  const origins: { column: number; sign: number }[] = [];
  const offsets = new Float64Array(given.columns.length);

  given.columns.forEach(({ cost, integer, lower = 0, upper = Infinity, ...entries }, j) => {
    const indices = Array.from(entries.rows);
    const values = Array.from(entries.values);
    offsets[j] = [lower, upper].find(Number.isFinite) ?? 0;
    indices.forEach((row, k) => {
      rows[row].lower -= values[k] * offsets[j];
      rows[row].upper -= values[k] * offsets[j];
    });
    if (upper - lower < Infinity) {
      indices.push(rows.push({ lower: -Infinity, upper: upper - lower }) - 1);
      values.push(1);
    }
    const signs = lower > -Infinity ? [1] : upper < Infinity ? [-1] : [1, -1];
    for (const sign of signs) {
      columns.push({ cost: sign * cost, integer, rows: indices, values: values.map((value) => sign * value) });
      origins.push({ column: j, sign });
    }
  });

  return {
    model: { rows, columns },
    restore: (values) => {
      const restored = offsets.slice();
      origins.forEach(({ column, sign }, k) => (restored[column] += sign * values[k]));
      return restored;
    },
  };
}
