// The pmf as exp(−deviance − Stirling's error)/√(2πk), in which no two large numbers are subtracted.

/** Stirling's series is exact in doubles from here on; below, k! is. */
const LEAST_FOR_STIRLING = 19;

/** k·log(k/mean) + mean − k, for k > 0 and mean > 0, to a few ulps. */
export function deviance(k: number, mean: number): number {
  const v = (k - mean) / (k + mean);
  if (Math.abs(v) >= 0.3) {
    const ratio = k / mean;
    return k * (ratio < Infinity ? Math.log(ratio) : Math.log(k) - Math.log(mean)) + mean - k;
  }
  // log(k/mean) = 2·artanh(v), whose first term cancels mean − k on paper.
  let sum = (k - mean) * v;
  for (let power = 2 * k * v, odd = 3; ; odd += 2) {
    power *= v * v;
    const next = sum + power / odd;
    if (next === sum) return sum;
    sum = next;
  }
}

/** log P(X = k) for a whole k ≥ 0 and mean > 0. */
export function logPmf(k: number, mean: number): number {
  if (k < LEAST_FOR_STIRLING) {
    let factorial = 1;
    for (let factor = 2; factor <= k; factor++) factorial *= factor;
    return k * Math.log(mean) - mean - Math.log(factorial);
  }
  const x = 1 / (k * k);
  const stirlingError = (1 / 12 - x * (1 / 360 - x * (1 / 1260 - x * (1 / 1680 - x / 1188)))) / k;
  return -deviance(k, mean) - stirlingError - 0.5 * Math.log(2 * Math.PI * k);
}
