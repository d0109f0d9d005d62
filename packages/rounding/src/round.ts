// Algorithm 2. With μ the mean load, a job of at least δμ is rounded up to δμ(1+δ)^k and then to a multiple of δ²μ.
// Smaller jobs are pooled, and the pool is cut into blocks of δμ. O(n) time; O((1/δ) log(1/δ)) distinct sizes.

/** Keeps 1/δ² finite. */
const LEAST_DELTA = 1e-100;
/** Logarithms and powers err by a few ulps, which must not push an exact power or multiple up a level. */
const JUST_BELOW_ONE = 1 - 8 * Number.EPSILON;

export interface JobType {
  /** A whole number of grid steps, from 1/δ to 2/δ². Sums of sizes are exact below 2⁵³. */
  readonly size: number;
  readonly count: number;
}

/**
 * The rounded jobs, numbered in the order of `types`. Rounded job i < `large` stands for job i, and the `blocks`
 * after them for the pool. So there are never more rounded jobs than jobs.
 */
export interface Rounding {
  /** The δ in use: 1/⌈1/δ⌉, so that δμ lies on the grid. */
  readonly delta: number;
  /** The grid step δ²μ, in the units of the jobs. */
  readonly step: number;
  /** Distinct sizes, descending. */
  readonly types: readonly JobType[];
  /** How many of the leading jobs are at least δμ. */
  readonly large: number;
  readonly blocks: number;
  /** Each small job's size in blocks, below 1. `pooled[i]` is job `large + i`. */
  readonly pooled: Float64Array;
}

function checkJobs(sizes: ArrayLike<number>, meanLoad: number): void {
  if (!(meanLoad > 0 && meanLoad < Infinity)) throw new RangeError(`meanLoad must be positive, got ${meanLoad}`);
  // A computed mean may lie a few ulps under a job that equals it.
  let previous = meanLoad * (1 + 1e-12);
  for (let job = 0; job < sizes.length; job++) {
    if (!(sizes[job] >= 0 && sizes[job] <= previous)) {
      throw new RangeError(`sizes must descend from at most meanLoad to at least 0; sizes[${job}] is ${sizes[job]}`);
    }
    previous = sizes[job];
  }
}

/** Lines 5 and 6, for a job of `blocks` ≥ 1 times δμ. */
function roundUp(blocks: number, inverseDelta: number): number {
  const logRatio = Math.log1p(1 / inverseDelta);
  const power = Math.ceil((Math.log(blocks) / logRatio) * JUST_BELOW_ONE);
  return Math.ceil(Math.max(Math.exp(power * logRatio) * JUST_BELOW_ONE, blocks) * inverseDelta);
}

/**
 * Rounds jobs, given in descending order and none above `meanLoad`, as `peel` leaves them.
 *
 * @throws RangeError if they are not so, or unless 1e-100 ≤ delta < 1.
 */
export function roundJobs(sizes: ArrayLike<number>, meanLoad: number, delta: number): Rounding {
  if (!(delta >= LEAST_DELTA && delta < 1)) throw new RangeError(`delta must be in [1e-100, 1), got ${delta}`);
  checkJobs(sizes, meanLoad);
  const inverseDelta = Math.max(2, Math.ceil(JUST_BELOW_ONE / delta));
  const inBlocks = (job: number): number => (sizes[job] / meanLoad) * inverseDelta;
  const types: { size: number; count: number }[] = [];
  const append = (size: number, count: number): void => {
    const last = types.at(-1);
    if (last && last.size <= size) last.count += count;
    else types.push({ size, count });
  };

  let large = 0;
  for (; large < sizes.length && inBlocks(large) >= 1; large++) append(roundUp(inBlocks(large), inverseDelta), 1);
  const pooled = new Float64Array(sizes.length - large).map((_, i) => inBlocks(large + i));
  const blocks = Math.ceil(pooled.reduce((sum, size) => sum + size, 0));
  if (blocks > 0) append(inverseDelta, blocks);
  return { delta: 1 / inverseDelta, step: meanLoad / inverseDelta ** 2, types, large, blocks, pooled };
}

/** The size of each rounded job, in grid steps. */
export function roundedSizes({ types, large, blocks }: Rounding): Float64Array {
  const sizes = new Float64Array(large + blocks);
  let next = 0;
  for (const { size, count } of types) sizes.fill(size, next, (next += count));
  return sizes;
}
