// The summary of a run with `--each`.
import type { NamedPlan } from "../outcome.js";
import {
  alignColumns,
  bold,
  count,
  dim,
  formatBound,
  formatNumber,
  formatPercentUp,
  green,
  shortName,
  yellow,
} from "../terminal.js";
import { formatGap, headlineOf, valueLabel } from "./plan.js";
import { hotJobOf } from "./rules.js";

/** Of more groups than this, those with the widest gaps are shown. */
const MOST_ROWS = 200;

/** A further column of figures, with one for each group. */
export interface Column {
  readonly heading: string;
  readonly cells: readonly string[];
}

const STATUS_WORDS = { certified: "", "time-limit": "out of time", interrupted: "interrupted", unproven: "not proved" };

function verdictOf(plans: readonly NamedPlan[]): string {
  const open = plans.filter(({ status }) => status !== "certified").length;
  const within = `proved to be within ${formatPercentUp(plans[0].epsilon)} of the best`;
  if (open === 0) return `${green("Certified")}: each plan is ${within}.`;
  const widest = formatPercentUp(plans.reduce((most, { gap }) => Math.max(most, gap), 0));
  return `${yellow("Not certified")}: ${formatNumber(open)} of ${count(plans.length, "plan")} ${open === 1 ? "is" : "are"} not ${within}. The widest gap is ${widest}.`;
}

function groupsHeadline(plans: readonly NamedPlan[], each: string): string {
  const headlines = new Set(plans.map(headlineOf));
  const jobs = plans.reduce((sum, { names }) => sum + names.length, 0);
  const size = headlines.size === 1 ? `each of ${[...headlines][0]}` : `with ${count(jobs, "job")} in all`;
  return bold(`${count(plans.length, "group")} by ${shortName(each)}, ${size}`);
}

/** A verdict on all the plans, and a row for each. */
export function groupsSummary(
  plans: readonly NamedPlan[],
  each: string,
  columns: readonly Column[] = [],
  verdict = verdictOf(plans),
): string[] {
  const widest = [...plans.keys()].sort((a, b) => plans[b].gap - plans[a].gap);
  const shown = widest.slice(0, MOST_ROWS).sort((a, b) => a - b);
  const rows = shown.map((group) => {
    const plan = plans[group];
    const figures = [formatNumber(plan.expectedMaxLoad), formatBound(plan.lowerBound), formatGap(plan)];
    return [
      shortName(plan.name ?? ""),
      ...figures,
      ...columns.map(({ cells }) => cells[group]),
      STATUS_WORDS[plan.status],
    ];
  });
  const headings = [
    shortName(each),
    valueLabel(plans[0]),
    "Lower bound",
    "Gap",
    ...columns.map(({ heading }) => heading),
  ];
  const more = plans.length - shown.length;
  return [
    groupsHeadline(plans, each),
    verdict,
    "",
    ...alignColumns([headings.map(dim), ...rows], [...headings.keys()].slice(1)),
    ...(more > 0 ? [dim(`  and ${formatNumber(more)} more, with narrower gaps; --json lists all`)] : []),
  ];
}

/** Says so if single jobs set the peaks of some groups. */
export function hotGroupLines(plans: readonly NamedPlan[]): string[] {
  const hot = plans.filter(hotJobOf).length;
  if (hot === 0) return [];
  const where = `${formatNumber(hot)} of ${count(plans.length, "group")}`;
  return ["", `One job sets the peak in ${where}. If such jobs can be split, --copies lets machines share them.`];
}
