import { quoted } from "../file-error.js";
import { copyListOf, machinesOfJob } from "./copies.js";
import type { AnyPlanFile, Move } from "./plan-file.js";

/**
 * The first way in which a plan's moves disagree with its assignment, if any. The plan does not hold the assignment
 * that they start from, so only where they end can be checked.
 */
export function movesFault(plan: AnyPlanFile): string | undefined {
  const { moves = [], placed = [], names, machineNames } = plan;
  const destinations = new Map<string, Move["to"][]>();
  for (const { job, to } of [...moves, ...placed]) {
    const earlier = destinations.get(job);
    if (earlier) earlier.push(to);
    else destinations.set(job, [to]);
  }
  const copies = copyListOf(plan);
  for (const [job, name] of names.entries()) {
    const ends = destinations.get(name);
    if (!ends) continue;
    const homes = machinesOfJob(copies, job);
    const reached = ends.map((to) => homes.findIndex((machine) => to === machine || to === machineNames?.[machine]));
    if (ends.length > homes.length || new Set(ends).size < ends.length) return "a job is moved twice";
    if (reached.includes(-1)) return `the job ${quoted(name)} is not where its move ends`;
    destinations.delete(name);
  }
  return destinations.size > 0
    ? `the job ${quoted([...destinations.keys()][0])} is moved, but is not in the plan`
    : undefined;
}
