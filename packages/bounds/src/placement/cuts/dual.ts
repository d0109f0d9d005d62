// A cut bounds any sum of convex costs. For a weight α ≥ 0 and any slope γ,
//
//   Σ_j f_j(μ_j) ≥ α·total + γ·Σ_i λ_i + Σ_j min_μ [ f_j(μ) − (α·price_j + γ)·μ − α·φ_j(μ) ].
import type { ConvexCost, Valley } from "./convex-cost.js";
import { stepAt, type Cut, type Steps } from "./cut.js";

/** The right side, and how it changes with each multiplier. */
export interface DualPoint {
  readonly value: number;
  readonly byWeight: number;
  readonly bySlope: number;
}

/** Where a machine's term is least. */
interface Bottom {
  least: number;
  load: number;
  collected: number;
}

export class Dual {
  private readonly costs: readonly ConvexCost[];
  /** The cost at the start of each step, or NaN until it is needed. */
  private readonly heights: (Float64Array | undefined)[];

  constructor(
    readonly cut: Cut,
    private readonly totalRate: number,
    costOf: (capacity: number) => ConvexCost,
  ) {
    this.costs = cut.classes.map(({ capacity }) => costOf(capacity));
    this.heights = cut.classes.map(({ steps }) => steps && new Float64Array(steps.loads.length).fill(NaN));
  }

  /** Never above the truth. */
  proved(weight: number, slope: number): number {
    return this.evaluate(weight, slope, (cost, own) => cost.valley(own)).value;
  }

  /** For choosing the multipliers. */
  estimate(weight: number, slope: number): DualPoint {
    return this.evaluate(weight, slope, (cost, own) => cost.roughValley(own));
  }

  private evaluate(weight: number, slope: number, valleyOf: (cost: ConvexCost, slope: number) => Valley): DualPoint {
    const { cut, totalRate } = this;
    let value = weight * cut.total + slope * totalRate;
    let magnitude = Math.abs(weight * cut.total) + Math.abs(slope * totalRate);
    let [byWeight, bySlope] = [cut.total, totalRate];
    cut.classes.forEach(({ count, price, steps }, index) => {
      // A steeper slope only lowers the least value.
      const own = weight * price + slope + 2 * Number.EPSILON * (weight * price + Math.abs(slope));
      const valley = valleyOf(this.costs[index], own);
      const bottom = { least: valley.least, load: valley.above, collected: 0 };
      if (steps && weight > 0) this.descendSteps(index, steps, weight, own, bottom);
      else if (steps) bottom.collected = steps.values[stepAt(steps, bottom.load)];
      value += count * bottom.least;
      magnitude += count * (Math.abs(bottom.least) + 2 * Math.abs(own * bottom.load));
      magnitude += count * 2 * weight * Math.abs(bottom.collected);
      byWeight -= count * (price * bottom.load + bottom.collected);
      bySlope -= count * bottom.load;
    });
    return { value: value - (cut.classes.length + 16) * Number.EPSILON * magnitude, byWeight, bySlope };
  }

  /**
   * Up to the valley, no load collects more than the valley does. Past it f(μ) − slope·μ rises, so only the start of a
   * step can be least, and a range of steps is no lower than its first start with its last value.
   */
  private descendSteps(index: number, steps: Steps, weight: number, slope: number, bottom: Bottom): void {
    const { loads, values } = steps;
    const [cost, heights] = [this.costs[index], this.heights[index] ?? new Float64Array(0)];
    const first = stepAt(steps, bottom.load);
    bottom.collected = values[first];
    bottom.least -= weight * values[first];
    const visit = (from: number, to: number): void => {
      if (Number.isNaN(heights[from])) heights[from] = cost.at(loads[from]);
      const least = heights[from] - slope * loads[from] - weight * values[to];
      if (least >= bottom.least) return;
      if (from === to) {
        bottom.least = least;
        bottom.load = loads[from];
        bottom.collected = values[from];
        return;
      }
      const middle = (from + to) >>> 1;
      visit(middle + 1, to);
      visit(from, middle);
    };
    const last = stepAt(steps, this.totalRate * (1 + 1e-14));
    if (first < last) visit(first + 1, last);
  }
}
