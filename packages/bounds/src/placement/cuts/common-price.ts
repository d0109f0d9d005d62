import type { MachineCost } from "./convex-cost.js";
import { classesOf } from "./cut.js";

/** The slope at which machines of these capacities together take the load. */
export function priceFor(load: number, capacities: Float64Array, costOf: (capacity: number) => MachineCost): number {
  const classes = classesOf(capacities, () => 0).map((each) => ({ ...each, cost: costOf(each.capacity) }));
  let [low, high] = [-100, 100];
  while (high - low > 1e-3) {
    const middle = (low + high) / 2;
    const taken = classes.reduce((sum, { count, cost }) => sum + count * cost.loadAt(Math.exp(middle)), 0);
    if (taken < load) low = middle;
    else high = middle;
  }
  return Math.exp(high);
}
