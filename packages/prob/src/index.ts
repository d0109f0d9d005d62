export { expectedMax, machineOverflowProbabilities, maxCdf, maxQuantile, overflowProbability } from "./maximum.js";
export { expectedPeak, peakOverflowProbability, peakQuantile } from "./peak.js";
export { poissonLogCdf, poissonLogPmf, poissonLogSurvival } from "./tails.js";
export { transitionPoint2, transitionPoint3, transitionPoint4 } from "./transition.js";
