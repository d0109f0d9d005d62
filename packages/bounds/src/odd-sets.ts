// Odd sets in a cut. Of a set of N jobs, the machines together hold at most ⌊N/2⌋ disjoint pairs. So a machine may be
// charged a penalty for each pair that it holds, if the cut's total is lowered by ⌊N/2⌋ penalties. Halves of machines
// can hold more pairs when N is odd, which is how the cut gets past the configuration LP.
import { isListOf, type OddSet } from "./certificate.js";
import type { PriceGrid } from "./price-grid.js";

const MOST_SETS = 64;
const MOST_MEMBERS = 64;
/** The most choices of members that are tried for one cut. */
const MOST_CHOICES = 2 ** 21;

/** @throws RangeError unless these are odd sets on the grid, and few enough. */
export function checkOddSets({ sizes }: PriceGrid, sets: readonly OddSet[]): void {
  const isOddSet = (set: OddSet | null | undefined): boolean =>
    !!set &&
    isListOf(
      set.classes,
      (k, i) => Number.isInteger(k) && k > (i === 0 ? -1 : set.classes[i - 1]) && k < sizes.length,
    ) &&
    isListOf([set.penalty], (penalty) => penalty > 1e-100 && penalty < 1e100);
  if (![sets].every(Array.isArray) || sets.length > MOST_SETS || !Array.from(sets).every(isOddSet)) {
    throw new RangeError(
      `a cut may have ${MOST_SETS} odd sets, each with ascending classes and a penalty between 1e-100 and 1e100`,
    );
  }
  if (new Set(sets.flatMap(({ classes }) => classes)).size > MOST_MEMBERS) {
    throw new RangeError(`a cut's odd sets may have ${MOST_MEMBERS} classes in all`);
  }
}

/** The penalties of a machine with `held[s]` jobs of each set s, to an ulp for each set. */
function penaltyOf(sets: readonly OddSet[], held: ArrayLike<number>): number {
  let sum = 0;
  for (let s = 0; s < sets.length; s++) sum += sets[s].penalty * Math.floor(held[s] / 2);
  return sum;
}

/** No plan's machines pay more in all. */
export function mostPenalty({ counts }: PriceGrid, sets: readonly OddSet[]): number {
  const jobs = sets.map(({ classes }) => classes.reduce((sum, k) => sum + counts[k], 0));
  return penaltyOf(sets, jobs) * (1 + (sets.length + 2) * Number.EPSILON);
}

/**
 * Calls `visit` on every choice of jobs of the classes `members` that fits on a machine, with at least what it collects
 * after penalties. False if there are too many, and some were left out.
 */
export function visitChoices(
  { sizes, counts, top, slots }: PriceGrid,
  prices: readonly number[],
  sets: readonly OddSet[],
  members: readonly number[],
  visit: (jobs: number, size: number, collected: number) => void,
): boolean {
  const setsOf = members.map((k) => sets.flatMap(({ classes }, s) => (classes.includes(k) ? s : [])));
  const error = (members.length + sets.length + 4) * Number.EPSILON;
  const held = new Float64Array(sets.length);
  let left = MOST_CHOICES;
  const extend = (first: number, jobs: number, size: number, earned: number): void => {
    visit(jobs, size, earned * (1 + error) - penaltyOf(sets, held) * (1 - error));
    for (let i = first; i < members.length && size + sizes[members[i]] <= top; i++) {
      const k = members[i];
      let taken = 0;
      while (taken < counts[k] && jobs + taken < slots && size + (taken + 1) * sizes[k] <= top && left-- > 0) {
        taken++;
        for (const s of setsOf[i]) held[s]++;
        extend(i + 1, jobs + taken, size + taken * sizes[k], earned + taken * prices[k]);
      }
      for (const s of setsOf[i]) held[s] -= taken;
    }
  };
  extend(0, 0, 0, 0);
  return left >= 0;
}
