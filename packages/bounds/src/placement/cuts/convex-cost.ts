// A machine's cost f(μ) = Σ_i weights[i]·g_k(μ) with k = counts[i], where g_k(μ) = −log P(Poisson(μ) ≤ k).
// It is increasing and convex, so f(μ) − slope·μ is least where f′ passes the slope.
import { poissonLogCdf, poissonLogPmf } from "@poi/prob";
import { summedTangentAt, type Tangent } from "../../machine-exponent.js";

const MOST_ITERATIONS = 100;
/** No plan has such a load, but a large machine's grid can reach it. The tails are not defined far above. */
const MOST_MEAN = 4e15;
/** In log f′. The least value is flat, so it is missed by about the square of this. */
const CONVERGED = 1e-7;

/** The largest whole k with k/capacity below a level that is above 0. */
export function countBelow(level: number, capacity: number): number {
  const count = Math.ceil(level * capacity) - 1;
  if ((count + 1) / capacity < level) return count + 1;
  return Math.max(0, count / capacity >= level ? count - 1 : count);
}

/** f(μ) − slope·μ is at least `least`. It falls up to the load `below`, and rises from `above` on. */
export interface Valley {
  readonly least: number;
  readonly below: number;
  readonly above: number;
}

/** A machine's cost as a function of its load, which is increasing and convex. */
export interface MachineCost {
  at(load: number): number;
  slopeAt(load: number): number;
  /** About where the cost has this slope. */
  loadAt(slope: number): number;
}

export class ConvexCost implements MachineCost {
  /** f, f′ and μ·f″/f′ at the last load that `measure` saw. */
  private load = NaN;
  private height = 0;
  private slope = 0;
  private bend = 0;
  private lastValley?: Valley & { readonly slope: number };

  /** No load is above `mostLoad`. */
  constructor(
    private readonly counts: readonly number[],
    private readonly weights: readonly number[],
    private readonly mostLoad: number,
  ) {}

  /** f, never above the truth. */
  at(load: number): number {
    this.measure(load);
    return this.height * (1 - 1e-10);
  }

  slopeAt(load: number): number {
    this.measure(load);
    return this.slope;
  }

  /** About where f′ is the slope, by Newton's method on log f′ against log μ, within a bracket. */
  loadAt(slope: number): number {
    if (!(slope > 0) || this.counts.length === 0) return 0;
    let [low, high] = [0, Infinity];
    const typical = this.counts[this.counts.length >> 1] + 1;
    let load = Math.min(this.load > 0 ? this.load : typical, this.mostLoad);
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const miss = Math.log(slope / this.slopeAt(load));
      if (Math.abs(miss) < CONVERGED || (miss > 0 && load === this.mostLoad)) break;
      if (miss > 0) low = load;
      else high = load;
      if (high <= 1e-18 * this.mostLoad) return 0;
      const newton = load * Math.exp(Math.max(-40, miss / this.bend));
      const safe = high === Infinity ? Math.max(2 * load, typical) : (low + high) / 2;
      const next = newton > low && newton < high ? newton : safe;
      if (Math.abs(next - load) <= 2 * Number.EPSILON * load) break;
      load = Math.min(next, this.mostLoad);
    }
    return load;
  }

  /** The valley as `loadAt` finds it: quick, and no proof. */
  roughValley(slope: number): Valley {
    const load = this.loadAt(slope);
    return { least: load === 0 ? 0 : this.at(load) - slope * load, below: load, above: load };
  }

  /** Holds in floating point, apart from a rounding error of a few ulps of slope·above. */
  valley(slope: number): Valley {
    if (!(slope > 0)) return { least: 0, below: 0, above: 0 };
    if (this.lastValley?.slope === slope) return this.lastValley;
    const { mostLoad } = this;
    const middle = this.counts.length === 0 ? mostLoad : this.loadAt(slope);
    const first = Math.max((4 * CONVERGED) / Math.max(1, this.bend), 4 * Number.EPSILON) * middle + 1e-300;
    let below: number;
    let above: number;
    let tangent: Tangent;
    for (let reach = first; ; reach *= 16) {
      below = Math.max(0, middle - reach);
      tangent = this.tangent(below);
      if (below === 0 || tangent.mostSlope <= slope) break;
    }
    for (let reach = first; ; reach *= 16) {
      above = Math.min(mostLoad, middle + reach);
      if (above === mostLoad || this.tangent(above).leastSlope >= slope) break;
    }
    const least = tangent.height - slope * below - Math.max(0, slope - tangent.leastSlope) * (above - below);
    this.lastValley = { least, below, above, slope };
    return this.lastValley;
  }

  /** A height and an interval of slopes that hold in floating point. */
  tangent(load: number): Tangent {
    return summedTangentAt(this.counts, this.weights, load);
  }

  private measure(asked: number): void {
    const load = Math.min(asked, MOST_MEAN);
    if (load === this.load) return;
    const { counts, weights } = this;
    let [height, slope, curvature] = [0, 0, 0];
    for (let i = 0; i < counts.length; i++) {
      const logCdf = poissonLogCdf(counts[i], load);
      const hazard = Math.exp(poissonLogPmf(counts[i], load) - logCdf);
      height -= weights[i] * logCdf;
      slope += weights[i] * hazard;
      curvature += weights[i] * hazard * (counts[i] - load + load * hazard);
    }
    [this.load, this.height, this.slope, this.bend] = [load, height, slope, slope > 0 ? curvature / slope : 0];
  }
}
