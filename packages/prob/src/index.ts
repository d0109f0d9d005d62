export { expectedMax, machineOverflowProbabilities, maxCdf, maxQuantile, overflowProbability } from "./maximum.js";
export { poissonLogCdf, poissonLogPmf, poissonLogSurvival } from "./tails.js";
