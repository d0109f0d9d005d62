// What the summary says of rules, and of a job that no assignment can help.
import { type LimitRule, type Rule, visitCopies } from "@poi/bounds";
import type { AnyPlanFile, PlacementPlanFile } from "@poi/io";
import type { RuleCosts } from "@poi/planning";
import { alignColumns, count, dim, formatNumber, formatPercent, safe, shortName } from "../terminal.js";
import { capacitiesOf, machineName } from "./machines.js";

/** A job this far above an even share sets the peak. Nearer to it, the other jobs matter as much. */
const HOT = 1.02;

function fullness(plan: AnyPlanFile, { sizes, ceilings }: Pick<LimitRule, "sizes" | "ceilings">): string {
  const used = new Float64Array(plan.machines);
  visitCopies(plan, (job, machine) => (used[machine] += sizes[job]));
  const ceilingOf = (machine: number): number => (typeof ceilings === "number" ? ceilings : ceilings[machine]);
  const capped = [...used.keys()].filter((machine) => ceilingOf(machine) > 0 && ceilingOf(machine) < Infinity);
  if (capped.length === 0) return "no machine has a ceiling above 0";
  const total = (valueOf: (machine: number) => number): number => capped.reduce((sum, each) => sum + valueOf(each), 0);
  const fullest = capped.reduce((a, b) => (used[b] / ceilingOf(b) > used[a] / ceilingOf(a) ? b : a));
  const most = `${machineName(plan, fullest)}, with ${formatNumber(used[fullest])} of ${formatNumber(ceilingOf(fullest))}`;
  return `${formatPercent(total((machine) => used[machine]) / total(ceilingOf))} full; the fullest is ${most}`;
}

function describe(plan: AnyPlanFile, rule: Rule): string {
  if (rule.kind === "limit") return fullness(plan, rule);
  const labels = rule.labels.filter((label) => label !== "");
  const jobs = count(labels.length, "job");
  return rule.kind === "only" ? jobs : `${jobs} in ${count(new Set(labels).size, "group")}`;
}

/** Each rule with the jobs that it holds, and each limit with how full it is. */
export function ruleTable(plan: AnyPlanFile): string[] {
  if (plan.formatVersion === 1) return [];
  const rows = (plan.rules ?? []).map((rule) => [`${rule.kind} ${shortName(rule.name)}`, describe(plan, rule)]);
  const ceilings = plan.cluster?.map(({ slots = plan.slots }) => slots ?? Infinity) ?? plan.slots ?? Infinity;
  if ([ceilings].flat().some(Number.isFinite)) {
    rows.push(["slots", fullness(plan, { sizes: new Uint8Array(plan.names.length).fill(1), ceilings })]);
  }
  return rows.length === 0 ? [] : ["", dim("  Rules"), ...alignColumns(rows)];
}

/** What the rules cost, and which costs most. */
export function ruleCostLines(costs: RuleCosts | undefined): string[] {
  if (!costs) return [];
  const rows = costs.each
    .filter(({ cost }) => cost > 0)
    .map(({ title, cost, hint }) => [safe(title), formatPercent(cost), safe(hint ?? "")]);
  const lead = `The rules cost at least ${formatPercent(costs.all)}, against a plan without them.`;
  return ["", rows.length === 0 ? lead : `${lead} Each adds to the others:`, ...alignColumns(rows, [1])];
}

/** The job that sets the plan's peak, if one does, and how many even shares of its machine it is. */
export function hotJobOf(plan: AnyPlanFile): { job: number; shares: number } | undefined {
  const { rates, loads, assignment, machines } = plan;
  if ((plan as PlacementPlanFile).copies !== undefined || rates.length === 0) return undefined;
  const capacities = capacitiesOf(plan);
  const capacityOf = (machine: number): number => capacities?.[machine] ?? 1;
  const even = loads.reduce((sum, load) => sum + load, 0) / (capacities?.reduce((sum, each) => sum + each) ?? machines);
  let job = 0;
  for (let other = 1; other < rates.length; other++) if (rates[other] > rates[job]) job = other;
  const home = assignment[job];
  const isBusiest = loads.every((load, machine) => load / capacityOf(machine) <= loads[home] / capacityOf(home));
  const shares = rates[job] / capacityOf(home) / even;
  return isBusiest && shares > HOT ? { job, shares } : undefined;
}

/** Says so if one job sets the peak, and points to the flag that helps. */
export function hotJobLines(plan: AnyPlanFile): string[] {
  const hot = hotJobOf(plan);
  if (!hot) return [];
  const { rules = [] } = plan as PlacementPlanFile;
  const bar = rules.find(({ kind }) => kind !== "only" && kind !== "limit");
  const times = formatNumber(Number(hot.shares.toPrecision(3)));
  return [
    "",
    `One job sets the peak: "${shortName(plan.names[hot.job])}" is ${times} times an even share of the load.`,
    bar
      ? `Only splitting it can help; --copies does that, but not with --${bar.kind}.`
      : `If it can be split, --copies ${Math.ceil(hot.shares) - 1} or more lets machines share it.`,
  ];
}
