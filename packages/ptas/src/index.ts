export { runEach, solveEach, type EachOptions, type Group } from "./each.js";
export { fitCapacity, type CapacityFit, type CapacityOptions } from "./fit-capacity.js";
export { InputError } from "./input-error.js";
export { LIMITS } from "./limits.js";
export { lpt } from "./lpt.js";
export type { Instance, Progress, RunOptions, SolveOptions } from "./options.js";
export type { CaseCondition, PaperCase, PaperDetails } from "./paper/details.js";
export { solve, type SolvedPlan } from "./solve.js";
