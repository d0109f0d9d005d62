// Counting copies: below some peak, the jobs that are too large for a machine need more copies than there are.
import { Splits, type PlacementCertificate, type PlacementProblem } from "@poi/bounds";

/** The certificate of that peak, unless it is below `bound`. It is a job-price cut with no prices. */
export function largestCopyCertificate(problem: PlacementProblem, bound: number): PlacementCertificate | undefined {
  const { capacities, totalRate } = problem;
  const splits = new Splits(problem);
  if (!(bound > 1e-150) || splits.below(bound)) return undefined;
  let [low, high] = [bound, (2 * totalRate) / capacities.reduce((a, b) => Math.min(a, b))];
  while (high > low * (1 + 1e-12)) {
    const middle = Math.sqrt(low * high);
    if (splits.below(middle)) high = middle;
    else low = middle;
  }
  const step = low * capacities.reduce((a, b) => Math.max(a, b));
  const cut = { kind: "job-prices", step, peak: low, isCapped: true, tariffs: [], copyPrice: 0 } as const;
  return { kind: "cuts", cuts: [cut], levels: [], choices: [] };
}
