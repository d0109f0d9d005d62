import { quoted } from "../file-error.js";
import type { PlanFile } from "./plan-file.js";

/**
 * The first way in which a plan's moves disagree with its assignment, if any. The plan does not hold the assignment
 * that they start from, so only where they end can be checked.
 */
export function movesFault({ moves = [], placed = [], names, assignment, machineNames }: PlanFile): string | undefined {
  const steps = [...moves, ...placed];
  const destinations = new Map(steps.map(({ job, to }) => [job, to]));
  if (destinations.size < steps.length) return "a job is moved twice";
  for (const [job, name] of names.entries()) {
    const to = destinations.get(name);
    if (to === undefined) continue;
    if (to !== assignment[job] && to !== machineNames?.[assignment[job]])
      return `the job ${quoted(name)} is not where its move ends`;
    destinations.delete(name);
  }
  return destinations.size > 0
    ? `the job ${quoted([...destinations.keys()][0])} is moved, but is not in the plan`
    : undefined;
}
