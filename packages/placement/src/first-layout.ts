import type { Placement, PlacementProblem } from "@poi/bounds";
import { addCopies } from "./copies/first-copies.js";
import { placeGreedily } from "./greedy/place.js";
import type { Layout } from "./layout.js";
import { layoutOf, placementOf } from "./problem-layout.js";
import { Random } from "./random.js";
import { repair } from "./repair.js";

/** Enough for a greedy plan that went wrong only at its end. */
const REPAIR_PROPOSALS = 1e5;

/** The units and their copies, placed greedily and then repaired for a moment. It may still break rules. */
export async function firstLayout(problem: PlacementProblem, random: Random): Promise<Layout> {
  const layout = layoutOf(problem);
  if (problem.mostCopies > 0) addCopies(layout, problem, random);
  else placeGreedily(layout, problem.capacities, random, problem.units.count);
  await repair(layout, problem, { random, proposals: REPAIR_PROPOSALS });
  return layout;
}

/**
 * Largest job first, each to the machine that it leaves least full among those that the rules allow. Jobs with few
 * allowed machines go first, and where the rule is left with none, a short repair tries to make room.
 */
export async function greedyPlacement(problem: PlacementProblem): Promise<Placement> {
  return placementOf(await firstLayout(problem, new Random()), problem);
}
