// Given its total, a Poisson key drops each event into a window uniformly and independently. The test counts the
// pairs of events that share a window. That is the index of dispersion in another form, and its exact cumulants
// let the test hold for rare keys too, where the usual chi-squared law raises false alarms.
import { poissonLogCdf, poissonLogSurvival } from "@poi/prob";
import type { EventCounts } from "./counts.js";

/** The chance of naming any key of a log that is truly Poisson. */
const FALSE_ALARM = 0.01;

/** A long log proves even a slight excess, which would not change a plan. */
const LEAST_DISPERSION = 1.25;

export interface BurstyKey {
  readonly job: string;
  /** The variance of the key's count in a window over its mean; 1 for Poisson arrivals. */
  readonly dispersion: number;
}

/** About log P(at least `pairs` pairs share a window), from laws that match the first three cumulants. */
function logChanceOfPairs(pairs: number, events: number, windows: number): number {
  const share = 1 / windows;
  const mean = ((events * (events - 1)) / 2) * share;
  const variance = mean * (1 - share);
  // The third cumulant over the second: single pairs, and triangles of pairs.
  const skew = 1 - 2 * share + 2 * (events - 2) * share;
  const score = (pairs - mean) / Math.sqrt(variance);

  // A scaled Poisson law is right for rare keys and a gamma law for busy ones; the heavier tail is safe for both.
  const rate = variance / skew ** 2;
  const poisson = poissonLogSurvival(Math.max(0, Math.floor(rate + score * Math.sqrt(rate) + 1e-9) - 1), rate);
  const shape = Math.max(1, Math.floor(4 * rate));
  const gamma = poissonLogCdf(shape - 1, shape + score * Math.sqrt(shape));
  return Math.max(poisson, gamma);
}

/** The keys that are burstier than Poisson, worst first. Leaves out the two end windows, which a log covers in part. */
export function findBurstyKeys(counts: EventCounts): BurstyKey[] {
  const { keys } = counts;
  const windows = counts.windows - 2;
  const events = new Float64Array(keys.length);
  const pairs = new Float64Array(keys.length);
  counts.forEach((key, window, count) => {
    if (window === 0 || window > windows) return;
    events[key] += count;
    pairs[key] += (count * (count - 1)) / 2;
  });

  const logLevel = Math.log(FALSE_ALARM / keys.length);
  const bursty: BurstyKey[] = [];
  keys.forEach((job, key) => {
    if (pairs[key] === 0) return;
    const mean = events[key] / windows;
    const dispersion = (2 * pairs[key] + events[key] * (1 - mean)) / (windows - 1) / mean;
    if (dispersion >= LEAST_DISPERSION && logChanceOfPairs(pairs[key], events[key], windows) < logLevel) {
      bursty.push({ job, dispersion });
    }
  });
  return bursty.sort((a, b) => b.dispersion - a.dispersion || (a.job < b.job ? -1 : 1));
}
