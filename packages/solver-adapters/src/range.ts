// Solvers take a tiny coefficient for 0 and a huge end for infinity, and then answer for another model.
import type { Column, Result, Row } from "./model.js";

const LEAST_COEFFICIENT = 1e-8;
const MOST_COEFFICIENT = 1e15;
const MOST_END = 1e20;
/** A term that cannot pass this is within every solver's tolerance, so it may be dropped. */
const HARMLESS_TERM = 1e-7;

const failure = (what: string): Result => ({
  status: "failed",
  detail: `${what} is outside the range that solvers handle`,
});

/** A failure if some number is one that a solver would misread. */
export function outOfRange(rows: readonly Row[], columns: readonly Column[]): Result | undefined {
  for (const { lower = 0, upper = Infinity } of [...rows, ...columns]) {
    if (lower >= MOST_END || upper <= -MOST_END) return failure(`The range from ${lower} to ${upper}`);
  }
  for (const { values, lower = 0, upper = Infinity } of columns) {
    const reach = Math.max(Math.abs(lower), Math.abs(upper));
    for (let k = 0; k < values.length; k++) {
      const size = Math.abs(values[k]);
      if (size >= MOST_COEFFICIENT || (size <= LEAST_COEFFICIENT && size * reach > HARMLESS_TERM)) {
        return failure(`The coefficient ${values[k]}`);
      }
    }
  }
  return undefined;
}
