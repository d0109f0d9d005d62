// The summary of one plan.
import type { Objective } from "@poi/bounds";
import type { AnyPlanFile, PlacementPlanFile } from "@poi/io";
import { expectedMax, maxQuantile, peakQuantile } from "@poi/prob";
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
} from "../terminal.js";
import { capacitiesOf, machineTable } from "./machines.js";
import { ruleTable } from "./rules.js";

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
export const formatGap = ({ gap, epsilon }: AnyPlanFile): string =>
  gap > 0 && gap < 1e-6 && epsilon >= 1e-6 ? `< ${formatPercent(1e-6)}` : formatPercentUp(gap);

function verdictOf({ status, gap, epsilon }: AnyPlanFile): string {
  const within = `within ${formatPercentUp(gap)} of the best`;
  if (status === "certified")
    return `${green("Certified")}: this plan is proved to be within ${formatPercentUp(epsilon)} of the best.`;
  const cause = { "time-limit": "The time ran out", interrupted: "Interrupted", unproven: "The method ended" }[status];
  return `${yellow("Not certified")}. ${cause} with this plan proved ${within}, not ${formatPercent(epsilon)}.`;
}

/** The name of a plan's value. */
export function valueLabel(plan: AnyPlanFile): string {
  const label = { poisson: "Expected maximum load", deterministic: "Largest load", history: "Mean peak load" };
  return `${label[plan.objective]}${capacitiesOf(plan) ? " ÷ capacity" : ""}`;
}

/** The level that the busiest machine stays within in 99% of windows, if these are its machines' mean loads. */
export function percentileOf(plan: AnyPlanFile, loads: ArrayLike<number> = plan.loads): number {
  const capacities = capacitiesOf(plan);
  return capacities ? peakQuantile(0.99, loads, capacities) : maxQuantile(0.99, loads);
}

function factsOf(plan: AnyPlanFile): Fact[] {
  const { objective, expectedMaxLoad, lowerBound, certificate, capacity, overflowProbability } = plan;
  const basis = certificate.kind === "theorem" ? ", by the paper's Theorem 1" : "";
  const facts: Fact[] = [
    [valueLabel(plan), formatNumber(expectedMaxLoad)],
    ["Lower bound", formatBound(lowerBound), `no plan is better${basis}`],
    ["Gap", formatGap(plan)],
  ];
  if (objective === "poisson") {
    const remark = "the busiest machine stays within this in 99% of windows";
    facts.push(["99th percentile", formatNumber(percentileOf(plan)), remark]);
  }
  if (objective !== "deterministic" && capacity !== undefined && overflowProbability !== undefined) {
    facts.push([
      "Chance of overflow",
      formatPercent(overflowProbability),
      `that any machine gets more than ${formatNumber(capacity)}${capacitiesOf(plan) ? " times its capacity" : ""}`,
    ]);
  }
  return facts;
}

/** Such as "90 jobs on 9 machines in 3 zones". */
export function headlineOf(plan: AnyPlanFile): string {
  const { cluster = [], extraCopies } = plan as PlacementPlanFile;
  const zones = new Set(cluster.flatMap(({ zone }) => zone ?? [])).size;
  const copies = extraCopies?.length ?? 0;
  return [
    count(plan.names.length, "job"),
    copies > 0 && `and ${formatNumber(copies)} more ${copies === 1 ? "copy" : "copies"}`,
    `on ${count(plan.machines, "machine")}`,
    plan.slots !== undefined &&
      cluster.every(({ slots = plan.slots }) => slots === plan.slots) &&
      `of ${count(plan.slots, "slot")}`,
    zones > 0 && `in ${count(zones, "zone")}`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** A verdict, the plan's figures and then `moreFacts`, its machines, and its rules. */
export function planSummary(plan: AnyPlanFile, moreFacts: readonly Fact[] = [], verdict = verdictOf(plan)): string[] {
  const facts = [...factsOf(plan), ...moreFacts].map(([label, figure, remark]) => [
    label,
    figure,
    remark ? dim(remark) : "",
  ]);
  return [bold(headlineOf(plan)), verdict, "", ...alignColumns(facts), "", ...machineTable(plan), ...ruleTable(plan)];
}
