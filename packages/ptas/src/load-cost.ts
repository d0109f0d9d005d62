// The objective as a sum of one convex cost over machines. With f(s) = Σ_t exp(−G_t)·g_t(s), taken at some plan,
// lowering Σ_j f(μ_j) lowers the expected maximum, because 1 − exp(−G) is concave. For the largest load, f is the
// excess over a target. Costs are scaled to units of load: raising every load by d adds about d.
import type { CoupledCost, Measure } from "@poi/bounds";
import { maxCdf, maxQuantile, poissonLogCdf, poissonLogPmf } from "@poi/prob";

const TABLE_CELLS = 1024;
const MOST_THRESHOLDS = 12;
/** A load on so steep a cost is already ruled out, and a steeper one would only harm the LP's scaling. */
const STEEPEST = 100;

/** Machines in groups, possibly fractions of them: `counts[i]` carry `loads[i]`, or one each. */
export interface Loads {
  readonly loads: ArrayLike<number>;
  readonly counts?: ArrayLike<number>;
}

interface Term {
  readonly threshold: number;
  readonly weight: number;
}

/** A convex, piecewise linear cost: constant below its table, and straight above it. */
export class LoadCost {
  private readonly last: number;

  private constructor(
    private readonly low: number,
    private readonly cellsPerLoad: number,
    private readonly table: Float64Array,
  ) {
    this.last = table.length - 2;
  }

  at(load: number): number {
    const place = (load - this.low) * this.cellsPerLoad;
    if (place <= 0) return 0;
    const cell = place < this.last ? place | 0 : this.last;
    return this.table[cell] + (place - cell) * (this.table[cell + 1] - this.table[cell]);
  }

  slopeAt(load: number): number {
    return (this.at(load + 1 / this.cellsPerLoad) - this.at(load)) * this.cellsPerLoad;
  }

  /** The cost for the measure near these loads, as if each were lighter by `shift`. */
  static near(measure: Measure, near: Loads, shift: number): LoadCost {
    const top = topOf(near);
    if (measure === "deterministic") return new LoadCost(top - shift, 1 / top, Float64Array.of(0, top));
    if (measure !== "poisson")
      return LoadCost.ofTerms([{ threshold: Math.floor(measure.capacity), weight: 1 }], near, 0);
    const { loads, counts } = near;
    const [first, last] = [maxQuantile(0.002, loads, counts), maxQuantile(0.999, loads, counts) + 1];
    const stride = Math.ceil((last - first + 1) / MOST_THRESHOLDS);
    const terms: Term[] = [];
    for (let threshold = first; threshold <= last; threshold += stride) {
      terms.push({ threshold, weight: maxCdf(threshold, loads, counts) });
    }
    return LoadCost.ofTerms(terms, near, shift);
  }

  /** g_t alone. */
  static atThreshold(threshold: number, near: Loads): LoadCost {
    return LoadCost.ofTerms([{ threshold, weight: 1 }], near, 0);
  }

  /** The cost that couples the thresholds. */
  static coupling({ thresholds, weights }: CoupledCost, near: Loads): LoadCost {
    return LoadCost.ofTerms(
      thresholds.map((threshold, i) => ({ threshold, weight: weights[i] })),
      near,
      0,
    );
  }

  private static ofTerms(terms: readonly Term[], near: Loads, shift: number): LoadCost {
    const top = topOf(near);
    const scale =
      1 / terms.reduce((sum, { threshold, weight }) => sum + weight * exponentSlope(threshold, near), 1e-300);
    const deviation = Math.min(top, Math.sqrt(top));
    const low = Math.max(0, top - 6 * deviation);
    const width = (top + 6 * deviation - low) / TABLE_CELLS;
    const exact = (load: number): number =>
      terms.reduce((sum, { threshold, weight }) => sum - scale * weight * poissonLogCdf(threshold, load), 0);

    const table = new Float64Array(TABLE_CELLS + 1);
    for (let cell = 1, previous = exact(low), rise = 0; cell <= TABLE_CELLS; cell++) {
      if (rise < STEEPEST * width) {
        const next = exact(low + cell * width);
        [rise, previous] = [Math.min(next - previous, STEEPEST * width), next];
      }
      table[cell] = table[cell - 1] + rise;
    }
    return new LoadCost(low - shift, 1 / width, table);
  }
}

function topOf({ loads }: Loads): number {
  let top = 0;
  for (let i = 0; i < loads.length; i++) top = Math.max(top, loads[i]);
  return top;
}

/** How fast G_t grows when every load does. */
function exponentSlope(threshold: number, { loads, counts }: Loads): number {
  let slope = 0;
  for (let i = 0; i < loads.length; i++) {
    const hazard = Math.exp(poissonLogPmf(threshold, loads[i]) - poissonLogCdf(threshold, loads[i]));
    slope += (counts?.[i] ?? 1) * Math.min(1, hazard);
  }
  return slope;
}

/** About how much lighter every one of the loads must be to bring their value down to `target`. */
export function loadDistance(measure: Measure, near: Loads, value: number, target: number): number {
  if (typeof measure === "string") return value - target;
  const exponent = (chance: number): number => -Math.log1p(-Math.min(Math.max(chance, 1e-300), 1 - 1e-15));
  const rate = exponentSlope(Math.floor(measure.capacity), near) / exponent(value);
  return Math.min(topOf(near), Math.log(exponent(value) / exponent(target)) / rate);
}
