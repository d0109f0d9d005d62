// Bound 2 with capacities. g′_k falls as k grows, so with the rules dropped, the heavier of two loads belongs on the
// larger machine. The k largest machines then carry what the k heaviest must: L(k). It takes jobs as whole.
import { isListOf } from "../../certificate.js";
import { fillPrefixSums } from "../../loads.js";
import { leastCarried } from "../../majorant.js";
import type { PigeonholePrices } from "../certificate.js";
import type { PlacementProblem } from "../problem.js";
import type { MachineCost } from "./convex-cost.js";
import { priceFor } from "./common-price.js";
import { classesOf, isPrice, type Cut } from "./cut.js";

/** Each run is a class of its own in every dual, and those after the first few seldom matter. */
const MOST_RUNS = 24;

interface Ranking {
  /** Descending. */
  readonly capacities: Float64Array;
  /** L(k), never above the truth. */
  readonly carried: (k: number) => number;
}

/** The machines from `from` up to `to` in that ranking, and the load that is left to them. */
interface Run {
  readonly from: number;
  readonly to: number;
  readonly load: number;
}

const rankings = new WeakMap<PlacementProblem, Ranking>();

function rankingOf(problem: PlacementProblem): Ranking {
  const known = rankings.get(problem);
  if (known) return known;
  const rates = problem.rates.toSorted().reverse();
  const sums = new Float64Array(rates.length + 1);
  fillPrefixSums(rates, rates.length, sums);
  const slots = problem.cluster.reduce((most, each) => Math.max(most, each.slots ?? Infinity), 1);
  const [units, { machines }] = [rates.length, problem];
  // With too few slots there is no plan to bound, and L would not be defined.
  const room = units > slots * machines ? Infinity : slots;
  const carried = (k: number): number =>
    (k >= units ? sums[units] : leastCarried(sums, units, machines, room, k)) * (1 - 1e-14);
  const ranking = { capacities: problem.capacities.toSorted().reverse(), carried };
  rankings.set(problem, ranking);
  return ranking;
}

/** @throws RangeError if the prices are malformed, or jobs may have copies. */
export function pigeonholeCut(problem: PlacementProblem, { counts, prices }: PigeonholePrices): Cut {
  if (problem.mostCopies > 0) throw new RangeError("the pigeonhole bound does not hold for jobs with copies");
  const descends = isListOf(prices, (price, run) => isPrice(price) && (run === 0 || price <= prices[run - 1]));
  const areCounts = isListOf(counts, (count) => Number.isInteger(count) && count > 0);
  if (
    !descends ||
    !areCounts ||
    counts.length !== prices.length ||
    counts.reduce((a, b) => a + b, 0) > problem.machines
  ) {
    throw new RangeError("the runs must be counts of the machines, each with a price that is no higher than the last");
  }
  const { capacities, carried } = rankingOf(problem);
  const priceOf = new Float64Array(problem.machines);
  let [total, end] = [0, 0];
  counts.forEach((count, run) => {
    priceOf.fill(prices[run], end, (end += count));
    total += (prices[run] - (run + 1 < prices.length ? prices[run + 1] : 0)) * carried(end);
  });
  const classes = classesOf(capacities, (machine) => priceOf[machine]);
  return { total: total * (1 - (counts.length + 4) * Number.EPSILON), classes };
}

/** Joins each run to the one before while it is the fuller, which leaves the least concave majorant. */
function pooled(runs: Iterable<Run>, fullnessOf: (run: Run) => number): (Run & { fullness: number })[] {
  const stack: (Run & { fullness: number })[] = [];
  for (let run of runs) {
    let fullness = fullnessOf(run);
    for (let top = stack.at(-1); top && top.fullness <= fullness; top = stack.at(-1)) {
      run = { from: top.from, to: run.to, load: top.load + run.load };
      fullness = fullnessOf(run);
      stack.pop();
    }
    stack.push({ ...run, fullness });
  }
  return stack;
}

/** Good prices for these costs, or for the largest load if there are none. None if no job is large enough to matter. */
export function pigeonholePrices(
  problem: PlacementProblem,
  costOf?: (capacity: number) => MachineCost,
): PigeonholePrices | undefined {
  if (problem.mostCopies > 0) return undefined;
  const { capacities, carried } = rankingOf(problem);
  const sums = new Float64Array(capacities.length + 1);
  fillPrefixSums(capacities, capacities.length, sums);
  const heights = sums.map((_, k) => k && carried(k));
  const singles = Array.from(capacities, (_, k) => ({ from: k, to: k + 1, load: heights[k + 1] - heights[k] }));
  let runs = pooled(singles, ({ from, to, load }) => load / (sums[to] - sums[from]));
  if (runs.length > 1 && !costOf) return { kind: "pigeonhole", counts: [runs[0].to], prices: [1] };
  if (runs.length === 1 || !costOf) return undefined;

  const { from } = runs[Math.min(MOST_RUNS, runs.length) - 1];
  const rest = { from, to: capacities.length, load: heights[capacities.length] - heights[from] };
  runs = pooled([...runs.filter((run) => run.to <= from), rest], (run) =>
    priceFor(run.load, capacities.subarray(run.from, run.to), costOf),
  );
  if (runs.length === 1) return undefined;
  const [top, floor] = [runs[0].fullness, runs[runs.length - 1].fullness];
  const prices = runs.map(({ fullness }) => (fullness - floor) / (top - floor));
  return { kind: "pigeonhole", counts: runs.map((run) => run.to - run.from), prices };
}
