import type { CapacityClaims, PlacementCapacityClaims, PlacementPlan, Plan } from "@poi/bounds";

/** A machine is given by its name if it has one, and otherwise by its number from 0. */
export interface Move {
  readonly job: string;
  readonly from: number | string;
  readonly to: number | string;
  /** The job gains a copy: `from` keeps its own. */
  readonly adds?: true;
}

/** A version 1 plan together with its jobs: all that its file holds. */
export interface PlanFile extends Plan, CapacityClaims {
  readonly names: readonly string[];
  readonly rates: Float64Array;
  readonly machineNames?: readonly string[];
  readonly moves?: readonly Move[];
  /** Where jobs that had no machine went. */
  readonly placed?: readonly Omit<Move, "from">[];
  /** The value after the first few moves. */
  readonly milestones?: readonly { readonly moves: number; readonly expectedMaxLoad: number }[];
  /** What the paper's method did. */
  readonly paper?: object;
}

/**
 * A version 2 plan together with its jobs. But for a history, it is also the `PlacementSpec` of its own problem.
 * `rates` are those of whole jobs, and `machineNames` those of the cluster, if there is one.
 */
export interface PlacementPlanFile
  extends
    PlacementPlan,
    PlacementCapacityClaims,
    Pick<PlanFile, "names" | "rates" | "machineNames" | "moves" | "placed" | "milestones"> {
  /** What the moves cost in all, if they were not simply counted. */
  readonly moveCost?: number;
  /** The copies that a rebalancing gives up. */
  readonly dropped?: readonly Pick<Move, "job" | "from">[];
}

/** One problem's plan. `formatVersion` tells the two apart. */
export type AnyPlanFile = PlanFile | PlacementPlanFile;

/** The plans of groups of rows that were solved each by itself, in order of first appearance. */
export interface PlanGroups {
  readonly formatVersion: 2;
  /** The columns that formed the groups, such as `layer`. */
  readonly each?: string;
  /** A group with no cluster, rules, copies or history has a version 1 plan. */
  readonly plans: readonly (AnyPlanFile & { readonly name: string })[];
}

/** Whatever a plan's JSON may hold. `"plans" in saved` tells groups from a single plan. */
export type SavedPlan = AnyPlanFile | PlanGroups;

export type PlanFormat = "csv" | "tsv" | "json" | "xlsx";

/** The one plan, or each group's. */
export const plansIn = (saved: SavedPlan): readonly (AnyPlanFile & { readonly name?: string })[] =>
  "plans" in saved ? saved.plans : [saved];
