// Judges plans that were made from a history's earlier windows by their peaks in its latest ones.
import { LEAST_WINDOWS_TO_TEST, type HeldOut } from "@poi/bounds";
import { meanOf } from "./vectors.js";

/** How far a plan may trust the history. At 0 it knows only the means. */
export const TRUSTS: readonly number[] = [1 / 16, 1 / 4, 1];
/** For a history too short to test: enough to part the jobs that peak together where the means leave a choice. */
export const UNTESTED_TRUST = 1 / 4;

/** The held-out windows are cut into so many consecutive blocks. A busy spell then counts once, not once a window. */
const BLOCKS = 6;
/** Student's t with BLOCKS − 1 degrees of freedom, two-sided at 5% ÷ 3, since the best of three trusts is reported. */
const T_QUANTILE = 3.534;
/** A smaller share of the peak is rounding, or too little to be worth a word. */
const LEAST_GAIN = 1e-4;

/** The latest quarter, or none if that is too few to judge by. */
export const heldOutWindows = (windows: number): number => (windows >= LEAST_WINDOWS_TO_TEST ? windows >> 2 : 0);

/**
 * Half the width of the interval for the ratio of the two means, by the jackknife over blocks. The ratio is the same
 * by day and by night if the gain is, and it moves far when a block that holds much of the gain is left out.
 */
function ratioUncertainty(peaks: Float64Array, meansOnly: Float64Array): number {
  const edge = (block: number): number => Math.round((block * peaks.length) / BLOCKS);
  const without = (values: Float64Array, block: number): number =>
    values.reduce((sum, value, window) => (window >= edge(block) && window < edge(block + 1) ? sum : sum + value), 0);
  // If all the load is in the block that is left out, nothing shows a gain.
  const ratios = new Float64Array(BLOCKS).map((_, block) => without(peaks, block) / without(meansOnly, block) || 1);
  const mean = meanOf(ratios);
  return T_QUANTILE * Math.sqrt((BLOCKS - 1) * meanOf(ratios.map((ratio) => (ratio - mean) ** 2)));
}

/** Chooses a trust. `peaks[k]` are the held-out peaks of the plan with `TRUSTS[k]`, window by window. */
export function judge(meansOnly: Float64Array, peaks: readonly Float64Array[]): HeldOut {
  const values = peaks.map(meanOf);
  const best = values.indexOf(Math.min(...values));
  const [peak, meansOnlyPeak] = [values[best], meanOf(meansOnly)];
  const uncertainty = meansOnlyPeak * ratioUncertainty(peaks[best], meansOnly);
  const gain = meansOnlyPeak - peak;
  const verdict = gain <= LEAST_GAIN * meansOnlyPeak ? "no-gain" : gain > uncertainty ? "helps" : "unclear";
  const trust = verdict === "no-gain" ? 0 : TRUSTS[best];
  return { windows: meansOnly.length, trust, peak, meansOnlyPeak, uncertainty, verdict };
}
