// Chooses the levels, and a cut with its multipliers for each. The bound is computed from them as `verify` computes it.
import { chordsOf } from "../../coupling.js";
import type { Pause } from "../../price-grid.js";
import type { CutChoice, Levels } from "../certificate.js";
import type { PlacementProblem } from "../problem.js";
import { countBelow, type MachineCost } from "./convex-cost.js";
import { costsOf, exponentsOf, peakBound, poissonBound, widthsOf } from "./cut-bound.js";
import type { Cut } from "./cut.js";
import { Dual } from "./dual.js";
import { maximise, type Multipliers, type Precision } from "./maximise.js";

/** Where −log P(peak < level) is above this, the peak surely reaches the level. */
const SURE = 30;
const MOST_LEVELS = 4000;
/** Relative to a level. A vast machine's values lie closer than doubles do, and levels must stay apart. */
const LEAST_STEP = 1e-12;
/** With more classes the multipliers change smoothly with the level, and choosing them is slow. */
const MANY_CLASSES = 16;
/** So many levels with guessed multipliers take about as long as one with chosen ones. */
const GUESSES_FOR_A_CHOICE = 12;
/** A guess stands unless its bound is this much below what the neighbours suggest. */
const GUESS_LOSS = 0.05;

export interface CutGoal {
  /** The share of the bound that may be lost between levels. */
  readonly tolerance: number;
  /** Values at which to couple the levels, in turn until one is reached: that of the best plan, or the bound needed. */
  readonly ceilings?: readonly number[];
  /** Limits the levels × the classes of machine. */
  readonly work?: number;
}

export interface Fitted {
  readonly bound: number;
  readonly levels: Levels;
  readonly costOf?: (capacity: number) => MachineCost;
}

/** A level, with the multipliers of each cut and the best of them. */
interface Fit {
  readonly level: number;
  readonly each: readonly Multipliers[];
  readonly cut: number;
  readonly chance: number;
}

const short = (value: number): number => Number(value.toPrecision(10));
const choiceOf = (cut: number, { weight, slope }: Multipliers): CutChoice => [cut, short(weight), short(slope)];
const bestOf = (each: readonly Multipliers[]): number =>
  each.reduce((best, { value }, cut) => (value > each[best].value * (1 + 1e-9) ? cut : best), 0);

export async function fitLevels(
  problem: PlacementProblem,
  cuts: readonly Cut[],
  goal: CutGoal,
  pause: Pause,
): Promise<Fitted> {
  const bound = peakBound(problem, cuts);
  const hasNoise = problem.objective === "poisson" && bound > 1e-200 && bound < Infinity;
  if (!hasNoise) return { bound, levels: { levels: [], choices: [] } };
  const fitted = await new LevelFitter(problem, cuts, bound, goal, pause).prove();
  return { ...fitted, bound: Math.max(bound, fitted.bound) };
}

class LevelFitter {
  private readonly capacities: readonly number[];
  private readonly classes: number;
  private readonly precision: Precision;

  constructor(
    private readonly problem: PlacementProblem,
    private readonly cuts: readonly Cut[],
    private readonly peak: number,
    private readonly goal: CutGoal,
    private readonly pause: Pause,
  ) {
    this.capacities = [...new Set(problem.capacities)];
    this.classes = cuts.reduce((sum, cut) => sum + cut.classes.length, 0);
    // The value changes with G by about the peak's deviation, which is small beside a large mean.
    const sensitivity = Math.min(1, this.deviationAt(peak) / peak);
    const relative = Math.min(1e-3, goal.tolerance / sensitivity / 4);
    this.precision = { enough: SURE, relative, absolute: 1e-3 * relative * Math.min(1, problem.totalRate) };
  }

  async prove(): Promise<Fitted> {
    const { problem, cuts, goal } = this;
    const fits = await this.refine(this.span());
    const levels = fits.map(({ level }) => level);
    let certificate: Levels = { levels, choices: fits.map(({ cut, each }) => choiceOf(cut, each[cut])) };
    const exponents = await exponentsOf(problem, cuts, certificate, this.pause);
    let bound = poissonBound(problem, cuts, certificate, exponents);
    const widths = widthsOf(levels);
    let { slopes } = chordsOf(widths, exponents, bound);
    for (const ceiling of goal.ceilings ?? []) {
      if (bound >= ceiling * (1 - 1e-9)) break;
      await this.pause();
      const chords = chordsOf(widths, exponents, ceiling);
      if (chords.slopes.every((slope) => slope === 0)) continue;
      ({ slopes } = chords);
      const coupled = { ...certificate, coupling: { ceiling, choice: this.couple(fits, slopes) } };
      const raised = poissonBound(problem, cuts, coupled, exponents);
      if (raised > bound) [bound, certificate] = [raised, coupled];
    }
    return { bound, levels: certificate, costOf: costsOf(problem, levels, slopes) };
  }

  private couple(fits: readonly Fit[], slopes: Float64Array): CutChoice {
    const { problem } = this;
    const costs = costsOf(
      problem,
      fits.map(({ level }) => level),
      slopes,
    );
    const sumOf = (cut: number, key: "weight" | "slope"): number =>
      fits.reduce((sum, { each }, i) => sum + slopes[i] * each[cut][key], 0);
    const precision = { enough: Infinity, relative: 0, absolute: (this.goal.tolerance * this.peak) / 16 };
    const each = this.cuts.map((cut, index) => {
      const guess = { weight: sumOf(index, "weight"), slope: sumOf(index, "slope") };
      return maximise(new Dual(cut, problem.totalRate, costs), guess, this.peak / problem.totalRate, precision);
    });
    return choiceOf(bestOf(each), each[bestOf(each)]);
  }

  /** Levels from the least peak of the means up, ever further apart, until the rest of the tail is negligible. */
  private span(): Fit[] {
    const fits = [this.fit(this.peak, [])];
    let sum = fits[0].level * fits[0].chance;
    const largest = this.capacities.reduce((a, b) => Math.max(a, b));
    const first = Math.max(Math.sqrt(this.peak * largest + 1) / largest / 2, LEAST_STEP * this.peak);
    for (let step = first; ; step *= 1.5) {
      const last = fits[fits.length - 1];
      if (last.chance * this.deviationAt(last.level) <= (this.goal.tolerance * sum) / 16) return fits;
      const next = this.fit(last.level + step, [last]);
      sum += (next.level - last.level) * next.chance;
      fits.push(next);
    }
  }

  /** Halves the intervals that lose most, until they lose no more than the tolerance together. */
  private async refine(first: Fit[]): Promise<Fit[]> {
    const { tolerance, work = Infinity } = this.goal;
    const chosen = Math.max(32, work / this.classes);
    const most = Math.min(MOST_LEVELS, this.classes > MANY_CLASSES ? chosen * GUESSES_FOR_A_CHOICE : chosen);
    for (let fits = first; ;) {
      const losses = fits.map(({ level, chance }, i) => {
        const [from, before] = i > 0 ? [fits[i - 1].level, fits[i - 1].chance] : [0, 1];
        // With no value of the peak strictly between two levels, nothing is lost.
        const isExact = this.capacities.every((capacity) => countBelow(level, capacity) / capacity <= from);
        return isExact || level - from < LEAST_STEP * level ? 0 : ((level - from) * Math.max(0, before - chance)) / 2;
      });
      const lost = losses.reduce((a, b) => a + b);
      const value = fits.reduce(
        (sum, { level, chance }, i) => sum + (level - (i > 0 ? fits[i - 1].level : 0)) * chance,
        0,
      );
      if (lost <= tolerance * value || fits.length >= most) return fits;
      const least = lost / losses.filter((loss) => loss > 0).length / 2;
      const finer: Fit[] = [];
      for (const [i, fit] of fits.entries()) {
        if (losses[i] >= least && finer.length - i + fits.length < most) {
          const from = i > 0 ? fits[i - 1].level : 0;
          const inner = Math.max(...this.capacities.map((capacity) => countBelow(fit.level, capacity) / capacity));
          const middle = Math.max((from + fit.level) / 2, fit.level - 4 * this.deviationAt(fit.level));
          finer.push(this.fit(Math.min(middle, inner), fits.slice(Math.max(0, i - 1), i + 1)));
          await this.pause();
        }
        finer.push(fit);
      }
      fits = finer;
    }
  }

  /** At the first value of the peak from `from` on, starting from the multipliers of the neighbours. */
  private fit(from: number, neighbours: readonly Fit[]): Fit {
    const { problem } = this;
    const level = Math.min(...this.capacities.map((capacity) => (countBelow(from, capacity) + 1) / capacity));
    const costs = costsOf(problem, [level], [1]);
    const unit = 1 / Math.sqrt(1 + problem.totalRate / problem.machines);
    const each = this.cuts.map((cut, index) => {
      const near = neighbours.map((neighbour) => neighbour.each[index]);
      const guess = { weight: meanOf(near.map(({ weight }) => weight)), slope: meanOf(near.map(({ slope }) => slope)) };
      const dual = new Dual(cut, problem.totalRate, costs);
      const [before, after] = [near.at(0)?.value ?? 0, near.at(1)?.value ?? 0];
      if (this.classes > MANY_CLASSES && after > 0 && before < 3 * after) {
        const { value } = dual.estimate(guess.weight, guess.slope);
        if (value >= meanOf([before, after]) * (1 - GUESS_LOSS)) return { ...guess, value };
      }
      return maximise(dual, guess, unit, this.precision);
    });
    const cut = bestOf(each);
    return { level, each, cut, chance: -Math.expm1(-each[cut].value) };
  }

  /** That of the noisiest machine, with its mean at the level. */
  private deviationAt(level: number): number {
    const least = this.capacities.reduce((a, b) => Math.min(a, b));
    return Math.sqrt(level * least + 1) / least;
  }
}

/** Multipliers fall about exponentially with the level, so the geometric mean is the better guess where there is one. */
function meanOf([a = 0, b = a]: readonly number[]): number {
  return a > 0 && b > 0 ? Math.sqrt(a) * Math.sqrt(b) : (a + b) / 2;
}
