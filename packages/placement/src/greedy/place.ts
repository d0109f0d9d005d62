// The greedy rule under rules: largest item first, to the machine that it leaves least full among those that take it.
import { descendingOrder } from "../descending-order.js";
import { NOWHERE } from "../guards/guard.js";
import type { Layout } from "../layout.js";
import type { Random } from "../random.js";
import { FullnessTree } from "./fullness-tree.js";

/** Refusals that all the items may meet together, and that each may meet at least, before it settles for a sample. */
const REFUSALS = { total: 1e7, least: 16 };

/**
 * Places those of the first `items` items that are `NOWHERE`. Those with few choices go first. One that no machine
 * takes goes where it strains the rules least.
 */
export function placeGreedily(layout: Layout, capacities: Float64Array, random: Random, items: number): void {
  const { machineOf, unitOf } = layout;
  const waiting = descendingOrder(layout.rates.subarray(0, items)).order.filter((item) => machineOf[item] === NOWHERE);
  const patience = Math.max(REFUSALS.least, Math.floor(REFUSALS.total / waiting.length));
  const tree = new FullnessTree(layout, capacities);

  const bestOfSample = (item: number, choices: Int32Array | undefined): number => {
    const count = choices?.length ?? layout.machines;
    let [best, leastStrain, leastFull] = [0, Infinity, Infinity];
    for (let draw = 0; draw < Math.min(count, patience); draw++) {
      const index = count <= patience ? draw : random.below(count);
      const machine = choices ? choices[index] : index;
      const full = (layout.loads[machine] + layout.rates[item]) / capacities[machine];
      if (leastStrain === 0 && full >= leastFull) continue;
      const strain = layout.strainOfMove(unitOf[item], NOWHERE, machine);
      if (strain > leastStrain || (strain === leastStrain && full >= leastFull)) continue;
      [best, leastStrain, leastFull] = [machine, strain, full];
    }
    return best;
  };

  for (const item of scarcestFirst(layout, waiting)) {
    const choices = layout.choicesOf(unitOf[item]);
    const found = choices && choices.length <= REFUSALS.least ? NOWHERE : tree.leastFull(item, patience);
    const machine = found === NOWHERE ? bestOfSample(item, choices) : found;
    layout.move(item, machine);
    tree.update(machine);
  }
}

/** A stable sort by the number of choices, to within a factor of 2. */
function scarcestFirst(layout: Layout, items: Int32Array): Int32Array {
  if (!layout.guards.some((guard) => "choicesOf" in guard)) return items;
  const scarcity = new Float64Array(items.length).map((_, at) => {
    const choices = layout.choicesOf(layout.unitOf[items[at]]);
    return choices ? Math.clz32(choices.length) : 0;
  });
  return descendingOrder(scarcity).order.map((at) => items[at]);
}
