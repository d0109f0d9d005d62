// The law of the busiest machine's load ÷ capacity.
import { expectedMax, maxCdf, maxQuantile, overflowProbability } from "@poi/prob";
import { expectedPeak, peakOverflowProbability, peakQuantile } from "@poi/prob";

const MOST_BINS = 60;
/** With more bins than this, steps would only look like a ragged curve. */
const MOST_STEPS = 24;
const CURVE_POINTS = 64;
const TAIL = 0.0005;

type Point = [level: number, chance: number];

export interface Peak {
  readonly largestMean: number;
  /** What the heights of `outline` are. */
  readonly outlineLabel: string;
  expected(): number;
  quantile(probability: number): number;
  chanceAbove(level: number): number;
  /** All of the law but its far tails. */
  outline(): Point[];
}

export function peakOf(loads: ArrayLike<number>, capacities?: ArrayLike<number>): Peak {
  return capacities ? new ScaledPeak(loads, capacities) : new WholePeak(loads);
}

/** With no capacities the peak is a whole number. Equal loads are grouped, so idle machines cost nothing. */
class WholePeak implements Peak {
  readonly outlineLabel = "Chance of each value";
  private readonly loads: number[] = [];
  private readonly counts: number[] = [];

  constructor(machineLoads: ArrayLike<number>) {
    for (const load of Float64Array.from(machineLoads).sort()) {
      if (load === this.loads.at(-1)) {
        this.counts[this.counts.length - 1]++;
      } else {
        this.loads.push(load);
        this.counts.push(1);
      }
    }
  }

  get largestMean(): number {
    return this.loads.at(-1) ?? 0;
  }

  expected(): number {
    return expectedMax(this.loads, this.counts);
  }

  quantile(probability: number): number {
    return maxQuantile(probability, this.loads, this.counts);
  }

  chanceAbove(level: number): number {
    return overflowProbability(level, this.loads, this.counts);
  }

  /** A histogram with bins of equal width, from the axis up and back down. Value k spans k ± ½. */
  outline(): Point[] {
    const cdf = (value: number): number => (value < 0 ? 0 : maxCdf(value, this.loads, this.counts));
    const [low, high] = [this.quantile(TAIL), this.quantile(1 - TAIL)];
    const width = Math.ceil((high - low + 1) / MOST_BINS);
    const isStepped = high - low + 1 <= MOST_STEPS * width;
    const corners: Point[] = [];
    for (let first = low, below = cdf(low - 1); first <= high; first += width) {
      const last = first + width - 1;
      const upTo = cdf(last);
      const values = isStepped ? [first - 0.5, last + 0.5] : [(first + last) / 2];
      for (const value of values) corners.push([value, (upTo - below) / width]);
      below = upTo;
    }
    return [[corners[0][0], 0], ...corners, [corners[corners.length - 1][0], 0]];
  }
}

/** Its values lie on a lattice for each capacity. Bins would catch uneven numbers of them, so it is drawn cumulated. */
class ScaledPeak implements Peak {
  readonly outlineLabel = "Chance of passing each level";
  readonly largestMean: number;

  constructor(
    private readonly loads: ArrayLike<number>,
    private readonly capacities: ArrayLike<number>,
  ) {
    this.largestMean = Float64Array.from(loads).reduce((top, load, at) => Math.max(top, load / capacities[at]), 0);
  }

  expected(): number {
    return expectedPeak(this.loads, this.capacities);
  }

  quantile(probability: number): number {
    return peakQuantile(probability, this.loads, this.capacities);
  }

  chanceAbove(level: number): number {
    return peakOverflowProbability(level, this.loads, this.capacities);
  }

  outline(): Point[] {
    const [low, high] = [this.quantile(TAIL), this.quantile(1 - TAIL)];
    const levels = Array.from({ length: CURVE_POINTS }, (_, at) => low + ((high - low) * at) / (CURVE_POINTS - 1));
    return [[low, 1], ...levels.map((level): Point => [level, this.chanceAbove(level)])];
  }
}
