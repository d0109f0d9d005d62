// Shortens each unit's history to a few numbers, its profile, so that the inner product of two profiles is nearly the
// mean over the windows of the two loads' product. The squared length of a sum of profiles is then a machine's mean
// squared load, which a step changes in O(PATTERNS) however many windows there are.
//
// The first number is the unit's level. The others are its parts in the strongest patterns that the units share,
// found by subspace iteration. What they leave out is mostly each unit's own noise, which says nothing of later windows.
import type { History, Pause } from "@poi/bounds";
import type { Random } from "../random.js";
import { addMultiple, dot, meanOf } from "./vectors.js";

/** On real series, 8 kept nearly all of the gain that lasts, and all the windows added nothing to 32. */
const PATTERNS = 32;
/** Keeps the weight of an idle window finite: it counts as this share of a usual one. */
const IDLE_SHARE = 0.1;
/** A direction that shrinks by more than this lay in the span of the others, and only rounding is left of it. */
const LEAST_NEW_SHARE = 1e-8;
/** Over the history, after the first guess. Each but the last turns the patterns towards the strongest. */
const PASSES = 2;
const LOADS_BETWEEN_PAUSES = 5e4;

export interface Profiles {
  /** Unit u's profile is the `width` numbers from `u * width`. They are in units of the mean total load. */
  readonly values: Float64Array;
  readonly width: number;
  /** Each unit's mean load, in the same unit. */
  readonly means: Float64Array;
}

/** Gram–Schmidt, in place. A direction that adds nothing becomes 0. */
function orthonormalise(directions: Float64Array, length: number): void {
  for (let from = 0; from < directions.length; from += length) {
    const before = Math.sqrt(dot(directions, from, directions, from, length));
    for (let earlier = 0; earlier < from; earlier += length) {
      addMultiple(directions, from, -dot(directions, from, directions, earlier, length), directions, earlier, length);
    }
    const after = Math.sqrt(dot(directions, from, directions, from, length));
    const factor = after > LEAST_NEW_SHARE * before ? 1 / after : 0;
    for (let at = from; at < from + length; at++) directions[at] *= factor;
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

/** The profiles of a history's first `length` windows, in O(PATTERNS × loads). */
export async function profilesOf(
  { windows, loads }: History,
  length: number,
  random: Random,
  pause: Pause,
): Promise<Profiles> {
  const units = loads.length / windows;
  const totals = new Float64Array(length);
  const sums = new Float64Array(units);
  for (let unit = 0; unit < units; unit++) {
    for (let window = 0; window < length; window++) {
      totals[window] += loads[unit * windows + window];
      sums[unit] += loads[unit * windows + window];
    }
  }
  const meanTotal = meanOf(totals) || 1;
  const rootWeights = rootWeightsOf(totals, meanTotal);
  const width = Math.min(1 + PATTERNS, length);
  const values = new Float64Array(units * width);
  const series = new Float64Array(length);
  let directions = new Float64Array(width * length);
  for (let pass = 0; pass <= PASSES; pass++) {
    const next = new Float64Array(width * length);
    for (let unit = 0, sincePause = 0; unit < units; unit++) {
      if ((sincePause += length) > LOADS_BETWEEN_PAUSES) {
        sincePause = 0;
        await pause();
      }
      for (let at = 0; at < length; at++) series[at] = (loads[unit * windows + at] / meanTotal) * rootWeights[at];
      // The first guess deals the units out to the patterns, with random signs.
      if (pass === 0 && width > 1) {
        addMultiple(next, (1 + (unit % (width - 1))) * length, random.next() < 0.5 ? -1 : 1, series, 0, length);
      }
      for (let pattern = 0; pass > 0 && pattern < width; pattern++) {
        const part = (values[unit * width + pattern] = dot(series, 0, directions, pattern * length, length));
        if (pass < PASSES) addMultiple(next, pattern * length, part, series, 0, length);
      }
    }
    // A steady load lies along the root weights, so with them first, the level is exact.
    next.set(rootWeights);
    orthonormalise((directions = next), length);
  }
  return { values, width, means: sums.map((sum) => sum / length / meanTotal) };
}
