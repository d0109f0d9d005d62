import { findBurstyKeys, type BurstyKey } from "./burstiness.js";
import { testCorrelation, type Correlation } from "./correlation.js";
import { checkHasEvents, type EventCounts } from "./counts.js";

/** Five whole windows between the two ends. */
const LEAST_WINDOWS_TO_TEST = 7;

export interface RateEstimate {
  /** The keys, busiest first, then by name. */
  readonly jobs: readonly string[];
  /** Events per window. */
  readonly rates: Float64Array;
  /** False when the log has too few windows to test the model. */
  readonly tested: boolean;
  /** The keys that are burstier than Poisson, worst first. */
  readonly bursty: readonly BurstyKey[];
  /** Absent unless two of the busiest keys vary. */
  readonly correlation?: Correlation;
}

/** Each key's mean count in a window, and two tests of whether the counts are independent and Poisson. */
export async function estimateRates(counts: EventCounts): Promise<RateEstimate> {
  checkHasEvents(counts);
  const { keys, windows } = counts;
  const totals = new Float64Array(keys.length);
  counts.forEach((key, _window, count) => (totals[key] += count));
  const order = Array.from(keys.keys()).sort((a, b) => totals[b] - totals[a] || (keys[a] < keys[b] ? -1 : 1));
  const tested = windows >= LEAST_WINDOWS_TO_TEST;
  return {
    jobs: order.map((key) => keys[key]),
    rates: Float64Array.from(order, (key) => totals[key] / windows),
    tested,
    bursty: tested ? findBurstyKeys(counts) : [],
    correlation: tested ? await testCorrelation(counts, order) : undefined,
  };
}
