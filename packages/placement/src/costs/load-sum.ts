import type { Layout } from "../layout.js";
import type { Step } from "../step.js";
import type { Cost } from "./cost.js";

/** A convex cost of a machine's mean load. */
export interface Curve {
  at(load: number, machine: number): number;
}

/** The sum of a curve over the machines. */
export class LoadSum implements Cost {
  total: number;
  private readonly loads: Float64Array;
  private readonly costs: Float64Array;

  constructor(
    layout: Layout,
    private readonly curve: Curve,
  ) {
    this.loads = layout.loads;
    this.costs = layout.loads.map((load, machine) => curve.at(load, machine));
    this.total = this.costs.reduce((sum, cost) => sum + cost, 0);
  }

  riseOf({ touched, machines, shifts }: Step): number {
    const { curve, loads, costs } = this;
    let rise = 0;
    for (let at = 0; at < touched; at++) {
      const machine = machines[at];
      rise += curve.at(loads[machine] + shifts[at], machine) - costs[machine];
    }
    return rise;
  }

  record({ touched, machines, shifts }: Step): void {
    const { curve, loads, costs } = this;
    for (let at = 0; at < touched; at++) {
      const machine = machines[at];
      const cost = curve.at(loads[machine] + shifts[at], machine);
      this.total += cost - costs[machine];
      costs[machine] = cost;
    }
  }
}
