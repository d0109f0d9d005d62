// Chooses the thresholds of a price certificate, and α and β at each. Any choice is sound; these make it tight.
import type { CoupledCost, Coupling, CutSet, Multipliers, ThresholdBound } from "@poi/bounds";
import { poissonLogCdf } from "@poi/prob";
import type { Run } from "../run.js";
import { cheapestMixture } from "./mixture.js";

const MOST_THRESHOLDS = 1200;
const MOST_CUTTING_PLANES = 60;
/** P(max > t) is 1 in doubles beyond this G_t. */
const CERTAIN = 37;

export interface Cuts {
  readonly cuts: CutSet;
  /** The threshold that each cut was made for, if it was made for one. */
  readonly homes: readonly (number | undefined)[];
}

export interface Fit {
  readonly multipliers: Multipliers;
  /** The bounds on G_t and on P(max > t). */
  readonly exponent: number;
  readonly above: number;
  /** The loads of the cheapest mixture, from which a neighbouring threshold starts. */
  readonly support: readonly number[];
}

type Choice = Omit<Multipliers, "threshold">;

/** A convex cost of a machine's load, whose sum over the unpeeled machines is to be bounded. */
interface Aim {
  costAt(load: number): number;
  boundBy(choice: Choice): ThresholdBound;
  /** Whether this bound will do, when none can pass `most`. */
  isEnough(bound: number, most: number): boolean;
}

/** Kelley's cutting planes: the mixture's duals are α and β, and the load at which they do worst joins the mixture. */
function fitAim(
  run: Run,
  cuts: CutSet,
  offered: readonly number[],
  aim: Aim,
  start: readonly number[],
): { choice: Choice; bound: number; support: number[] } {
  const { machines, meanLoad } = run.problem.peeling;
  const { totals } = cuts;
  const useful = offered.filter((c) => totals[c] > 0);
  const pick = (values: readonly number[]): number[] => useful.map((c) => values[c]);
  const shares = pick(totals).map((total) => total / machines);
  const pointAt = (load: number): { load: number; cost: number; surpluses: number[] } => ({
    load,
    cost: aim.costAt(load),
    surpluses: [load / meanLoad - 1, ...pick(cuts.collectedAt(load)).map((collected, c) => collected / shares[c] - 1)],
  });
  const points = [...new Set([run.problem.loadRange.high, meanLoad, ...start])].map(pointAt);

  let best = { bound: 0, choice: { weights: totals.map(() => 0), slope: 0 } };
  let support: number[] = [];
  for (let planes = 0; planes < MOST_CUTTING_PLANES; planes++) {
    const mixture = cheapestMixture(points);
    support = mixture.support.map((index) => points[index].load);
    const [slope, ...picked] = mixture.duals.map((dual, row) => short(dual / (row === 0 ? meanLoad : shares[row - 1])));
    const choice = { weights: totals.map((_, c) => picked[useful.indexOf(c)] ?? 0), slope };
    const { exponent: bound, load } = aim.boundBy(choice);
    if (bound > best.bound) best = { bound, choice };
    if (aim.isEnough(best.bound, machines * mixture.cost) || points.some((point) => point.load === load)) break;
    points.push(pointAt(load));
  }
  return { ...best, support };
}

/** `tolerance` is a loss in P(max > threshold). */
export function fitThreshold(
  run: Run,
  { cuts, homes }: Cuts,
  threshold: number,
  start: readonly number[],
  tolerance: number,
): Fit {
  const aim: Aim = {
    costAt: (load) => -poissonLogCdf(threshold, load),
    boundBy: (choice) => cuts.boundAt({ threshold, ...choice }),
    isEnough: (bound, most) => bound >= CERTAIN || Math.exp(-bound) - Math.exp(-most) <= tolerance,
  };
  const { choice, bound, support } = fitAim(run, cuts, usefulCuts(homes, threshold), aim, start);
  const exponent = cuts.wholeExponent(threshold, bound);
  return { multipliers: { threshold, ...choice }, exponent, above: -Math.expm1(-exponent), support };
}

/** Multipliers for the last cut, which was made for this cost, and the bound on the expected maximum that they give. */
export function fitCoupling(
  run: Run,
  { cuts, homes }: Cuts,
  cost: CoupledCost,
  tolerance: number,
): { coupling: Coupling; promised: number } {
  const aim: Aim = {
    costAt: (load) => cost.tangentAt(load).height,
    boundBy: (choice) => cuts.boundOn(cost, choice),
    isEnough: (bound, most) => cost.boundFrom(most) - cost.boundFrom(bound) <= tolerance,
  };
  const { choice, bound } = fitAim(run, cuts, [homes.length - 1], aim, []);
  return { coupling: { ceiling: cost.ceiling, ...choice }, promised: cost.boundFrom(bound) };
}

/** The cuts made for the whole cost, and the nearest on each side of those made for a threshold. */
function usefulCuts(homes: Cuts["homes"], threshold: number): number[] {
  const all = homes.map((home, c) => ({ c, offset: home === undefined ? NaN : home - threshold }));
  const below = all.filter(({ offset }) => offset <= 0).sort((a, b) => b.offset - a.offset);
  const above = all.filter(({ offset }) => offset > 0).sort((a, b) => a.offset - b.offset);
  return [...all.filter(({ offset }) => Number.isNaN(offset)), ...below.slice(0, 1), ...above.slice(0, 1)].map(
    ({ c }) => c,
  );
}

/** Twelve digits lose nothing that matters, and keep the certificate short. */
function short(value: number): number {
  return value < 1e99 ? Number(value.toPrecision(12)) : 0;
}

/**
 * Thresholds over the range of the maximum, added where the staircase of P(max > t) loses most, until it reaches
 * `needed` or cannot come within `tolerance` of more.
 */
export async function fitStaircase(
  run: Run,
  cuts: Cuts,
  needed: number,
  tolerance: number,
  hopelessLoss: number,
): Promise<Fit[]> {
  const deviation = Math.ceil(Math.sqrt(run.value));
  // A fit may stand for every threshold below it, so its error in chance is multiplied by up to the whole value.
  const fit = (threshold: number, ...neighbours: Fit[]): Fit =>
    fitThreshold(
      run,
      cuts,
      threshold,
      neighbours.flatMap(({ support }) => support),
      tolerance / (8 * Math.max(1, needed)),
    );

  const fits = [fit(Math.floor(needed))];
  for (let reach = deviation; ; reach *= 2) {
    const [first, last] = [fits[0], fits[fits.length - 1]];
    const [low, high] = [first.multipliers.threshold, last.multipliers.threshold];
    const goesLower = low * (1 - first.above) > tolerance / 8;
    // Only in its tail does the chance fade within a deviation.
    const goesHigher = last.above > 0.5 || last.above * deviation > tolerance / 8;
    if (goesLower) fits.unshift(fit(Math.max(0, low - reach), first));
    if (goesHigher) fits.push(fit(high + reach, last));
    if (!goesLower && !goesHigher) break;
    await run.pause();
  }

  while (fits.length < MOST_THRESHOLDS) {
    const sum = staircaseOf(fits);
    const losses = stepLosses(fits);
    const loss = losses.reduce((total, each) => total + each);
    const worst = losses.indexOf(Math.max(...losses));
    // More thresholds win back about half of the loss.
    const isHopeless = sum + 0.6 * loss < needed && loss < hopelessLoss;
    if (sum > needed + tolerance / 100 || isHopeless || loss < tolerance / 4 || worst === 0) break;
    const [left, right] = [fits[worst - 1], fits[worst]];
    fits.splice(worst, 0, fit(Math.floor((left.multipliers.threshold + right.multipliers.threshold) / 2), left, right));
    await run.pause();
  }
  return fits;
}

/** The bound on the expected maximum: a skipped threshold takes the chance at the next larger one. */
export function staircaseOf(fits: readonly Fit[]): number {
  const thresholdAt = (i: number): number => (i < 0 ? -1 : fits[i].multipliers.threshold);
  return fits.reduce((sum, { above }, i) => sum + (thresholdAt(i) - thresholdAt(i - 1)) * above, 0);
}

/** For each fit, the most that is lost on the thresholds skipped just below it. */
export function stepLosses(fits: readonly Fit[]): number[] {
  return fits.map(({ multipliers, above }, i) => {
    if (i === 0) return 0;
    return (multipliers.threshold - fits[i - 1].multipliers.threshold - 1) * Math.abs(fits[i - 1].above - above);
  });
}
