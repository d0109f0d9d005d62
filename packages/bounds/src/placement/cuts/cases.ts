// Each level prefers other loads on unequal machines. Once the large machines' load is confined to an interval, the
// levels have little left to disagree on. Every plan is in some case, so the least of their bounds holds.
import { isListOf } from "../../certificate.js";
import type { Pause } from "../../price-grid.js";
import type { CaseCertificate } from "../certificate.js";
import type { PlacementProblem } from "../problem.js";
import { boundByCuts } from "./cut-bound.js";
import { classesOf, type Cut } from "./cut.js";

/** `from` ≤ Σ_j share_j·μ_j ≤ `to`. The second says that the rest of the load is at least the total less `to`. */
export function endsOf(problem: PlacementProblem, shares: readonly number[], from: number, to: number): Cut[] {
  const { capacities, kindOf, totalRate } = problem;
  const rest = Math.max(0, totalRate * (1 - 1e-14) - to);
  return [
    { total: from, classes: classesOf(capacities, (machine) => shares[kindOf[machine]]) },
    { total: rest, classes: classesOf(capacities, (machine) => 1 - shares[kindOf[machine]]) },
  ];
}

/** @throws RangeError if the cases are malformed. */
export async function boundByCases(
  problem: PlacementProblem,
  cuts: readonly Cut[],
  { shares, splits, cases }: CaseCertificate,
  pause: Pause,
): Promise<number> {
  if (!isListOf(shares, (share) => share >= 0 && share <= 1) || shares.length !== problem.kinds) {
    throw new RangeError(`there must be a share from 0 to 1 for each of the ${problem.kinds} kinds of machine`);
  }
  const ascends = isListOf(splits, (split, i) => split > (i > 0 ? splits[i - 1] : 0) && split < Infinity);
  if (!ascends || ![cases].every(Array.isArray) || cases.length !== splits.length + 1) {
    throw new RangeError("the splits must ascend from above 0, with one case more than there are splits");
  }
  const ends = [0, ...splits, Infinity];
  let bound = Infinity;
  for (const [i, levels] of cases.entries()) {
    const own = [...cuts, ...endsOf(problem, shares, ends[i], ends[i + 1])];
    bound = Math.min(bound, await boundByCuts(problem, own, { ...levels }, pause));
  }
  return bound;
}
