// Simulated annealing: the one loop in which neighbourhoods, costs and rules meet.
import type { Cost } from "./costs/cost.js";
import type { Layout } from "./layout.js";
import type { Neighbourhood } from "./neighbourhoods/neighbourhood.js";
import type { Random } from "./random.js";
import { Step } from "./step.js";

/** A rise of so many temperatures is accepted once in ten million draws, which is not worth the draw. */
const HOPELESS = 16;

export interface Stage {
  readonly temperature: number;
  readonly proposals: number;
  /** What a unit of strain costs. At a finite price the search can cross layouts that break rules. Default `Infinity`. */
  readonly strainPrice?: number;
}

export class Annealer {
  private readonly step: Step;

  constructor(
    private readonly layout: Layout,
    private readonly neighbourhood: Neighbourhood,
    private readonly random: Random,
  ) {
    this.step = new Step(layout, neighbourhood.mostChanges);
  }

  /** Proposes steps at one temperature. @returns Whether it stopped early, with no cost and no strain left. */
  run(cost: Cost, { temperature, proposals, strainPrice = Infinity }: Stage): boolean {
    const { layout, neighbourhood, random, step } = this;
    for (let proposal = 0; proposal < proposals; proposal++) {
      if (cost.total <= 1e-9 * temperature && layout.strain === 0) return true;
      step.clear();
      if (!neighbourhood.propose(step)) continue;

      // The rules take longer to ask than the cost, and with no strain they can only add to it.
      const rise = cost.riseOf(step);
      const isLegal = layout.strain === 0;
      if (isLegal && rise > HOPELESS * temperature) continue;
      const allowed = rise > 0 || !isLegal ? -temperature * Math.log(1 - random.next()) : 0;
      if (isLegal && rise > allowed) continue;
      const strain = layout.strainOf(step);
      if (!(rise + (strain === 0 ? 0 : strain * strainPrice) <= allowed)) continue;

      cost.record(step);
      neighbourhood.record?.(step);
      layout.take(step);
    }
    return false;
  }
}
