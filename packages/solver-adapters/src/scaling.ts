// Solvers' tolerances are absolute, near 1e-7, so they resolve costs only in a band above 1.
import type { Model } from "./model.js";

/** The largest cost that a solver is shown. */
const CAP = 2 ** 20;
/** Below this, a scaled objective is too near the tolerances to trust. */
const FAINT = 2 ** -4;

/** Powers of two scale without rounding. The clamp keeps the scale finite for subnormal costs. */
function powerOfTwoNear(value: number): number {
  return 2 ** Math.min(1000, Math.floor(Math.log2(value)));
}

/** The factor that brings the largest cost into [1/2, CAP]; 1 if it is there already. */
export function scaleFor(largestCost: number): number {
  if (largestCost > CAP) return powerOfTwoNear(CAP / largestCost);
  return largestCost > 0 && largestCost < 1 ? powerOfTwoNear(1 / largestCost) : 1;
}

export function largestCost({ columns }: Model): number {
  return columns.reduce((largest, { cost }) => Math.max(largest, Math.abs(cost)), 0);
}

/**
 * Multiplies the costs by `scale` and caps them. `finerScale` lets the cap reach only columns whose lower end is 0,
 * so the capped model is a relaxation, and an optimum that uses no capped column is a true one.
 */
export function scaled({ rows, columns }: Model, scale: number): Model {
  return { rows, columns: columns.map((column) => ({ ...column, cost: Math.min(CAP, column.cost * scale) })) };
}

export function usesCappedColumn({ columns }: Model, scale: number, values: Float64Array): boolean {
  return columns.some(({ cost }, j) => cost * scale > CAP && values[j] > 1e-9);
}

/** A larger scale, if unused dear columns pushed the costs that decide this optimum down among the tolerances. */
export function finerScale({ columns }: Model, scale: number, values: Float64Array): number | undefined {
  let used = 0;
  let uncappable = 0;
  for (const [j, { cost, lower = 0 }] of columns.entries()) {
    if (Math.abs(values[j]) > 1e-9) used += Math.abs(cost) * Math.max(1, Math.abs(values[j]));
    if (cost < 0 || lower !== 0) uncappable = Math.max(uncappable, Math.abs(cost));
  }
  const deciding = used || uncappable;
  if (deciding === 0 || deciding * scale >= FAINT) return undefined;
  const finer = powerOfTwoNear(Math.min(16 / deciding, CAP / uncappable));
  return finer > scale ? finer : undefined;
}
