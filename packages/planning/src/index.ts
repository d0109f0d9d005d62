export { graham, hashing, roundRobin } from "./baselines.js";
export {
  compare,
  type CompareOptions,
  type ComparePlacementOptions,
  type Comparison,
  type MethodResult,
  type PlacementComparison,
  type PlacementMethodResult,
} from "./compare.js";
export { BrokenRulesError, evaluate, type Evaluation } from "./evaluate.js";
export type { BurstyKey } from "./events/burstiness.js";
export type { Correlation } from "./events/correlation.js";
export { EventCounts } from "./events/counts.js";
export { estimateRates, type RateEstimate } from "./events/rates.js";
export { replay, type Replay, type ReplayOptions } from "./events/replay.js";
export { timelineOf, type TimelineOptions } from "./history/timeline.js";
export type { Milestone, Move } from "./rebalance/moves.js";
export type {
  RebalancedPlacement,
  RebalancedPlan,
  RebalanceOptions,
  RebalancePlacementOptions,
} from "./rebalance/options.js";
export { rebalance } from "./rebalance/rebalance.js";
export { setBeside, type Rival } from "./set-beside.js";
export type { SizedPlacement, SizedPlan, SizeOptions, SizePlacementOptions, SizeProgress } from "./size/options.js";
export { UnreachableRiskError, type BlamedJob } from "./size/reachable.js";
export { size } from "./size/size.js";
export { ruleCosts } from "./rule-costs/rule-costs.js";
export type { RuleCost, RuleCosts, Timeline } from "@poi/bounds";
