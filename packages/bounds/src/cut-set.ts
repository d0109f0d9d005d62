// Bound 3 at one threshold. For weights α ≥ 0 and any slope β, the unpeeled machines of some best plan have
//
//   G_t ≥ Σ_c α_c·total_c + β·Σλ + m · min_s [ g_t(s) − Σ_c α_c·φ_c(s) − β·s ]
//
// with s over the real load range. φ is a rising step function and g_t(s) − β·s is convex, so the least value is
// at the latter's own minimum, which can lie inside a grid cell, or at a step of φ to the right of it.
// Any increasing convex cost can stand in the place of g_t.
import { isListOf, type Multipliers, type OddSet, type PriceCertificate } from "./certificate.js";
import type { CoupledCost } from "./coupled-cost.js";
import type { Profile } from "./loads.js";
import { profileExponent, tangentAt, type Tangent } from "./machine-exponent.js";
import { peeledProfile, pigeonholeProfile } from "./majorant.js";
import { cutOf, priceGrid, type Cut, type Pause, type PriceGrid } from "./price-grid.js";
import type { Problem } from "./problem.js";

/** A job whose rate is a hair under a grid point may be rounded to it, so a cell is taken to start a hair early. */
const CELL_START = 1 - 4 * Number.EPSILON;
/** A first pass over this many steps finds a value near the least, so that tangents dismiss most of the others. */
const SAMPLED_STEPS = 48;
/** The most entries in the tables of all cuts: 512 MiB. A short certificate could otherwise ask for any memory. */
const MOST_ENTRIES = 2 ** 26;

type Curve = (load: number) => Tangent;

export interface ThresholdBound {
  /** No plan has a smaller G_t, or coupled cost, on its unpeeled machines. */
  readonly exponent: number;
  /** The load at which the minimum is reached: what a solver needs to improve α and β. */
  readonly load: number;
}

/** The cuts of a price certificate, valued for one problem. Solvers use it to choose their multipliers. */
export class CutSet {
  private readonly grid: PriceGrid;
  private readonly step: number;
  private readonly cuts: Cut[] = [];
  /** The cells at which some φ rises, ascending. */
  private rises = new Int32Array(0);
  private readonly peeled: Profile;
  private readonly pigeonhole: Profile;

  /** @throws RangeError if the step or the sizes are not a grid. */
  constructor(
    private readonly problem: Problem,
    grid: Pick<PriceCertificate, "step" | "sizes">,
  ) {
    this.grid = priceGrid(problem, grid);
    this.step = grid.step;
    this.peeled = peeledProfile(problem);
    this.pigeonhole = pigeonholeProfile(problem);
  }

  /** Adds the cut with these prices, one for each size. @throws RangeError on a bad price or set, or a cut too many. */
  async add(prices: readonly number[], pause: Pause, oddSets: readonly OddSet[] = []): Promise<void> {
    const { top } = this.grid;
    if ((this.cuts.length + 1) * (top + 1) > MOST_ENTRIES) {
      throw new RangeError(`the cuts must have at most ${MOST_ENTRIES} cells in all`);
    }
    const cut = await cutOf(this.grid, prices, pause, oddSets);
    this.cuts.push(cut);
    const rises: number[] = [];
    for (let cell = 1, known = 0; cell <= top; cell++) {
      const isKnown = known < this.rises.length && this.rises[known] === cell;
      if (isKnown) known++;
      if (isKnown || cut.collected[cell] > cut.collected[cell - 1]) rises.push(cell);
    }
    this.rises = Int32Array.from(rises);
  }

  /** The sum of the prices of all jobs, less the most that its odd sets can charge, for each cut. */
  get totals(): number[] {
    return this.cuts.map(({ total }) => total);
  }

  /** Each cut's φ at a load. */
  collectedAt(load: number): number[] {
    const cell = this.cellOf(load);
    return this.cuts.map(({ collected }) => collected[cell]);
  }

  /** No plan has a smaller largest load: below it, m·φ falls short of some cut's total. */
  leastLargestLoad(): number {
    const { machines } = this.problem.peeling;
    const fallsShort = (cell: number): boolean =>
      this.cuts.some(({ total, collected }) => machines * collected[cell] < total);
    let cell = 0;
    while (cell < this.grid.top && fallsShort(cell)) cell++;
    return cell * this.step * CELL_START;
  }

  /** G_t over all machines, given a bound on the unpeeled ones: the larger of bounds 2 and 3. */
  wholeExponent(threshold: number, unpeeled: number): number {
    return Math.max(profileExponent(threshold, this.pigeonhole), unpeeled + profileExponent(threshold, this.peeled));
  }

  /** @throws RangeError if the multipliers are not valid for these cuts. */
  boundAt({ threshold, weights, slope }: Multipliers): ThresholdBound {
    if (!Number.isSafeInteger(threshold) || threshold < 0) throw new RangeError("a threshold must be a whole number");
    return this.leastSum((load) => tangentAt(threshold, load), weights, slope);
  }

  /** @throws RangeError if the multipliers are not valid for these cuts. */
  boundOn(cost: CoupledCost, { weights, slope }: Omit<Multipliers, "threshold">): ThresholdBound {
    return this.leastSum((load) => cost.tangentAt(load), weights, slope);
  }

  private leastSum(curve: Curve, weights: readonly number[], slope: number): ThresholdBound {
    if (!isListOf(weights, (weight) => weight >= 0 && weight < 1e100) || weights.length !== this.cuts.length) {
      throw new RangeError("each threshold must have one weight from 0 to 1e100 for each cut");
    }
    if (!(Math.abs(slope) < 1e100)) throw new RangeError("a slope must be a number below 1e100");

    const { machines, meanLoad } = this.problem.peeling;
    const { least, load, collected } = this.minimum(curve, weights, slope);
    const demanded = this.cuts.reduce((sum, { total }, c) => sum + weights[c] * total, 0) + slope * meanLoad * machines;
    const { high } = this.problem.loadRange;
    const size = Math.abs(demanded) + machines * (Math.abs(least) + collected + Math.abs(slope) * high);
    const exponent = demanded + machines * least - (16 + 2 * weights.length) * Number.EPSILON * size;
    return { exponent, load };
  }

  private cellOf(load: number): number {
    return Math.min(this.grid.top, Math.floor(load / this.step / (CELL_START * CELL_START)));
  }

  /** The least of g_t(s) − Σα·φ(s) − β·s, where it is, and the greatest Σα·φ in it or in any rival. */
  private minimum(
    curve: Curve,
    weights: readonly number[],
    slope: number,
  ): Record<"least" | "load" | "collected", number> {
    const { rises, step } = this;
    const active = this.cuts.flatMap(({ collected }, c) => (weights[c] > 0 ? { collected, weight: weights[c] } : []));
    const reward = (cell: number): number => {
      let sum = 0;
      for (let c = 0; c < active.length; c++) sum += active[c].weight * active[c].collected[cell];
      return sum;
    };
    const { start, doubt } = convexMinimum(curve, slope, this.problem.loadRange);
    const startCell = this.cellOf(start);
    const first = firstAbove(rises, startCell);
    const mostReward = reward(this.grid.top);
    let load = start;
    let least = curve(start).height - slope * start - reward(startCell);

    for (const stride of [Math.ceil(rises.length / SAMPLED_STEPS), 1]) {
      // The last tangent taken is under g_t, so a step that cannot win against it is not evaluated.
      let anchor = start;
      let tangent = curve(start);
      for (let rise = first; rise < rises.length; rise += stride) {
        const s = rises[rise] * step * CELL_START;
        const under = tangent.height + tangent.leastSlope * (s - anchor) - slope * s;
        if (under - mostReward >= least && tangent.leastSlope >= slope) break;
        const earned = reward(rises[rise]);
        if (under - earned >= least) continue;
        anchor = s;
        tangent = curve(s);
        const value = tangent.height - slope * s - earned;
        if (value < least) [least, load] = [value, s];
      }
    }
    return { least: least - doubt, load, collected: mostReward };
  }
}

/** Where g_t(s) − β·s turns from falling to rising, and how much can be gained by that place being slightly off. */
function convexMinimum(
  curve: Curve,
  slope: number,
  { low, high }: Problem["loadRange"],
): { start: number; doubt: number } {
  let start = low;
  if (curve(high).leastSlope <= slope) start = high;
  else if (curve(low).leastSlope < slope) {
    for (let above = high; above - start > Number.EPSILON * high;) {
      const middle = (start + above) / 2;
      if (middle <= start || middle >= above) break;
      if (curve(middle).leastSlope < slope) start = middle;
      else above = middle;
    }
  }
  const { leastSlope, mostSlope } = curve(start);
  return { start, doubt: Math.max(0, (mostSlope - slope) * (start - low), (slope - leastSlope) * (high - start)) };
}

function firstAbove(ascending: Int32Array, value: number): number {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] > value) high = middle;
    else low = middle + 1;
  }
  return low;
}
