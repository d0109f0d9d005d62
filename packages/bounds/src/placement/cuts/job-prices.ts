// Bound 3, by kind and with copies. Pieces have prices y by size, and an extra copy has the price ρ. Whatever numbers
// of copies k a plan takes, its machines together collect at least Σ_i min_k [ k·y(λ_i/k) + ρ·(k − 1) ] − ρ·R, where R
// limits the extra copies. A knapsack over the rounded sizes gives the most that a machine of each load collects.
import { isListOf } from "../../certificate.js";
import { cutOf as knapsackOf, type Pause } from "../../price-grid.js";
import type { JobPrices } from "../certificate.js";
import type { PlacementProblem } from "../problem.js";
import { isPrice, type Cut, type CutClass } from "./cut.js";
import { JobGrid, type Shelf } from "./job-grid.js";
import { SIZE_MARGIN } from "./splits.js";

const UNITS_BETWEEN_PAUSES = 4096;
/** Past the grid, each step's load is this much above the last. */
const TAIL_GROWTH = 1.03;

type Step = readonly [load: number, value: number];

/** @throws RangeError if the prices are malformed. */
export async function jobPriceCut(problem: PlacementProblem, certificate: JobPrices, pause: Pause): Promise<Cut> {
  const grid = new JobGrid(problem, certificate);
  const { tariffs, copyPrice, step, peak, isCapped } = certificate;
  if (!tariffs.every(({ sizes, prices }) => isListOf(prices, isPrice) && prices.length === sizes.length)) {
    throw new RangeError("each size of a tariff must have a price: 0, or between 1e-100 and 1e100");
  }
  if (!isListOf([copyPrice], (price) => isPrice(problem.fillsSlots ? Math.abs(price) : price))) {
    throw new RangeError("a copy must have a price, which can be below 0 only if the copies fill the slots");
  }
  const prices = tariffs.flatMap((tariff) => tariff.prices);
  // With no plan below a cap, any total holds.
  const withNoPlan = isCapped ? 1 : Infinity;
  const total = grid.ranges ? await leastCollected(problem, grid, prices, copyPrice, pause) : withNoPlan;

  const classes: CutClass[] = [];
  for (const shelf of grid.shelves) {
    const steps = await stepsOf(grid, shelf, prices, pause);
    const last = steps[steps.length - 1];
    // A machine at the cap collects the whole total, so the cut holds for the plans that the ranges leave out.
    const cap = Math.max(last[0], peak * shelf.capacity * (1 - SIZE_MARGIN));
    if (isCapped) steps.push([cap, Math.max(last[1], total)]);
    else
      for (const [size, value] of tailOf(grid, shelf, prices))
        steps.push([loadOf(size, step), Math.max(last[1], value)]);
    const [loads, values] = [0, 1].map((field) => Float64Array.from(steps, (each) => each[field]));
    classes.push({ capacity: shelf.capacity, count: shelf.machines.length, price: 0, steps: { loads, values } });
  }
  return { total, classes };
}

/** The least true load of pieces whose rounded sizes add up to this. */
const loadOf = (size: number, step: number): number => size * step * (1 - SIZE_MARGIN);

async function leastCollected(
  { rates, mostCopies }: PlacementProblem,
  grid: JobGrid,
  prices: readonly number[],
  copyPrice: number,
  pause: Pause,
): Promise<number> {
  let total = -copyPrice * mostCopies;
  let magnitude = Math.abs(total);
  for (let unit = 0; unit < rates.length; unit++) {
    const { paid } = grid.cheapestSplit(unit, prices, copyPrice);
    total += paid;
    // With ρ below 0 the two parts of a payment can cancel.
    magnitude += Math.abs(paid) + (copyPrice < 0 ? -2 * copyPrice * mostCopies : 0);
    if (unit % UNITS_BETWEEN_PAUSES === 0) await pause();
  }
  return total - (rates.length + 8) * Number.EPSILON * magnitude;
}

/** Where the knapsack rises, up to the shelf's top. */
async function stepsOf(grid: JobGrid, shelf: Shelf, prices: readonly number[], pause: Pause): Promise<Step[]> {
  const { classes, top, slots } = shelf;
  const pick = (values: ArrayLike<number>): number[] => classes.map((k) => values[k]);
  const counts = Float64Array.from(pick(grid.counts));
  const { collected } = await knapsackOf({ sizes: pick(grid.sizes), counts, top, slots }, pick(prices), pause);
  const steps: Step[] = [];
  collected.forEach((value, size) => {
    if (size === 0 || value > collected[size - 1]) steps.push([loadOf(size, grid.frame.step), value]);
  });
  return steps;
}

/** Past the top, by rounded size: each step has what fractions of pieces could collect where the next one starts. */
function* tailOf({ sizes, counts }: JobGrid, shelf: Shelf, prices: readonly number[]): Iterable<Step> {
  const richestFirst = shelf.classes
    .filter((k) => prices[k] > 0 && counts[k] > 0)
    .sort((a, b) => sizes[a] / prices[a] - sizes[b] / prices[b]);
  const dearest = richestFirst.reduce((most, k) => Math.max(most, prices[k]), 0);
  const roundUp = 1 + 4 * (richestFirst.length + 4) * Number.EPSILON;
  let [taken, filled, collected] = [0, 0, 0];
  for (let size = shelf.top + 1; dearest > 0;) {
    const next = Math.ceil(size * TAIL_GROWTH);
    for (; taken < richestFirst.length; taken++) {
      const k = richestFirst[taken];
      if (filled + counts[k] * sizes[k] > next) break;
      filled += counts[k] * sizes[k];
      collected += counts[k] * prices[k];
    }
    const k = richestFirst.at(taken);
    const value = collected + (k === undefined ? 0 : ((next - filled) * prices[k]) / sizes[k]);
    yield [size, Math.min(value, shelf.slots * dearest) * roundUp];
    if (k === undefined || value >= shelf.slots * dearest) return;
    size = next;
  }
}
