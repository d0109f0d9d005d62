// What annealing within a budget lowers: Σ width·exp(height). That is the sum in Chernoff's bound on the expected peak,
// and ranks plans almost as the objective does, however far they are from level. With a history it is the objective.
import type { Cost } from "../costs/cost.js";
import type { Gauge } from "../costs/gauge.js";
import { LoadSum, type Curve } from "../costs/load-sum.js";
import { costGauge } from "../costs/objective.js";
import { hasHistory } from "../history/history-run.js";
import { PeaksCost } from "../history/peaks-cost.js";
import type { Valued } from "../searcher.js";
import type { Site } from "./site.js";

/** The cost goes on straight from this height above the highest machine, so that nothing overflows. */
const STEEPEST_HEIGHT = 30;

export class Aim {
  readonly gauge: Gauge;
  /** Widens the gauge until it just tells plans ε apart. Any narrower would hide every machine but the highest. */
  private readonly widening: number;

  /** `good` is a good plan, which shows how much there is to gain. Its value must be above 0. */
  constructor(
    private readonly site: Site,
    readonly good: Valued,
  ) {
    const { problem, task } = site;
    this.gauge = costGauge(problem, good.loads);
    const sum = (values: Float64Array): number => values.reduce((total, value) => total + value, 0);
    const narrowest = (task.epsilon * good.value * sum(problem.capacities)) / (4 * (1 + Math.log(problem.machines)));
    this.widening = Math.max(1, narrowest / sum(this.gauge.widths));
  }

  /** The cost for the layout as it stands, so many times flatter, and its excess over the good plan's for each machine. */
  costOf(flattening: number): { cost: Cost; excess: number } {
    const { gauge } = this;
    const { layout, problem } = this.site;
    if (hasHistory(problem)) {
      const cost = new PeaksCost(problem, layout);
      return { cost, excess: Math.max(0, cost.total - this.good.value) / layout.machines };
    }
    const steepness = 1 / (this.widening * flattening);
    const top = layout.loads.reduce((most, load, machine) => Math.max(most, gauge.heightOf(machine, load)), -Infinity);
    const widest = gauge.widths.reduce((most, width) => Math.max(most, width));
    const curve: Curve = {
      at(load, machine) {
        const height = (gauge.heightOf(machine, load) - top) * steepness;
        const beyond = Math.max(0, height - STEEPEST_HEIGHT);
        return (gauge.widths[machine] / widest) * Math.exp(height - beyond) * (1 + beyond);
      },
    };
    const cost = new LoadSum(layout, curve);
    const goodCost = this.good.loads.reduce((sum, load, machine) => sum + curve.at(load, machine), 0);
    return { cost, excess: Math.max(0, cost.total - goodCost) / layout.machines };
  }
}
