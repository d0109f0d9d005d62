// The configuration LP with too many configurations to list. Its variables count machines of each filling:
//
//   minimise Σ cost[level]·x   subject to   Σ jobs of class k · x ≥ counts[k],   Σ x = machines,   Σ level·x ≥ volume
//
// A level may exceed the sizes in its filling: the last row makes room for what rounding cut off the jobs.
//
// An odd set of N jobs adds the row Σ ⌊jobs of the set/2⌋ · x ≤ ⌊N/2⌋, which every whole solution keeps.

export interface CoveringProblem {
  /** Whole numbers from 0 up, one for each class. */
  readonly sizes: readonly number[];
  readonly counts: readonly number[];
  readonly machines: number;
  /** The total load to be carried; at least Σ size · count. */
  readonly volume: number;
  /** The most jobs on a machine. */
  readonly slots?: number;
}

/** What one machine holds. */
export interface Filling {
  /** The class of each job. */
  readonly classes: readonly number[];
  /** The machine's load: a whole number, at least the sum of the sizes. */
  readonly level: number;
}

/** The dual of an odd set's row: what a filling pays for each two jobs of these classes. */
export interface PricedSet {
  readonly classes: readonly number[];
  readonly penalty: number;
}

/** The duals of the rows. A filling's reduced cost is cost[level] − slope·level − Σ prices − perMachine + penalties. */
export interface Duals {
  readonly prices: readonly number[];
  readonly slope: number;
  readonly perMachine: number;
  /** One for each odd set that `tighten` has added and kept. */
  readonly oddSets?: readonly PricedSet[];
}

export function reducedCost({ classes, level }: Filling, costs: Float64Array, duals: Duals): number {
  const unpriced = costs[level] - duals.slope * level - duals.perMachine + penaltyOf(classes, duals);
  return classes.reduce((cost, k) => cost - duals.prices[k], unpriced);
}

export function penaltyOf(classes: readonly number[], { oddSets = [] }: Duals): number {
  return oddSets.reduce((sum, set) => (set.penalty > 0 ? sum + set.penalty * pairsIn(set.classes, classes) : sum), 0);
}

/** A filling's entry in the row of an odd set. */
export function pairsIn(set: readonly number[], classes: readonly number[]): number {
  return classes.reduce((jobs, k) => jobs + Number(set.includes(k)), 0) >> 1;
}

/** The right side of that row. */
export function mostPairsIn(set: readonly number[], counts: readonly number[]): number {
  return set.reduce((jobs, k) => jobs + counts[k], 0) >> 1;
}

/** The same for any order of the jobs. */
export function keyOf(classes: readonly number[]): string {
  return classes.toSorted((a, b) => a - b).join();
}

/** The classes that occur and how often: a filling's entries in the rows of the classes. */
export function tally(classes: readonly number[]): { rows: number[]; values: number[] } {
  const entries = new Map<number, number>();
  for (const k of classes) entries.set(k, (entries.get(k) ?? 0) + 1);
  return { rows: [...entries.keys()], values: [...entries.values()] };
}
