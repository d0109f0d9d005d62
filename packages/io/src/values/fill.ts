import { FileError } from "../file-error.js";
import { withCommas } from "../limits.js";

/** What a job that is not yet measured gets: the mean or the median of the others, or this number. */
export type Fill = "mean" | "median" | number;

function valueOf(fill: Fill, known: Float64Array): number {
  if (typeof fill === "number") {
    if (fill >= 0 && fill < Infinity) return fill;
    throw new RangeError(`fillMissing must be finite and at least 0, got ${fill}`);
  }
  const { length } = known;
  if (length === 0) throw new FileError(`no job has a rate to take the ${fill} of`, { option: "fillMissing" });
  if (fill === "mean") return known.reduce((sum, rate) => sum + rate, 0) / length;
  const sorted = known.toSorted();
  return (sorted[(length - 1) >> 1] + sorted[length >> 1]) / 2;
}

/**
 * Replaces each NaN in `rates`, in place.
 *
 * @returns A sentence for the user, or none if no rate was missing.
 * @throws FileError if there is no rate to take the mean or the median of.
 */
export function fillMissing(rates: Float64Array, fill: Fill): string[] {
  const known = rates.filter((rate) => !Number.isNaN(rate));
  const missing = rates.length - known.length;
  if (missing === 0) return [];
  const value = valueOf(fill, known);
  for (let job = 0; job < rates.length; job++) if (Number.isNaN(rates[job])) rates[job] = value;
  const source = typeof fill === "number" ? "" : `, the ${fill} of the others`;
  const jobs = missing === 1 ? "1 job" : `${withCommas(missing)} jobs`;
  return [`Gave ${jobs} with no rate the rate ${Number(value.toPrecision(6))}${source}.`];
}
