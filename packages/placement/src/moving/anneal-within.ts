// Simulated annealing over the plans within a budget. It chooses which jobs move and where to, which greedy levelling
// settles once and never revisits. It may cross plans that break rules, at a price that rises while they do.
import { Annealer } from "../anneal.js";
import type { Clock } from "../clock.js";
import type { Cost } from "../costs/cost.js";
import { Step } from "../step.js";
import type { Aim } from "./aim.js";
import { Errands } from "./errands.js";
import type { Candidate, Site } from "./site.js";

const STAGES = 16;
const COOLING = 0.8;
const SLICES_PER_STAGE = 8;
/** The most moved items that are compared when one must go home. */
const RETURN_SAMPLES = 48;
/** The first price of strain, in first temperatures, and the factors by which it follows the strain. */
const STRAIN_PRICE = { first: 8, rise: 1.6, fall: 0.8 };

export interface Attempt {
  /** It may be over the budget. */
  readonly from: Candidate;
  readonly mostToll: number;
  readonly aim: Aim;
  readonly trials: number;
  /** 1 explores near the start; more forgets it. */
  readonly heat: number;
  readonly clock: Clock;
  /** Ends the attempt early. */
  isEnough(value: number): boolean;
}

/** The best plan met that keeps the rules and the budget, if any. */
export async function annealWithin(site: Site, attempt: Attempt): Promise<Candidate | undefined> {
  const { aim, trials, heat, clock } = attempt;
  const { layout, random } = site;
  site.adopt(attempt.from.placement);
  const errands = new Errands(site, attempt.mostToll);
  if (!(await shed(site, errands, aim.costOf(1).cost, clock))) return undefined;

  const annealer = new Annealer(layout, errands, random);
  let best = layout.strain === 0 ? site.candidate() : undefined;
  let strainPrice: number | undefined;
  for (let stage = 0; stage < STAGES && !(best && attempt.isEnough(best.value)); stage++) {
    // A hot start also flattens the cost, which lets the search cross plans with a higher maximum.
    const flattening = heat ** Math.max(0, 1 - (2 * stage) / STAGES);
    const { cost, excess } = aim.costOf(flattening);
    const temperature = stage === STAGES - 1 ? 0 : flattening * excess * COOLING ** stage;
    strainPrice ??= STRAIN_PRICE.first * Math.max(temperature, (1e-3 * cost.total) / layout.machines);
    errands.rank(aim.gauge);
    // A stage goes on for a while to end on a plan that keeps the rules.
    for (let slice = 0; slice < SLICES_PER_STAGE * (layout.strain > 0 ? 2 : 1); slice++) {
      if (await clock.isOver()) return best;
      annealer.run(cost, { temperature, proposals: trials / STAGES / SLICES_PER_STAGE, strainPrice });
      strainPrice *= layout.strain > 0 ? STRAIN_PRICE.rise : STRAIN_PRICE.fall;
    }
    const reached = layout.strain === 0 ? site.candidate() : undefined;
    if (reached && (!best || reached.value < best.value)) best = reached;
  }
  return best;
}

/** Sends items home until the budget holds: each time, the one of a sample that harms least for the toll that it saves. */
async function shed(site: Site, errands: Errands, cost: Cost, clock: Clock): Promise<boolean> {
  const { layout, tolls, random } = site;
  const { away } = errands;
  const [step, cheapest] = [new Step(layout, 2), new Step(layout, 2)];
  for (let turn = 1; !errands.isWithinBudget; turn++) {
    if (turn % 256 === 0 && (await clock.isOver())) return false;
    let [leastStrain, leastRise] = [Infinity, Infinity];
    for (let draw = 0; draw < Math.min(away.length, RETURN_SAMPLES); draw++) {
      step.clear();
      errands.sendHome(step, away.length <= RETURN_SAMPLES ? away[draw] : random.pick(away));
      const saved = -tolls.riseOf(step, layout);
      if (saved <= 0) continue;
      const [strain, rise] = [Math.max(0, layout.strainOf(step)), cost.riseOf(step) / saved];
      if (strain > leastStrain || (strain === leastStrain && rise >= leastRise)) continue;
      [leastStrain, leastRise] = [strain, rise];
      cheapest.clear();
      for (let at = 0; at < step.size; at++) cheapest.move(step.items[at], step.tos[at]);
    }
    if (leastStrain === Infinity) return false;
    cost.riseOf(cheapest);
    cost.record(cheapest);
    errands.record(cheapest);
    layout.take(cheapest);
  }
  return true;
}
