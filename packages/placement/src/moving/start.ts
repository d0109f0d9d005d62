import type { Pause } from "@poi/bounds";
import { addCopies } from "../copies/first-copies.js";
import type { Cost } from "../costs/cost.js";
import { placeGreedily } from "../greedy/place.js";
import { NOWHERE } from "../guards/guard.js";
import { placementOf } from "../problem-layout.js";
import { repair } from "../repair.js";
import type { Site } from "./site.js";

const REPAIR_PROPOSALS = { least: 2e5, perItem: 16 };
/** In repair, a move of the mean cost weighs as much as this strain. */
const STRAIN_PER_MOVE = 0.05;

/**
 * Leaves every item at home that the rules allow there, and places the others greedily. With no rule but slots, and no
 * costs, that takes the fewest moves. @returns Whether any item had to leave its home.
 */
export function settle(site: Site): boolean {
  const { layout, problem, tolls, random } = site;
  const { units, rates, mostCopies } = problem;
  const { assignment, extraCopies = [] } = site.task.current;
  if (mostCopies > 0) {
    const largestFirst = extraCopies.toSorted((a, b) => rates[b.job] - rates[a.job]);
    site.adopt({ assignment, extraCopies: largestFirst.slice(0, mostCopies) });
  } else layout.arrange(layout.unitOf.map((unit) => tolls.homeOf(unit)));
  const evicts = layout.strain > 0;
  if (evicts) evict(site);
  // The copies that are left share their jobs anew.
  if (evicts && mostCopies > 0) site.adopt(placementOf(layout, problem));
  if (problem.fillsSlots && mostCopies > 0) addCopies(layout, problem, random);
  else placeGreedily(layout, problem.capacities, random, units.count);
  return evicts || extraCopies.length > Math.max(0, mostCopies);
}

/** Lifts items until the rest keep the rules: first those that relieve most for their toll, and of those the smallest. */
function evict({ layout, tolls }: Site): void {
  const { unitOf, machineOf, rates } = layout;
  const reliefOf = (item: number): number => -layout.strainOfMove(unitOf[item], machineOf[item], NOWHERE);
  const worth = rates.map((_, item) => reliefOf(item) / tolls.dearestOf(unitOf[item]));
  const strained = Array.from(rates.keys()).filter((item) => worth[item] > 0);
  for (const item of strained.sort((a, b) => worth[b] - worth[a] || rates[a] - rates[b] || b - a)) {
    if (reliefOf(item) > 0) layout.move(item, NOWHERE);
  }
}

/** Repairs what `settle` could not place, and prefers the steps that move least. */
export async function repairThriftily(site: Site, pause: Pause): Promise<void> {
  const { layout, tolls, random } = site;
  const items = layout.rates.length;
  const meanToll = layout.unitOf.reduce((sum, unit) => sum + tolls.dearestOf(unit), 0) / items;
  const price = meanToll > 0 ? STRAIN_PER_MOVE / meanToll : 0;
  const cost: Cost = { total: 0, riseOf: (step) => price * tolls.riseOf(step, layout), record: () => undefined };
  const proposals = REPAIR_PROPOSALS.least + REPAIR_PROPOSALS.perItem * items;
  await repair(layout, site.problem, { random, proposals, pause, cost });
}
