export { FileError } from "./file-error.js";
export {
  type AssignmentTable,
  type JobGroup,
  type JobTable,
  type Jobs,
  listColumns,
  readAssignment,
  readJobs,
} from "./jobs/read-jobs.js";
export { movesFault } from "./plans/moves.js";
export type { FileOptions, ReadOptions, Source } from "./options.js";
export { type CanonicalOrder, canonicalOrder } from "./plans/order.js";
export {
  type AnyPlanFile,
  type Move,
  type PlacementPlanFile,
  type PlanFile,
  type PlanFormat,
  type PlanGroups,
  type SavedPlan,
  plansIn,
} from "./plans/plan-file.js";
export { isPlan, readPlan, readSavedPlan } from "./plans/read-plan.js";
export { checkPlanFits, writeJobs, writePlan } from "./plans/write.js";
export type { DateOrder } from "./values/calendar.js";
export { type Fill, fillMissing } from "./values/fill.js";
export { parseDuration } from "./values/duration.js";
export { type EventOptions, type LogOptions, readEvents } from "./events/read-events.js";
export type { TimeOptions, TimeUnit } from "./events/time-column.js";
export { SYSTEM_NAMES, type SystemName, loadSystemFormat } from "./systems/load-format.js";
export type { SystemDemands, SystemFile, SystemFormat, SystemProblem } from "./systems/system-format.js";
export type { HistoryOptions } from "./history/options.js";
export { type HistoryTable, readHistory } from "./history/read-history.js";
export { type HistoryToWrite, writeHistory } from "./history/write-history.js";
export { type Arrangement, type OrderedPlan, type OrderedSpec, arrange, savedPlanOf } from "./problems/arrange.js";
export { fileChecks } from "./problems/file-checks.js";
export type { ProblemFiles, ProblemOptions, RuleOptions, StatedProblem, StatedProblems } from "./problems/problem.js";
export { type ClusterOptions, type ClusterTable, readCluster } from "./problems/read-cluster.js";
export { readProblems } from "./problems/read-problems.js";
export { isMachineHeading } from "./columns/headings.js";
