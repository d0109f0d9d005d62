// From cuts to a lower bound on the objective.
import { isListOf } from "../../certificate.js";
import { chordsOf } from "../../coupling.js";
import type { Pause } from "../../price-grid.js";
import { commonDivisor } from "../../problem.js";
import type { CutChoice, Levels } from "../certificate.js";
import type { PlacementProblem } from "../problem.js";
import { ConvexCost, countBelow } from "./convex-cost.js";
import { stepAt, type Cut } from "./cut.js";
import { Dual } from "./dual.js";

/** Covers the 1e-10 of `expectedPeak`, and the rounding of the loads given to it. */
export const VALUE_ERROR = 2e-10;
const MOST_LEVELS = 20_000;

const mostLoadOf = ({ totalRate }: PlacementProblem): number => totalRate * (1 + 1e-14);

/** Every load is a multiple of this, or it is 0. Copies split rates, and a history's rates are only means. */
export function unitOf({ objective, mostCopies, jobRates }: PlacementProblem): number {
  return objective === "deterministic" && mostCopies <= 0 ? commonDivisor(jobRates) : 0;
}

/** The most that a machine can carry in a plan whose peak is at most the level. */
export function roomAt(level: number, capacity: number, unit: number): number {
  const room = level * capacity * (1 + 8 * Number.EPSILON);
  return unit > 0 ? Math.floor(room / unit) * unit : room;
}

/** A level that every plan's largest mean load ÷ capacity reaches; `Infinity` if the cut leaves no plan. */
export function leastPeak(problem: PlacementProblem, { total, classes }: Cut): number {
  const [unit, mostLoad] = [unitOf(problem), mostLoadOf(problem)];
  const error = (classes.length + 8) * Number.EPSILON;
  const mayFit = (level: number): boolean => {
    let [carried, collected, magnitude] = [0, 0, 0];
    for (const { capacity, count, price, steps } of classes) {
      const load = Math.min(mostLoad, roomAt(level, capacity, unit));
      const step = steps ? steps.values[stepAt(steps, load)] : 0;
      carried += count * load;
      collected += count * (price * load + step);
      magnitude += count * (price * load + Math.abs(step));
    }
    return carried * (1 + error) >= problem.totalRate && collected + error * magnitude >= total;
  };
  let [low, high] = [0, (2 * mostLoad) / classes.reduce((least, { capacity }) => Math.min(least, capacity), Infinity)];
  if (!mayFit(high)) return Infinity;
  for (let middle = high / 2; middle > low && middle < high; middle = (low + high) / 2) {
    if (mayFit(middle)) high = middle;
    else low = middle;
  }
  return low;
}

/** For each capacity, a machine's part of Σ_i weights[i]·(−log P(peak < levels[i])). */
export function costsOf(
  problem: PlacementProblem,
  levels: ArrayLike<number>,
  weights: ArrayLike<number>,
): (capacity: number) => ConvexCost {
  // Capacities that are close often have the same counts, and then share a cost and what it has worked out.
  const known = new Map<string, ConvexCost>();
  return (capacity) => {
    const [counts, merged]: number[][] = [[], []];
    for (let i = 0; i < levels.length; i++) {
      if (weights[i] === 0) continue;
      const count = countBelow(levels[i], capacity);
      if (count === counts.at(-1)) merged[merged.length - 1] += weights[i];
      else {
        counts.push(count);
        merged.push(weights[i]);
      }
    }
    // Each sum may have been rounded up.
    const lowered = merged.map((weight) => weight * (1 - levels.length * Number.EPSILON));
    const key = levels.length === 1 ? counts.join() : String(capacity);
    const cost = known.get(key) ?? new ConvexCost(counts, lowered, mostLoadOf(problem));
    known.set(key, cost);
    return cost;
  };
}

export const widthsOf = (levels: readonly number[]): number[] => levels.map((x, i) => x - (i > 0 ? levels[i - 1] : 0));

function provedBy(
  problem: PlacementProblem,
  cuts: readonly Cut[],
  choice: CutChoice,
  costs: (capacity: number) => ConvexCost,
): number {
  const isChoice = isListOf(choice, (value) => Math.abs(value) < 1e150) && choice[1] >= 0 && choice[0] in cuts;
  if (!isChoice || !(2 in choice)) throw new RangeError("a choice must be a cut, a weight of at least 0 and a slope");
  const value = new Dual(cuts[choice[0]], problem.totalRate, costs).proved(choice[1], choice[2]);
  return value > 0 && value < Infinity ? value : 0;
}

/** A certificate's levels, each with its bound on −log P(peak < level). @throws RangeError if they are malformed. */
export async function exponentsOf(
  problem: PlacementProblem,
  cuts: readonly Cut[],
  { levels, choices }: Levels,
  pause: Pause,
): Promise<number[]> {
  const ascends = isListOf(levels, (level, i) => level > (i > 0 ? levels[i - 1] : 0) && level < 1e100);
  if (!ascends || levels.length > MOST_LEVELS || !Array.isArray(choices) || choices.length !== levels.length) {
    throw new RangeError(`there must be up to ${MOST_LEVELS} levels that ascend from above 0, each with a choice`);
  }
  const exponents: number[] = [];
  for (const [i, level] of levels.entries()) {
    exponents.push(provedBy(problem, cuts, choices[i] as CutChoice, costsOf(problem, [level], [1])));
    await pause();
  }
  return exponents;
}

/** The peak passes every x below a level at least as often as it reaches that level. */
export function poissonBound(
  problem: PlacementProblem,
  cuts: readonly Cut[],
  { levels, coupling }: Levels,
  exponents: readonly number[],
): number {
  const widths = widthsOf(levels);
  let bound = exponents.reduce((sum, exponent, i) => sum - widths[i] * Math.expm1(-exponent), 0);
  if (coupling) {
    const { ceiling, choice } = coupling;
    if (!(typeof ceiling === "number" && ceiling >= 0)) throw new RangeError("the ceiling must be at least 0");
    const { constant, slopes } = chordsOf(widths, exponents, ceiling);
    const cost = provedBy(problem, cuts, choice, costsOf(problem, levels, slopes));
    bound = Math.max(bound, Math.min(ceiling, constant + cost * (1 - 4 * Number.EPSILON)));
  }
  return bound * (1 - VALUE_ERROR);
}

/** The expected peak and a history's mean peak are no lower than the peak of the mean loads. */
export function peakBound(problem: PlacementProblem, cuts: readonly Cut[]): number {
  const error = problem.objective === "deterministic" ? 1e-13 : VALUE_ERROR;
  return cuts.reduce((bound, cut) => Math.max(bound, leastPeak(problem, cut)), 0) * (1 - error);
}

/** What some cuts prove of the objective. @throws RangeError if the levels are malformed. */
export async function boundByCuts(
  problem: PlacementProblem,
  cuts: readonly Cut[],
  levels: Levels,
  pause: Pause,
): Promise<number> {
  const bound = peakBound(problem, cuts);
  if (problem.objective !== "poisson" || bound === Infinity) return bound;
  return Math.max(bound, poissonBound(problem, cuts, levels, await exponentsOf(problem, cuts, levels, pause)));
}
