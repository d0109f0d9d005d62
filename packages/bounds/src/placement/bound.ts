import { lowerBound } from "../lower-bound.js";
import type { Pause } from "../price-grid.js";
import { Problem, type Measure } from "../problem.js";
import type { CutCertificate, IdenticalCertificate, PlacementCertificate } from "./certificate.js";
import { boundByCases } from "./cuts/cases.js";
import { boundByCuts, exponentsOf, peakBound, VALUE_ERROR } from "./cuts/cut-bound.js";
import { cutOf } from "./cuts/cut-of.js";
import type { Cut } from "./cuts/cut.js";
import { windowsBound } from "./history-bound.js";
import type { PlacementProblem } from "./problem.js";
import { PlacementSearch } from "./search/search.js";

const STEPS_BETWEEN_PAUSES = 2e4;
const CHANCE_ERROR = 1e-9;

/**
 * The bound that a certificate proves: no plan that keeps the rules has a smaller value, and `Infinity` says that there
 * is none. It is true whatever the certificate holds. A search is repeated, which can take any time; `pause` is awaited
 * often, and may throw to end it.
 *
 * @throws RangeError if the certificate is malformed, or does not hold for such a problem.
 */
export async function placementBound(
  problem: PlacementProblem,
  certificate: PlacementCertificate,
  pause: Pause = () => Promise.resolve(),
): Promise<number> {
  problem.checkProvable();
  switch (certificate.kind) {
    case "even-split":
      return peakBound(problem, [await cutOf(problem, { kind: "total" }, pause)]);
    case "identical": {
      // A history's mean peak is at least the peak of its means.
      const measure = problem.objective === "poisson" ? "poisson" : "deterministic";
      const bound = await identicalBound(problem, certificate, measure, pause);
      return (bound / problem.capacities[0]) * (1 - VALUE_ERROR);
    }
    case "cuts":
      return boundByCuts(problem, await cutsOf(problem, certificate, pause), certificate, pause);
    case "cases":
      return boundByCases(problem, await cutsOf(problem, certificate, pause), certificate, pause);
    case "windows":
      return windowsBound(problem, pause);
    case "search":
      return repeatSearch(problem, certificate.cutoff, pause);
    default:
      throw new RangeError("the certificate is of no known kind");
  }
}

/** For the Poisson objective: every plan's peak passes the level with at least this chance. */
export async function overflowBound(
  problem: PlacementProblem,
  certificate: PlacementCertificate,
  level: number,
  pause: Pause,
): Promise<number> {
  problem.checkProvable();
  if (certificate.kind === "identical" && problem.capacities[0] === 1) {
    return identicalBound(problem, certificate, { capacity: level }, pause);
  }
  if (certificate.kind !== "cuts") return Number((await placementBound(problem, certificate, pause)) === Infinity);
  const cuts = await cutsOf(problem, certificate, pause);
  if (peakBound(problem, cuts) === Infinity) return 1;
  const exponents = await exponentsOf(problem, cuts, certificate, pause);
  const most = exponents.reduce((best, each, i) => (certificate.levels[i] > level ? Math.max(best, each) : best), 0);
  return -Math.expm1(-most) * (1 - CHANCE_ERROR);
}

/** The jobs of a unit stay one job, and the most slots that any machine has go to all. */
function withoutRules({ rates, machines, cluster }: PlacementProblem, measure: Measure): Problem {
  const slots = cluster.reduce((most, each) => Math.max(most, each.slots ?? Infinity), 1);
  return new Problem({ rates, machines, slots: rates.length > slots * machines ? Infinity : slots, measure });
}

function identicalBound(
  problem: PlacementProblem,
  { certificate }: IdenticalCertificate,
  measure: Measure,
  pause: Pause,
): Promise<number> {
  const { capacities, mostCopies } = problem;
  if (mostCopies > 0 || capacities.some((capacity) => capacity !== capacities[0])) {
    throw new RangeError("a bound for identical machines needs whole jobs and one capacity");
  }
  if (typeof certificate !== "object" || !(certificate as object | null)) throw new RangeError("it holds no bound");
  return lowerBound(withoutRules(problem, measure), certificate, pause);
}

async function cutsOf(
  problem: PlacementProblem,
  certificate: Pick<CutCertificate, "cuts">,
  pause: Pause,
): Promise<Cut[]> {
  if (![certificate.cuts].every(Array.isArray)) throw new RangeError("the cuts must be a list");
  const cuts: Cut[] = [];
  for (const prices of certificate.cuts) cuts.push(await cutOf(problem, prices, pause));
  return cuts;
}

/** If the cutoff was false, the search finds the plans below it, and goes on to prove what is true. */
async function repeatSearch(problem: PlacementProblem, cutoff: number, pause: Pause): Promise<number> {
  const search = new PlacementSearch(problem, cutoff);
  while (search.advance(STEPS_BETWEEN_PAUSES).kind !== "finished") await pause();
  return search.bound;
}
