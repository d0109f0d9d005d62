import type { CapacityClaims, Plan } from "../plan.js";
import type { PlacementCertificate } from "./certificate.js";
import type { HeldOut } from "./history-held-out.js";
import type { Placement, PlacementObjective, PlacementSpec } from "./spec.js";

/**
 * A plan with a cluster, rules, copies or a history. It holds its problem, apart from the jobs and the history.
 * The value and the bound are in load ÷ capacity, and `loads` in mean arrivals.
 */
export interface PlacementPlan
  extends
    Omit<Plan, "formatVersion" | "objective" | "certificate">,
    Placement,
    Pick<PlacementSpec, "cluster" | "rules" | "copies"> {
  readonly formatVersion: 2;
  readonly objective: PlacementObjective;
  /** Ties the plan to the history that it was made from. */
  readonly historyDigest?: string;
  /** Present if the plan aims at later windows, and the history has enough to hold some out. */
  readonly heldOut?: HeldOut;
  readonly certificate: PlacementCertificate;
}

/** What a version 2 plan may also claim about a capacity, which is in load ÷ capacity. */
export interface PlacementCapacityClaims extends Omit<CapacityClaims, "minimalCertificate"> {
  /** What `minimal` rests on, for the same problem on one machine fewer. */
  readonly minimalCertificate?: PlacementCertificate;
}
