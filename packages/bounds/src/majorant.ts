// Bounds 1 and 2: loads that some best plan majorises, so that by levelling (Proposition 4) no plan does better.
import { fillPrefixSums, profileOf, type Profile } from "./loads.js";
import type { Problem } from "./problem.js";

/** Bound 1: the peeled jobs alone, and equal loads elsewhere. */
export function waterFillingProfile(problem: Problem): Profile {
  const { machines, meanLoad } = problem.peeling;
  const profile = peeledProfile(problem);
  profile.loads.push(meanLoad);
  profile.counts.push(machines);
  return profile;
}

export function peeledProfile(problem: Problem): Profile {
  const { big } = problem.peeling;
  return profileOf(big > 0 ? problem.descending.subarray(0, big) : []);
}

/** Bound 2, in O(n + m). */
export function pigeonholeProfile(problem: Problem): Profile {
  const { big, machines } = problem.peeling;
  const rest = problem.descending.subarray(big);
  const sums = new Float64Array(rest.length + 1);
  fillPrefixSums(rest, rest.length, sums);
  const profile = peeledProfile(problem);
  appendPigeonhole(sums, rest.length, machines, problem.slots, profile);
  return profile;
}

/**
 * Appends the steps of the least concave majorant of L, where the k heaviest machines carry at least L(k).
 * `sums` are the prefix sums of the jobs in descending order.
 */
export function appendPigeonhole(sums: Float64Array, jobs: number, machines: number, slots: number, to: Profile): void {
  const { loads, counts } = to;
  const first = loads.length;
  const heights = [0];
  for (let k = 1; k <= Math.min(machines, jobs); k++) {
    const carried = leastCarried(sums, jobs, machines, slots, k);
    let count = 1;
    let load = carried - heights[heights.length - 1];
    while (loads.length > first && loads[loads.length - 1] <= load) {
      loads.pop();
      heights.pop();
      count += counts.pop() ?? 0;
      load = (carried - heights[heights.length - 1]) / count;
    }
    loads.push(load);
    counts.push(count);
    heights.push(carried);
  }
  // Rounding can leave a last step just below zero; the steps before it bound the plan without it.
  for (let step = first; step < loads.length; step++) loads[step] = Math.max(0, loads[step]);
}

/** L(k), for k up to the number of jobs. It holds for every plan, peeled or not. */
export function leastCarried(sums: Float64Array, jobs: number, machines: number, slots: number, k: number): number {
  const others = machines - k;
  if (others === 0) return sums[jobs];
  let best = sums[k];
  // Of the a·m + k largest jobs, some k machines hold (a + 1)·k, so they carry all but the a·(m − k) largest.
  for (let start = others, end = machines + k; end - k < jobs; start += others, end += machines) {
    const upTo = sums[Math.min(end, jobs)];
    best = Math.max(best, upTo * (1 - 4 * Number.EPSILON) - sums[start]);
  }
  // The machines of the k largest jobs must also take the jobs for which the others have no slots.
  const forced = jobs - slots * others - k;
  if (forced > 0) best = Math.max(best, sums[k] + (sums[jobs] * (1 - 4 * Number.EPSILON) - sums[jobs - forced]));
  return best;
}
