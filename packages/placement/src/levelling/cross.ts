// Annealing that may break rules on the way. Where ceilings are full, a better plan can lie beyond plans that overfill
// a machine. So strain has a price, which follows how much of it there is, and less and less of it is allowed.
import { Annealer } from "../anneal.js";
import { LoadSum } from "../costs/load-sum.js";
import { Trades } from "../neighbourhoods/trades.js";
import type { Levelling } from "./leveller.js";

/** At the start. None is allowed in the last tenth of the run. */
const STRAIN_PER_MACHINE = 0.02;
const STRAINED_SHARE = 0.9;
/** In temperatures. */
const FIRST_PRICE = 100;
const PRICE_STEP = 1.1;
const PROPOSALS_PER_PRICE = 500;
const PRICES_PER_PAUSE = 50;
const COOLING = 1 / 30;

/** The layout may end worse than it began, and may still break rules. */
export async function cross(run: Levelling, proposals: number): Promise<void> {
  const { layout, random, pause } = run;
  const { curve, hottest } = run.heating();
  const annealer = new Annealer(layout, new Trades(layout, random), random);
  const cost = new LoadSum(layout, curve);
  const stages = proposals / PROPOSALS_PER_PRICE;
  for (let stage = 0, strainPrice = FIRST_PRICE * hottest; stage < stages; stage++) {
    const temperature = hottest * COOLING ** (stage / stages);
    if (annealer.run(cost, { temperature, proposals: PROPOSALS_PER_PRICE, strainPrice })) return;
    const allowed = STRAIN_PER_MACHINE * layout.machines * Math.max(0, 1 - stage / stages / STRAINED_SHARE);
    strainPrice = Math.max(temperature, strainPrice * (layout.strain > allowed ? PRICE_STEP : 1 / PRICE_STEP));
    if (stage % PRICES_PER_PAUSE === 0) await pause();
  }
}
