import { chanceOfOverflow, Problem, type Certificate, type Objective } from "@poi/bounds";
import { Clock, descendingOrder, inInputOrder, lptOfSorted, withIdleJobs } from "@poi/placement";
import { improve } from "./certified.js";
import { InputError } from "./input-error.js";
import { checkSolveOptions, problemOf } from "./limits.js";
import type { Instance, RunOptions } from "./options.js";
import { Run, type Goal } from "./run.js";

export interface CapacityOptions extends Instance, RunOptions {
  readonly capacity: number;
  /** The greatest acceptable chance that any machine gets more than the capacity. */
  readonly risk: number;
  /** Default `poisson`. With `deterministic` every load must be within the capacity, so `risk` must be 0. */
  readonly objective?: Objective;
}

export type CapacityFit =
  | { readonly status: "fits"; readonly assignment: Int32Array }
  /** The certificate bounds the chance of overflow above the risk, or the largest load above the capacity. */
  | { readonly status: "impossible"; readonly certificate: Certificate }
  /** The run was stopped, or the least chance is within rounding error of the risk. This is the best plan found. */
  | { readonly status: "unknown"; readonly assignment: Int32Array };

/** Above the error by which a bound on a chance is rounded down. */
const CUTOFF_MARGIN = 1e-8;

/**
 * Finds a plan whose chance of overflow is within the risk, or proves that none exists. It is the default method,
 * with that chance as its objective.
 *
 * @throws InputError if the input is invalid or past a limit.
 */
export async function fitCapacity(options: CapacityOptions): Promise<CapacityFit> {
  const { machines, slots = Infinity, capacity, risk, objective = "poisson" } = options;
  checkSolveOptions(options);
  if (!(capacity >= 0 && capacity < Infinity)) throw new InputError(`the capacity must be 0 or more, got ${capacity}`);
  const isFixed = objective === "deterministic";
  if (isFixed && risk !== 0) throw new InputError(`deterministic loads leave no risk, so it must be 0, got ${risk}`);
  if (!isFixed && !(risk > 0 && risk < 1)) throw new InputError(`the risk must be above 0 and below 1, got ${risk}`);
  const clock = new Clock(options.timeLimitSeconds ?? 60, options.signal, undefined, options.pace);
  problemOf(options, { capacity });

  const { sorted, order } = descendingOrder(options.rates);
  const problem = new Problem({ rates: sorted, machines, slots, measure: isFixed ? objective : { capacity } });
  const most = isFixed ? capacity : risk;
  const fits = (value: number): boolean => (isFixed ? chanceOfOverflow(objective, capacity, [value]) : value) <= risk;
  const cutoff = most * (1 + CUTOFF_MARGIN);
  const goal: Goal = {
    isMet: (value, bound) => fits(value) || bound > most,
    neededBound: () => (isFixed ? cutoff : most),
    neededValue: () => most,
    cutoff: () => cutoff,
  };
  const run = new Run(problem, slots, goal, clock, lptOfSorted(problem.descending, machines, slots));
  await run.proveByCounting();
  await improve(run, options);

  if (run.bound > most) return { status: "impossible", certificate: run.certificate };
  const assignment = inInputOrder(withIdleJobs(run.assignment, sorted.length, machines), order);
  return { status: fits(run.value) ? "fits" : "unknown", assignment };
}
