import { chanceOfOverflow } from "@poi/bounds";
import { machineOverflowProbabilities } from "@poi/prob";
import { InputError } from "@poi/ptas";
import type { SizeOptions } from "./options.js";

const MOST_BLAMED = 5;

export interface BlamedJob {
  readonly job: number;
  /** With a machine to itself. */
  readonly overflowProbability: number;
}

/** No number of machines meets the risk. */
export class UnreachableRiskError extends InputError {
  constructor(
    /** With a machine for each job, which no plan beats. */
    readonly leastRisk: number,
    /** The jobs likeliest to overflow, worst first. */
    readonly blame: readonly BlamedJob[],
  ) {
    super(`No number of machines is enough: with one for each job the risk is still ${leastRisk.toPrecision(3)}`);
  }
}

/**
 * −log P(Poi(μ) ≤ capacity) is convex and 0 at 0, so sharing a machine never lowers the risk. `jobOf` gives the job to
 * blame for a rate that is the sum of several.
 */
export function checkReachable(
  { rates, capacity, risk, objective = "poisson" }: SizeOptions,
  jobOf = (at: number): number => at,
): void {
  const leastRisk = rates.length === 0 ? 0 : chanceOfOverflow(objective, capacity, rates);
  if (leastRisk <= risk) return;
  const chances =
    objective === "poisson"
      ? machineOverflowProbabilities(capacity, rates)
      : Float64Array.from(rates, (rate) => chanceOfOverflow(objective, capacity, [rate]));
  const worst: number[] = [];
  for (let job = 0; job < rates.length; job++) {
    if (worst.length === MOST_BLAMED && rates[job] <= rates[worst[MOST_BLAMED - 1]]) continue;
    worst.push(job);
    worst.sort((a, b) => rates[b] - rates[a]).splice(MOST_BLAMED);
  }
  const blame = worst.map((job) => ({ job: jobOf(job), overflowProbability: chances[job] }));
  // A job that adds next to nothing is not to blame.
  const least = blame[0].overflowProbability / 1000;
  throw new UnreachableRiskError(
    leastRisk,
    blame.filter((job) => job.overflowProbability >= least),
  );
}
