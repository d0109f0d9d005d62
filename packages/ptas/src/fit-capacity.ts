import { Problem, type Certificate } from "@poi/bounds";
import { improve } from "./certified.js";
import { Clock } from "./clock.js";
import { descendingOrder, inInputOrder } from "./descending-order.js";
import { withIdleJobs } from "./greedy/idle-jobs.js";
import { lptOfSorted } from "./greedy/lpt.js";
import { InputError } from "./input-error.js";
import { checkRunOptions, problemOf } from "./limits.js";
import type { Instance, RunOptions } from "./options.js";
import { Run, type Goal } from "./run.js";

export interface CapacityOptions extends Instance, RunOptions {
  readonly capacity: number;
  /** The greatest acceptable chance that any machine gets more than the capacity. */
  readonly risk: number;
}

export type CapacityFit =
  | { readonly status: "fits"; readonly assignment: Int32Array }
  /** The certificate bounds the chance of overflow above the risk, for every plan. */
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
  const { machines, slots = Infinity, capacity, risk } = options;
  checkRunOptions(options);
  if (!(capacity >= 0 && capacity < Infinity)) throw new InputError(`the capacity must be 0 or more, got ${capacity}`);
  if (!(risk > 0 && risk < 1)) throw new InputError(`the risk must be above 0 and below 1, got ${risk}`);
  const clock = new Clock(options.timeLimitSeconds ?? 60, options.signal);
  problemOf(options, { capacity });

  const { sorted, order } = descendingOrder(options.rates);
  const problem = new Problem({ rates: sorted, machines, slots, measure: { capacity } });
  const goal: Goal = {
    isMet: (value, bound) => value <= risk || bound > risk,
    neededBound: () => risk,
    neededValue: () => risk,
    cutoff: () => risk * (1 + CUTOFF_MARGIN),
  };
  const run = new Run(problem, slots, goal, clock, lptOfSorted(problem.descending, machines, slots));
  await run.proveByCounting();
  await improve(run, options);

  if (run.bound > risk) return { status: "impossible", certificate: run.certificate };
  const assignment = inInputOrder(withIdleJobs(run.assignment, sorted.length, machines), order);
  return { status: run.value <= risk ? "fits" : "unknown", assignment };
}
