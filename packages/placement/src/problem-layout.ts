// Between a problem's placements, which speak of jobs, and layouts, which speak of items.
import type { Copy, Placement, PlacementProblem } from "@poi/bounds";
import { NOWHERE, type Guard } from "./guards/guard.js";
import { guardsOf } from "./guards/guards-of.js";
import { Layout } from "./layout.js";

/** An empty layout with the problem's rules, any further guards, and room for its copies. */
export function layoutOf(problem: PlacementProblem, ...guards: Guard[]): Layout {
  return new Layout({
    rates: problem.rates,
    machines: problem.machines,
    slots: Float64Array.from(problem.cluster, ({ slots = Infinity }) => slots),
    guards: [...guardsOf(problem), ...guards],
    extraCopies: Math.max(0, problem.mostCopies),
  });
}

/** Makes the layout show the placement. Jobs that are kept together follow the last of them. */
export function adopt(layout: Layout, problem: PlacementProblem, { assignment, extraCopies = [] }: Placement): void {
  const { units, rates } = problem;
  const machineOf = new Int32Array(layout.rates.length).fill(NOWHERE);
  assignment.forEach((machine, job) => (machineOf[units.unitOf[job]] = machine));
  if (machineOf.length > units.count) {
    const counts = new Int32Array(units.count).fill(1);
    for (const { job } of extraCopies) counts[job]++;
    rates.forEach((rate, job) => layout.recast(job, NOWHERE, job, rate / counts[job]));
    extraCopies.forEach(({ job, machine }, copy) => {
      layout.recast(units.count + copy, NOWHERE, job, rates[job] / counts[job]);
      machineOf[units.count + copy] = machine;
    });
  }
  layout.arrange(machineOf);
}

/** A unit with no item on a machine is `NOWHERE`. */
export function placementOf({ machineOf, unitOf }: Layout, { units }: PlacementProblem): Placement {
  if (machineOf.length === units.count) return { assignment: units.ofJobs(machineOf) };
  const assignment = new Int32Array(units.count).fill(NOWHERE);
  const extraCopies: Copy[] = [];
  machineOf.forEach((machine, item) => {
    if (machine === NOWHERE) return;
    if (assignment[unitOf[item]] === NOWHERE) assignment[unitOf[item]] = machine;
    else extraCopies.push({ job: unitOf[item], machine });
  });
  return { assignment, extraCopies };
}
