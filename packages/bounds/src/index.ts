export type { Certificate, Coupling, Multipliers, OddSet, PriceCertificate, SearchCertificate } from "./certificate.js";
export { CoupledCost } from "./coupled-cost.js";
export { CutSet, type ThresholdBound } from "./cut-set.js";
export { machineLoads } from "./loads.js";
export { lowerBound } from "./lower-bound.js";
export { chanceOfOverflow, gapOf, type CapacityClaims, type Objective, type Plan, type PlanStatus } from "./plan.js";
export type { Pause } from "./price-grid.js";
export { isDescending, Problem, type Measure, type ProblemOptions } from "./problem.js";
export { Search, type SearchStep } from "./search.js";
export type { Check, Verdict } from "./verify/claims.js";
export type { PlanToVerify } from "./verify/identical.js";
export type { PlacementPlanToVerify } from "./verify/placement.js";
export { overflowBound, placementBound } from "./placement/bound.js";
export { verificationOf, verify, type Verification, type VerifyOptions } from "./verify/verify.js";
export type { CutPrices, JobPrices, MachinePrices, Penalty, PlacementCertificate } from "./placement/certificate.js";
export { blocksOf, Reach, type Block } from "./placement/cuts/blocks.js";
export type { MachineCost } from "./placement/cuts/convex-cost.js";
export { CutPool, type CutProof } from "./placement/cuts/cut-pool.js";
export { JobGrid, type JobFrame, type Shelf } from "./placement/cuts/job-grid.js";
export { Splits, type CopyRanges } from "./placement/cuts/splits.js";
export { PlacementSearch, type PlacementSearchStep } from "./placement/search/search.js";
export { visitCopies, type Break, type Constraint } from "./placement/constraint.js";
export { Allowance } from "./placement/constraints/allowance.js";
export { Ceiling } from "./placement/constraints/ceiling.js";
export { GroupCap } from "./placement/constraints/group-cap.js";
export type { RuleCost, RuleCosts, Timeline } from "./placement/findings.js";
export { historyDigest } from "./placement/history-digest.js";
export { copyCounts, machineHistory } from "./placement/history.js";
export { LEAST_WINDOWS_TO_TEST, type HeldOut } from "./placement/history-held-out.js";
export type { PlacementCapacityClaims, PlacementPlan } from "./placement/plan.js";
export { PlacementProblem } from "./placement/problem.js";
export {
  SpecError,
  type Copy,
  type GroupRule,
  type History,
  type LimitRule,
  type Machine,
  type OnlyRule,
  type Placement,
  type PlacementObjective,
  type PlacementSpec,
  type Rule,
} from "./placement/spec.js";
