import type { Model } from "./model.js";

/** Wider than any backend's own tolerance, so only a wrong point fails. */
const TOLERANCE = 1e-5;

export function objectiveOf({ columns }: Model, values: ArrayLike<number>): number {
  return columns.reduce((sum, { cost }, j) => sum + cost * values[j], 0);
}

function within(value: number, lower: number, upper: number, magnitude: number): boolean {
  const slack = TOLERANCE * Math.max(1, magnitude);
  return value >= lower - slack && value <= upper + slack;
}

/** Whether a point meets every row, bound and integrality condition, up to solver tolerances. */
export function isFeasible({ rows, columns }: Model, point: ArrayLike<number>): boolean {
  const activity = new Float64Array(rows.length);
  const magnitude = new Float64Array(rows.length);
  for (const [j, { rows: indices, values, lower = 0, upper = Infinity, integer }] of columns.entries()) {
    const value = point[j];
    if (!within(value, lower, upper, Math.abs(value))) return false;
    if (integer && Math.abs(value - Math.round(value)) > TOLERANCE) return false;
    for (let k = 0; k < indices.length; k++) {
      activity[indices[k]] += values[k] * value;
      magnitude[indices[k]] += Math.abs(values[k] * value);
    }
  }
  return rows.every(({ lower, upper }, i) => within(activity[i], lower, upper, magnitude[i]));
}
