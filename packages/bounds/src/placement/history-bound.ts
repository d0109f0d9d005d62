// A bound on the mean, over a history's windows, of the largest load ÷ capacity. Rules are dropped, which keeps it true.
//
// A plan's peaks over some windows add up to at least its peak under the sum of those windows, and so to at least any
// bound on the largest load for that sum. The windows are halved again and again, and each span takes the better of
// its own bound and its halves' together. So no window counts twice.
import type { Pause } from "../price-grid.js";
import type { PlacementProblem } from "./problem.js";
import type { History } from "./spec.js";

/** Each window, or span of windows, is bounded as if the plan served it alone. It has no multipliers to hold. */
export interface WindowsCertificate {
  readonly kind: "windows";
}

const LOADS_BETWEEN_PAUSES = 2e5;
/** Units below this share of the smallest machine's even load are left out of the counting, to spare the sort. */
const SMALL_SHARE = 1 / 4;

/** Bounds the largest load ÷ capacity for one load of each unit. */
class PeakBound {
  /** `roomOf[k]` is the capacity of the k largest machines. */
  private readonly roomOf: Float64Array;
  /** `reachOf[k]`: a job with at most k + 1 copies has one at load ÷ reachOf[k] or more, since its shares are equal. */
  private readonly reachOf: Float64Array;
  private readonly smallest: number;
  private readonly copies: number;

  constructor({ capacities, machines, mostCopies }: PlacementProblem) {
    const descending = capacities.slice().sort().reverse();
    this.copies = Math.max(0, mostCopies);
    this.smallest = descending[machines - 1];
    this.roomOf = new Float64Array(machines + 1);
    descending.forEach((capacity, k) => (this.roomOf[k + 1] = this.roomOf[k] + capacity));
    let reach = 0;
    this.reachOf = descending
      .subarray(0, this.copies + 1)
      .map((least, k) => (reach = Math.max(reach, (k + 1) * least)));
  }

  of(loads: Float64Array): number {
    const { roomOf, copies } = this;
    const machines = roomOf.length - 1;
    let total = 0;
    for (let unit = 0; unit < loads.length; unit++) total += loads[unit];
    const even = total / roomOf[machines];
    const least = even * this.smallest * SMALL_SHARE;
    const kept: number[] = [];
    for (let unit = 0; unit < loads.length; unit++) if (loads[unit] > least) kept.push(loads[unit]);
    const large = Float64Array.from(kept).sort().reverse();

    // The k largest jobs are on at most k + copies machines.
    let bound = even;
    for (let k = 1, sum = 0; k <= large.length && k + copies < machines; k++) {
      sum += large[k - 1];
      bound = Math.max(bound, sum / roomOf[k + copies]);
    }
    return copies > 0 ? this.withCopies(large, bound) : Math.max(bound, this.pigeonhole(large));
  }

  /** Of the a·m + 1 largest whole jobs, some machine holds a + 1. */
  private pigeonhole(large: Float64Array): number {
    const machines = this.roomOf.length - 1;
    let most = 0;
    for (let a = 1; a * machines < large.length; a++) {
      let sum = 0;
      for (let rank = a * machines - a; rank <= a * machines; rank++) sum += large[rank];
      most = Math.max(most, sum);
    }
    return most / this.roomOf[1];
  }

  /** To stay below a peak, a job needs one more copy for each of its load ÷ reach that is not below it. */
  private withCopies(large: Float64Array, known: number): number {
    const { reachOf, copies } = this;
    const bound = Math.max(known, (large.at(0) ?? 0) / reachOf[reachOf.length - 1]);
    const peaks: number[] = [];
    for (const load of large) {
      for (let k = 0; k < reachOf.length && load / reachOf[k] > bound; k++) peaks.push(load / reachOf[k]);
    }
    return peaks.length > copies ? Float64Array.from(peaks).sort()[peaks.length - 1 - copies] : bound;
  }
}

/** What a `windows` certificate proves, in O(units × windows). @throws RangeError if the problem has no history. */
export async function windowsBound(problem: PlacementProblem, pause: Pause): Promise<number> {
  if (!problem.history) throw new RangeError("a windows certificate needs a history");
  const { windows, loads }: History = problem.history;
  const units = problem.units.count;
  const peakBound = new PeakBound(problem);
  const secondHalves: Float64Array[] = [];
  let sincePause = 0;

  /** Bounds the sum of the peaks from `first` up to `end`, and leaves the sum of those windows in `sums`. */
  const boundSpan = async (first: number, end: number, sums: Float64Array, depth: number): Promise<number> => {
    if (end - first === 1) {
      for (let unit = 0; unit < units; unit++) sums[unit] = loads[unit * windows + first];
      if ((sincePause += units + 100) > LOADS_BETWEEN_PAUSES) {
        sincePause = 0;
        await pause();
      }
      return peakBound.of(sums);
    }
    const middle = (first + end) >>> 1;
    const second = (secondHalves[depth] ??= new Float64Array(units));
    const halves =
      (await boundSpan(first, middle, sums, depth + 1)) + (await boundSpan(middle, end, second, depth + 1));
    for (let unit = 0; unit < units; unit++) sums[unit] += second[unit];
    return Math.max(halves, peakBound.of(sums));
  };
  const sum = await boundSpan(0, windows, new Float64Array(units), 0);
  // Only numbers of one sign are added, so each addition costs at most one rounding; the halving nests under 32 deep.
  return (sum / windows) * (1 - (problem.jobs + problem.machines + 72) * Number.EPSILON);
}
