// Annealing on the strain, to make a layout keep the rules.
import type { Pause, PlacementProblem } from "@poi/bounds";
import { Annealer } from "./anneal.js";
import { Recasts } from "./copies/recasts.js";
import type { Cost } from "./costs/cost.js";
import type { Layout } from "./layout.js";
import { either, type Neighbourhood } from "./neighbourhoods/neighbourhood.js";
import { Reliefs } from "./neighbourhoods/reliefs.js";
import type { Random } from "./random.js";

/** In units of strain. The first stage only descends, which is all that most layouts need. */
const TEMPERATURES = [0, 0.25, 0.18, 0.12, 0.06, 0.03, 0.01, 0.002, 0];
const SLICE = 2e4;
const FREE: Cost = { total: 0, riseOf: () => 0, record: () => undefined };

export interface RepairOptions {
  readonly random: Random;
  readonly proposals: number;
  readonly pause?: Pause;
  /** Steers the choice among repairs. It is in units of strain, and its total must stay 0. */
  readonly cost?: Cost;
}

/** Where moves alone fail, it also changes the numbers of copies, which it chooses with no eye on load. */
export async function repair(layout: Layout, problem: PlacementProblem, options: RepairOptions): Promise<void> {
  const { random } = options;
  if (layout.strain === 0) return;
  const reliefs = new Reliefs(layout, random);
  await relieve(layout, reliefs, options);
  if (problem.mostCopies <= 0) return;
  await relieve(layout, either(reliefs, new Recasts(layout, problem, random), 1 / 2, random), options);
}

async function relieve(layout: Layout, steps: Neighbourhood, options: RepairOptions): Promise<void> {
  const { random, proposals, pause, cost = FREE } = options;
  const annealer = new Annealer(layout, steps, random);
  for (const temperature of TEMPERATURES) {
    for (let left = proposals / TEMPERATURES.length; left > 0 && layout.strain > 0; left -= SLICE) {
      annealer.run(cost, { temperature, proposals: Math.min(left, SLICE), strainPrice: 1 });
      await pause?.();
    }
  }
}
