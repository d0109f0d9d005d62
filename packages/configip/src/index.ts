export {
  type Configuration,
  type ConfigurationProblem,
  type ConfigurationProgram,
  enumerateConfigurations,
  type SizeClass,
  TooManyConfigurations,
} from "./enumerate.js";
export { type MachineCost, programLpFile } from "./program.js";
export { assignJobs, type ProgramOptions, type ProgramResult, type Schedule, solveProgram } from "./solve.js";
export {
  ColumnGenerator,
  type GenerationOptions,
  type Relaxation,
  type WholeOptions,
} from "./generation/column-generator.js";
export { Pricer } from "./generation/pricing.js";
export type { CoveringProblem, Duals, Filling, PricedSet } from "./generation/covering.js";
