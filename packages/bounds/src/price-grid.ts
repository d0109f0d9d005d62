// The jobs of a price certificate on its grid, and the knapsack φ(s): the most that a machine of load s can collect.
import { isListOf, type OddSet, type PriceCertificate } from "./certificate.js";
import { checkOddSets, mostPenalty, visitChoices } from "./odd-sets.js";
import type { Problem } from "./problem.js";

/** Lets a long computation yield, or end by throwing. */
export type Pause = () => Promise<void>;

/** The most entries in a knapsack table: 32 MiB. */
export const MOST_CELLS = 2 ** 22;

export interface PriceGrid {
  readonly sizes: readonly number[];
  /** The number of unpeeled jobs in each class. */
  readonly counts: Float64Array;
  /** The greatest rounded load that a machine can have. */
  readonly top: number;
  /** The most jobs on a machine, or Infinity if the knapsack does not count them. */
  readonly slots: number;
}

/** @throws RangeError if the step or the sizes are not a grid. */
export function priceGrid(problem: Problem, { step, sizes }: Pick<PriceCertificate, "step" | "sizes">): PriceGrid {
  const top = Math.floor(problem.loadRange.high / step);
  if (!(step > 0 && step < Infinity && top < MOST_CELLS)) {
    throw new RangeError(`the step must be positive and give at most ${MOST_CELLS} cells, got ${step}`);
  }
  if (!isListOf(sizes, (size, k) => Number.isInteger(size) && size > (k === 0 ? -1 : sizes[k - 1]))) {
    throw new RangeError("the sizes must be whole numbers from 0 up, in ascending order");
  }
  const rates = problem.descending;
  const counts = new Float64Array(sizes.length);
  for (let job = problem.peeling.big, k = sizes.length - 1; job < rates.length && k >= 0;) {
    if (sizes[k] > Math.floor(rates[job] / step)) k--;
    else [counts[k], job] = [counts[k] + 1, job + 1];
  }
  // Forgetting the slots only raises φ, which is sound.
  return { sizes, counts, top, slots: (problem.slots + 1) * (top + 1) <= MOST_CELLS ? problem.slots : Infinity };
}

/** One cut: every plan has Σ_j φ(μ_j) ≥ total. Both sides are rounded in the safe direction. */
export interface Cut {
  readonly total: number;
  /** φ for each rounded load from 0 to the grid's top. */
  readonly collected: Float64Array;
}

/** In O(classes · log count · cells · slots). @throws RangeError on a bad odd set, or without a price ≥ 0 for each class. */
export async function cutOf(
  grid: PriceGrid,
  prices: readonly number[],
  pause: Pause,
  oddSets: readonly OddSet[] = [],
): Promise<Cut> {
  const { sizes, counts, top, slots } = grid;
  if (
    !isListOf(prices, (price) => price === 0 || (price > 1e-100 && price < 1e100)) ||
    prices.length !== sizes.length
  ) {
    throw new RangeError("each cut must have one price for each size: 0, or between 1e-100 and 1e100");
  }
  checkOddSets(grid, oddSets);
  const width = top + 1;
  const layers = slots < Infinity ? slots + 1 : 1;
  // best[c·width + r] is the most that at most c jobs of total size at most r collect.
  const best = new Float64Array(layers * width);
  const members = fillFromOddSets(best, grid, prices, oddSets);
  let total = 0;
  let additions = 2;
  for (const [k, size] of sizes.entries()) {
    if (prices[k] === 0 || counts[k] === 0) continue;
    total += prices[k] * counts[k];
    if (members.includes(k)) {
      additions++;
      continue;
    }
    // Bundles of 1, 2, 4, … jobs make up any count.
    let left = Math.min(counts[k], slots, size > 0 ? Math.floor(top / size) : Infinity);
    for (let bundle = 1; left > 0; left -= bundle, bundle = Math.min(2 * bundle, left)) {
      const used = layers > 1 ? bundle : 0;
      for (let layer = layers - 1; layer >= used; layer--) {
        offer(best, layer * width, (layer - used) * width, width, bundle * size, bundle * prices[k]);
      }
      additions++;
    }
    await pause();
  }
  const error = additions * Number.EPSILON;
  return {
    // φ is never negative.
    total: Math.max(0, total * (1 - error) - mostPenalty(grid, oddSets)),
    collected: best.subarray((layers - 1) * width).map((sum) => sum * (1 + error)),
  };
}

/**
 * Starts the knapsack's table with the classes of the odd sets, by trying every choice of their jobs, and returns those
 * classes. With too many choices it returns none: forgetting the penalties only raises φ.
 */
function fillFromOddSets(
  best: Float64Array,
  grid: PriceGrid,
  prices: readonly number[],
  sets: readonly OddSet[],
): number[] {
  // A job with no price can only add to the penalties.
  const members = [...new Set(sets.flatMap(({ classes }) => classes))]
    .filter((k) => prices[k] > 0)
    .sort((a, b) => a - b);
  if (members.length === 0) return [];
  const width = grid.top + 1;
  const layer = grid.slots < Infinity ? width : 0;
  const isComplete = visitChoices(grid, prices, sets, members, (jobs, size, collected) => {
    if (collected > best[jobs * layer + size]) best[jobs * layer + size] = collected;
  });
  if (!isComplete) best.fill(0);
  for (let cell = 1; cell < best.length; cell++) {
    if (cell % width > 0) best[cell] = Math.max(best[cell], best[cell - 1]);
    if (cell >= width) best[cell] = Math.max(best[cell], best[cell - width]);
  }
  return isComplete ? members : [];
}

function offer(best: Float64Array, to: number, from: number, width: number, size: number, price: number): void {
  for (let load = width - 1; load >= size; load--) {
    const taken = best[from + load - size] + price;
    if (taken > best[to + load]) best[to + load] = taken;
  }
}
