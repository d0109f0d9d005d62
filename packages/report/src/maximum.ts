import { expectedMax, maxCdf, maxQuantile, overflowProbability } from "@poi/prob";

const MOST_BINS = 60;
const TAIL = 0.0005;

/** The mean chance of each whole value from `first` to `last`. */
interface Bin {
  readonly first: number;
  readonly last: number;
  readonly chance: number;
}

/** The law of the busiest machine's load. Equal loads are grouped, so idle machines cost nothing. */
export class Maximum {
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

  chanceAbove(capacity: number): number {
    return overflowProbability(capacity, this.loads, this.counts);
  }

  /** Bins of equal width, which hold all of the law but its far tails. */
  histogram(): Bin[] {
    const cdf = (value: number): number => (value < 0 ? 0 : maxCdf(value, this.loads, this.counts));
    const [low, high] = [this.quantile(TAIL), this.quantile(1 - TAIL)];
    const width = Math.ceil((high - low + 1) / MOST_BINS);
    const bins: Bin[] = [];
    for (let first = low, below = cdf(low - 1); first <= high; first += width) {
      const last = first + width - 1;
      const upTo = cdf(last);
      bins.push({ first, last, chance: (upTo - below) / width });
      below = upTo;
    }
    return bins;
  }
}
