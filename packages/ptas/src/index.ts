export { runEach, solveEach, type EachOptions, type Group } from "./each.js";
export { fitCapacity, type CapacityFit, type CapacityOptions } from "./fit-capacity.js";
export { InputError } from "./input-error.js";
export { LIMITS, PLACEMENT_LIMITS } from "./limits.js";
export { lpt } from "./lpt.js";
export type { Instance, Progress, RunOptions, SolveOptions } from "./options.js";
export type { CaseCondition, PaperCase, PaperDetails } from "./paper/details.js";
export { NoPlanError } from "./placed/no-plan-error.js";
export {
  isPlacement,
  type PlacementKey,
  type PlacementOptions,
  type PlacementSettings,
  type WithOneOf,
} from "./placed/options.js";
export { checkPlacement, placementProblemOf } from "./placed/problem.js";
export { ImpossibleError } from "./proof/impossible-error.js";
export { solve, type SolvedPlan } from "./solve.js";
