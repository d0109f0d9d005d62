import type { CapacityClaims, Objective, PlacementCapacityClaims, PlacementPlan, Plan, Rule } from "@poi/bounds";
import type { Progress, RunOptions } from "@poi/ptas";

export interface SizeOptions extends RunOptions {
  readonly rates: ArrayLike<number>;
  /** The most arrivals that a machine can take in a window. */
  readonly capacity: number;
  /** The most that the chance of any machine getting more may be. */
  readonly risk: number;
  /** Default `poisson`. With `deterministic` every load must be within the capacity, so `risk` must be 0. */
  readonly objective?: Objective;
  readonly slots?: number;
  /** Decides the plan's `status` only. Default 0.001. */
  readonly epsilon?: number;
  /** Called many times a second. */
  readonly onProgress?: (progress: SizeProgress) => void;
}

export interface SizePlacementOptions extends SizeOptions {
  /** Those that need no cluster: not `only`, nor a ceiling for each machine. */
  readonly rules: readonly Rule[];
  /** The jobs' names, for messages. */
  readonly names?: readonly string[];
}

export interface SizeProgress extends Pick<Progress, "seconds"> {
  /** The fewest machines that are known to do; under rules, `Infinity` until some are. */
  readonly enough: number;
  /** The most that are proved not to. */
  readonly tooFew: number;
}

export interface SizedPlan extends Plan, CapacityClaims {
  readonly capacity: number;
  readonly risk: number;
  readonly overflowProbability: number;
  readonly minimal: boolean;
}

export interface SizedPlacement
  extends
    PlacementPlan,
    Omit<SizedPlan, keyof Plan | "minimalCertificate">,
    Pick<PlacementCapacityClaims, "minimalCertificate"> {}
