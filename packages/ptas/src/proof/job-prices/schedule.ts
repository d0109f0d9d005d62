import { GroupCap, type PlacementProblem } from "@poi/bounds";

/** The search has by then settled most problems that need no backend. Copies have fewer other bounds to wait for. */
const FIRST_ROUND = { copies: 2, whole: 3 };
/** Job prices gain little unless so few units a machine carry half of the load, or fill its slots. */
const FEW = 4;
/** The LP has a row for each job that can have copies, and a knapsack for each capacity. */
const MOST = { jobsWithCopies: 5000, capacities: 200 };

/** The round from which job prices are worth their time; `Infinity` if they never are. */
export function firstJobPriceRound(problem: PlacementProblem): number {
  const { rates, machines, totalRate, mostCopies, kinds } = problem;
  if (problem.history || new Set(problem.capacities).size > MOST.capacities) return Infinity;
  // Whole jobs in no groups, on machines of one kind, have the prices for identical machines.
  const isPlain = kinds === 1 && !problem.constraints.some((each) => each instanceof GroupCap);
  if (mostCopies > 0 ? rates.length > MOST.jobsWithCopies : isPlain) return Infinity;
  const largest = rates.toSorted().subarray(-FEW * machines);
  const areFew = 2 * largest.reduce((a, b) => a + b, 0) >= totalRate;
  if (!areFew && problem.cluster.every(({ slots = Infinity }) => slots > 2 * FEW)) return Infinity;
  return mostCopies > 0 ? FIRST_ROUND.copies : FIRST_ROUND.whole;
}
