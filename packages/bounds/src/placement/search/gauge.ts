// Lower bounds on the value of every completion of a partial plan. They drop the rules, and let the unplaced load flow
// anywhere, so they hold under any rules and copies.
import { countBelow, type ConvexCost } from "../cuts/convex-cost.js";
import { costsOf, roomAt, unitOf, widthsOf } from "../cuts/cut-bound.js";
import { classesOf } from "../cuts/cut.js";
import { Dual } from "../cuts/dual.js";
import { maximise } from "../cuts/maximise.js";
import type { PlacementProblem } from "../problem.js";

/** A plan in the making. */
export interface Partial {
  /** A row of windows for each machine; without a history there is one window. */
  readonly loads: Float64Array;
  /** How many more copies each machine's slots can take, at most. */
  readonly freeSlots: Float64Array;
  /** The rate that is not placed yet, and the least that one copy of it can have. */
  readonly unplaced: number;
  readonly smallestPiece: number;
}

/** Whether no completion is below the cutoff that the gauge was made for. */
export type Gauge = (partial: Partial) => boolean;

/** Covers the rounding of the loads, which are sums of up to 10⁵ rates. */
const LOAD_ERROR = 2e-11;
const LEVELS = 96;
const KNOTS_PER_DEVIATION = 16;
const MOST_ROWS = 20_000;

export function gaugeFor(problem: PlacementProblem, cutoff: number): Gauge {
  if (cutoff === Infinity) return () => false;
  if (problem.history) return historyGauge(problem, problem.history.loads, problem.history.windows, cutoff);
  const fits = peakGauge(problem, cutoff);
  if (problem.objective !== "poisson" || !(cutoff > 1e-200)) return fits;
  let noise: NoiseGauge | undefined;
  return (partial) => fits(partial) || (noise ??= new NoiseGauge(problem, cutoff)).valueOf(partial.loads) >= cutoff;
}

/** No objective is below the peak of the mean loads. Room that no piece fits in is wasted. */
function peakGauge(problem: PlacementProblem, cutoff: number): Gauge {
  const unit = unitOf(problem);
  // A plan whose peak is the cutoff itself is not below it.
  const rooms = problem.capacities.map((capacity) => roomAt(cutoff * (1 - LOAD_ERROR), capacity, unit));
  const margin = unit > 0 ? 0 : LOAD_ERROR * problem.totalRate;
  return ({ loads, freeSlots, unplaced, smallestPiece }) => {
    let usable = 0;
    for (let machine = 0; machine < rooms.length; machine++) {
      const room = rooms[machine] - loads[machine];
      if (room < 0) return true;
      if (room >= smallestPiece && freeSlots[machine] > 0) usable += room;
    }
    return usable + margin < unplaced;
  };
}

function historyGauge(problem: PlacementProblem, series: Float64Array, windows: number, cutoff: number): Gauge {
  const { capacities } = problem;
  const capacity = capacities.reduce((a, b) => a + b);
  const floors = new Float64Array(windows);
  series.forEach((load, at) => (floors[at % windows] += load / capacity));
  const peaks = new Float64Array(windows);
  return ({ loads }) => {
    peaks.set(floors);
    for (let machine = 0, at = 0; machine < capacities.length; machine++) {
      const share = 1 / capacities[machine];
      for (let window = 0; window < windows; window++) peaks[window] = Math.max(peaks[window], loads[at++] * share);
    }
    return peaks.reduce((a, b) => a + b) >= cutoff * windows;
  };
}

/** The machines of one capacity at one level: g(μ) − γ·μ is least up to the load `above`, and rises from there. */
interface Term {
  readonly cost: ConvexCost;
  readonly least: number;
  readonly above: number;
}

/**
 * At each level, G ≥ γ·Σλ + Σ_j min over μ ≥ load_j of [g(μ) − γ·μ]. Each machine's term is its least value and an
 * excess that is convex in its load, so the excess is at least its tangent at the knot below. Those are tabulated.
 */
class NoiseGauge {
  private readonly widths: readonly number[];
  private readonly slopes: number[] = [];
  private readonly bases: Float64Array;
  private readonly exponents: Float64Array;
  /** For each machine; those of one capacity share theirs. */
  private readonly tables: readonly { terms: Term[]; spacing: number; rows: Map<number, Float64Array> }[];

  constructor(problem: PlacementProblem, cutoff: number) {
    const classes = classesOf(problem.capacities, () => 0);
    const levels = levelsNear(
      cutoff,
      classes.map(({ capacity }) => capacity),
    );
    const tables = classes.map(({ capacity }) => ({
      terms: [] as Term[],
      spacing: Math.min(cutoff * capacity, Math.sqrt(cutoff * capacity)) / KNOTS_PER_DEVIATION,
      rows: new Map<number, Float64Array>(),
    }));
    let slope = 0;
    this.bases = Float64Array.from(levels, (level) => {
      const costs = costsOf(problem, [level], [1]);
      const dual = new Dual({ total: 0, classes }, problem.totalRate, costs);
      const precision = { enough: 40, relative: 1e-4, absolute: 1e-12 * Math.min(1, problem.totalRate) };
      ({ slope } = maximise(dual, { weight: 0, slope }, 1 / Math.sqrt(1 + problem.totalRate), precision));
      this.slopes.push(slope);
      // The same terms are taken off again in the excesses, each with a rounding error of its own.
      let base = slope * problem.totalRate;
      let magnitude = base;
      classes.forEach(({ capacity, count }, index) => {
        const cost = costs(capacity);
        const { least, above } = cost.valley(slope);
        tables[index].terms.push({ cost, least, above });
        base += count * least;
        magnitude += count * (Math.abs(least) + slope * Math.max(above, cutoff * capacity));
      });
      return base - (problem.machines + 32) * Number.EPSILON * magnitude;
    });
    this.widths = widthsOf(levels);
    this.exponents = new Float64Array(levels.length);
    this.tables = Array.from(problem.capacities, (own) => tables[classes.findIndex((each) => each.capacity === own)]);
  }

  valueOf(loads: Float64Array): number {
    const { exponents, widths } = this;
    exponents.set(this.bases);
    this.tables.forEach(({ terms, spacing, rows }, machine) => {
      const load = loads[machine] * (1 - LOAD_ERROR);
      const knot = Math.floor(load / spacing);
      let row = rows.get(knot);
      if (!row) {
        if (rows.size >= MOST_ROWS) rows.clear();
        rows.set(knot, (row = this.tabulate(terms, knot * spacing)));
      }
      const offset = load - knot * spacing;
      for (let t = 0; 2 * t < row.length; t++) exponents[t] += row[2 * t] + offset * row[2 * t + 1];
    });
    let value = 0;
    for (let t = 0; t < exponents.length; t++) {
      if (exponents[t] > 0) value += widths[t] * (exponents[t] > 30 ? 1 - 1e-13 : -Math.expm1(-exponents[t]));
    }
    return value;
  }

  /** The excess and its slope, interleaved by level; empty if there is none. */
  private tabulate(terms: readonly Term[], load: number): Float64Array {
    const row = terms.flatMap(({ cost, least, above }, t) => {
      if (load < above) return [0, 0];
      const { height, leastSlope } = cost.tangent(load);
      return [height - this.slopes[t] * load - least, Math.max(0, leastSlope - this.slopes[t])];
    });
    return Float64Array.from(row.some((entry) => entry !== 0) ? row : []);
  }
}

/** Values of the peak that cover the law of a plan whose mean is about the cutoff. */
function levelsNear(cutoff: number, capacities: readonly number[]): number[] {
  const least = Math.min(...capacities);
  const deviation = Math.sqrt(cutoff * least + 1) / least;
  const [first, last] = [Math.max(0, cutoff - 4 * deviation), cutoff + 6 * deviation];
  const stride = (last - first) / LEVELS;
  const levels: number[] = [];
  for (let level = first; level < last; levels.push(level)) {
    const from = level + stride;
    level = Math.max(from, Math.min(...capacities.map((capacity) => (countBelow(from, capacity) + 1) / capacity)));
  }
  return levels;
}
