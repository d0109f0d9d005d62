// Conflicts that counting finds, in about linear time.
import { Ceiling, GroupCap, placementBound, type MachinePrices, type Penalty } from "@poi/bounds";
import type { PlacementCertificate, PlacementProblem } from "@poi/bounds";

/** The rules are proved to conflict. */
export interface Conflict {
  /** None where a single job fits nowhere, or a machine cannot be filled. */
  readonly certificate?: PlacementCertificate;
  /** Jobs that conflict by themselves, if the proof shows some. */
  readonly jobs?: readonly number[];
}

export async function conflictBy(problem: PlacementProblem, prices: MachinePrices): Promise<Conflict | undefined> {
  const certificate = { kind: "cuts", cuts: [prices], levels: [], choices: [] } as const;
  return (await placementBound(problem, certificate)) === Infinity ? { certificate } : undefined;
}

export async function countedConflict(problem: PlacementProblem): Promise<Conflict | undefined> {
  const { starts, items } = problem.machinesByKind;
  const firsts = Array.from(starts.subarray(0, -1), (start) => items[start]);
  const homeless = homelessUnit(problem, firsts);
  if (homeless >= 0) {
    const { jobs } = problem.units;
    return { jobs: [...jobs.items.subarray(jobs.starts[homeless], jobs.starts[homeless + 1])] };
  }
  if (problem.fillsSlots && firsts.some((machine) => cannotFill(problem, machine))) return {};

  const free = { kind: "machine-prices", prices: firsts.map(() => 0), matched: [], penalties: [] } as const;
  for (const constraint of problem.constraints) {
    const { rule } = constraint;
    let prices: MachinePrices | undefined;
    if (constraint instanceof GroupCap) prices = { ...free, matched: [rule] };
    if (constraint instanceof Ceiling && sumOf(constraint.sizes) > sumOf(constraint.ceilings)) {
      prices = { ...free, penalties: firsts.map((machine): Penalty => ({ rule, machine, price: 1 })) };
    }
    const conflict = prices && (await conflictBy(problem, prices));
    if (conflict) return conflict;
  }
  return undefined;
}

const sumOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);

/** A unit that fits on none of these machines, or −1. */
function homelessUnit(problem: PlacementProblem, machines: readonly number[]): number {
  let last = machines[0];
  for (let unit = 0; unit < problem.units.count; unit++) {
    if (problem.mayHold(unit, last)) continue;
    last = machines.find((machine) => problem.mayHold(unit, machine)) ?? -1;
    if (last < 0) return unit;
  }
  return -1;
}

/** A machine holds at most one copy of a job. */
function cannotFill(problem: PlacementProblem, machine: number): boolean {
  let open = problem.cluster[machine].slots ?? 0;
  for (let job = 0; job < problem.jobs && open > 0; job++) if (problem.mayHold(job, machine)) open--;
  return open > 0;
}
