// Into how many copies each unit can be split. A piece is one copy: a unit with k copies has k pieces of size rate ÷ k.
import { ROW_MARGIN } from "../constraint.js";
import { Ceiling } from "../constraints/ceiling.js";
import type { PlacementProblem } from "../problem.js";
import { Reach } from "./blocks.js";

/** Covers the rounding of a few products and quotients. */
export const SIZE_MARGIN = 1e-14;

/** Unit i has from `fewest[i]` to `most[i]` copies. */
export interface CopyRanges {
  readonly fewest: Int32Array;
  readonly most: Int32Array;
}

export class Splits {
  readonly reach: Reach;
  /** Descending. */
  private readonly capacities: Float64Array;
  /** For each pattern of the reach: how many machines it allows, and the largest of them. */
  private readonly allowed: ({ machines: number; largest: number } | undefined)[] = [];

  constructor(private readonly problem: PlacementProblem) {
    this.reach = new Reach(problem);
    this.capacities = problem.capacities.toSorted().reverse();
  }

  /**
   * What holds in every plan whose mean loads ÷ capacity are all below `peak`; undefined if there is no such plan.
   * Of k copies, one is on a machine no larger than the kth largest. What the other units need leaves only some copies
   * spare, and only some room under all the machines' ceilings together.
   */
  below(peak: number): CopyRanges | undefined {
    const { rates, mostCopies, constraints } = this.problem;
    const room = peak * (1 + SIZE_MARGIN);
    const fewest = new Int32Array(rates.length);
    let spare = mostCopies;
    for (let unit = 0; unit < rates.length; unit++) {
      const { machines, largest } = this.allowedTo(unit);
      if (machines === 0) return undefined;
      let copies = Math.max(1, Math.ceil(rates[unit] / (room * largest)));
      while (copies <= machines && rates[unit] / copies > room * this.capacities[copies - 1]) copies++;
      spare -= copies - 1;
      if (copies > machines || spare < 0) return undefined;
      fewest[unit] = copies;
    }
    const most = fewest.map((copies, unit) => Math.min(this.allowedTo(unit).machines, copies + spare));
    for (const { sizes, ceilings } of constraints.filter((each) => each instanceof Ceiling)) {
      const margin = ROW_MARGIN + (sizes.length + ceilings.length) * Number.EPSILON;
      const taken = sizes.reduce((sum, size, unit) => sum + size * fewest[unit], 0);
      const left = ceilings.reduce((a, b) => a + b) * (1 + 2 * margin) - taken;
      if (left < 0) return undefined;
      sizes.forEach((size, unit) => {
        if (size > 0) most[unit] = Math.min(most[unit], fewest[unit] + Math.floor(left / size));
      });
    }
    return { fewest, most };
  }

  private allowedTo(unit: number): { machines: number; largest: number } {
    const { capacities, machinesByKind } = this.problem;
    const { starts, items } = machinesByKind;
    return (this.allowed[this.reach.patternOf[unit]] ??= this.reach.kindsOf(unit).reduce(
      ({ machines, largest }, kind) => ({
        machines: machines + starts[kind + 1] - starts[kind],
        largest: Math.max(largest, capacities[items[starts[kind]]]),
      }),
      { machines: 0, largest: 0 },
    ));
  }
}
