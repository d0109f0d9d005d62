// g_t(s) = −log P(Poisson(s) ≤ t) for one machine: increasing and convex in the load s (Proposition 3).
import { poissonLogCdf, poissonLogPmf } from "@poi/prob";
import type { Profile } from "./loads.js";

/** The accuracy that `@poi/prob` promises. */
const TAIL_ERROR = 1e-11;

/** g_t at a load, never above the truth, and an interval that holds its slope there. */
export interface Tangent {
  readonly height: number;
  readonly leastSlope: number;
  readonly mostSlope: number;
}

export function tangentAt(threshold: number, load: number): Tangent {
  const logCdf = poissonLogCdf(threshold, load);
  const logPmf = poissonLogPmf(threshold, load);
  const height = -logCdf * (1 - TAIL_ERROR);
  if (logPmf === -Infinity) return { height, leastSlope: 0, mostSlope: 0 };
  // The slope is pmf/CDF, at most 1. Far above the threshold both logs are huge, and their difference loses digits.
  const doubt = TAIL_ERROR + 16 * Number.EPSILON * Math.abs(logPmf);
  const logSlope = logPmf - logCdf;
  return { height, leastSlope: Math.exp(logSlope - doubt), mostSlope: Math.min(1, Math.exp(logSlope + doubt)) };
}

/** The tangent of Σ_i weights[i]·g_t with t = thresholds[i]. No weight is negative. */
export function summedTangentAt(thresholds: readonly number[], weights: readonly number[], load: number): Tangent {
  let [height, leastSlope, mostSlope] = [0, 0, 0];
  for (let i = 0; i < thresholds.length; i++) {
    const term = tangentAt(thresholds[i], load);
    height += weights[i] * term.height;
    leastSlope += weights[i] * term.leastSlope;
    mostSlope += weights[i] * term.mostSlope;
  }
  const error = (thresholds.length + 1) * Number.EPSILON;
  return { height: height * (1 - error), leastSlope: leastSlope * (1 - error), mostSlope: mostSlope * (1 + error) };
}

/** G_t of a profile, never above the truth. */
export function profileExponent(threshold: number, { loads, counts }: Profile): number {
  let sum = 0;
  for (let i = 0; i < loads.length; i++)
    sum -= counts[i] * poissonLogCdf(threshold, loads[i] * (1 - 4 * Number.EPSILON));
  return sum * (1 - TAIL_ERROR - loads.length * Number.EPSILON);
}
