import { chordsOf } from "./coupling.js";
import { profileExponent, summedTangentAt, type Tangent } from "./machine-exponent.js";
import { peeledProfile } from "./majorant.js";
import type { Problem } from "./problem.js";

const MOST_THRESHOLDS = 4096;

/** Some best plan has G_t ≥ `exponent` at this threshold, over all its machines. */
export interface KnownExponent {
  readonly threshold: number;
  readonly exponent: number;
}

/**
 * One cost f(s) = Σ_t weights[t]·g_t(s) for all the thresholds: the best plan's expected maximum is above the ceiling,
 * or at least a constant plus Σ_j f(μ_j). `CutSet.boundOn` bounds that sum.
 */
export class CoupledCost {
  readonly thresholds: readonly number[];
  readonly weights: readonly number[];
  /** With the peeled machines' cost. */
  private readonly constant: number;
  /** A tangent takes a pass over the thresholds, and each choice of multipliers asks for much the same ones. */
  private readonly tangents = new Map<number, Tangent>();

  /** `known` is by ascending threshold. @throws RangeError on too many, or a ceiling that is no finite number ≥ 0. */
  constructor(
    problem: Problem,
    known: readonly KnownExponent[],
    readonly ceiling: number,
  ) {
    if (!(Number.isFinite(ceiling) && ceiling >= 0))
      throw new RangeError("the ceiling must be a finite number from 0 up");
    if (known.length > MOST_THRESHOLDS) throw new RangeError(`at most ${MOST_THRESHOLDS} thresholds can be coupled`);
    const { constant, slopes } = chordsOf(
      known.map(({ threshold }, i) => threshold - (i === 0 ? -1 : known[i - 1].threshold)),
      known.map(({ exponent }) => exponent),
      ceiling,
    );
    this.thresholds = known.filter((_, i) => slopes[i] > 0).map(({ threshold }) => threshold);
    this.weights = Array.from(slopes).filter((slope) => slope > 0);
    const peeled = peeledProfile(problem);
    const cost = this.thresholds.reduce((sum, t, i) => sum + this.weights[i] * profileExponent(t, peeled), 0);
    this.constant = constant + cost * (1 - (known.length + 2) * Number.EPSILON);
  }

  tangentAt(load: number): Tangent {
    let tangent = this.tangents.get(load);
    if (!tangent) this.tangents.set(load, (tangent = summedTangentAt(this.thresholds, this.weights, load)));
    return tangent;
  }

  /** The bound on the expected maximum that follows from one on the unpeeled machines' cost; not yet rounded down. */
  boundFrom(cost: number): number {
    return Math.min(this.ceiling, this.constant + cost);
  }
}
