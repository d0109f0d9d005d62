// The cost that a plan for later windows lowers: the squared distance of each machine's load ÷ capacity from the even
// split, summed over the machines and averaged over the windows. Unlike the peaks, to which only one machine counts
// in each window, it draws on every sample, so less of what it gains is luck.
import type { PlacementProblem } from "@poi/bounds";
import type { Cost } from "../costs/cost.js";
import type { Layout } from "../layout.js";
import type { Step } from "../step.js";
import { MachineSeries } from "./machine-series.js";
import type { Profiles } from "./profiles.js";
import { addMultiple, dot } from "./vectors.js";

/** Profiles whose squares are `trust` times those of the history, and the rest of the way those of the means. */
function shrunk({ values, width, means }: Profiles, trust: number): Float64Array {
  const shrunken = new Float64Array(means.length * (width + 1));
  means.forEach((mean, unit) => {
    shrunken[unit * (width + 1) + width] = Math.sqrt(1 - trust) * mean;
    addMultiple(shrunken, unit * (width + 1), Math.sqrt(trust), values, unit * width, width);
  });
  return shrunken;
}

export class SquaresCost implements Cost {
  total: number;
  private readonly width: number;
  /** Its sums are less the even split. */
  private readonly series: MachineSeries;
  private rise = 0;

  constructor({ rates, capacities }: PlacementProblem, layout: Layout, profiles: Profiles, trust: number) {
    const values = shrunk(profiles, trust);
    const width = (this.width = profiles.width + 1);
    const room = capacities.reduce((sum, capacity) => sum + capacity, 0);
    // With capacities as shares, the cost is the same in any units, and is about the sum of squared relative misses.
    this.series = new MachineSeries(
      layout,
      { values, width, rates },
      capacities.map((capacity) => capacity / room),
    );
    const { sums } = this.series;
    const even = new Float64Array(width);
    for (let from = 0; from < values.length; from += width) addMultiple(even, 0, 1, values, from, width);
    for (let from = 0; from < sums.length; from += width) addMultiple(sums, from, -1, even, 0, width);
    this.total = dot(sums, 0, sums, 0, sums.length);
  }

  riseOf(step: Step): number {
    const { series, width } = this;
    series.stage(step);
    const { sums, shifts } = series;
    let rise = 0;
    for (let at = 0; at < step.touched; at++) {
      const offset = (step.machines[at] - at) * width;
      for (let place = at * width; place < (at + 1) * width; place++) {
        rise += shifts[place] * (2 * sums[offset + place] + shifts[place]);
      }
    }
    return (this.rise = rise);
  }

  record(step: Step): void {
    this.series.take(step);
    this.total = Math.max(0, this.total + this.rise);
  }
}
