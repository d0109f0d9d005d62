// Theorem 13's scheme: round, then search for the least T at which the configuration program has a solution with no
// load above T. Rounding takes the least makespan L ≥ μ to at most (1+2δ)L + δμ, and lifting adds δμ: (1+4δ)L in all.
import { machineLoads } from "@poi/bounds";
import { lptOfSorted } from "@poi/placement";
import { roundedSizes } from "@poi/rounding";
import { IlpScheduling } from "./ilp-scheduling.js";
import type { Workspace } from "./workspace.js";

/** Sums past 2⁵³ grid steps are rounded, which must not rule out a load. */
const JUST_BELOW_ONE = 1 - 1e-13;

/** Finds a plan whose largest load is within 1+ε of the least. `delta` replaces the δ that this needs. */
export async function detScheduling(workspace: Workspace, epsilon: number, delta = epsilon / 5): Promise<void> {
  const { machines } = workspace;
  const rounding = workspace.round(delta);
  const sizes = roundedSizes(rounding);
  const total = rounding.types.reduce((sum, { size, count }) => sum + size * count, 0);

  // A greedy plan gives the search its upper end, and keeps the list of configurations short.
  const greedy = lptOfSorted(sizes, machines, Infinity);
  workspace.accept(rounding, greedy);
  const greedyMakespan = machineLoads(sizes, greedy, machines).reduce((a, b) => Math.max(a, b));
  const least = Math.max(Math.ceil((total / machines) * JUST_BELOW_ONE), sizes[0]);
  if (machines === 1 || greedyMakespan <= least) return;
  const ilp = new IlpScheduling(workspace, rounding, greedyMakespan);
  const loads = new Set(ilp.program.configurations.map(({ load }) => load));
  const guesses = Float64Array.from(loads)
    .filter((load) => load >= least && load < greedyMakespan)
    .sort();

  // Guesses below `low` are ruled out; the accepted plan meets those from `high` on.
  for (let low = 0, high = guesses.length; low < high;) {
    const middle = (low + high) >> 1;
    const most = guesses[middle];
    // The other machines cannot carry more than `most` each.
    const fewest = total * JUST_BELOW_ONE - (machines - 1) * most;
    const schedule = await ilp.solve((load) => (load >= fewest && load <= most ? 0 : Infinity));
    if (schedule) {
      ilp.accept(schedule);
      high = guesses.indexOf(Math.max(...schedule.groups.map(({ configuration }) => configuration.load)));
    } else {
      low = middle + 1;
    }
  }
}
