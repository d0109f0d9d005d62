import type { Clock } from "@poi/placement";
import { lift, type Rounding, roundJobs } from "@poi/rounding";
import type { Backend, BackendName } from "@poi/solver-adapters";
import { InputError } from "../input-error.js";
import type { PaperDetails } from "./details.js";

export const USE_DEFAULT_METHOD = "The default method, certified, has no such limit.";

export function tooLarge(reason: string): InputError {
  return new InputError(`The input is too large for the paper's method: ${reason}. ${USE_DEFAULT_METHOD}`);
}

/** The jobs and machines that peeling leaves, and what a run has found so far, which outlives a stop. */
export class Workspace {
  /** Job sizes, descending. */
  readonly bigJobs: Float64Array;
  readonly jobs: Float64Array;
  readonly machines: number;
  readonly meanLoad: number;
  /** The latest assignment of all jobs. The big ones have the first machines. */
  assignment: Int32Array | undefined;

  constructor(
    rates: Float64Array,
    public details: PaperDetails,
    readonly backend: BackendName | Backend,
    readonly clock: Clock,
  ) {
    this.bigJobs = rates.subarray(0, details.peeledJobs);
    this.jobs = rates.subarray(details.peeledJobs);
    this.machines = details.machines;
    this.meanLoad = details.meanLoad;
  }

  record(facts: Partial<PaperDetails>): void {
    this.details = { ...this.details, ...facts };
  }

  /** Algorithm 1, line 6. */
  round(delta: number): Rounding {
    const rounding = roundJobs(this.jobs, this.meanLoad, delta);
    const roundedJobs = rounding.large + rounding.blocks;
    this.record({ roundingDelta: rounding.delta, roundedJobs, sizeTypes: rounding.types.length });
    return rounding;
  }

  /** Lines 24 and 25: lifts an assignment of the rounded jobs, and adds the big jobs. */
  accept(rounding: Rounding, rounded: Int32Array): void {
    const big = this.bigJobs.length;
    const lifted = lift(rounding, rounded, this.machines);
    this.assignment = new Int32Array(big + lifted.length).map((_, job) => (job < big ? job : big + lifted[job - big]));
  }
}
