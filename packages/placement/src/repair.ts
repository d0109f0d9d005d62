// Annealing on the strain, to make a layout keep the rules.
import type { Pause } from "@poi/bounds";
import { Annealer } from "./anneal.js";
import type { Cost } from "./costs/cost.js";
import type { Layout } from "./layout.js";
import type { Neighbourhood } from "./neighbourhoods/neighbourhood.js";
import { Reliefs } from "./neighbourhoods/reliefs.js";
import type { Random } from "./random.js";

/** In units of strain. The first stage only descends, which is all that most layouts need. */
const TEMPERATURES = [0, 0.25, 0.18, 0.12, 0.06, 0.03, 0.01, 0.002, 0];
const SLICE = 2e4;
const FREE: Cost = { total: 0, riseOf: () => 0, record: () => undefined };

/** Makes up to so many proposals. @returns Whether the layout now keeps every rule. */
export async function repair(
  layout: Layout,
  random: Random,
  proposals: number,
  pause?: Pause,
  steps?: Neighbourhood,
): Promise<boolean> {
  if (layout.strain === 0) return true;
  const annealer = new Annealer(layout, steps ?? new Reliefs(layout, random), random);
  for (const temperature of TEMPERATURES) {
    for (let left = proposals / TEMPERATURES.length; left > 0 && layout.strain > 0; left -= SLICE) {
      annealer.run(FREE, { temperature, proposals: Math.min(left, SLICE), strainPrice: 1 });
      await pause?.();
    }
  }
  return layout.strain === 0;
}
