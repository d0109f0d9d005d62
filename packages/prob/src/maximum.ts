// The law of M = max_j Poisson(loads[j]), for independent machines. Throughout, `counts[i]` machines carry
// `loads[i]`, and G(t) = −log P(M ≤ t) is the sum of the machines' −log CDFs.
import { checkLoads, checkNumber } from "./checks.js";
import { condense } from "./condense.js";
import { logCdf, poissonLogCdf, poissonLogSurvival } from "./tails.js";

export interface Law {
  readonly top: number;
  readonly machines: number;
  readonly exponent: (t: number) => number;
}

/** G, at a cost that does not grow with the machines, for sums and searches over t. */
export function lawOf(loads: ArrayLike<number>, counts: ArrayLike<number> | undefined, deviations: number): Law {
  checkLoads(loads, counts);
  let top = 0;
  let machines = 1;
  for (let i = 0; i < loads.length; i++) {
    const count = counts?.[i] ?? 1;
    if (count > 0) top = Math.max(top, loads[i]);
    machines += count;
  }
  // M is not seen `deviations` below the top load, and loads below the floor do not reach that far up.
  const floor = Math.max(0, top - (deviations + 10 + Math.sqrt(2 * Math.log(machines))) * Math.sqrt(top));
  const { loads: nodes, weights } = condense(loads, counts, floor);
  const exponent = (t: number): number => {
    let sum = 0;
    for (let i = 0; i < nodes.length; i++) sum -= weights[i] * logCdf(t, nodes[i]);
    return sum;
  };
  return { top, machines, exponent };
}

/**
 * E[M], to a relative 1e-12. It takes O(machines) time and a constant more, whatever the loads.
 *
 * @throws RangeError if a load is not from 0 to 8e15, or a count is negative or missing.
 */
export function expectedMax(loads: ArrayLike<number>, counts?: ArrayLike<number>): number {
  const { top, machines, exponent } = lawOf(loads, counts, 9);
  if (top === 0) return 0;
  // P(M > t) is smooth on the Gumbel scale √top/√(2 log machines). Sampled four times on that scale, its sum
  // has an error near exp(−4π²), and Euler–Maclaurin leaves only the term (stride − 1)/2.
  const stride = Math.max(1, Math.floor(Math.sqrt(top / (2 * Math.log(machines) + 2)) / 4));
  const centre = Math.floor(top);
  let sum = 0;
  for (let t = centre; ; t += stride) {
    const above = -Math.expm1(-exponent(t));
    sum += above;
    if (above <= 1e-17 * (centre / stride + sum)) break;
  }
  for (let t = centre - stride; t >= 0; t -= stride) {
    const below = Math.exp(-exponent(t));
    sum -= below;
    if (below <= (1e-17 * centre) / stride) break;
  }
  return centre + (stride * sum - (stride - 1) / 2);
}

/** log P(M ≤ k), from every machine, so that the far tails keep their relative accuracy. */
function maxLogCdf(k: number, loads: ArrayLike<number>, counts: ArrayLike<number> | undefined): number {
  checkLoads(loads, counts);
  if (k < 0) return -Infinity;
  let sum = 0;
  for (let i = 0; i < loads.length; i++) sum += (counts?.[i] ?? 1) * poissonLogCdf(k, loads[i]);
  return sum;
}

/** P(M ≤ k), in O(machines) time. */
export function maxCdf(k: number, loads: ArrayLike<number>, counts?: ArrayLike<number>): number {
  checkNumber("k", k);
  return Math.exp(maxLogCdf(k, loads, counts));
}

/** P(M > capacity): the chance that any machine gets more than it can take. Small chances keep their digits. */
export function overflowProbability(capacity: number, loads: ArrayLike<number>, counts?: ArrayLike<number>): number {
  checkNumber("capacity", capacity);
  return 0 - Math.expm1(maxLogCdf(capacity, loads, counts));
}

/** Each machine's own chance of getting more than the capacity. */
export function machineOverflowProbabilities(capacity: number, loads: ArrayLike<number>): Float64Array {
  checkNumber("capacity", capacity);
  checkLoads(loads, undefined);
  return Float64Array.from(loads, (load) => Math.exp(poissonLogSurvival(capacity, load)));
}

/** The least whole k with P(M ≤ k) ≥ p. @throws RangeError unless 0 ≤ p ≤ 1. */
export function maxQuantile(p: number, loads: ArrayLike<number>, counts?: ArrayLike<number>): number {
  if (!(p >= 0 && p <= 1)) throw new RangeError(`p must be from 0 to 1, got ${String(p)}`);
  const target = -Math.log(p);
  const deviations = Math.sqrt(2 * target) + 1;
  const { top, exponent } = lawOf(loads, counts, p === 0 ? 0 : deviations);
  if (top === 0 || p === 0) return 0;
  if (p === 1) return Infinity;
  // The lower tail of the top machine alone puts P(M ≤ below) under p.
  let below = Math.max(-1, Math.floor(top - deviations * Math.sqrt(top)));
  let reach = Math.ceil(Math.sqrt(top));
  while (exponent(below + reach) > target) {
    below += reach;
    reach *= 2;
  }
  let above = below + reach;
  while (above - below > 1) {
    const middle = below + Math.floor((above - below) / 2);
    if (exponent(middle) > target) below = middle;
    else above = middle;
  }
  return above;
}
