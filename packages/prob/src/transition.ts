// The points around which the maximum of many Poisson loads concentrates (§3 of the paper). Logarithms are natural.
import { checkLoads, checkMean } from "./checks.js";
import { poissonLogSurvival } from "./tails.js";

/**
 * t₂ of Lemma 8: the largest whole t with Σ P(Poi(load) ≥ t) ≥ 1/3, where `counts[i]` machines carry `loads[i]`.
 * It takes O(loads · log t₂) time, and is 0 with no machines.
 */
export function transitionPoint2(loads: ArrayLike<number>, counts?: ArrayLike<number>): number {
  checkLoads(loads, counts);
  const reaches = (t: number): boolean => {
    let sum = 0;
    for (let i = 0; i < loads.length; i++) sum += (counts?.[i] ?? 1) * Math.exp(poissonLogSurvival(t - 1, loads[i]));
    return sum >= 1 / 3;
  };
  let low = 0;
  let high = 1;
  while (reaches(high)) [low, high] = [high, 2 * high];
  while (high - low > 1) {
    const middle = low + Math.floor((high - low) / 2);
    if (reaches(middle)) low = middle;
    else high = middle;
  }
  return low;
}

/** log m / (log(numerator/μ) + log log m). */
function logRatio(machines: number, meanLoad: number, numerator: number): number {
  if (!(machines >= 1 && machines < Infinity)) throw new RangeError(`machines must be at least 1, got ${machines}`);
  checkMean("meanLoad", meanLoad);
  if (machines === 1) return 0;
  return Math.log(machines) / (Math.log(numerator) - Math.log(meanLoad) + Math.log(Math.log(machines)));
}

/** t₃ of Lemma 9: log m / (log(1/μ) + log log m). For μ ≥ log m, outside the lemma, it is negative or infinite. */
export function transitionPoint3(machines: number, meanLoad: number): number {
  return logRatio(machines, meanLoad, 1);
}

/** t₄ of Lemma 10: ⌈log m / (log(4/μ) + log log m)⌉. For μ ≥ 4 log m, outside the lemma, it is below 1 or infinite. */
export function transitionPoint4(machines: number, meanLoad: number): number {
  return Math.ceil(logRatio(machines, meanLoad, 4));
}
