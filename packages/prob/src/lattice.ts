// The machines of one capacity c. Their largest load ÷ capacity lies on the lattice ℕ/c.
import { lawOf, type Law } from "./maximum.js";

/** G is interpolated through this many knots, 32 to a deviation, which leaves a relative error near 1e-11. */
const KNOTS = 8;
const KNOTS_PER_DEVIATION = 32;
const LEAST_STRIDE = 4;
/** The barycentric weights of equally spaced knots. */
const WEIGHTS = [1, -7, 21, -35, 35, -21, 7, -1];

/** The largest whole k with k/capacity ≤ level. The product alone can round to the wrong side. */
export function countWithin(level: number, capacity: number): number {
  const count = Math.floor(level * capacity);
  if ((count + 1) / capacity <= level) return count + 1;
  return count / capacity > level ? count - 1 : count;
}

export class Lattice {
  /** The largest of the loads. */
  readonly top: number;
  private readonly law: Law;
  private readonly stride: number;
  private readonly knots = new Map<number, number>();
  private readonly window = new Float64Array(KNOTS);
  private windowStart = NaN;

  /** Accurate down to so many deviations below the top load. */
  constructor(
    readonly capacity: number,
    loads: readonly number[],
    deviations: number,
  ) {
    this.law = lawOf(loads, undefined, deviations);
    this.top = this.law.top;
    this.stride = Math.floor(Math.sqrt(this.top) / KNOTS_PER_DEVIATION);
  }

  exactExponent(count: number): number {
    return this.law.exponent(count);
  }

  /** −log P(no load passes `count`), fast for counts in sequence. At large means it is smooth between whole counts. */
  exponent(count: number): number {
    const { stride, window } = this;
    if (stride < LEAST_STRIDE) return this.law.exponent(Math.round(count));
    const start = Math.floor(count / stride) - (KNOTS / 2 - 1);
    if (start !== this.windowStart) {
      for (let knot = 0; knot < KNOTS; knot++) window[knot] = this.atKnot(start + knot);
      this.windowStart = start;
    }
    const place = (count - start * stride) / stride;
    let [sum, total] = [0, 0];
    for (let knot = 0; knot < KNOTS; knot++) {
      if (place === knot) return window[knot];
      const weight = WEIGHTS[knot] / (place - knot);
      sum += weight * window[knot];
      total += weight;
    }
    return Math.max(0, sum / total);
  }

  private atKnot(knot: number): number {
    const value = this.knots.get(knot) ?? this.law.exponent(knot * this.stride);
    this.knots.set(knot, value);
    return value;
  }
}
