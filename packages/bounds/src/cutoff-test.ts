// The search asks millions of times whether a profile's value reaches the cutoff. For the expected maximum, a
// tabulated estimate answers unless it is too close to call; then the exact value does.
import { poissonLogCdf, poissonLogPmf } from "@poi/prob";
import { largest, type Profile } from "./loads.js";
import type { Problem } from "./problem.js";

/** Tangents of g_t are tabulated this many times on the scale min(load, √load) on which it bends. */
const KNOTS_PER_DEVIATION = 256;
/** In units of that scale. The stride and the cut-off tails put the estimate under 1e-7 too high; tangents only lower it. */
const CLOSE_CALL = 1e-4;
const MOST_ROWS = 50_000;

export function cutoffTest(problem: Problem, cutoff: number): (profile: Profile) => boolean {
  if (problem.measure === "deterministic") {
    // With whole rates, a fractional load stands for the next whole one.
    return problem.unit > 0
      ? ({ loads }) => problem.roundDown(largest(loads)) >= cutoff
      : ({ loads }) => largest(loads) >= cutoff;
  }
  if (problem.measure !== "poisson") return (profile) => problem.boundFrom(profile) >= cutoff;

  const estimator = new Estimator(cutoff, problem.machines, problem.totalRate / problem.machines);
  return (profile) => {
    if (largest(profile.loads) >= cutoff) return true;
    const excess = estimator.estimate(profile) - cutoff;
    return Math.abs(excess) > estimator.error ? excess > 0 : problem.value(profile.loads, profile.counts) >= cutoff;
  };
}

/**
 * Estimates the expected maximum by a strided sum over fixed thresholds, with each g_t replaced by a nearby tangent.
 * It is accurate for values near the cutoff, and stays far below the cutoff for values that are.
 */
class Estimator {
  readonly error: number;
  private readonly first: number;
  private readonly stride: number;
  private readonly spacing: number;
  private readonly exponents: Float64Array;
  /** For each knot: g_t and its slope, interleaved by threshold, up to the last threshold at which they matter. */
  private readonly rows = new Map<number, Float64Array>();
  private readonly negligible: number;

  constructor(cutoff: number, machines: number, meanLoad: number) {
    const deviation = Math.sqrt(cutoff);
    const crowding = Math.sqrt(2 * Math.log(machines) + 2);
    this.stride = Math.max(1, Math.floor(deviation / crowding / 2));
    this.first = Math.max(0, Math.floor(cutoff - (crowding + 6) * deviation - 2));
    this.exponents = new Float64Array(Math.ceil(((crowding + 15) * deviation + 12) / this.stride));
    this.spacing = Math.max(Math.min(meanLoad, Math.sqrt(meanLoad)) / KNOTS_PER_DEVIATION, 1e-16 * cutoff, 1e-300);
    this.error = CLOSE_CALL * Math.min(cutoff, deviation) + 1e-14 * cutoff;
    this.negligible = (1e-8 * Math.min(cutoff, 1)) / machines;
  }

  estimate({ loads, counts }: Profile): number {
    const { exponents, spacing, stride } = this;
    let reach = 0;
    exponents.fill(0);
    for (let i = 0; i < loads.length; i++) {
      const knot = Math.round(loads[i] / spacing);
      const row = this.rows.get(knot) ?? this.tabulate(knot);
      const offset = loads[i] - knot * spacing;
      const count = counts[i];
      const length = row.length >> 1;
      for (let t = 0; t < length; t++) exponents[t] += count * (row[2 * t] + offset * row[2 * t + 1]);
      if (length > reach) reach = length;
    }
    let sum = 0;
    for (let t = 0; t < reach; t++) {
      const exponent = exponents[t];
      sum += exponent > 20 ? 1 : exponent < 1e-3 ? exponent * (1 - exponent / 2) : 1 - Math.exp(-exponent);
    }
    return this.first + stride * sum - (stride - 1) / 2;
  }

  private tabulate(knot: number): Float64Array {
    const load = knot * this.spacing;
    const entries: number[] = [];
    for (let t = this.first; entries.length < 2 * this.exponents.length; t += this.stride) {
      const logCdf = poissonLogCdf(t, load);
      entries.push(-logCdf, Math.exp(poissonLogPmf(t, load) - logCdf));
      if (-logCdf < this.negligible) break;
    }
    if (this.rows.size >= MOST_ROWS) this.rows.clear();
    const row = Float64Array.from(entries);
    this.rows.set(knot, row);
    return row;
  }
}
