// The seam between a run, which keeps the best plan and the bound, and a way to find plans.
import type { HeldOut, Pause, Placement, PlacementProblem } from "@poi/bounds";
import type { Random } from "./random.js";

/** A placement that keeps every rule, as `@poi/bounds` values it. */
export interface Valued {
  readonly placement: Placement;
  readonly loads: Float64Array;
  readonly value: number;
}

/** What a searcher needs of a run. */
export interface SearchRun {
  readonly problem: PlacementProblem;
  readonly epsilon: number;
  /** A history with no ε: the plan is for later windows, and is not to be proved. */
  readonly aimsAhead: boolean;
  readonly random: Random;
  /** Throws when the run must end. */
  readonly pause: Pause;
  /** The prover may find a better one between rounds. */
  readonly best?: Valued;
  readonly bound: number;
  isDone(): boolean;
  /** Checks the placement, and keeps it if it is better. It must not be changed afterwards. */
  offer(placement: Placement, evenIfWorse?: boolean): void;
}

export interface Searcher {
  /** Offers a first plan, or the attempt at one. The clock does not stop it. */
  open(): Promise<void>;
  /** Rounds count from 0, and each may work about twice as long as the last. Work is counted, never timed. */
  work(round: number): Promise<void>;
  /** Ends the run, with whatever gap it has. */
  readonly isFinished?: boolean;
  readonly heldOut?: HeldOut;
}
