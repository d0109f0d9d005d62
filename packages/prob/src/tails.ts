// The outer tail, on the far side of k from the mean, is computed directly; the other is its complement.
import { checkMean, checkNumber } from "./checks.js";
import { deviance, logPmf } from "./saddle-point.js";
import { logOuterTailByExpansion } from "./uniform-expansion.js";

/** Below this the expansion is not exact in doubles, and a sum needs at most about 60 terms. */
const LEAST_FOR_EXPANSION = 20;
const NEGLIGIBLE = 2 ** -56;

/** log P(X ≤ k) if k + 1 ≤ mean, else log P(X > k). */
function logOuterTail(k: number, mean: number): number {
  const a = k + 1;
  if (a >= LEAST_FOR_EXPANSION) {
    const distance = deviance(a, mean);
    if (distance <= a / 2) return logOuterTailByExpansion(a, mean, distance);
  }
  // Far from the mean, each term is less than half the last.
  let sum = 1;
  if (a <= mean) {
    for (let term = 1, i = k; term > NEGLIGIBLE; i--) sum += term *= i / mean;
    return logPmf(k, mean) + Math.log(sum);
  }
  for (let term = 1, i = a + 1; term > NEGLIGIBLE; i++) sum += term *= mean / i;
  return logPmf(a, mean) + Math.log(sum);
}

const logComplement = (logProbability: number): number => Math.log1p(-Math.exp(logProbability));

/** `poissonLogCdf` without the checks, for a whole k ≥ 0 and mean > 0. */
export function logCdf(k: number, mean: number): number {
  if (k === 0) return -mean;
  return k + 1 <= mean ? logOuterTail(k, mean) : logComplement(logOuterTail(k, mean));
}

/** Past this, every probability is 0 or 1 even in logs, and the formulas would overflow. */
const ENDLESS = 1e300;

/**
 * log P(X = k) for X ~ Poisson(mean), to a relative 1e-11, in constant time.
 *
 * @throws RangeError if k is NaN, or the mean is not from 0 to 8e15.
 */
export function poissonLogPmf(k: number, mean: number): number {
  checkNumber("k", k);
  checkMean("mean", mean);
  if (k < 0 || k > ENDLESS || !Number.isInteger(k)) return -Infinity;
  if (mean === 0) return k === 0 ? 0 : -Infinity;
  return logPmf(k, mean);
}

/** log P(X ≤ k), with the accuracy, cost and errors of `poissonLogPmf`. */
export function poissonLogCdf(k: number, mean: number): number {
  checkNumber("k", k);
  checkMean("mean", mean);
  if (k < 0) return -Infinity;
  return mean === 0 || k > ENDLESS ? 0 : logCdf(Math.floor(k), mean);
}

/** log P(X > k), with the accuracy, cost and errors of `poissonLogPmf`. */
export function poissonLogSurvival(k: number, mean: number): number {
  checkNumber("k", k);
  checkMean("mean", mean);
  if (k < 0) return 0;
  if (mean === 0 || k > ENDLESS) return -Infinity;
  const whole = Math.floor(k);
  return whole + 1 <= mean ? logComplement(logOuterTail(whole, mean)) : logOuterTail(whole, mean);
}
