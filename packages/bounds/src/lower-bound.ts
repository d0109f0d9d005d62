import type { Certificate, PriceCertificate } from "./certificate.js";
import { CoupledCost, type KnownExponent } from "./coupled-cost.js";
import { CutSet } from "./cut-set.js";
import { pigeonholeProfile, waterFillingProfile } from "./majorant.js";
import type { Pause } from "./price-grid.js";
import type { Problem } from "./problem.js";
import { Search } from "./search.js";

const NODES_BETWEEN_PAUSES = 1e5;

/**
 * The bound that a certificate proves: no plan for the problem has a smaller value. It is true whatever the
 * certificate holds. A search is repeated, which can take any time; `pause` is awaited often, and may throw to end it.
 *
 * @throws RangeError if the certificate is malformed.
 */
export async function lowerBound(
  problem: Problem,
  certificate: Exclude<Certificate, { kind: "theorem" }>,
  pause: Pause = () => Promise.resolve(),
): Promise<number> {
  switch (certificate.kind) {
    case "water-filling":
      return problem.boundFrom(waterFillingProfile(problem));
    case "pigeonhole":
      return pigeonholeBound(problem);
    case "prices":
      return Math.max(pigeonholeBound(problem), await priceBound(problem, certificate, pause));
    case "search":
      return searchBound(problem, certificate.cutoff, pause);
    default:
      throw new RangeError("the certificate is of no known kind");
  }
}

function pigeonholeBound(problem: Problem): number {
  // Bound 2 contains bound 1, but on very many machines it is rounded down further.
  return Math.max(problem.boundFrom(pigeonholeProfile(problem)), problem.boundFrom(waterFillingProfile(problem)));
}

async function priceBound(problem: Problem, certificate: PriceCertificate, pause: Pause): Promise<number> {
  const { oddSets = [], coupling } = certificate;
  if (![certificate.cuts, oddSets, certificate.multipliers].every(Array.isArray)) {
    throw new RangeError("the cuts, their odd sets and the multipliers must be lists");
  }
  const cuts = new CutSet(problem, certificate);
  for (const [c, prices] of certificate.cuts.entries()) {
    await cuts.add(prices, pause, oddSets[c]);
    await pause();
  }
  const { measure } = problem;
  if (measure === "deterministic") return problem.roundDown(cuts.leastLargestLoad());

  // G_t falls as t grows, so P(max > t) at a listed threshold bounds it at the skipped ones below.
  const known: KnownExponent[] = [];
  let sum = 0;
  let overflow = 0;
  for (const multipliers of certificate.multipliers) {
    const { threshold } = multipliers;
    const previous = known.at(-1)?.threshold ?? -1;
    if (threshold <= previous) throw new RangeError("the thresholds must be in ascending order, from 0 up");
    const exponent = cuts.wholeExponent(threshold, cuts.boundAt(multipliers).exponent);
    const above = -Math.expm1(-exponent);
    sum += (threshold - previous) * above;
    if (measure !== "poisson" && threshold >= Math.floor(measure.capacity)) overflow = Math.max(overflow, above);
    known.push({ threshold, exponent });
    await pause();
  }
  if (measure !== "poisson") return problem.roundDown(overflow);

  const apart = problem.roundDown(sum * (1 - known.length * Number.EPSILON));
  if (!coupling) return apart;
  const cost = new CoupledCost(problem, known, coupling.ceiling);
  return Math.max(apart, problem.roundDown(cost.boundFrom(cuts.boundOn(cost, coupling).exponent)));
}

/** Repeats a search. It gives up once it cannot prove enough, and then returns the most that it could have proved. */
export async function searchBound(
  problem: Problem,
  cutoff: number,
  pause: Pause,
  isEnough: (bound: number) => boolean = () => true,
): Promise<number> {
  const search = new Search(problem, cutoff);
  while (isEnough(problem.roundDown(search.cutoff))) {
    const step = search.advance(NODES_BETWEEN_PAUSES);
    if (step.kind === "finished") break;
    // The cutoff was false, but the search can go on to prove what is true. The margin prunes this plan's ties.
    if (step.kind === "plan") search.lowerCutoff(step.value * (1 - 1e-13));
    await pause();
  }
  return problem.roundDown(search.cutoff);
}
