import type { Objective } from "@poi/bounds";
import type { PlanFile } from "@poi/io";
import { expectedMax, maxQuantile } from "@poi/prob";
import { loadBars } from "./bars.js";
import {
  alignColumns,
  bold,
  count,
  dim,
  formatBound,
  formatNumber,
  formatPercent,
  formatPercentUp,
  green,
  yellow,
} from "./terminal.js";

/** A line of the summary: a label, a figure, and perhaps what the figure means. */
export type Fact = readonly [label: string, figure: string, remark?: string];

export function valueOf(loads: ArrayLike<number>, objective: Objective): number {
  if (objective === "poisson") return expectedMax(loads);
  return Float64Array.from(loads).reduce((largest, load) => Math.max(largest, load), 0);
}

/** How another plan's value compares with this one's, in words. */
export function comparison(other: number, own: number): string {
  if (Math.abs(other - own) <= 1e-9 * own) return "the same as this plan";
  return `${formatPercent(Math.abs(other / own - 1))} ${other > own ? "above" : "below"} this plan`;
}

/** The digits of a tiny gap that meets its target would tell nothing. */
export const formatGap = ({ gap, epsilon }: PlanFile): string =>
  gap > 0 && gap < 1e-6 && epsilon >= 1e-6 ? `< ${formatPercent(1e-6)}` : formatPercentUp(gap);

function verdictOf({ status, gap, epsilon }: PlanFile): string {
  const within = `within ${formatPercentUp(gap)} of the best`;
  if (status === "certified")
    return `${green("Certified")}: this plan is proved to be within ${formatPercentUp(epsilon)} of the best.`;
  const cause = { "time-limit": "The time ran out", interrupted: "Interrupted", unproven: "The method ended" }[status];
  return `${yellow("Not certified")}. ${cause} with this plan proved ${within}, not ${formatPercent(epsilon)}.`;
}

function factsOf(plan: PlanFile): Fact[] {
  const { objective, expectedMaxLoad, lowerBound, loads, certificate, capacity, overflowProbability } = plan;
  const basis = certificate.kind === "theorem" ? ", by the paper's Theorem 1" : "";
  const facts: Fact[] = [
    [objective === "poisson" ? "Expected maximum load" : "Largest load", formatNumber(expectedMaxLoad)],
    ["Lower bound", formatBound(lowerBound), `no plan is better${basis}`],
    ["Gap", formatGap(plan)],
  ];
  if (objective === "poisson") {
    facts.push([
      "99th percentile",
      formatNumber(maxQuantile(0.99, loads)),
      "the busiest machine stays within this in 99% of windows",
    ]);
  }
  if (objective === "poisson" && capacity !== undefined && overflowProbability !== undefined) {
    facts.push([
      "Chance of overflow",
      formatPercent(overflowProbability),
      `that any machine gets more than ${formatNumber(capacity)}`,
    ]);
  }
  return facts;
}

/** A verdict, the plan's figures and then `moreFacts`, and the loads as bars. */
export function planSummary(plan: PlanFile, moreFacts: readonly Fact[] = [], verdict = verdictOf(plan)): string[] {
  const slots = plan.slots === undefined ? "" : ` of ${count(plan.slots, "slot")}`;
  const facts = [...factsOf(plan), ...moreFacts].map(([label, figure, remark]) => [
    label,
    figure,
    remark ? dim(remark) : "",
  ]);
  return [
    bold(`${count(plan.names.length, "job")} on ${count(plan.machines, "machine")}${slots}`),
    verdict,
    "",
    ...alignColumns(facts),
    "",
    ...loadBars(plan),
  ];
}
