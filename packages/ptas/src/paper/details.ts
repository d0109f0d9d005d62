/** A branch of Algorithm 1. In Case 0 every job has a machine to itself. */
export type PaperCase = 0 | 1 | 2 | 3 | 4 | 5 | "dp";

/** One condition of a case, on the mean load μ and the machines m that peeling leaves. */
export interface CaseCondition {
  readonly case: 1 | 2 | 3 | 4 | 5;
  /** Such as `μ > (6/δ²) ln m`. */
  readonly statement: string;
  /** The value of its right side, as text, since it can be far past the largest double. */
  readonly threshold: string;
  readonly holds: boolean;
}

/** What the paper's method did. A field is absent if the run did not get to it. */
export interface PaperDetails {
  /** `deterministic` is Theorem 13's scheme alone. */
  readonly case: PaperCase | "deterministic";
  /** The case was asked for, not chosen by the conditions. */
  readonly forced: boolean;
  /** False if a time limit or a signal came first. The plan is then the last one found, or the greedy one. */
  readonly finished: boolean;
  /** How many of the largest jobs have a machine each. */
  readonly peeledJobs: number;
  /** The machines left after peeling, and their mean load. */
  readonly machines: number;
  readonly meanLoad: number;
  /** The δ of the conditions. */
  readonly delta: number;
  readonly conditions: readonly CaseCondition[];
  /** The δ that the case rounded with. */
  readonly roundingDelta?: number;
  readonly roundedJobs?: number;
  readonly sizeTypes?: number;
  readonly configurations?: number;
  readonly integerPrograms?: number;
  /** The states that the dynamic program reached. */
  readonly states?: number;
  /** t₂, t₃ or t₄. */
  readonly transitionPoint?: number;
}
