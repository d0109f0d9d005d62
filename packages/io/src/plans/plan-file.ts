import type { CapacityClaims, Plan } from "@poi/bounds";

/** A machine is given by its name if it has one, and otherwise by its number from 0. */
export interface Move {
  readonly job: string;
  readonly from: number | string;
  readonly to: number | string;
}

/** A plan together with its jobs: all that a plan file holds. */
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

export type PlanFormat = "csv" | "tsv" | "json" | "xlsx";
