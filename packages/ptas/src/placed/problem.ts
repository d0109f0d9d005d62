import { PlacementProblem, SpecError, type Break, type Placement, type PlacementSpec } from "@poi/bounds";
import { InputError } from "../input-error.js";
import { LIMITS, PLACEMENT_LIMITS } from "../limits.js";

type Limits = Readonly<Record<"jobs" | "machines", number>>;

function asInputError<Result>(make: () => Result): Result {
  try {
    return make();
  } catch (error) {
    throw error instanceof SpecError ? new InputError(error.message, { at: error.at, cause: error }) : error;
  }
}

function checkCount(count: number, what: string, most: number): void {
  if (!(count > most)) return;
  const limit = `${most.toLocaleString("en-US")} ${what}`;
  throw new InputError(`${count} ${what} are past the limit of ${limit} with a cluster, rules, copies or a history`);
}

/** Checks a spec, and puts it in the engine's terms. @throws InputError if it is invalid or past a limit. */
export function placementProblemOf(spec: PlacementSpec, limits: Limits = PLACEMENT_LIMITS): PlacementProblem {
  checkCount(spec.rates?.length ?? 0, "jobs", limits.jobs);
  checkCount(spec.cluster?.length ?? spec.machines ?? 0, "machines", limits.machines);
  const problem = asInputError(() => new PlacementProblem(spec));
  checkCount(problem.jobs + problem.mostCopies, problem.mostCopies > 0 ? "copies" : "jobs", limits.jobs);
  if (!(problem.totalRate <= LIMITS.totalRate)) throw new InputError("the total rate is past the limit of 1e15");
  return problem;
}

/** @throws InputError if no bound could be proved for it. */
export function checkProvable(problem: PlacementProblem): void {
  asInputError(() => {
    problem.checkProvable();
  });
}

/** As `problem.breaksOf`. @throws InputError if this is no placement of the problem's jobs on its machines. */
export function checkPlacement(problem: PlacementProblem, placement: Placement, most?: number): Break[] {
  return asInputError(() => problem.breaksOf(placement, most));
}
