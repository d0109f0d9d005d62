export interface Peeling {
  /** How many of the leading jobs get a machine each. */
  readonly big: number;
  /** The machines left for the other jobs; at least one. */
  readonly machines: number;
  /** Their mean load, which no other job exceeds. */
  readonly meanLoad: number;
}

/**
 * Algorithm 1, lines 3–5, in O(n): a job above the mean load of the machines left has its own machine in some best
 * plan (Observation 17). `rates` must be in descending order.
 *
 * Sums run from the small end and are compensated, so a huge job does not swallow the rest. A job within rounding
 * error of the mean stays: peeling less is always sound.
 */
export function peel(rates: ArrayLike<number>, machines: number): Peeling {
  if (!Number.isInteger(machines) || machines < 1) {
    throw new RangeError(`machines must be a whole number ≥ 1, got ${machines}`);
  }
  const most = Math.min(rates.length, machines - 1);
  let big = most;
  let left = 0;
  let sum = 0;
  let lost = 0;
  for (let job = rates.length - 1; job >= 0; job--) {
    const rate = rates[job];
    if (!(rate >= (job + 1 < rates.length ? rates[job + 1] : 0) && rate < Infinity)) {
      throw new RangeError(`rates must be finite, not negative and in descending order; rates[${job}] is ${rate}`);
    }
    const term = rate - lost;
    const next = sum + term;
    lost = next - sum - term;
    sum = next;
    // The peeling stops at the first job that is not above the mean, which is the last such job seen here.
    if (job === most || (job < most && rate * (machines - job) <= sum * (1 + 4 * Number.EPSILON))) {
      big = job;
      left = sum;
    }
  }
  return { big, machines: machines - big, meanLoad: left / (machines - big) };
}
