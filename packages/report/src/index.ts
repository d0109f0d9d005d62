export { renderReport } from "./page.js";
export type { Baseline, Group, GroupsReport, PlanReport, Report, Sample } from "./report.js";
