import { overflowProbability } from "@poi/prob";
import type { Certificate } from "./certificate.js";
import { largest } from "./loads.js";

/** `poisson` is the expected maximum load; `deterministic` is the largest load. */
export type Objective = "poisson" | "deterministic";

export type PlanStatus = "certified" | "time-limit" | "interrupted" | "unproven";

/** An assignment, and what is claimed of it. */
export interface Plan {
  readonly formatVersion: 1;
  readonly status: PlanStatus;
  readonly objective: Objective;
  readonly epsilon: number;
  readonly machines: number;
  /** The most jobs that a machine may hold. */
  readonly slots?: number;
  readonly expectedMaxLoad: number;
  /** No plan is better. */
  readonly lowerBound: number;
  /** `expectedMaxLoad / lowerBound − 1`; 0 when the value is 0. */
  readonly gap: number;
  /** The mean load of each machine. */
  readonly loads: readonly number[];
  /** `assignment[i]` is job i's machine, counted from 0. */
  readonly assignment: Int32Array;
  readonly certificate: Certificate;
}

/** What a plan may also claim about a capacity. */
export interface CapacityClaims {
  readonly capacity?: number;
  /** The chance that any machine gets more than `capacity`. */
  readonly overflowProbability?: number;
  /** The most that `overflowProbability` may be. */
  readonly risk?: number;
  /** With one machine fewer, no plan stays within `risk`. */
  readonly minimal?: boolean;
  /** What `minimal` rests on: a bound on that chance or, if deterministic, on the largest load, with one machine fewer. */
  readonly minimalCertificate?: Certificate;
}

/** How far a value can be from the best, as a fraction: `value / lowerBound − 1`, or 0 when the value is 0. */
export function gapOf(value: number, lowerBound: number): number {
  return value === 0 ? 0 : value / lowerBound - 1;
}

/** The chance that some machine gets more than `capacity`. Deterministic loads pass it or do not: 1 or 0. */
export function chanceOfOverflow(objective: Objective, capacity: number, loads: ArrayLike<number>): number {
  if (objective === "poisson") return overflowProbability(capacity, loads);
  // The last digits are forgiven, so that 0.1 and 0.2 fit in 0.3. Every bound is rounded down by more.
  return largest(loads) <= capacity * (1 + 2 * Number.EPSILON) ? 0 : 1;
}
