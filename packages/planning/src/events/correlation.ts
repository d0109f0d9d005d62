// Keys that move together give their correlation matrix a large leading eigenvalue. Shuffling each key's windows
// shows how large it gets by chance, whatever the law of each key's own counts.
import { Random } from "@poi/placement";
import type { EventCounts } from "./counts.js";

const MOST_KEYS = 12;
const MOST_WINDOWS = 2000;
const SHUFFLES = 99;

/** The eigenvalue of two keys with a correlation of 0.2. Less would not change a plan. */
const LEAST_EIGENVALUE = 1.2;

export interface Correlation {
  /** The busiest keys, which are the ones tested. */
  readonly jobs: readonly string[];
  /** Whether `sharedVariance` is beyond chance, at the 1% level, and large enough to matter. */
  readonly moveTogether: boolean;
  /** The share of their variation that one common pattern explains. */
  readonly sharedVariance: number;
  /** The most that any of 99 shuffles of the log gave. */
  readonly byChance: number;
  readonly strongestPair: { readonly jobs: readonly [string, string]; readonly correlation: number };
}

/** All windows but the two ends, or one at random from each of `MOST_WINDOWS` equal stretches. */
function sampleWindows(counts: EventCounts, random: Random): number[] {
  const inner = counts.windows - 2;
  const length = Math.min(inner, MOST_WINDOWS);
  const edge = (stretch: number): number => 1 + Math.floor((stretch * inner) / length);
  return Array.from({ length }, (_, stretch) => edge(stretch) + random.below(edge(stretch + 1) - edge(stretch)));
}

/** Centred and of length 1, so that dot products are correlations. Undefined for a series that never varies. */
function standardise(series: number[]): number[] | undefined {
  const mean = series.reduce((sum, count) => sum + count, 0) / series.length;
  const length = Math.hypot(...series.map((count) => count - mean));
  return length === 0 ? undefined : series.map((count) => (count - mean) / length);
}

function shuffle(series: number[], random: Random): void {
  for (let i = series.length - 1; i > 0; i--) {
    const j = random.below(i + 1);
    [series[i], series[j]] = [series[j], series[i]];
  }
}

/** Undefined unless two of the busiest keys vary. `busiestFirst` holds indices into `counts.keys`. */
export async function testCorrelation(counts: EventCounts, busiestFirst: number[]): Promise<Correlation | undefined> {
  const random = new Random();
  const windows = sampleWindows(counts, random);
  const jobs: string[] = [];
  const rows: number[][] = [];
  for (const key of busiestFirst.slice(0, MOST_KEYS)) {
    const row = standardise(windows.map((window) => counts.count(key, window)));
    if (!row) continue;
    jobs.push(counts.keys[key]);
    rows.push(row);
  }
  if (rows.length < 2) return undefined;

  const { Matrix, EigenvalueDecomposition } = await import("ml-matrix");
  type Square = InstanceType<typeof Matrix>;
  const correlate = (): Square => {
    const series = new Matrix(rows);
    return series.mmul(series.transpose());
  };
  const leading = (matrix: Square): number =>
    Math.max(...new EigenvalueDecomposition(matrix, { assumeSymmetric: true }).realEigenvalues);

  const correlations = correlate();
  const observed = leading(correlations);
  let byChance = 0;
  for (let trial = 0; trial < SHUFFLES; trial++) {
    for (const row of rows) shuffle(row, random);
    byChance = Math.max(byChance, leading(correlate()));
  }

  let [first, second] = [0, 1];
  for (let a = 0; a < jobs.length; a++) {
    for (let b = a + 1; b < jobs.length; b++) {
      if (Math.abs(correlations.get(a, b)) > Math.abs(correlations.get(first, second))) [first, second] = [a, b];
    }
  }
  return {
    jobs,
    // The margin keeps a tie with a shuffle from counting through rounding.
    moveTogether: observed >= LEAST_EIGENVALUE && observed > byChance + 1e-9,
    sharedVariance: observed / jobs.length,
    byChance: byChance / jobs.length,
    strongestPair: { jobs: [jobs[first], jobs[second]], correlation: correlations.get(first, second) },
  };
}
