// A placement problem as its user states it. It is plain data, and a version 2 plan holds all of it but the history.
import type { Objective } from "../plan.js";

export interface Machine {
  readonly name: string;
  /** Above 0; default 1. What is minimised is the peak of load ÷ capacity. */
  readonly capacity?: number;
  /** Its rack or zone. By default a machine is a zone of its own. */
  readonly zone?: string;
  /** The most jobs that it holds. It replaces the problem's `slots`. */
  readonly slots?: number;
  /** Words by which an `only` rule can name it. */
  readonly tags?: readonly string[];
}

/**
 * Jobs with the same label go on different machines (`apart`), share one (`together`), or are `spread`: of g such
 * jobs, no zone holds more than ⌈g ÷ zones⌉.
 */
export interface GroupRule {
  readonly kind: "apart" | "spread" | "together";
  /** What messages call the rule, such as the column that it came from. */
  readonly name: string;
  /** One for each job. An empty label puts the job in no group. */
  readonly labels: readonly string[];
}

/** Where each job may go. */
export interface OnlyRule {
  readonly kind: "only";
  readonly name: string;
  /**
   * For each job: machines, zones or tags, separated by `|`. The job goes on a machine that matches one of the plain
   * words, if there are any, and none that is written `!word`.
   */
  readonly labels: readonly string[];
}

/** A ceiling on the sum of a size, such as memory, over each machine's jobs. */
export interface LimitRule {
  readonly kind: "limit";
  readonly name: string;
  /** One for each job. */
  readonly sizes: ArrayLike<number>;
  /** One for all machines, or one for each. `Infinity` is no ceiling. */
  readonly ceilings: number | ArrayLike<number>;
}

export type Rule = GroupRule | OnlyRule | LimitRule;

/** Each job's load in each of many windows. */
export interface History {
  readonly windows: number;
  /** Job i's load in window w is `loads[i * windows + w]`. */
  readonly loads: Float64Array;
}

/** `history` is the mean, over a history's windows, of the largest load ÷ capacity. */
export type PlacementObjective = Objective | "history";

/** The arrays are not copied, and must not change afterwards. */
export interface PlacementSpec {
  /** Needed unless there is a history, whose means then take their place. */
  readonly rates?: ArrayLike<number>;
  /** The jobs' names, for messages. */
  readonly names?: readonly string[];
  /** Needed unless there is a cluster, with which it must agree. Without one, machines are named 0, 1, 2, … */
  readonly machines?: number;
  readonly cluster?: readonly Machine[];
  /** The most jobs on a machine that has no `slots` of its own. */
  readonly slots?: number;
  readonly rules?: readonly Rule[];
  /**
   * Up to so many more copies in all, or as many as `fill` every slot. A job with k copies puts rate ÷ k on each of
   * k different machines, and each copy takes a slot and the job's whole size.
   */
  readonly copies?: number | "fill";
  readonly history?: History;
  /** Default `history` if there is one, and otherwise `poisson`. */
  readonly objective?: PlacementObjective;
}

/** One copy of a job, on a machine. */
export interface Copy {
  readonly job: number;
  readonly machine: number;
}

export interface Placement {
  /** `assignment[i]` is the machine of job i, or of its first copy, counted from 0. */
  readonly assignment: Int32Array;
  /** The copies beyond each job's first. */
  readonly extraCopies?: readonly Copy[];
}

/** A problem is malformed. The fields say where, so that a caller can point to a row of its own. */
export class SpecError extends RangeError {
  override readonly name = "SpecError";

  constructor(
    message: string,
    readonly at: { readonly job?: number; readonly machine?: number } = {},
  ) {
    super(message);
  }
}
