// Shortens each unit's history to a few numbers, its profile, so that the inner product of two profiles is nearly the
// mean over the windows of the two loads' product. The squared length of a sum of profiles is then a machine's mean
// squared load, which a step changes in O(WIDTH) however many windows there are.
//
// The first number is the unit's level. The others are its parts in the strongest patterns that the units share, found
// by subspace iteration. What they leave out is mostly each unit's own noise, which says nothing of later windows.
import type { History, Pause } from "@poi/bounds";
import type { Random } from "../random.js";
import { addMultiple, dot, meanOf } from "./vectors.js";

/** On real series, 8 kept nearly all of the gain that lasts, and all the windows added nothing to 32. A multiple of 4. */
const WIDTH = 32;
/** Keeps the weight of an idle window finite: it counts as this share of a usual one. */
const IDLE_SHARE = 0.1;
/** A pattern that shrinks by more than this lay in the span of the others, and only rounding is left of it. */
const LEAST_NEW_SHARE = 1e-8;
const LOADS_BETWEEN_PAUSES = 5e4;

export interface Profiles {
  /** Unit u's profile is the `width` numbers from `u * width`. They are in units of the mean total load. */
  readonly values: Float64Array;
  readonly width: number;
  /** Each unit's mean load, in the same unit. */
  readonly means: Float64Array;
}

/** Gram–Schmidt, in place, with `first` for the first pattern. One that adds nothing becomes 0. */
function orthonormalise(patterns: Float64Array, first: Float64Array): void {
  const { length } = first;
  patterns.set(first);
  for (let from = 0; from < patterns.length; from += length) {
    const before = Math.sqrt(dot(patterns, from, patterns, from, length));
    for (let earlier = 0; earlier < from; earlier += length) {
      addMultiple(patterns, from, -dot(patterns, from, patterns, earlier, length), patterns, earlier, length);
    }
    const after = Math.sqrt(dot(patterns, from, patterns, from, length));
    const factor = after > LEAST_NEW_SHARE * before ? 1 / after : 0;
    for (let at = from; at < from + length; at++) patterns[at] *= factor;
  }
}

/** Writes the series' inner product with each pattern. Four go together, which halves the time. */
function project(series: Float64Array, patterns: Float64Array, parts: Float64Array): void {
  const { length } = series;
  for (let pattern = 0; pattern < parts.length; pattern += 4) {
    let [a, b, c, d] = [0, 0, 0, 0];
    for (let window = 0, at = pattern * length; window < length; window++, at++) {
      const load = series[window];
      a += load * patterns[at];
      b += load * patterns[at + length];
      c += load * patterns[at + 2 * length];
      d += load * patterns[at + 3 * length];
    }
    parts.set([a, b, c, d], pattern);
  }
}

/** Adds the series to each pattern, times its part. */
function spread(series: Float64Array, parts: Float64Array, patterns: Float64Array): void {
  const { length } = series;
  for (let pattern = 0; pattern < parts.length; pattern += 4) {
    const [a, b, c, d] = parts.subarray(pattern);
    for (let window = 0, at = pattern * length; window < length; window++, at++) {
      const load = series[window];
      patterns[at] += a * load;
      patterns[at + length] += b * load;
      patterns[at + 2 * length] += c * load;
      patterns[at + 3 * length] += d * load;
    }
  }
}

/**
 * The square roots of the windows' weights, which add up to 1. Squares alone would let the busiest windows decide
 * everything, though a peak grows only as the load does; so a weight falls as the root of the window's total.
 */
function rootWeightsOf(totals: Float64Array, meanTotal: number): Float64Array {
  const weights = totals.map((total) => (total / meanTotal + IDLE_SHARE) ** -0.5);
  const sum = weights.reduce((all, weight) => all + weight, 0);
  return weights.map((weight) => Math.sqrt(weight / sum));
}

/** The profiles of a history's first `length` windows, in O(WIDTH × loads). */
export async function profilesOf(
  { windows, loads }: History,
  length: number,
  random: Random,
  pause: Pause,
): Promise<Profiles> {
  const units = loads.length / windows;
  const totals = new Float64Array(length);
  for (let unit = 0; unit < units; unit++) addMultiple(totals, 0, 1, loads, unit * windows, length);
  const meanTotal = meanOf(totals) || 1;
  const rootWeights = rootWeightsOf(totals, meanTotal);
  const width = Math.min(WIDTH, 4 * Math.ceil(length / 4));
  const values = new Float64Array(units * width);
  const profileOf = (unit: number): Float64Array => values.subarray(unit * width, (unit + 1) * width);

  const series = new Float64Array(length);
  const weigh = (unit: number): void => {
    for (let at = 0; at < length; at++) series[at] = (loads[unit * windows + at] / meanTotal) * rootWeights[at];
  };
  /** Visits each unit while `series` holds its weighted loads. */
  const visitUnits = async (visit: (unit: number) => void): Promise<void> => {
    const betweenPauses = Math.ceil(LOADS_BETWEEN_PAUSES / length);
    for (let unit = 0; unit < units; unit++) {
      weigh(unit);
      visit(unit);
      if ((unit + 1) % betweenPauses === 0) await pause();
    }
  };

  // The first guess deals the units out to the patterns, with random signs. A steady load lies along the root weights,
  // so with them for the first pattern, the level is exact.
  const [guess, patterns] = [new Float64Array(width * length), new Float64Array(width * length)];
  await visitUnits((unit) =>
    addMultiple(guess, (1 + (unit % (width - 1))) * length, 2 * random.below(2) - 1, series, 0, length),
  );
  orthonormalise(guess, rootWeights);
  await visitUnits((unit) => {
    project(series, guess, profileOf(unit));
    spread(series, profileOf(unit), patterns);
  });
  orthonormalise(patterns, rootWeights);
  await visitUnits((unit) => project(series, patterns, profileOf(unit)));
  const means = new Float64Array(units).map(
    (_, unit) => meanOf(loads.subarray(unit * windows, unit * windows + length)) / meanTotal,
  );
  return { values, width, means };
}
