// Chooses the cases: it starts at the best loads for jobs that could be split, and divides the weakest case.
import type { Pause } from "../../price-grid.js";
import type { CaseCertificate } from "../certificate.js";
import type { PlacementProblem } from "../problem.js";
import { endsOf } from "./cases.js";
import { priceFor } from "./common-price.js";
import type { MachineCost } from "./convex-cost.js";
import type { Cut } from "./cut.js";
import { fitLevels, type CutGoal, type Fitted } from "./level-fitter.js";

/** The first cases beside the middle are this wide, in deviations of each machine's load. */
const FIRST_WIDTH = 0.15;

interface CaseGoal extends CutGoal {
  readonly costOf: (capacity: number) => MachineCost;
  readonly most: number;
}

interface Case extends Fitted {
  readonly from: number;
  readonly to: number;
}

/** How a machine's cost changes with the level follows its deviation, which is as the root of its capacity. */
function sharesOf({ capacities, machinesByKind: { starts, items } }: PlacementProblem): number[] {
  const roots = Array.from(starts.subarray(0, -1), (start) => Math.sqrt(capacities[items[start]]));
  const [least, most] = [roots.reduce((a, b) => Math.min(a, b)), roots.reduce((a, b) => Math.max(a, b))];
  return roots.map((root) => (most > least ? Number(((root - least) / (most - least)).toFixed(6)) : 0));
}

export async function splitIntoCases(
  problem: PlacementProblem,
  cuts: readonly Cut[],
  { costOf, most, ...goal }: CaseGoal,
  pause: Pause,
): Promise<{ bound: number; cases: Pick<CaseCertificate, "shares" | "splits" | "cases"> } | undefined> {
  const { capacities, kindOf, totalRate, machines } = problem;
  const [shares, needed] = [sharesOf(problem), goal.ceilings?.at(-1) ?? Infinity];
  if (!shares.includes(1)) return undefined;
  const price = priceFor(totalRate, capacities, costOf);
  const rough = capacities.map((capacity) => costOf(capacity).loadAt(price));
  const scale = totalRate / rough.reduce((a, b) => a + b);
  const loads = rough.map((load) => load * scale);
  if (!(scale < Infinity && problem.valueOfLoads(loads) > needed)) return undefined;

  const middle = loads.reduce((sum, load, machine) => sum + shares[kindOf[machine]] * load, 0);
  const meanShare = kindOf.reduce((sum, kind) => sum + shares[kind], 0) / machines;
  const width =
    FIRST_WIDTH *
    loads.reduce((sum, load, machine) => sum + Math.abs(shares[kindOf[machine]] - meanShare) * Math.sqrt(load), 0);
  const caseOf = async (from: number, to: number): Promise<Case> => {
    const own = [...cuts, ...endsOf(problem, shares, from, to)];
    return { from, to, ...(await fitLevels(problem, own, { ...goal, ceilings: [needed] }, pause)) };
  };
  const splitOf = ({ from, to }: Case): number => {
    if (to === Infinity) return from + Math.max(width, from - middle);
    return from > 0 ? (from + to) / 2 : Math.max(to / 2, to - Math.max(width, middle - to));
  };
  if (!(middle > 0 && width > 0)) return undefined;
  const cases = [await caseOf(0, middle), await caseOf(middle, Infinity)];
  for (;;) {
    const at = cases.reduce((weakest, { bound }, i) => (bound < cases[weakest].bound ? i : weakest), 0);
    const { bound, from, to } = cases[at];
    const split = splitOf(cases[at]);
    if (bound >= needed * (1 - 1e-9) || cases.length >= most || !(split > from && split < to)) {
      const splits = cases.slice(1).map((each) => each.from);
      return { bound, cases: { shares, splits, cases: cases.map(({ levels }) => levels) } };
    }
    cases.splice(at, 1, await caseOf(from, split), await caseOf(split, to));
  }
}
