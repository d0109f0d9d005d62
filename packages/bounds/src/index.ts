export type { Certificate, Multipliers, PriceCertificate, SearchCertificate } from "./certificate.js";
export { CutSet, type ThresholdBound } from "./cut-set.js";
export { machineLoads } from "./loads.js";
export { lowerBound } from "./lower-bound.js";
export { gapOf, type CapacityClaims, type Objective, type Plan, type PlanStatus } from "./plan.js";
export type { Pause } from "./price-grid.js";
export { Problem, type Measure, type ProblemOptions } from "./problem.js";
export { Search, type SearchStep } from "./search.js";
export {
  verify,
  type Check,
  type PlanToVerify,
  type Verdict,
  type Verification,
  type VerifyOptions,
} from "./verify.js";
