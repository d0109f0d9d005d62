// The states of the dynamic program: the jobs left of each size, and the loads of the machines filled so far.
import type { JobType } from "@poi/rounding";
import { tooLarge } from "./workspace.js";

/** Together these hold the tables to a few hundred megabytes. */
const MOST_STATES = 500_000;
const MOST_LOADS_IN_A_LAYER = 10_000_000;

export interface Step {
  /** The jobs left: their counts by type, as the digits of one number. */
  readonly left: number;
  readonly previous?: Step;
}

export interface State {
  readonly step: Step;
  /** In grid steps, descending. */
  readonly loads: readonly number[];
}

export function checkStateCount(states: number, storedLoads = 0): void {
  if (states > MOST_STATES) throw tooLarge(`its dynamic program needs more than ${MOST_STATES} states`);
  if (storedLoads > MOST_LOADS_IN_A_LAYER) {
    throw tooLarge(`the states of its dynamic program hold more than ${MOST_LOADS_IN_A_LAYER} machine loads`);
  }
}

/** Numbers the sub-multisets of the rounded jobs. */
export class JobSets {
  readonly all: number;
  private readonly places: number[];

  constructor(readonly types: readonly JobType[]) {
    let sets = 1;
    this.places = types.map(({ count }) => {
      const place = sets;
      sets *= count + 1;
      if (sets > Number.MAX_SAFE_INTEGER) {
        throw tooLarge(`${types.length} rounded job sizes give its dynamic program more than 2^53 sets of jobs`);
      }
      return place;
    });
    this.all = sets - 1;
  }

  counts(set: number): number[] {
    return this.places.map((place, type) => ((set - (set % place)) / place) % (this.types[type].count + 1));
  }

  load(set: number): number {
    return this.counts(set).reduce((sum, count, type) => sum + count * this.types[type].size, 0);
  }

  /**
   * What the next machine may take from `left`: the largest job, since machines are interchangeable, then smaller ones
   * for as long as its load is at most `meanLoad`. Past that, moving its last job to the lightest machine would level
   * the two (Proposition 4).
   */
  fillings(left: number, meanLoad: number): { set: number; load: number }[] {
    const counts = this.counts(left);
    const found: { set: number; load: number }[] = [];
    const add = (type: number, set: number, load: number): void => {
      for (let taken = 0; taken < counts[type] && load <= meanLoad; taken++) {
        set += this.places[type];
        load += this.types[type].size;
        checkStateCount(found.push({ set, load }));
        if (load <= meanLoad) for (let next = type + 1; next < counts.length; next++) add(next, set, load);
      }
    };
    const largest = counts.findIndex((count) => count > 0);
    if (largest >= 0) add(largest, 0, 0);
    return found;
  }
}

/** Whether `a` is at least as level as `b`, which has the same sum: then its maximum is no larger (Proposition 4). */
function dominates(a: readonly number[], b: readonly number[]): boolean {
  let excess = 0;
  for (let j = 0; j < a.length - 1; j++) {
    excess += a[j] - b[j];
    if (excess > 0) return false;
  }
  return true;
}

/** Adds a state to those with the same jobs left, keeping only the undominated. Returns the change in their number. */
export function insertUndominated(rivals: State[], state: State): number {
  if (rivals.some((rival) => dominates(rival.loads, state.loads))) return 0;
  const before = rivals.length;
  let kept = 0;
  for (const rival of rivals) if (!dominates(state.loads, rival.loads)) rivals[kept++] = rival;
  rivals.length = kept;
  return rivals.push(state) - before;
}
