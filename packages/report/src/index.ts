export { renderReport } from "./page.js";
export type { Baseline, Report, Sample } from "./report.js";
