// The plain check of a placement. `verify` rests on it, so it is direct rather than fast to update.
import { quote, visitCopies, type Break } from "./constraint.js";
import type { PlacementProblem } from "./problem.js";
import type { Placement } from "./spec.js";

/** What keeps this from being a placement of the problem's jobs on its machines at all, if anything. */
export function malformation(problem: PlacementProblem, placement: Placement): string | undefined {
  const { jobs, machines, cluster } = problem;
  const { assignment, extraCopies = [] } = placement;
  if (assignment.length !== jobs) return `${assignment.length} jobs are placed, of ${jobs}`;
  const isBelow = (value: number, count: number): boolean => Number.isInteger(value) && value >= 0 && value < count;
  let fault: string | undefined;
  visitCopies(placement, (job, machine) => {
    if (!isBelow(job, jobs)) fault ??= `a copy is of job ${job + 1}, which does not exist`;
    if (!isBelow(machine, machines)) fault ??= `job ${job + 1} is on machine ${machine}, which does not exist`;
  });
  if (fault) return fault;
  const seen = new Set<number>();
  for (const { job, machine } of extraCopies) {
    if (machine === assignment[job] || seen.has(job * machines + machine)) {
      return `${problem.nameJobs([job])} has two copies on ${quote(cluster[machine].name)}`;
    }
    seen.add(job * machines + machine);
  }
  return undefined;
}

export function* breaksOf(problem: PlacementProblem, placement: Placement): Iterable<Break> {
  yield* splitGroups(problem, placement);
  for (const constraint of problem.constraints) yield* constraint.breaksOf(placement);
  yield* miscountedCopies(problem, placement);
}

function* splitGroups(problem: PlacementProblem, { assignment }: Placement): Iterable<Break> {
  for (const [index, rule] of problem.rules.entries()) {
    if (rule.kind !== "together") continue;
    const firsts = new Map<string, number>();
    for (const [job, label] of rule.labels.entries()) {
      const first = firsts.get(label) ?? job;
      if (label !== "") firsts.set(label, first);
      if (assignment[job] === assignment[first]) continue;
      const split = `${problem.nameJobs([first, job])} of ${quote(label)} are on different machines`;
      yield { rule: index, jobs: [first, job], message: `together ${quote(rule.name)}: ${split}` };
    }
  }
}

function* miscountedCopies(problem: PlacementProblem, { extraCopies = [] }: Placement): Iterable<Break> {
  const { mostCopies, fillsSlots } = problem;
  // No machine is over its slots, or that is reported, so the total tells whether all are filled.
  if (fillsSlots ? extraCopies.length >= mostCopies : extraCopies.length <= mostCopies) return;
  const cause = fillsSlots
    ? `${mostCopies - extraCopies.length} slots are not filled`
    : `there are ${extraCopies.length} extra copies, where ${mostCopies} are allowed`;
  yield { rule: -1, jobs: [], message: `copies: ${cause}` };
}
