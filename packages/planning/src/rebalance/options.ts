import type { Copy, Objective, PlacementPlan, Plan } from "@poi/bounds";
import type { Instance, PlacementKey, PlacementSettings, Progress, RunOptions, WithOneOf } from "@poi/ptas";
import type { Schedule } from "./moves.js";

export interface RebalanceOptions extends Instance, RunOptions {
  /** Each job's machine now, or −1 for a new job. Placing a new job is not a move. */
  readonly current: ArrayLike<number>;
  /** All of them: those in use, those added and those to drain. */
  readonly machines: number;
  /** Machines to empty and leave out of the plan. */
  readonly drain?: readonly number[];
  /** Counts the moves that draining, slots and rules force. Default: no limit. */
  readonly maxMoves?: number;
  /** Default 0.01. */
  readonly epsilon?: number;
  /** Default `poisson`. */
  readonly objective?: Objective;
  /** Called with the first plan, the last, and in between. A plan with fewer moves may have a higher value. */
  readonly onProgress?: (progress: Progress) => void;
  /** Jobs that must stay where they are. This holds for one run, and the bound takes no account of it. */
  readonly immovable?: readonly number[];
  /** Likewise, machines to which a job may not move. They are numbered as in `current`. */
  readonly barred?: readonly Copy[];
}

type AboutMoves = "current" | "drain" | "maxMoves" | "epsilon" | "immovable" | "barred";

/** The cluster and the ceilings include the machines to drain. */
export interface RebalancePlacementSettings
  extends Omit<PlacementSettings, "start" | "epsilon">, Pick<RebalanceOptions, AboutMoves> {
  /** The copies that there are now, beyond each job's first. A move is a copy on a machine that did not hold its job. */
  readonly currentCopies?: readonly Copy[];
  /** For each job, at least 0. Their sum over the moves is minimised, in place of the number of moves. */
  readonly moveCosts?: ArrayLike<number>;
}

export type RebalancePlacementOptions = WithOneOf<RebalancePlacementSettings, PlacementKey | "moveCosts">;

/** A plan on the machines that stay, and the way to it. */
export interface RebalancedPlan extends Plan, Schedule {
  /** The plan's machine j is machine `keptMachines[j]` of `current`. They differ only after a drained one. */
  readonly keptMachines: readonly number[];
}

/** Its cluster and rules speak only of the machines that stay. */
export interface RebalancedPlacement extends PlacementPlan, Omit<RebalancedPlan, keyof Plan> {
  /** What the moves cost in all, if there are `moveCosts`. */
  readonly moveCost?: number;
  /** With copies: those that go and are not moved, with machines numbered as in `current`. Dropping one costs nothing. */
  readonly dropped?: readonly Copy[];
}
