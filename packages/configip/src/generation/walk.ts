// A depth-first walk over the fillings of low reduced cost. A table holds the cheapest way to complete any filling,
// with slots and penalties left out, so the walk seldom enters a branch in vain.
import { penaltyOf, type CoveringProblem, type Duals } from "./covering.js";
import { netCosts, type Priced } from "./pricing.js";

const STEPS_IN_PRICING = 5000;
/** Above the rounding of the table, so that ties are not walked. */
const LEAST_GAIN = 1e-4;

/** Sees a filling under the limit, largest class first, and returns the limit from now on. The list is reused. */
type Visitor = (classes: readonly number[], size: number, reducedCost: number) => number;

export class FillingWalk {
  /** least[k·width + r] is the least reduced cost of completing a filling of size r from the classes below k. */
  private readonly least: Float32Array;
  private readonly width: number;

  /** `net[r]` is the reduced cost of a filling of size r, before its prices and penalties. */
  constructor(
    private readonly problem: CoveringProblem,
    private readonly net: Float64Array,
    private readonly duals: Duals,
  ) {
    const { sizes, counts, slots = Infinity } = problem;
    const width = (this.width = net.length);
    const least = (this.least = new Float32Array((sizes.length + 1) * width));
    least.set(net);
    for (const [k, size] of sizes.entries()) {
      const [from, to] = [k * width, (k + 1) * width];
      least.copyWithin(to, from, to);
      for (let jobs = 1; jobs <= Math.min(counts[k], slots) && jobs * size < width; jobs++) {
        improve(least, to, from + jobs * size, width - jobs * size, jobs * duals.prices[k]);
      }
    }
  }

  /** Visits the fillings within the limit whose largest class is `largest`. Returns how many of `steps` are left. */
  from(largest: number, limit: number, steps: number, visit: Visitor): number {
    const { least, width, net, duals } = this;
    const { sizes, counts, slots = Infinity } = this.problem;
    const chosen: number[] = [];
    const take = (k: number, size: number, prices: number, penalty: number): void => {
      const held = chosen.length;
      for (let jobs = 1; jobs <= counts[k] && held + jobs <= slots && size + jobs * sizes[k] < width; jobs++) {
        const [after, total] = [size + jobs * sizes[k], prices + jobs * duals.prices[k]];
        chosen.push(k);
        if (least[k * width + after] - total + penalty <= limit && steps-- > 0) extend(k, after, total);
      }
      chosen.length = held;
    };
    const extend = (classes: number, size: number, prices: number): void => {
      const penalty = penaltyOf(chosen, duals);
      const earned = prices - penalty;
      if (net[size] - earned <= limit) limit = visit(chosen, size, net[size] - earned);
      for (let k = classes - 1; k >= 0 && least[(k + 1) * width + size] - earned <= limit; k--)
        take(k, size, prices, penalty);
    };
    take(largest, 0, 0, 0);
    return steps;
  }
}

function improve(least: Float32Array, to: number, from: number, cells: number, earned: number): void {
  for (let cell = 0; cell < cells; cell++) {
    const cost = least[from + cell] - earned;
    if (cost < least[to + cell]) least[to + cell] = cost;
  }
}

/** Pricing under penalties, which a knapsack cannot see: for each class, the best filling in which it is the largest. */
export function priceByWalk(problem: CoveringProblem, costs: Float64Array, duals: Duals): Priced[] {
  const { net, levelOf } = netCosts(costs, duals);
  const walk = new FillingWalk(problem, net, duals);
  const found: Priced[] = [{ classes: [], level: levelOf[0], reducedCost: net[0] }];
  for (const largest of problem.sizes.keys()) {
    const place = found.length;
    walk.from(largest, -LEAST_GAIN, STEPS_IN_PRICING, (classes, size, reducedCost) => {
      found[place] = { classes: [...classes], level: levelOf[size], reducedCost };
      return reducedCost - LEAST_GAIN;
    });
  }
  return found.sort((a, b) => a.reducedCost - b.reducedCost);
}
