import { NOWHERE } from "../guards/guard.js";
import type { Layout } from "../layout.js";
import type { Step } from "../step.js";
import { addMultiple } from "./vectors.js";

/** A list of `width` numbers for each unit, such as its loads over the windows. A copy carries its share of them. */
export interface UnitSeries {
  readonly values: Float64Array;
  readonly width: number;
  /** The units' whole rates, of which the layout's items have shares. */
  readonly rates: Float64Array;
}

/** The sum of the units' series on each machine, over its capacity, and what a step would add to it. */
export class MachineSeries {
  /** Machine j's are the `width` numbers from `j * width`. */
  readonly sums: Float64Array;
  /** After `stage`: what the step adds to `step.machines[i]`, from `i * width`. */
  shifts = new Float64Array(0);

  constructor(
    private readonly layout: Layout,
    private readonly series: UnitSeries,
    private readonly capacities: Float64Array,
  ) {
    this.sums = new Float64Array(layout.machines * series.width);
    layout.machineOf.forEach((machine, item) => {
      if (machine !== NOWHERE) this.add(this.sums, machine, machine, layout.unitOf[item], layout.rates[item]);
    });
  }

  stage({ size, items, tos, units, rates, touched, machines }: Step): void {
    const { layout } = this;
    const length = touched * this.series.width;
    if (this.shifts.length < length) this.shifts = new Float64Array(2 * length);
    const { shifts } = this;
    for (let at = 0; at < length; at++) shifts[at] = 0;
    for (let change = 0; change < size; change++) {
      const item = items[change];
      for (let at = 0; at < touched; at++) {
        const machine = machines[at];
        if (machine === layout.machineOf[item]) this.add(shifts, at, machine, layout.unitOf[item], -layout.rates[item]);
        if (machine === tos[change]) this.add(shifts, at, machine, units[change], rates[change]);
      }
    }
  }

  /** Takes the step that was last staged. */
  take({ touched, machines }: Step): void {
    const { sums, shifts } = this;
    const { width } = this.series;
    for (let at = 0; at < touched; at++) addMultiple(sums, machines[at] * width, 1, shifts, at * width, width);
  }

  private add(target: Float64Array, row: number, machine: number, unit: number, rate: number): void {
    const { values, width, rates } = this.series;
    // A unit whose mean is 0 has no load in any window.
    if (rate !== 0)
      addMultiple(target, row * width, rate / rates[unit] / this.capacities[machine], values, unit * width, width);
  }
}
