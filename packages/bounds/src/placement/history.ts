import { visitCopies } from "./constraint.js";
import { SpecError, type History, type Placement } from "./spec.js";
import type { Units } from "./units.js";

/** Each job's mean load. @throws SpecError on a load that is negative or not a number. */
export function meansOf({ windows, loads }: History): Float64Array {
  if (!(Number.isInteger(windows) && windows >= 1 && loads.length % windows === 0)) {
    throw new SpecError(`a history of ${loads.length} loads cannot have ${windows} windows`);
  }
  return new Float64Array(loads.length / windows).map((_, job) => {
    let sum = 0;
    for (let window = 0; window < windows; window++) {
      const load = loads[job * windows + window];
      if (!(load >= 0 && load < Infinity)) throw new SpecError(`job ${job + 1} has the load ${load}`, { job });
      sum += load;
    }
    return sum / windows;
  });
}

/** The history with a row for each unit. */
export function mergedHistory(history: History, { count, unitOf }: Units): History {
  if (count === unitOf.length) return history;
  return { windows: history.windows, loads: addRows(history, { assignment: unitOf }, count) };
}

/** How many copies each job has. */
export function copyCounts({ assignment, extraCopies = [] }: Placement): Int32Array {
  const counts = new Int32Array(assignment.length).fill(1);
  for (const { job } of extraCopies) counts[job]++;
  return counts;
}

/** Each machine's load ÷ capacity in each window, laid out as a history is, and the largest of each window. */
export function machineHistory(
  history: History,
  placement: Placement,
  capacities: Float64Array,
): { loads: Float64Array; peaks: Float64Array } {
  const { windows } = history;
  const loads = addRows(history, placement, capacities.length);
  const peaks = new Float64Array(windows);
  capacities.forEach((capacity, machine) => {
    for (let window = 0; window < windows; window++) {
      peaks[window] = Math.max(peaks[window], (loads[machine * windows + window] /= capacity));
    }
  });
  return { loads, peaks };
}

/** The history of each machine, laid out as that of the jobs. */
function addRows({ windows, loads }: History, placement: Placement, machines: number): Float64Array {
  const sums = new Float64Array(machines * windows);
  const counts = copyCounts(placement);
  visitCopies(placement, (job, machine) => {
    const [from, to, copies] = [job * windows, machine * windows, counts[job]];
    for (let window = 0; window < windows; window++) sums[to + window] += loads[from + window] / copies;
  });
  return sums;
}
